/** Finds a small way to store one channel of one FLAC frame, for samples of up to 25 bits. */
import type { BitWriter } from '../base/binary/bits';
import { clamp } from '../base/clamp';
import { FIXED_PREDICTORS, SubframeType } from './flac-frame';

const MAX_LINEAR_ORDER = 8;
const MAX_PARTITION_ORDER = 5;
const COEFFICIENT_BITS = 14;
const MAX_SHIFT = 15;
/** A parameter above this needs the coding method with five bits for each, and one above the next has no code. */
const MAX_SHORT_PARAMETER = 14;
const MAX_PARAMETER = 30;
const MAX_RESIDUAL = 2 ** 30;
const TYPE_BITS = 8;

interface Predictor {
  readonly coefficients: readonly number[];
  /** Only a linear predictor has these. */
  readonly precision?: number;
  readonly shift?: number;
}

interface LinearFit {
  readonly coefficients: readonly number[];
  readonly bitCount: number;
}

interface PredictionPlan {
  readonly predictor: Predictor;
  readonly folded: Int32Array;
  readonly rice: RicePlan;
  readonly bitCount: number;
}

export interface Subframe {
  /** These have `width` bits, once the low bits that are zero in all of them have been shifted out. */
  readonly samples: Int32Array;
  readonly width: number;
  readonly wastedBits: number;
  readonly isConstant: boolean;
  readonly fit?: LinearFit;
  /** This is an estimate, which serves only to compare subframes. */
  readonly cost: number;
}

interface RicePlan {
  readonly parameters: readonly number[];
  readonly bitCount: number;
}

/** Returns each sample's difference from its prediction, with the sign folded into the lowest bit. */
function foldedResidual(samples: Int32Array, { coefficients, shift = 0 }: Predictor): Int32Array | undefined {
  const weights = Float64Array.from(coefficients);
  const order = weights.length;
  const scale = 2 ** -shift;
  const folded = new Int32Array(samples.length);
  for (let i = order; i < samples.length; i++) {
    let sum = 0;
    for (let back = 0; back < order; back++) sum += weights[back]! * samples[i - 1 - back]!;
    const residual = samples[i]! - Math.floor(sum * scale);
    if (Math.abs(residual) >= MAX_RESIDUAL) return undefined;
    folded[i] = (residual << 1) ^ (residual >> 31);
  }
  return folded;
}

/** Estimates the size from the sum of the values. Shifting each one down loses about half of one. */
const riceBitCount = (sum: number, count: number, parameter: number): number =>
  count * (parameter + 1) + (parameter === 0 ? sum : Math.max(0, (sum + count / 2) / 2 ** parameter - count / 2));

function planPartitions(sums: readonly number[], length: number, order: number): RicePlan {
  let bitCount = 6;
  const parameters = sums.map((sum, partition) => {
    const count = length / sums.length - (partition === 0 ? order : 0);
    const low = clamp(Math.floor(Math.log2(sum / count)) - 1, 0, MAX_PARAMETER - 2);
    const costs = [0, 1, 2].map((step) => riceBitCount(sum, count, low + step));
    const least = Math.min(...costs);
    bitCount += 4 + least;
    return low + costs.indexOf(least);
  });
  return { parameters, bitCount };
}

function planRice(folded: Int32Array, order: number): RicePlan {
  const { length } = folded;
  let partitionCount = 2 ** MAX_PARTITION_ORDER;
  while (partitionCount > 1 && (length % partitionCount !== 0 || length / partitionCount <= order)) partitionCount /= 2;
  const partitionLength = length / partitionCount;
  let sums = Array.from({ length: partitionCount }, (_, partition) => {
    let sum = 0;
    for (let i = partition * partitionLength, end = i + partitionLength; i < end; i++) sum += folded[i]!;
    return sum;
  });
  let best = planPartitions(sums, length, order);
  while (sums.length > 1) {
    const finer = sums;
    sums = Array.from({ length: finer.length / 2 }, (_, at) => finer[2 * at]! + finer[2 * at + 1]!);
    const plan = planPartitions(sums, length, order);
    if (plan.bitCount <= best.bitCount) best = plan;
  }
  return best;
}

function bestFixedPredictor(samples: Int32Array): Predictor {
  let error0 = 0;
  let error1 = 0;
  let error2 = 0;
  let error3 = 0;
  let error4 = 0;
  for (let i = 4; i < samples.length; i++) {
    const a = samples[i]!;
    const b = samples[i - 1]!;
    const c = samples[i - 2]!;
    const d = samples[i - 3]!;
    error0 += Math.abs(a);
    error1 += Math.abs(a - b);
    error2 += Math.abs(a - 2 * b + c);
    error3 += Math.abs(a - 3 * (b - c) - d);
    error4 += Math.abs(a - 4 * (b + d) + 6 * c + samples[i - 4]!);
  }
  const errors = [error0, error1, error2, error3, error4];
  return { coefficients: FIXED_PREDICTORS[errors.indexOf(Math.min(...errors))]! };
}

let lastWindow = new Float64Array(0);

/** This is a Tukey window, which fades over the first and the last quarter. Nearly all blocks have one length. */
function windowOf(length: number): Float64Array {
  if (lastWindow.length !== length) {
    lastWindow = new Float64Array(length).map((_, i) => {
      const fromEdge = Math.min(i + 0.5, length - i - 0.5) / (length / 4);
      return fromEdge >= 1 ? 1 : Math.sin((Math.PI / 2) * fromEdge) ** 2;
    });
  }
  return lastWindow;
}

