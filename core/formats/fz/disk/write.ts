/** Lays files out on a newly formatted disk. */
import { joinBytes } from '../../../base/binary/join';
import { ByteWriter } from '../../../base/binary/writer';
import { InputError } from '../../../base/problems/problem';
import { sumOf } from '../../../base/sum';
import { counted, grouped } from '../../../base/text/wording';
import { readBank } from '../bank';
import { banksOf, BLOCK_SIZE, DumpKind, voicesOf, withoutHeader, type Dump } from '../dump';
import { NAME_SIZE, paddedName, readVoice } from '../voice';
import { placeOf, startsDump, type Disk } from './directory';
import { dumpOf } from './dumps';
import {
  BITMAP_END,
  COUNTS_OFFSET,
  DIRECTORY_SECTOR,
  DISK_SIZE,
  ENTRY_SIZE,
  FileType,
  FILLER,
  FIRST_FILE_SECTOR,
  FULL_DUMP_NAME,
  MARK,
  MARK_OFFSET,
  markInUse,
  MAX_FILES,
  PASSWORD_OFFSET,
  SECTOR_COUNT,
  SECTOR_SIZE,
  sectorOf,
  sectorsFrom,
  type StoredFile,
} from './layout';

const FILE_SECTORS = SECTOR_COUNT - FIRST_FILE_SECTOR;

const sectorCountOf = ({ content }: StoredFile): number => 1 + content.length / SECTOR_SIZE;
const sectorsOver = (files: readonly StoredFile[]): number => sumOf(files.map(sectorCountOf)) - FILE_SECTORS;

export const needsTwoDisks = (files: readonly StoredFile[]): boolean => sectorsOver(files) > 0;

function ownNameOf(dump: Dump): string | undefined {
  if (dump.kind === DumpKind.Full) return FULL_DUMP_NAME;
  return (dump.kind === DumpKind.Bank ? banksOf(dump).map(readBank) : voicesOf(dump).map(readVoice))[0]?.name;
}

/** Makes a disk's file of a dump. It is named after its voice or bank, or `fallbackName` if that has no name. */
export function storedFileOf(dump: Dump, fallbackName: string): StoredFile {
  const { kind, bankCount, voiceCount, waveBlocks } = dump;
  const wave = new Uint8Array(waveBlocks * BLOCK_SIZE);
  if (dump.wave.length <= wave.length - BLOCK_SIZE)
    throw new InputError({
      code: 'truncated',
      problem: `it lacks the last ${counted(wave.length - dump.wave.length, 'byte')} of its audio, so the sampler would ask for another disk`,
      remedy: 'Find a whole copy, or take out the voices that are whole.',
    });
  wave.set(dump.wave.subarray(0, wave.length));
  return {
    name: ownNameOf(dump) || paddedName(fallbackName).trimEnd(),
    type: kind,
    isSecondPart: false,
    bankCount,
    voiceCount,
    waveBlocks,
    content: joinBytes([withoutHeader(dump), wave]),
  };
}

/** The sampler finds a file by its name and type, so a file whose name is taken gets a number. */
export function withFreeName(file: StoredFile, others: readonly StoredFile[]): StoredFile {
  const isTaken = (name: string): boolean => others.some((other) => other.type === file.type && other.name === name);
  let { name } = file;
  if (isTaken(name) && file.type === FileType.Full)
    throw new InputError({
      code: 'duplicate',
      problem: 'a disk holds only one full dump',
      remedy: 'Give each full dump a disk of its own.',
    });
  for (let count = 2; isTaken(name); count++) name = `${file.name.slice(0, NAME_SIZE - ` ${count}`.length)} ${count}`;
  return { ...file, name };
}

function formatDisk(label: string): Uint8Array {
  const bytes = new Uint8Array(DISK_SIZE).fill(FILLER, FIRST_FILE_SECTOR * SECTOR_SIZE);
  // Real disks have the label again in the place of the password.
  for (const offset of [0, PASSWORD_OFFSET]) new ByteWriter(bytes, 'little', offset).text(label.padEnd(NAME_SIZE));
  bytes[MARK_OFFSET] = MARK;
  for (const sector of sectorsFrom(0, FIRST_FILE_SECTOR)) markInUse(bytes, sector);
  return bytes.fill(0xff, BITMAP_END, SECTOR_SIZE);
}

function checkFits(files: readonly StoredFile[], label: string): void {
  if (!/^[ -~]{0,12}$/.test(label))
    throw new InputError({
      code: 'invalid-option',
      problem: `a disk cannot have the label "${label}"`,
      remedy: `Use up to ${NAME_SIZE} plain letters, digits and signs.`,
      option: 'label',
    });
  if (files.length > MAX_FILES)
    throw new InputError({
      code: 'over-limit',
      problem: `that is ${files.length} files`,
      remedy: `A disk holds ${MAX_FILES}.`,
    });
  if (needsTwoDisks(files))
    throw new InputError({
      code: 'no-room',
      problem: `that is ${grouped(sectorsOver(files))} KiB more than the ${grouped(FILE_SECTORS)} KiB that a disk holds`,
      remedy: 'Leave something out, or name a second image for the rest of the last dump.',
      operation: 'fz disk',
    });
}

export function writeDisk(files: readonly StoredFile[], label: string): Uint8Array {
  checkFits(files, label);
  const bytes = formatDisk(label);
  let head = FIRST_FILE_SECTOR;
  for (const [at, file] of files.entries()) {
    const count = sectorCountOf(file);
    new ByteWriter(sectorOf(bytes, DIRECTORY_SECTOR), 'little', at * ENTRY_SIZE)
      .text(file.name.padEnd(NAME_SIZE))
      .put([file.type, Number(file.isSecondPart)])
      .unsigned(2, head);
    const writer = new ByteWriter(sectorOf(bytes, head).fill(0), 'little');
    writer.unsigned(2, head).unsigned(2, head + count - 1);
    writer.offset = COUNTS_OFFSET;
    writer.unsigned(2, file.bankCount).unsigned(2, file.voiceCount).unsigned(2, file.waveBlocks);
    bytes.set(file.content, (head + 1) * SECTOR_SIZE);
    for (const sector of sectorsFrom(head, count)) markInUse(bytes, sector);
    head += count;
  }
  return bytes;
}

/** Fills one disk, and puts the rest of the last file's audio on a second. The files must be too much for one. */
export function splitOverTwoDisks(files: readonly StoredFile[]): [StoredFile[], StoredFile[]] {
  const last = files.at(-1)!;
  const over = sectorsOver(files);
  if (!startsDump(last) || over >= last.waveBlocks || over >= FILE_SECTORS)
    throw new InputError({
      code: 'no-room',
      place: placeOf(last),
      problem: `that is ${grouped(over)} KiB too much for one disk, and only the last dump's audio can go on to a second`,
      remedy: 'Put the largest dump last, or leave something out.',
    });
  const cut = last.content.length - over * SECTOR_SIZE;
  return [
    files.with(-1, { ...last, content: last.content.subarray(0, cut) }),
    [{ ...last, isSecondPart: true, content: last.content.subarray(cut) }],
  ];
}

/** Copies a disk sector for sector, but with right counts of wave blocks. Its files must have no faults. */
export function mendDisk(disk: Disk): Uint8Array {
  const bytes = Uint8Array.from(disk.bytes);
  for (const file of disk.files.filter(startsDump))
    new ByteWriter(sectorOf(bytes, file.sectors[0]!), 'little', SECTOR_SIZE - 2).unsigned(2, dumpOf(file).waveBlocks);
  return bytes;
}
