/** The entry of the threads that pack and unpack pieces of a WavPack file. */
import { parentPort } from 'node:worker_threads';
import { attempt } from '../../core/base/problems/problem';
import { runJob, type Job } from '../../core/formats/wavpack/jobs';
import type { PieceOutcome } from '../host/piece-pool';

const answer = (outcome: PieceOutcome, moved: ArrayBuffer[] = []): void => parentPort!.postMessage(outcome, moved);

parentPort!.on('message', (job: Job) => {
  const bytes = attempt(
    () => runJob(job),
    (fault) => answer({ fault }),
  );
  if (bytes) answer({ bytes }, [bytes.buffer as ArrayBuffer]);
});
