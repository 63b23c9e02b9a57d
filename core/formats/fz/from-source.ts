/** Makes a dump from another dump, from a disk, or from any sound. */
import type { SongOptions } from '../../audio/song';
import { extensionOf, stemOf } from '../../base/files/file-name';
import { warning, type Finding } from '../../base/problems/problem';
import { cannotConvert, soundToCopy, type Format, type Input, type Source } from '../../contracts/format';
import { buildDump, type BuiltDump } from './build';
import { readDisk, type Disk } from './disk/directory';
import { chooseDump, chooseVoice, dumpOf, findWrongSize, voicesOn } from './disk/dumps';
import { isHfe } from './disk/hfe';
import { asBankIfAmbiguous, DumpKind, readDump, type Dump } from './dump';
import { rootKeyIn } from './root-note';
import { dumpOfOneVoice } from './sounds';

export const FAMILY = 'fz';

export const isFzFormat = (format: Format): boolean => format.family === FAMILY;
export const isDiskFormat = ({ id }: Format): boolean => id === 'img' || id === 'hfe';

/** Reads a disk, and warns of an image of the wrong size. */
export function openDisk({ bytes, onWarning }: Input): Disk {
  const disk = readDisk(bytes);
  if (!isHfe(bytes)) for (const finding of findWrongSize(bytes)) onWarning?.(finding);
  return disk;
}

function warnOfOtherVoices(song: number | undefined, count: number): Finding[] {
  if (song !== undefined || count <= 1) return [];
  return [{ ...warning('lossy', `only voice 1 of ${count} was taken`, 'Choose the voice to take.'), option: 'song' }];
}

function changeKind(dump: Dump, kind: number, { song }: SongOptions): BuiltDump {
  if (kind === DumpKind.Voice && dump.kind !== DumpKind.Voice)
    return { dump: dumpOfOneVoice(dump, (song ?? 1) - 1), findings: warnOfOtherVoices(song, dump.voiceCount) };
  if (kind === DumpKind.Bank && asBankIfAmbiguous(dump).kind === kind)
    return { dump: asBankIfAmbiguous(dump), findings: [] };
  // A full dump also sets the sampler's controllers, which no other kind has values for.
  if (kind !== dump.kind) cannotConvert(kind === DumpKind.Full ? 'a full dump' : 'a bank dump or a sound');
  return { dump, findings: [] };
}

function dumpFromDisk(source: Source, kind: number, { song }: SongOptions): BuiltDump {
  const disk = openDisk(source);
  if (kind !== DumpKind.Voice) return changeKind(chooseDump(disk, kind, song, source.onWarning), kind, {});
  const { file, index } = chooseVoice(disk, song ?? 1, source.onWarning);
  const { dump } = changeKind(dumpOf(file), kind, { song: index + 1 });
  return { dump, findings: warnOfOtherVoices(song, voicesOn(disk).length) };
}

export async function dumpFrom(source: Source, kind: number, options: SongOptions): Promise<BuiltDump> {
  if (isDiskFormat(source.format)) return dumpFromDisk(source, kind, options);
  if (isFzFormat(source.format)) return changeKind(readDump(source.bytes), kind, options);
  const name = stemOf(source.name ?? 'Voice');
  const sound = await soundToCopy(source, options);
  return buildDump(
    [{ name, sound, rootKey: rootKeyIn(name) }],
    kind === DumpKind.Bank ? name : undefined,
    options.rate,
  );
}

/** Returns a dump as the kind that it is, or just the voice that `song` chooses. Any other sound becomes a voice. */
export async function dumpOfOwnKind(source: Source, options: SongOptions): Promise<BuiltDump> {
  if (!isFzFormat(source.format) || options.song !== undefined) return dumpFrom(source, DumpKind.Voice, options);
  const dump = readDump(source.bytes);
  return { dump: extensionOf(source.name ?? '') === '.fzb' ? asBankIfAmbiguous(dump) : dump, findings: [] };
}
