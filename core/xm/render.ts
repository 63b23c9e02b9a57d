import { checkDecodedSize, planarSound } from '../audio/pcm-sound';
import type { Sound } from '../audio/sound';
import { InputError } from '../bytes/errors';
import { writeXm, type XmModule } from './module';
import { SONG_RATE, timelineOf } from './timeline';
import { unstrip } from './variants';

const TOLERANCE = 0.02;

export interface SongOptions {
  readonly rate?: number;
  /** Cuts the song there, or repeats its loop until then. */
  readonly seconds?: number;
}

/** With libopenmpt: once through, unless `seconds` says otherwise. */
export async function renderXm(module: XmModule, { rate = SONG_RATE, seconds }: SongOptions = {}): Promise<Sound> {
  const timeline = timelineOf(module, rate);
  const { default: decode, info } = await import('@audio/decode-mod');
  const bytes = writeXm(unstrip(module));
  const theirs = Math.round((await info(bytes).catch(() => ({ duration: 0 }))).duration * rate);
  // Ours is exact to the sample at any rate. Where a tangle of loops makes the two differ, the player knows best.
  const length = Math.abs(theirs - timeline.length) < theirs * TOLERANCE ? timeline.length : theirs;
  if (length === 0)
    throw new InputError({ problem: 'libopenmpt cannot play it', remedy: 'Save it anew from a tracker.' });
  const wanted = seconds === undefined ? length : Math.round(seconds * rate);
  checkDecodedSize(wanted, 2);
  const { channelData } = await decode(bytes, { sampleRate: rate, duration: Math.min(wanted, length) / rate });
  const end = Math.min(length, channelData[0]!.length);
  const start = timeline.loopStart < end ? timeline.loopStart : 0;
  const layout = { sampleRate: rate, encoding: 'rendered' };
  if (seconds === undefined)
    return planarSound(
      channelData.map((samples) => samples.subarray(0, end)),
      { ...layout, loop: { start, end } },
    );
  const repeated = (samples: Float32Array): Float32Array =>
    new Float32Array(wanted).map((_, at) => samples[at < end ? at : start + ((at - end) % (end - start))]!);
  return planarSound(channelData.map(repeated), layout);
}
