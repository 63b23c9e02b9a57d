/** Joins the build of a script to an operation's files and encoder. Every build of a set goes through this. */
import { songOptionsOf } from '../../../audio/song';
import type { Sound } from '../../../audio/sound';
import type { SourceFile } from '../../../base/problems/source-file';
import { soundToEncode } from '../formats';
import { buildSet, type BuildResult } from '../project/build';
import type { BuildOptions, StreamJob } from '../project/host';
import { ScriptFiles } from '../script-files';
import { encodeSource, type EncodedSource } from '../stream/source';
import type { DcsContext, BuildEncoder } from './services';

export interface ScriptBuildOptions extends BuildOptions {
  /** Files are looked for in these folders too. */
  readonly streamDir?: readonly string[];
  readonly cache?: boolean;
  readonly onEncoded?: (job: StreamJob, encoded: EncodedSource) => void;
}

export interface ScriptBuild extends BuildResult {
  /** This is how many streams had to be encoded, because no cache held them. */
  readonly encodedCount: number;
}

export function scriptFilesFor(script: string, context: DcsContext, folders: readonly string[] = []): ScriptFiles {
  const { files, host } = context;
  return new ScriptFiles(files, [files.paths.dirname(script), ...(host.searchFolders ?? []), ...folders]);
}

/** Reads what a job encodes. The sound is a function, so that a stream which is used as it is need not be decoded. */
export async function openJob(
  { path, contents, settings }: StreamJob,
  context: DcsContext,
): Promise<{ readonly bytes: Uint8Array; readonly sound: () => Sound }> {
  const source = (await context.loadFormats()).open(contents ? { bytes: contents } : context.files.readInput(path));
  const song = songOptionsOf((bank) => context.files.read(bank), settings.song);
  return { bytes: source.bytes, sound: await soundToEncode(source, song) };
}

class OwnThreadEncoder implements BuildEncoder {
  encodedCount = 0;

  constructor(private readonly context: DcsContext) {}

  async encode(job: StreamJob): Promise<EncodedSource> {
    const { bytes, sound } = await openJob(job, this.context);
    if (!job.settings.measuresOnly) this.encodedCount++;
    return encodeSource(bytes, job.settings, sound);
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}

/** Faults with a place in the script come back as diagnostics, and any others are thrown. */
export async function buildScript(
  script: string | SourceFile,
  { streamDir, cache = true, onEncoded, ...options }: ScriptBuildOptions,
  context: DcsContext,
): Promise<ScriptBuild> {
  const { host } = context;
  const date = options.date ?? host.fixedDate?.();
  const files = scriptFilesFor(typeof script === 'string' ? script : script.path, context, streamDir);
  const encoder =
    host.openEncoder?.({ usesCache: cache, onProgress: (progress) => context.progress('Encoding', progress) }) ??
    new OwnThreadEncoder(context);
  const encode = async (job: StreamJob): Promise<EncodedSource> => {
    const encoded = await encoder.encode(job);
    onEncoded?.(job, encoded);
    return encoded;
  };
  // An Include must find the script under the same spelling, or it could include it a second time.
  const source = typeof script === 'string' ? host.files.canonical(host.files.paths.join(script)) : script;
  try {
    return { ...(await buildSet(source, { files, encode }, { ...options, date })), encodedCount: encoder.encodedCount };
  } finally {
    await encoder.close();
  }
}
