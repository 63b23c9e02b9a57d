/** Finds the files on a disk. */
import { joinBytes } from '../../../base/binary/join';
import { ByteReader, littleEndian } from '../../../base/binary/reader';
import { InputError, type Problem } from '../../../base/problems/problem';
import { counted, grouped } from '../../../base/text/wording';
import { MAX_BANKS, MAX_VOICES, tableBlocks } from '../dump';
import { NAME_SIZE, readName } from '../voice';
import { isHfe, readHfe } from './hfe';
import { isImage, readImage } from './image';
import {
  COUNTS_OFFSET,
  DIRECTORY_SECTOR,
  ENTRY_SIZE,
  FileType,
  FIRST_FILE_SECTOR,
  isInUse,
  MAX_FILES,
  SECTOR_COUNT,
  sectorOf,
  sectorsFrom,
  type Sectors,
  type StoredFile,
} from './layout';

/** A dump that has lost more than this share of its sectors is refused. One lost sector of audio is always allowed. */
const MAX_LOST_SHARE = 0.02;
const EXTENT_SIZE = 4;
const TYPE_NAMES = ['full dump', 'voice', 'bank', 'effect', 'sequence', 'program'];
export const IMAGE_AGAIN = 'Make the image again, or find another copy.';

export interface DiskFile extends StoredFile {
  /** These start with the head sector. */
  readonly sectors: readonly number[];
  readonly lostCount: number;
  /** The sampler goes on to a second disk only when the first is full. */
  readonly isOnFullDisk: boolean;
  /** This says why the file cannot be read, if it cannot. */
  readonly fault?: Problem;
}

export interface Disk extends Sectors {
  readonly label: string;
  readonly files: readonly DiskFile[];
  readonly freeSectors: number;
}

export const typeNameOf = ({ type }: StoredFile): string => TYPE_NAMES[type] ?? `type ${type}`;
export const placeOf = (file: StoredFile): string => `${typeNameOf(file)} "${file.name}"`;
export const startsDump = ({ type, isSecondPart }: StoredFile): boolean => type <= FileType.Effect && !isSecondPart;

/** Returns the sectors that a head sector lists, or undefined if no file could have them. */
function listSectors(bytes: Uint8Array, head: number): number[] | undefined {
  if (head < FIRST_FILE_SECTOR || head >= SECTOR_COUNT) return undefined;
  const reader = new ByteReader(sectorOf(bytes, head).subarray(0, COUNTS_OFFSET), 'little');
  const sectors = new Set([head]);
  while (reader.remaining >= EXTENT_SIZE) {
    const first = reader.unsigned(2, 'an extent');
    const last = reader.unsigned(2, 'an extent');
    if (first === 0 && last === 0) break;
    if (first < FIRST_FILE_SECTOR || last < first || last >= SECTOR_COUNT) return undefined;
    for (const sector of sectorsFrom(first, last - first + 1)) {
      if (sectors.has(sector) && sector !== head) return undefined;
      sectors.add(sector);
    }
  }
  return [...sectors];
}

function findFault(file: DiskFile, lost: ReadonlySet<number>): Pick<Problem, 'code' | 'problem'> | undefined {
  const { sectors, lostCount, bankCount, voiceCount } = file;
  if (sectors.length === 0) return { code: 'malformed', problem: 'its list of sectors is missing or damaged' };
  const tableCount = startsDump(file) ? tableBlocks(bankCount, voiceCount) : 0;
  if (startsDump(file) && (bankCount > MAX_BANKS || voiceCount > MAX_VOICES || tableCount >= sectors.length)) {
    const counts = `${counted(bankCount, 'bank')} and ${counted(voiceCount, 'voice')}`;
    return { code: 'malformed', problem: `it claims ${counts} in ${counted(sectors.length, 'sector')}` };
  }
  const audio = file.type <= FileType.Bank ? sectors.slice(1 + tableCount) : [];
  const hasLostOnlyAudio = audio.filter((sector) => lost.has(sector)).length === lostCount;
  if (hasLostOnlyAudio && lostCount <= Math.max(1, sectors.length * MAX_LOST_SHARE)) return undefined;
  return { code: 'truncated', problem: describeLoss(file) };
}

export const describeLoss = ({ lostCount, sectors }: DiskFile): string =>
  `${grouped(lostCount)} of its ${counted(sectors.length, 'sector')} ${lostCount === 1 ? 'is' : 'are'} missing or damaged`;

function readFile({ bytes, lost }: Sectors, entry: Uint8Array): DiskFile {
  const [type = 0, part = 0] = entry.subarray(NAME_SIZE);
  const head = littleEndian(entry.subarray(NAME_SIZE + 2, ENTRY_SIZE));
  const sectors = (lost.has(head) ? undefined : listSectors(bytes, head)) ?? [];
  const counts = sectors.length > 0 ? sectorOf(bytes, head).subarray(COUNTS_OFFSET) : new Uint8Array();
  const countAt = (index: number): number => littleEndian(counts.subarray(index * 2, index * 2 + 2));
  const file: DiskFile = {
    name: readName(entry, 0),
    type,
    isSecondPart: part > 0,
    bankCount: type === FileType.Voice ? 0 : countAt(0),
    voiceCount: type === FileType.Voice ? 1 : countAt(1),
    waveBlocks: countAt(2),
    content: joinBytes(sectors.slice(1).map((sector) => sectorOf(bytes, sector))),
    sectors,
    isOnFullDisk: false,
    lostCount: sectors.filter((sector) => lost.has(sector)).length,
  };
  const fault = findFault(file, lost);
  return fault ? { ...file, fault: { ...fault, place: placeOf(file), remedy: IMAGE_AGAIN } } : file;
}

/** Reads a plain image or an HFE image. A file that is damaged does not keep the others from being read. */
export function readDisk(image: Uint8Array): Disk {
  if (!isHfe(image) && !isImage(image))
    throw new InputError({
      code: 'wrong-format',
      problem: "this is not an image of an FZ's disk",
      remedy: 'Name an .img or .hfe file.',
    });
  const sectors = isHfe(image) ? readHfe(image) : readImage(image);
  const { bytes, lost } = sectors;
  if (lost.has(DIRECTORY_SECTOR))
    throw new InputError({ code: 'truncated', problem: 'its directory is missing or damaged', remedy: IMAGE_AGAIN });
  const directory = sectorOf(bytes, DIRECTORY_SECTOR);
  const entries = Array.from({ length: MAX_FILES }, (_, at) => directory.subarray(at * ENTRY_SIZE));
  const files = entries.filter((entry) => entry[0] !== 0).map((entry) => readFile(sectors, entry));
  const used = new Set(files.flatMap((file) => file.sectors));
  const free = sectorsFrom(0, SECTOR_COUNT).filter((sector) => !isInUse(bytes, sector) && !used.has(sector));
  return {
    ...sectors,
    label: readName(bytes, 0),
    files: files.map((file) => ({ ...file, isOnFullDisk: free.length === 0 })),
    freeSectors: free.length,
  };
}