function autocorrelate(samples: Int32Array): number[] {
  const window = windowOf(samples.length);
  const windowed = new Float64Array(samples.length);
  for (let i = 0; i < samples.length; i++) windowed[i] = samples[i]! * window[i]!;
  return Array.from({ length: MAX_LINEAR_ORDER + 1 }, (_, lag) => {
    let sum = 0;
    for (let i = lag; i < windowed.length; i++) sum += windowed[i]! * windowed[i - lag]!;
    return sum;
  });
}

/** Each coefficient's rounding error is carried into the next. */
function quantise(exact: readonly number[]): Predictor {
  const limit = 2 ** (COEFFICIENT_BITS - 1);
  const shift = clamp(Math.floor(Math.log2(limit / Math.max(...exact.map(Math.abs)))), 0, MAX_SHIFT);
  let carried = 0;
  const coefficients = exact.map((coefficient) => {
    carried += coefficient * 2 ** shift;
    const rounded = clamp(Math.round(carried), -limit, limit - 1);
    carried -= rounded;
    return rounded;
  });
  return { coefficients, precision: COEFFICIENT_BITS, shift };
}

/** Runs the Levinson-Durbin recursion, and takes the order whose error promises the fewest bits. */
function fitLinearPredictor(samples: Int32Array, width: number): LinearFit | undefined {
  if (samples.length <= 2 * MAX_LINEAR_ORDER) return undefined;
  const correlation = autocorrelate(samples);
  let coefficients: number[] = [];
  let error = correlation[0]!;
  let best: LinearFit | undefined;
  for (let order = 1; order <= MAX_LINEAR_ORDER && error > 0; order++) {
    const predicted = coefficients.reduce((sum, each, back) => sum + each * correlation[order - 1 - back]!, 0);
    const reflection = (correlation[order]! - predicted) / error;
    coefficients = [...coefficients.map((each, back, all) => each - reflection * all[order - 2 - back]!), reflection];
    error *= 1 - reflection ** 2;
    const bitsPerSample = Math.log2(1 + Math.max(0, error) / samples.length) / 2;
    const bitCount = bitsPerSample * (samples.length - order) + order * (width + COEFFICIENT_BITS);
    if (!best || bitCount < best.bitCount) best = { coefficients, bitCount };
  }
  return best;
}

function writeResidual(writer: BitWriter, folded: Int32Array, order: number, { parameters }: RicePlan): void {
  const method = parameters.some((parameter) => parameter > MAX_SHORT_PARAMETER) ? 1 : 0;
  const partitionLength = folded.length / parameters.length;
  writer.write(method, 2);
  writer.write(Math.log2(parameters.length), 4);
  parameters.forEach((parameter, partition) => {
    writer.write(parameter, 4 + method);
    const stopBit = 1 << parameter;
    for (let i = Math.max(order, partition * partitionLength), end = (partition + 1) * partitionLength; i < end; i++) {
      let zeros = folded[i]! >>> parameter;
      while (zeros > 0 && zeros + parameter >= 32) {
        const run = Math.min(zeros, 24);
        writer.write(0, run);
        zeros -= run;
      }
      writer.write(stopBit | (folded[i]! & (stopBit - 1)), zeros + 1 + parameter);
    }
  });
}

function planPrediction(samples: Int32Array, width: number, predictor: Predictor | undefined): PredictionPlan[] {
  const folded = predictor && foldedResidual(samples, predictor);
  if (!folded) return [];
  const order = predictor.coefficients.length;
  const rice = planRice(folded, order);
  const coefficientBits = predictor.precision ? 9 + order * predictor.precision : 0;
  return [{ predictor, folded, rice, bitCount: order * width + coefficientBits + rice.bitCount }];
}

export function subframeOf(block: Int32Array, bits: number): Subframe {
  if (block.every((sample) => sample === block[0]))
    return { samples: block, width: bits, wastedBits: 0, isConstant: true, cost: 0 };
  let usedBits = 0;
  for (let i = 0; i < block.length && !(usedBits & 1); i++) usedBits |= block[i]!;
  const wastedBits = 31 - Math.clz32(usedBits & -usedBits);
  const samples = wastedBits > 0 ? block.map((sample) => sample >> wastedBits) : block;
  const width = bits - wastedBits;
  const fit = fitLinearPredictor(samples, width);
  return { samples, width, wastedBits, isConstant: false, fit, cost: fit?.bitCount ?? samples.length * width };
}

export function writeSubframe(writer: BitWriter, { samples, width, wastedBits, isConstant, fit }: Subframe): void {
  const writeStart = (type: number, plainCount: number): void => {
    writer.write((type << 1) | (wastedBits > 0 ? 1 : 0), TYPE_BITS);
    if (wastedBits > 0) writer.write(1, wastedBits);
    for (let i = 0; i < plainCount; i++) writer.write(samples[i]!, width);
  };

  if (isConstant) return writeStart(SubframeType.Constant, 1);
  const predictors = [bestFixedPredictor(samples), fit && quantise(fit.coefficients)];
  const plans = predictors.flatMap((predictor) => planPrediction(samples, width, predictor));
  const best = plans.sort((a, b) => a.bitCount - b.bitCount)[0];
  if (!best || best.bitCount >= samples.length * width) return writeStart(SubframeType.Verbatim, samples.length);
  const { coefficients, precision, shift = 0 } = best.predictor;
  const order = coefficients.length;
  writeStart(precision ? SubframeType.Linear + order - 1 : SubframeType.Fixed + order, order);
  if (precision) {
    writer.write(precision - 1, 4);
    writer.write(shift, 5);
    for (const coefficient of coefficients) writer.write(coefficient, precision);
  }
  writeResidual(writer, best.folded, order, best.rice);
}
