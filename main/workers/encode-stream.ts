/** The entry of the encoder's worker threads. */
import { InputFiles } from '../../core/base/files/input-files';
import { InputError } from '../../core/base/problems/problem';
import { encodeJob, openJob } from '../../core/formats/dcs/encode-job';
import type { StreamJob } from '../../core/formats/dcs/project/host';
import { sourceOf } from '../../core/formats/registry';
import { diskFiles } from '../host/disk';
import type { EncodeOutcome } from '../host/encoder-pool';
import { hashOfSource } from '../host/source-hashes';

export default async function encodeStreamJob(job: StreamJob): Promise<EncodeOutcome> {
  try {
    const opened = await openJob(job, new InputFiles(diskFiles), sourceOf);
    return { encoded: encodeJob(job, opened), sourceHash: hashOfSource(opened.input, opened.song) };
  } catch (error) {
    if (error instanceof InputError) return { fault: error.details };
    throw error;
  }
}
