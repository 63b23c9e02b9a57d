/** Takes dumps and their voices from a disk's files. */
import { joinBytes } from '../../../base/binary/join';
import { InputError, warning, type Finding } from '../../../base/problems/problem';
import { counted, grouped } from '../../../base/text/wording';
import type { Input } from '../../../contracts/format';
import { BLOCK_SIZE, tableBlocks, voicesOf, type Dump } from '../dump';
import { readVoice, VoiceMode } from '../voice';
import { describeLoss, IMAGE_AGAIN, placeOf, startsDump, type Disk, type DiskFile } from './directory';
import { DISK_SIZE, FileType, type StoredFile } from './layout';

const JOIN_DISKS = { remedy: 'Extract the files of both disks together.', operation: 'fz extract' };

function storedDumpOf({ type, bankCount, voiceCount, waveBlocks, content }: StoredFile): Dump {
  const size = tableBlocks(bankCount, voiceCount) * BLOCK_SIZE;
  const tables = content.subarray(0, size);
  return { kind: type, hasHeader: true, bankCount, voiceCount, tables, wave: content.subarray(size), waveBlocks };
}

/** A count of wave blocks is wrong if the file has all that its voices need, and the count is too low or too high. */
function hasWrongCount(file: DiskFile): boolean {
  const dump = storedDumpOf(file);
  const voices = voicesOf(dump).map(readVoice);
  const needed = Math.max(0, ...voices.map(({ mode, waveEnd }) => (mode === VoiceMode.Silent ? 0 : waveEnd * 2)));
  const claimed = dump.waveBlocks * BLOCK_SIZE;
  return needed <= dump.wave.length && (claimed < needed || (claimed > dump.wave.length && !file.isOnFullDisk));
}

/** The file must start a dump, and have no fault. */
export function dumpOf(file: DiskFile): Dump {
  const dump = storedDumpOf(file);
  return hasWrongCount(file) ? { ...dump, waveBlocks: dump.wave.length / BLOCK_SIZE } : dump;
}

/** Returns how many of a dump's wave blocks are not in this file, and so should be on a second disk. */
export function blocksElsewhere(file: DiskFile): number {
  if (!startsDump(file)) return 0;
  const { waveBlocks, wave } = dumpOf(file);
  return Math.max(0, waveBlocks - wave.length / BLOCK_SIZE);
}

export const continues = (first: DiskFile, second: DiskFile): boolean =>
  second.isSecondPart &&
  blocksElsewhere(first) > 0 &&
  (['name', 'type', 'bankCount', 'voiceCount', 'waveBlocks'] as const).every((key) => first[key] === second[key]);

export const joinParts = (first: DiskFile, second: DiskFile): DiskFile => ({
  ...first,
  content: joinBytes([first.content, second.content]),
});

/** Lists the faults of a file that can still be read. Reading warns of them, and to `verify` they are errors. */
export function findDamage(file: DiskFile): Finding[] {
  const findings: Finding[] = [];
  if (file.lostCount > 0) findings.push(warning('bad-checksum', describeLoss(file), IMAGE_AGAIN, placeOf(file)));
  if (startsDump(file) && hasWrongCount(file)) {
    const problem = `it claims ${grouped(file.waveBlocks)} KiB of audio, but holds ${grouped(dumpOf(file).waveBlocks)}`;
    findings.push(warning('malformed', problem, 'Convert the image to mend it.', placeOf(file)));
  }
  return findings;
}

/** Says that a file is only one part of a dump on two disks, if it is. */
export function findOtherDisk(file: DiskFile): Finding[] {
  if (!file.isSecondPart && blocksElsewhere(file) === 0) return [];
  const problem = file.isSecondPart
    ? 'it is the second part of a dump on two disks, and holds only audio'
    : `the last ${grouped(blocksElsewhere(file))} KiB of its audio should be on a second disk`;
  return [{ ...warning('truncated', problem, '', placeOf(file)), ...JOIN_DISKS }];
}

export function findWrongSize({ length }: Uint8Array): Finding[] {
  const problem = `it has ${counted(length, 'byte')}, and a disk has ${grouped(DISK_SIZE)}`;
  if (length === DISK_SIZE) return [];
  return [warning(length < DISK_SIZE ? 'truncated' : 'unused', problem, 'Convert the image to mend it.')];
}

/** Refuses a file that cannot be read, and warns of any lesser damage. */
export function checkReadable(file: DiskFile, onWarning: Input['onWarning']): void {
  if (file.fault) throw new InputError(file.fault);
  for (const finding of findDamage(file)) onWarning?.(finding);
}

export interface DiskVoice {
  readonly file: DiskFile;
  /** This is the voice's place in its file, from 0. */
  readonly index: number;
}

/** Lists the voices of all the readable files, in the order by which the option `song` counts them. */
export const voicesOn = ({ files }: Disk): DiskVoice[] =>
  files
    .filter((file) => startsDump(file) && !file.fault && file.type !== FileType.Effect)
    .flatMap((file) => Array.from({ length: file.voiceCount }, (_, index) => ({ file, index })));

/** Refuses a disk that lacks what was asked for, with the likeliest reason. */
export function refuseLack({ files }: Disk, problem: string): never {
  const fault = files.find((file) => file.fault)?.fault;
  const secondPart = files.find(({ isSecondPart }) => isSecondPart);
  throw new InputError(
    fault ??
      (secondPart && findOtherDisk(secondPart)[0]) ?? {
        code: 'not-found',
        problem,
        remedy: "Choose from the disk's list.",
        operation: 'info',
      },
  );
}

/** Finds a voice by its number on the whole disk, and refuses one whose audio is on another disk. */
export function chooseVoice(disk: Disk, song: number, onWarning: Input['onWarning']): DiskVoice {
  const voices = voicesOn(disk);
  const voice = voices[song - 1];
  if (!voice) refuseLack(disk, `it has ${counted(voices.length, 'voice')}, and so no voice ${song}`);
  // The voices of a damaged file are not counted, which moves the numbers of those after it.
  for (const { fault } of disk.files) if (fault) onWarning?.({ ...fault, severity: 'warning' });
  checkReadable(voice.file, onWarning);
  const dump = dumpOf(voice.file);
  const [otherDisk] = findOtherDisk(voice.file);
  if (otherDisk && readVoice(voicesOf(dump)[voice.index]!).waveEnd * 2 > dump.wave.length)
    throw new InputError(otherDisk);
  return voice;
}

/** Returns the whole dump that holds voice `song`, or else the disk's first dump of that kind. */
export function chooseDump(disk: Disk, kind: number, song: number | undefined, onWarning: Input['onWarning']): Dump {
  const files = disk.files.filter((each) => startsDump(each) && each.type === kind);
  const file = song === undefined ? files[0] : chooseVoice(disk, song, onWarning).file;
  if (!file) refuseLack(disk, `it holds no ${kind === FileType.Bank ? 'bank' : 'full dump'} file`);
  checkReadable(file, onWarning);
  const [otherDisk] = findOtherDisk(file);
  if (otherDisk) throw new InputError(otherDisk);
  if (song === undefined && files.length > 1) {
    const problem = `only the first of its ${files.length} such files was taken`;
    onWarning?.({ ...warning('lossy', problem, 'Extract them all.'), operation: 'fz extract' });
  }
  return dumpOf(file);
}
