/** Scores noise by a textbook masking model. It is simpler than the encoder's, which therefore does not flatter it. */
import { SignalAnalysis } from './encoder/analysis';
import { powerRatio } from './encoder/masking';
import { binCountOf, MASK_WINDOW_LENGTH, type BandTable } from './encoder/masking-bands';
import { EncoderWorkspace, FRAMES_PER_GROUP, laneStart } from './encoder/workspace';
import { FRAME_LENGTH, SAMPLE_RATE } from './frame';

const BANDS = 24;
const BIN_COUNT = MASK_WINDOW_LENGTH / 2;
const MASKING_DEPTH = powerRatio(-15);
/** These ratios are per Bark. Masking reaches much further up the spectrum than down. */
const UPWARD_SPREAD = powerRatio(-10);
const DOWNWARD_SPREAD = powerRatio(-25);
/** This is the RMS of the board's rounding noise, in 16-bit steps. */
const NOISE_FLOOR = 8;

/** Converts a frequency to the Bark scale, by Zwicker and Terhardt's formula. */
const bark = (hertz: number): number => 13 * Math.atan(0.00076 * hertz) + 3.5 * Math.atan((hertz / 7500) ** 2);

const CRITICAL_BANDS: BandTable = {
  count: BANDS,
  bandOfBin: Uint8Array.from({ length: BIN_COUNT }, (_, bin) =>
    Math.min(BANDS - 1, bark((bin * SAMPLE_RATE) / MASK_WINDOW_LENGTH)),
  ),
};

function bandPowers(samples: Float32Array): Float32Array {
  return new EncoderWorkspace('1994', Math.ceil(samples.length / FRAME_LENGTH)).use((workspace) =>
    new SignalAnalysis(workspace, samples, {}).measureBands(1, CRITICAL_BANDS).slice(),
  );
}

/** Returns the mean noise-to-mask ratio over frames and critical bands, in dB. */
export function noiseToMask(source: Float32Array, noise: Float32Array): number {
  const signalPowers = bandPowers(source);
  const noisePowers = bandPowers(noise);
  const floors = Array.from(
    { length: BANDS },
    (_, band) => (NOISE_FLOOR ** 2 * binCountOf(CRITICAL_BANDS, band)) / BIN_COUNT,
  );
  const fromAbove = new Float64Array(BANDS + 1);
  let sum = 0;
  for (let frame = 0; frame < signalPowers.length / BANDS; frame++) {
    const start = laneStart(frame, BANDS);
    for (let band = BANDS - 1; band >= 0; band--)
      fromAbove[band] = signalPowers[start + band * FRAMES_PER_GROUP]! + fromAbove[band + 1]! * DOWNWARD_SPREAD;
    for (let band = 0, fromBelow = 0; band < BANDS; band++) {
      const at = start + band * FRAMES_PER_GROUP;
      sum += noisePowers[at]! / ((fromAbove[band]! + fromBelow) * MASKING_DEPTH + floors[band]!);
      fromBelow = (fromBelow + signalPowers[at]!) * UPWARD_SPREAD;
    }
  }
  return 10 * Math.log10(sum / signalPowers.length);
}
