/** Measures the integrated loudness of a mono sound at any sample rate, following ITU-R BS.1770. */

export const LOUDNESS_STEP_SECONDS = 0.1;
export const STEPS_PER_BLOCK = 4;
const ABSOLUTE_GATE = -70;
const RELATIVE_GATE = -10;

type Biquad = readonly [b0: number, b1: number, b2: number, a1: number, a2: number];

/** The standard gives coefficients for 48 kHz only; these are the analogue filters behind them. */
function kWeighting(sampleRate: number): [Biquad, Biquad] {
  const design = (hertz: number, q: number): { k: number; a0: number; poles: [number, number] } => {
    const k = Math.tan((Math.PI * hertz) / sampleRate);
    const a0 = 1 + k / q + k * k;
    return { k, a0, poles: [(2 * (k * k - 1)) / a0, (1 - k / q + k * k) / a0] };
  };
  const shelfQ = 0.707175237;
  const { k, a0, poles } = design(1681.974451, shelfQ);
  const high = 10 ** (3.999843854 / 20);
  const middle = (high ** 0.499666774 * k) / shelfQ;
  return [
    [(high + middle + k * k) / a0, (2 * (k * k - high)) / a0, (high - middle + k * k) / a0, ...poles],
    [1, -2, 1, ...design(38.135470876, 0.500327037).poles],
  ];
}

/** Returns the factor by which the standard's filters multiply the power at a frequency. */
export function kWeightAt(hertz: number, sampleRate: number): number {
  const angle = (2 * Math.PI * hertz) / sampleRate;
  const powerOf = (c0: number, c1: number, c2: number): number =>
    (c0 + c1 * Math.cos(angle) + c2 * Math.cos(2 * angle)) ** 2 +
    (c1 * Math.sin(angle) + c2 * Math.sin(2 * angle)) ** 2;
  return kWeighting(sampleRate).reduce(
    (weight, [b0, b1, b2, a1, a2]) => (weight * powerOf(b0, b1, b2)) / powerOf(1, a1, a2),
    1,
  );
}

function filter(samples: Float32Array, [b0, b1, b2, a1, a2]: Biquad): void {
  for (let i = 0, firstDelay = 0, secondDelay = 0; i < samples.length; i++) {
    // The offset keeps silence out of the slow denormal range.
    const input = samples[i]! + 1e-20;
    const output = b0 * input + firstDelay;
    samples[i] = output;
    firstDelay = b1 * input - a1 * output + secondDelay;
    secondDelay = b2 * input - a2 * output;
  }
}

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const toLufs = (power: number): number => -0.691 + 10 * Math.log10(power);

/** Returns LUFS, or -Infinity for silence. A sound shorter than the standard's 0.4 s block is measured as one block. */
export function measureLoudness(samples: Float32Array, sampleRate: number): number {
  const weighted = samples.slice();
  for (const stage of kWeighting(sampleRate)) filter(weighted, stage);
  const stepLength = Math.min(
    Math.round(sampleRate * LOUDNESS_STEP_SECONDS),
    Math.ceil(samples.length / STEPS_PER_BLOCK),
  );
  const stepPowers = Array.from(
    { length: Math.max(STEPS_PER_BLOCK, Math.floor(samples.length / stepLength)) },
    (_, index) => {
      return (
        weighted.subarray(index * stepLength, (index + 1) * stepLength).reduce((sum, value) => sum + value * value, 0) /
        stepLength
      );
    },
  );
  return integratedLoudness(stepPowers);
}

/** Returns the LUFS of a sound from the weighted mean square of each of its steps. */
export function integratedLoudness(stepPowers: readonly number[]): number {
  const blockPowers = stepPowers
    .slice(STEPS_PER_BLOCK - 1)
    .map((_, index) => mean(stepPowers.slice(index, index + STEPS_PER_BLOCK)));
  const audible = blockPowers.filter((power) => toLufs(power) > ABSOLUTE_GATE);
  if (audible.length === 0) return -Infinity;
  const gate = toLufs(mean(audible)) + RELATIVE_GATE;
  return toLufs(mean(audible.filter((power) => toLufs(power) > gate)));
}
