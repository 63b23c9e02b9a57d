/** Renders a scene on the model, and keeps what a picture of it needs. */
import { FULL_SCALE } from '../../../audio/sound';
import { MAX_VOLUME } from '../board/mixer';
import { renderSet, type TimedBytes } from '../board/perform';
import type { RomSet } from '../rom/rom-set';
import { FRAME_LENGTH } from '../stream/frame';
import { OverflowFinder, type Overflow } from './overflows';

export const FULL_PEAK = 255;

export interface SceneMix {
  /** This has the peak of each frame, where `FULL_PEAK` is full scale. */
  readonly peaks: Uint8Array;
  /** This is the largest sample of all, where 1 is full scale. */
  readonly peak: number;
  readonly overflows: readonly Overflow[];
}

export function mixScene(set: RomSet, sends: readonly TimedBytes[], frameCount?: number): SceneMix {
  const finder = new OverflowFinder(set.firmware.format);
  const { samples } = renderSet(set, sends, MAX_VOLUME, frameCount, (mixed) => finder.add(mixed));
  const peaks = new Uint8Array(samples.length / FRAME_LENGTH);
  let largest = 0;
  for (let frame = 0; frame < peaks.length; frame++) {
    let peak = 0;
    for (let at = frame * FRAME_LENGTH; at < (frame + 1) * FRAME_LENGTH; at++)
      peak = Math.max(peak, Math.abs(samples[at]!));
    peaks[frame] = Math.ceil((peak / FULL_SCALE) * FULL_PEAK);
    largest = Math.max(largest, peak);
  }
  return { peaks, peak: largest / FULL_SCALE, overflows: finder.overflows };
}
