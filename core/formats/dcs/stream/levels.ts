/** Measures a stream's level frame by frame. It works on the spectra, which is much quicker than decoding the stream. */
import { integratedLoudness, kWeightAt, LOUDNESS_STEP_SECONDS, STEPS_PER_BLOCK } from '../../../audio/loudness';
import { FULL_SCALE } from '../../../audio/sound';
import { FRAME_SECONDS, FRAME_SLOTS, SAMPLE_RATE, type StreamFormat } from './frame';
import { StreamReader } from './stream-reader';

const BINS = FRAME_SLOTS / 2;
const BIN_HERTZ = SAMPLE_RATE / FRAME_SLOTS;
/** The lowest bin holds whatever lies under 61 Hz. */
const LOWEST_BIN_HERTZ = 50;
const FRAMES_PER_STEP = Math.round(LOUDNESS_STEP_SECONDS / FRAME_SECONDS);

/** Each of these has a mean square for each frame, at which full scale is 1. */
export interface StreamLevels {
  readonly powers: Float32Array;
  /** These are weighted as the ear hears them, by ITU-R BS.1770. */
  readonly weightedPowers: Float32Array;
}

/** A bin's coefficients are doubled on their way to the samples, but for the lowest, and on 1994 firmware the middle one. */
function powerPerSquare(bin: number, format: StreamFormat): number {
  if (bin === 0) return 1;
  return bin === BINS / 2 && format === '1994' ? 0.5 : 2;
}

const measured = new WeakMap<Uint8Array, StreamLevels>();

/** The result is remembered for as long as `bytes` lives, since many tracks may play one stream. */
export function levelsOf(bytes: Uint8Array, format: StreamFormat): StreamLevels {
  const known = measured.get(bytes);
  if (known) return known;
  const scales = Float64Array.from({ length: BINS }, (_, bin) => powerPerSquare(bin, format) / FULL_SCALE ** 2);
  const weights = scales.map((_, bin) => kWeightAt(bin * BIN_HERTZ || LOWEST_BIN_HERTZ, SAMPLE_RATE));
  const reader = new StreamReader(bytes, format);
  const powers = new Float32Array(reader.preamble.frameCount);
  const weightedPowers = new Float32Array(powers.length);
  const slots = new Float64Array(FRAME_SLOTS);
  for (let frame = 0; frame < powers.length; frame++) {
    reader.read(slots.fill(0), 1);
    let power = 0;
    let weighted = 0;
    for (let bin = 0; bin < BINS; bin++) {
      const real = slots[2 * bin]!;
      const imaginary = slots[2 * bin + 1]!;
      const binPower = (real * real + imaginary * imaginary) * scales[bin]!;
      power += binPower;
      weighted += binPower * weights[bin]!;
    }
    powers[frame] = power;
    weightedPowers[frame] = weighted;
  }
  measured.set(bytes, { powers, weightedPowers });
  return { powers, weightedPowers };
}

/** Returns LUFS, or -Infinity for silence. As with samples, a sound under 0.4 s is measured as one block. */
export function loudnessOfFrames(weightedPowers: Float32Array): number {
  const meanOf = (frames: Float32Array): number => frames.reduce((sum, power) => sum + power, 0) / frames.length;
  const stepCount = Math.floor(weightedPowers.length / FRAMES_PER_STEP);
  if (stepCount < STEPS_PER_BLOCK)
    return integratedLoudness(Array<number>(STEPS_PER_BLOCK).fill(meanOf(weightedPowers)));
  return integratedLoudness(
    Array.from({ length: stepCount }, (_, step) =>
      meanOf(weightedPowers.subarray(step * FRAMES_PER_STEP, (step + 1) * FRAMES_PER_STEP)),
    ),
  );
}

/** Returns the loudness of streams that play one after the other. */
export const loudnessOfStreams = (streams: readonly Uint8Array[], format: StreamFormat): number =>
  loudnessOfFrames(Float32Array.from(streams.flatMap((bytes) => [...levelsOf(bytes, format).weightedPowers])));
