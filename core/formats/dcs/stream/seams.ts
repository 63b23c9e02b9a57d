/** Decodes a game's stream so that, once encoded again, it still joins the streams before and after it without a click. */
import { FULL_SCALE } from '../../../audio/sound';
import { clamp } from '../../../base/clamp';
import { decodeStreams } from './decode';
import type { StreamFile } from './file';
import { FRAME_LENGTH, OVERLAP_LENGTH } from './frame';
import { OVERLAP } from './tables';

/** The outermost samples are hardly heard, and more than this would only raise the decoder's rounding. */
const MAX_RESTORATION = 100;

/** A stream's ends hold only their share of the overlap with its neighbours. This factor gives back the whole. */
const restorationAt = (distanceFromEnd: number): number =>
  Math.min(MAX_RESTORATION, 1 + (OVERLAP[OVERLAP_LENGTH - 1 - distanceFromEnd]! / OVERLAP[distanceFromEnd]!) ** 2);

export function decodeWithSeams({ stream, format }: StreamFile): { samples: Float32Array; leadIn: Float32Array } {
  const decoded = decodeStreams([stream], format).samples;
  const all = Float32Array.from(
    decoded.subarray(0, decoded.length - FRAME_LENGTH + OVERLAP_LENGTH),
    (sample) => sample / FULL_SCALE,
  );
  for (let distance = 0; distance < OVERLAP_LENGTH; distance++) {
    for (const at of [distance, all.length - 1 - distance]) all[at] = clamp(all[at]! * restorationAt(distance), -1, 1);
  }
  return { leadIn: all.subarray(0, OVERLAP_LENGTH), samples: all.subarray(OVERLAP_LENGTH) };
}
