/**
 * Estimates the sizes that a sound had under format version 1, whose qualities followed the sound's level. A quiet sound
 * took far fewer bytes then. A build needs these sizes only to tell whether a set would once have fitted.
 */
import { FRAME_LENGTH } from '../frame';
import { SignalAnalysis } from './analysis';
import { powerRatio, weighErrors, type MaskingModel } from './masking';
import { alongBands, MASKING_BANDS } from './masking-bands';
import type { EncodeOptions } from './options';
import { CURVE_QUALITIES, sizeAt, type SizeCurve } from './size-curve';
import { SizeEstimate } from './size-estimate';
import { EncoderWorkspace } from './workspace';

/** The offset was fitted to the sizes of version 1, which it tells to about 10% at quality 50. */
const VERSION_1_MODEL: MaskingModel = {
  upwardSpread: powerRatio(-6.7),
  downwardSpread: powerRatio(-16.7),
  floorDecibels: [9, 9],
  relativeFloor: 0,
  exponents: alongBands([0.5, 0.5]),
  shareOfPrevious: 0.15,
  shareOfNext: 0.05,
  findLevels: () => ({ offsets: alongBands([-6.5, -6.5]), flatWeight: 0 }),
};

/** Version 1 nearly always took more than the estimate for this many points less, minus these bytes for each frame. */
const UNSURE_POINTS = 14;
const UNSURE_BYTES_PER_FRAME = 1.5;

export function estimateVersion1Sizes(samples: Float32Array, options: EncodeOptions): SizeCurve {
  return new EncoderWorkspace(options.format, Math.ceil(samples.length / FRAME_LENGTH)).use((workspace) => {
    const analysis = new SignalAnalysis(workspace, samples, options);
    const gain = 1 / Math.max(1, analysis.peak);
    analysis.transform(gain);
    weighErrors(workspace, analysis.measureBands(gain, MASKING_BANDS), VERSION_1_MODEL);
    const estimate = new SizeEstimate(workspace);
    return CURVE_QUALITIES.map((quality) => estimate.sizeAt(quality));
  });
}

/** Returns the fewest bytes that version 1 may have taken. Even its silence took a bit for each frame. */
export const leastVersion1Size = (estimates: SizeCurve, quality: number, frameCount: number): number =>
  Math.ceil(Math.max(frameCount / 8, sizeAt(estimates, quality - UNSURE_POINTS) - UNSURE_BYTES_PER_FRAME * frameCount));
