/** Runs in a worker thread. */
import { attempt, type Problem } from '../../core/bytes/errors';
import type { StreamJob } from '../../core/dcs/project/host';
import { encodeSource, type EncodedSource } from '../../core/dcs/stream/source';
import { readSound } from '../../core/formats';
import { readInput } from '../system/files';
import { hashOf } from '../system/stream-cache';

/** The hash is of what was really read, in case the file changed meanwhile. An error's class does not cross threads. */
export type EncodeOutcome =
  { readonly encoded: EncodedSource; readonly sourceHash: string } | { readonly fault: Problem };

export default function encodeStreamJob({ path, settings }: StreamJob): EncodeOutcome {
  let fault: Problem | undefined;
  const work = (): EncodeOutcome => {
    const bytes = readInput(path);
    return { encoded: encodeSource(bytes, settings, readSound), sourceHash: hashOf(bytes) };
  };
  return attempt(work, (problem) => (fault = problem)) ?? { fault: fault! };
}
