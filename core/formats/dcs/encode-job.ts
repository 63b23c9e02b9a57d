/** Reads and encodes the source of one stream, on whichever thread a build gives the job to. */
import { songOptionsOf, type SongOptions } from '../../audio/song';
import type { Sound } from '../../audio/sound';
import type { Input, InputFiles } from '../../base/files/input-files';
import type { Finding } from '../../base/problems/problem';
import type { Source } from '../../contracts/format';
import { soundToEncode } from './formats';
import type { StreamJob } from './project/host';
import { encodeSource, type EncodedSource } from './stream/source';

export interface OpenedJob {
  /** These two are the files as they were read. */
  readonly input: Input;
  readonly song: SongOptions;
  /** These are the bytes of the content, without any wrapper. */
  readonly bytes: Uint8Array;
  /** This is a function, so that a stream which is used as it is need not be decoded. */
  readonly sound: () => Sound;
  readonly warnings: readonly Finding[];
}

export async function openJob(
  { path, contents, settings }: StreamJob,
  files: InputFiles,
  open: (input: Input) => Source,
): Promise<OpenedJob> {
  const warnings: Finding[] = [];
  const input = contents ? { bytes: contents } : files.readInput(path);
  const source = open({ ...input, onWarning: (finding) => warnings.push(finding) });
  const song = songOptionsOf((bank) => files.read(bank), settings.song);
  return { input, song, bytes: source.bytes, sound: await soundToEncode(source, song), warnings };
}

export function encodeJob({ settings }: StreamJob, { bytes, sound, warnings }: OpenedJob): EncodedSource {
  const encoded = encodeSource(bytes, settings, sound);
  return warnings.length > 0 ? { ...encoded, warnings } : encoded;
}
