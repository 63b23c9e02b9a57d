/** Joins the build of a script to an operation's files and encoder. Every build of a set goes through this. */
import type { SourceFile } from '../../../base/problems/source-file';
import { encodeJob, openJob } from '../encode-job';
import { buildSet, type BuildResult } from '../project/build';
import type { BuildOptions, StreamJob } from '../project/host';
import { ScriptFiles } from '../script-files';
import type { EncodedSource } from '../stream/source';
import type { DcsContext, BuildEncoder } from './services';

const HUGE_SOURCE_SIZE = 128 << 20;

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

class OwnThreadEncoder implements BuildEncoder {
  encodedCount = 0;

  constructor(private readonly context: DcsContext) {}

  async encode(job: StreamJob): Promise<EncodedSource> {
    const opened = await openJob(job, this.context.files, (await this.context.loadFormats()).open);
    if (!job.settings.measuresOnly) this.encodedCount++;
    return encodeJob(job, opened);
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
    // The cache would read all of a file to know it. The formats take a while to load, so only a huge file is looked at first.
    const size = job.contents ? 0 : (host.files.status(job.path)?.size ?? 0);
    if (size > HUGE_SOURCE_SIZE) (await context.loadFormats()).refuseJunk(job.path, context.files);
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
