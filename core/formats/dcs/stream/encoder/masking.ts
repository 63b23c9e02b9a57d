/**
 * Works out how much an error matters, by frame and frequency. Each band masks noise in itself and in its neighbours,
 * and an error's weight is a power of that mask. The figures were tuned on two outside listener models, as
 * docs/measurements.md describes. A list of figures is a curve from the lowest band to the highest.
 */
import { clamp } from '../../../../base/clamp';
import { alongBands, BANDS, binCountOf, copyBinShares, MASKING_BANDS } from './masking-bands';
import { FRAMES_PER_GROUP, laneStart, type EncoderWorkspace } from './workspace';

export const powerRatio = (decibels: number): number => 10 ** (decibels / 10);

/** These ratios are per band. Masking reaches further up the spectrum than down. */
const UPWARD_SPREAD = powerRatio(-6);
const DOWNWARD_SPREAD = powerRatio(-10.5);
/** Noise under this power per bin, in dB over one 16-bit step, is lost in the board's rounding or in the ear's. */
const FLOOR_DECIBELS = [-16, -10, -10, 3];
/** Noise under this share of the sound's mean power is not worth bits either. */
const RELATIVE_FLOOR = powerRatio(-39);
/** An exponent of 1 makes the noise follow the mask, and one of 0 makes it flat. */
const EXPONENTS = alongBands([0.55, 0.73, 0.9]);
const IMPORTANCE_DECIBELS = [1.5, 2.3, 1.7, 0, 0.3, -1.1, -2.3];
/** This weight does not depend on the mask. It keeps the strongest bands from being coded too coarsely. */
const FLAT_WEIGHT = powerRatio(-1.5);
/** A frame's noise spills into the moments around it, so it also has these shares of their weights. */
const SHARE_OF_PREVIOUS = 0.1;
const SHARE_OF_NEXT = 0.05;

/** Loudness grows with this power of intensity. */
const LOUDNESS_EXPONENT = 0.3;
/** The ear is keenest in these bands, from about 2.5 to 6.5 kHz. */
const FIRST_KEEN_BAND = 18;
const KEEN_BAND_COUNT = 9;
/**
 * A sound whose level varies more than usual, or whose keen bands are weaker, needs larger weights to sound as good as
 * others. Every figure here is a base-2 logarithm, or a ratio of two.
 */
const USUAL_VARIATION = 1.8;
const USUAL_KEEN_LEVEL = -1.1;
const WEIGHT_PER_VARIATION = 0.3;
const WEIGHT_PER_KEEN_LEVEL = -0.25;
const MAX_CORRECTION = 1;

const GROUP_SIZE = BANDS * FRAMES_PER_GROUP * 4;

export interface MaskingModel {
  readonly upwardSpread: number;
  readonly downwardSpread: number;
  readonly floorDecibels: readonly number[];
  readonly relativeFloor: number;
  readonly exponents: readonly number[];
  readonly shareOfPrevious: number;
  readonly shareOfNext: number;
  /** A band's weight is 2^offset / mask^exponent + `flatWeight`. The masks come as base-2 logarithms. */
  findLevels(
    masks: Float32Array,
    frameLevels: Float32Array,
    meanPower: number,
  ): { offsets: readonly number[]; flatWeight: number };
}

/**
 * Returns the sound's typical mask, to which its weights are relative, and the correction for its character. Both are
 * base-2 logarithms. Each frame counts by its loudness, so that pauses do not.
 */
