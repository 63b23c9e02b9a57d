/** What the system offers a conversion that works in pieces: threads, and a quick MD5. */
import { createHash } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { InputError, type Problem } from '../../core/base/problems/problem';
import { TaskQueue } from '../../core/base/task-queue';
import type { PieceThreads, RunningHash } from '../../core/contracts/pieces';

/** Each thread takes memory, so there are no more than this, with the main one. */
const MAX_THREADS = 3;
/** These keep a worker busy while the main thread does a job of its own. */
const JOBS_PER_WORKER = 4;
/** A piece is freed only when its thread collects garbage, which a small young generation makes it do often. */
const LIMITS = { maxYoungGenerationSizeMb: 1 };

export type PieceOutcome = { readonly bytes: Uint8Array } | { readonly fault: Problem };

interface Waiter {
  resolve(bytes: Uint8Array): void;
  reject(error: unknown): void;
}

/** A thread answers its jobs in the order in which it got them. */
interface Thread {
  readonly worker: Worker;
  readonly waiters: Waiter[];
}

export const startMd5 = (): RunningHash => createHash('md5');

/** Its workers start with the first job, so a command that has none pays nothing for them. */
export class PiecePool implements PieceThreads {
  private threads: Thread[] | undefined;
  private readonly ownJobs = new TaskQueue();
  private failure: Error | undefined;

  constructor(
    private readonly modulePath: string,
    readonly count: number,
  ) {}

  /** A machine with one core gets no pool. */
  static ifUseful(modulePath: string | undefined): PiecePool | undefined {
    const count = Math.min(MAX_THREADS, availableParallelism());
    return modulePath !== undefined && count > 1 ? new PiecePool(modulePath, count) : undefined;
  }

  private start(): Thread {
    const worker = new Worker(this.modulePath, { resourceLimits: LIMITS });
    const waiters: Waiter[] = [];
    worker.on('message', (outcome: PieceOutcome) => {
      const waiter = waiters.shift();
      if ('bytes' in outcome) waiter?.resolve(outcome.bytes);
      else waiter?.reject(new InputError(outcome.fault));
    });
    worker.on('error', (error: Error) => {
      this.failure ??= error;
      for (const waiter of waiters.splice(0)) waiter.reject(error);
    });
    return { worker, waiters };
  }

  run(job: object, runHere: () => Uint8Array): Promise<Uint8Array> {
    if (this.failure) return Promise.reject(this.failure);
    this.threads ??= Array.from({ length: this.count - 1 }, () => this.start());
    const { worker, waiters } = this.threads.reduce((best, each) =>
      each.waiters.length < best.waiters.length ? each : best,
    );
    // The workers' answers are heard between this thread's own jobs.
    if (waiters.length >= JOBS_PER_WORKER) return this.ownJobs.run(() => setImmediate().then(runHere));
    return new Promise((resolve, reject) => {
      worker.postMessage(job);
      waiters.push({ resolve, reject });
    });
  }

  close(): void {
    for (const { worker } of this.threads ?? []) void worker.terminate();
    this.threads = undefined;
  }
}
