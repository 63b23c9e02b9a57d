import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import type { Tinypool } from 'tinypool';
import { InputError, type Problem } from '../../core/base/problems/problem';
import type { Progress } from '../../core/base/progress';
import type { BuildEncoder } from '../../core/formats/dcs/operations/services';
import type { StreamJob } from '../../core/formats/dcs/project/host';
import type { EncodedSource } from '../../core/formats/dcs/stream/source';
import { hashOfSource, hashSourceFile } from './source-hashes';
import type { SealedCache } from './sealed-cache';

/**
 * A thread keeps up to seven WebAssembly memories: ours, and one for each decoder and player. With the service's five
 * task threads that makes 91 of the 125 or so that fit in a sandboxed process.
 */
export const MAX_ENCODER_THREADS = 8;

/**
 * This is a worker's answer. The hash is that of what it really read, in case the file changed meanwhile. A fault comes
 * as data, since an error's class does not cross threads.
 */
export type EncodeOutcome =
  { readonly encoded: EncodedSource; readonly sourceHash: string } | { readonly fault: Problem };

export interface BuildCaches {
  readonly streams: SealedCache<EncodedSource>;
  readonly sourceHashes: SealedCache<string>;
}

/** `failure` rejects when a worker dies outside a job, which would otherwise leave the jobs waiting. */
async function startWorkers(path: string): Promise<{ pool: Tinypool; failure: Promise<never> }> {
  const { Tinypool } = await import('tinypool');
  const filename = pathToFileURL(path).href;
  const maxThreads = Math.min(availableParallelism(), MAX_ENCODER_THREADS);
  const pool = new Tinypool({ filename, minThreads: 1, maxThreads, idleTimeout: 60_000 });
  return { pool, failure: new Promise((_, reject) => pool.on('error', reject)) };
}

/** Encodes the streams of one build, from the cache where it can. Workers start only when something is not there. */
export class EncoderPool implements BuildEncoder {
  encodedCount = 0;
  private workers: ReturnType<typeof startWorkers> | undefined;
  private readonly sourceHashes = new Map<string, Promise<string>>();
  private readonly progress = { done: 0, total: 0 };

  /** Where builds may run side by side, `waitForTurn` resolves once no other build has workers. */
  constructor(
    private readonly workerPath: string,
    private readonly caches: BuildCaches | undefined,
    private readonly onProgress: (progress: Progress) => void,
    private readonly waitForTurn: () => Promise<void> = () => Promise.resolve(),
  ) {}

  private sourceHash(path: string): Promise<string> {
    if (!this.sourceHashes.has(path)) this.sourceHashes.set(path, hashSourceFile(path, this.caches?.sourceHashes));
    return this.sourceHashes.get(path)!;
  }

  async encode(job: StreamJob): Promise<EncodedSource> {
    const bank = job.settings.song?.bank;
    const ownHash = job.contents ? hashOfSource({ bytes: job.contents }) : await this.sourceHash(job.path);
    const sourceHash = ownHash + (bank === undefined ? '' : await this.sourceHash(bank));
    const cached = this.caches?.streams.get([sourceHash, job.settings]);
    if (cached) return cached;

    this.progress.total++;
    this.onProgress(this.progress);
    this.workers ??= this.waitForTurn().then(() => startWorkers(this.workerPath));
    const { pool, failure } = await this.workers;
    const outcome = (await Promise.race([pool.run(job), failure])) as EncodeOutcome;
    this.progress.done++;
    if (!job.settings.measuresOnly) this.encodedCount++;
    this.onProgress(this.progress);
    if ('fault' in outcome) throw new InputError(outcome.fault);
    // A stream is encoded more than once in a build, and its length must hold still.
    if (outcome.sourceHash !== sourceHash)
      throw new InputError({ code: 'file-changed', problem: 'it changed during the build', remedy: 'Build again.' });
    await this.caches?.streams.put([sourceHash, job.settings], outcome.encoded);
    return outcome.encoded;
  }

  async close(): Promise<void> {
    if (!this.workers) return;
    await (await this.workers).pool.destroy();
    this.caches?.streams.prune();
    this.caches?.sourceHashes.prune();
  }
}