function describeSound(masks: Float32Array, frameLevels: Float32Array): { level: number; correction: number } {
  let total = 0;
  let sum = 0;
  let sumOfSquares = 0;
  let keenSum = 0;
  for (let frame = 0; frame < frameLevels.length; frame++) {
    const frameLevel = frameLevels[frame]!;
    const loudness = 2 ** (LOUDNESS_EXPONENT * frameLevel);
    const keenStart = laneStart(frame, BANDS) + FIRST_KEEN_BAND * FRAMES_PER_GROUP;
    total += loudness;
    sum += loudness * frameLevel;
    sumOfSquares += loudness * frameLevel * frameLevel;
    for (let band = 0; band < KEEN_BAND_COUNT; band++)
      keenSum += loudness * masks[keenStart + band * FRAMES_PER_GROUP]!;
  }
  const level = sum / total;
  const variation = Math.sqrt(Math.max(0, sumOfSquares / total - level * level));
  const keenLevel = keenSum / (total * KEEN_BAND_COUNT) - level;
  const correction =
    WEIGHT_PER_VARIATION * (variation - USUAL_VARIATION) + WEIGHT_PER_KEEN_LEVEL * (keenLevel - USUAL_KEEN_LEVEL);
  return { level, correction: clamp(correction, -MAX_CORRECTION, MAX_CORRECTION) };
}

const LISTENER_MODEL: MaskingModel = {
  upwardSpread: UPWARD_SPREAD,
  downwardSpread: DOWNWARD_SPREAD,
  floorDecibels: FLOOR_DECIBELS,
  relativeFloor: RELATIVE_FLOOR,
  exponents: EXPONENTS,
  shareOfPrevious: SHARE_OF_PREVIOUS,
  shareOfNext: SHARE_OF_NEXT,
  findLevels(masks, frameLevels, meanPower) {
    const { level, correction } = describeSound(masks, frameLevels);
    return {
      offsets: alongBands(IMPORTANCE_DECIBELS).map(
        (decibels, band) => Math.log2(powerRatio(decibels)) + (EXPONENTS[band]! - 1) * level + correction,
      ),
      // The typical mask is added so that silence does not divide by zero.
      flatWeight: (FLAT_WEIGHT * 2 ** correction) / (meanPower + 2 ** level / 10),
    };
  },
};

/** Replaces the powers by the base-2 logarithms of the masks, and returns each frame's mean of those. */
function findMasks(workspace: EncoderWorkspace, bandsAt: number, meanPower: number, model: MaskingModel): Float32Array {
  const floorsAt = workspace.copyFloats(
    alongBands(model.floorDecibels).map(
      (decibels, band) => powerRatio(decibels) * binCountOf(MASKING_BANDS, band) + meanPower * model.relativeFloor,
    ),
  );
  const meansAt = workspace.allocate(workspace.paddedFrames * 4);
  for (let group = 0; group < workspace.groupCount; group++) {
    const groupAt = bandsAt + group * GROUP_SIZE;
    const groupMeansAt = meansAt + group * FRAMES_PER_GROUP * 4;
    workspace.run.maskGroup(groupAt, floorsAt, model.upwardSpread, model.downwardSpread, groupMeansAt);
  }
  return workspace.floats(meansAt, workspace.frameCount);
}

/** Fills the workspace's weights. `bands` holds each frame's power by band, in the workspace, and is overwritten. */
export function weighErrors(workspace: EncoderWorkspace, bands: Float32Array, model = LISTENER_MODEL): void {
  const { run, groupCount } = workspace;
  const bandsAt = bands.byteOffset;
  const meanPower = run.sumOfFloats(bandsAt, bands.length) / (workspace.frameCount * BANDS);
  const { offsets, flatWeight } = model.findLevels(bands, findMasks(workspace, bandsAt, meanPower, model), meanPower);
  const offsetsAt = workspace.copyFloats(offsets);
  const exponentsAt = workspace.copyFloats(model.exponents);
  for (let group = 0; group < groupCount; group++)
    run.weighBands(bandsAt + group * GROUP_SIZE, offsetsAt, exponentsAt, flatWeight);
  const sharesAt = copyBinShares(workspace);
  for (let group = 0; group < groupCount; group++)
    run.weighBins(bandsAt, group, groupCount, model.shareOfPrevious, model.shareOfNext, sharesAt);
}
