/** Gives the stream view a stream's source as the encoder is given it, before any edit. */
import { downmix } from '../../../audio/downmix';
import { inFileAsync } from '../../../base/problems/problem';
import { defineOperation } from '../../../contracts/operation';
import { pathOption, required } from '../../../contracts/options';
import { openJob } from '../encode-job';
import { SOURCE_SETTINGS } from '../stream-options';
import { checkSourceLength } from '../stream/source';
import type { MonoSource } from '../stream/source-shape';
import type { DcsContext } from './services';

export interface DcsStreamSource extends Omit<MonoSource, 'samples'> {
  /** These are 32-bit floats in the machine's byte order, so that silence is trimmed just where the build trims it. */
  readonly samples: Uint8Array;
}

export const READ_STREAM_SOURCE = defineOperation({
  summary: "Read a stream's source, and mix it down to mono.",
  input: { path: required(pathOption({ description: 'The sound.', mayLieOutside: true })), settings: SOURCE_SETTINGS },
  run: (job, context: DcsContext): Promise<DcsStreamSource> =>
    inFileAsync(job.path, async () => {
      const sound = (await openJob(job, context.files, (await context.loadFormats()).open)).sound();
      checkSourceLength(sound);
      return { samples: new Uint8Array(downmix(sound).buffer), sampleRate: sound.sampleRate, loop: sound.loop };
    }),
});
