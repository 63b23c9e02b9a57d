/**
 * Decorrelates samples. Each pass predicts a value from earlier ones, or from the other channel, with a weight that it
 * adapts.
 */
import { clamp } from '../../base/clamp';
import { SubBlockId, refuse, type Block } from './blocks';
import { fromLogarithm, wordsOf } from './numbers';
import { HISTORY, type Workspace } from './workspace';

const MAX_PASSES = 16;
const UNITY = 1024;
/**
 * The term 17 continues the line through the last two values, and 18 does so at half the slope. The terms 1 to 8 take
 * the value that many frames back, and -1 to -3 take it from the other channel.
 */
const LINE = 17;
const HALF_LINE = 18;

export interface Pass {
  readonly term: number;
  readonly delta: number;
  readonly weights: Int32Array;
  /** The history holds the frames before the block's first, interleaved. */
  readonly history: Int32Array;
}

export const newPass = (term: number, delta: number, channels: number): Pass => ({
  term,
  delta,
  weights: new Int32Array(channels),
  history: new Int32Array(HISTORY * channels),
});

export const weigh = (weight: number, value: number): number => Math.floor((weight * value + UNITY / 2) / UNITY);

export function restoreWeight(byte: number): number {
  const weight = ((byte << 24) >> 24) * 8;
  return weight > 0 ? weight + ((weight + 64) >> 7) : weight;
}

export function storeWeight(weight: number): number {
  const held = clamp(weight, -UNITY, UNITY);
  return (held - (held > 0 ? (held + 64) >> 7 : 0) + 4) >> 3;
}

/** Reads a block's passes, in the order in which an encoder runs them. */
export function readPasses({ parts }: Block, channels: number, skippedWords: number): Pass[] {
  const passes = Array.from(parts.get(SubBlockId.Terms) ?? [], (byte) => newPass((byte & 31) - 5, byte >> 5, channels));
  const isKnown = ({ term }: Pass): boolean =>
    term < 0 ? term >= -3 && channels === 2 : (term > 0 && term <= HISTORY) || term === LINE || term === HALF_LINE;
  if (passes.length > MAX_PASSES || !passes.every(isKnown))
    refuse('malformed', 'it is damaged: a block has an unknown filter');
  const weights = [...(parts.get(SubBlockId.Weights) ?? [])];
  const words = wordsOf(parts.get(SubBlockId.History)).slice(skippedWords);
  for (const { term, weights: own, history } of passes) {
    const restore = (framesBack: number, channel: number): void => {
      history[(HISTORY - framesBack) * channels + channel] = fromLogarithm(words.shift() ?? 0);
    };
    for (let channel = 0; channel < channels; channel++) own[channel] = restoreWeight(weights.shift() ?? 0);
    if (term < 0) {
      restore(1, 1);
      restore(1, 0);
    } else if (term > HISTORY) {
      for (let channel = 0; channel < channels; channel++) {
        restore(1, channel);
        restore(2, channel);
      }
    } else {
      for (let back = term; back > 0; back--)
        for (let channel = 0; channel < channels; channel++) restore(back, channel);
    }
  }
  return passes;
}

/**
 * Runs a pass over `count` values, and leaves its weights as they then stand. It decodes in place if `output` is
 * `input`, and otherwise encodes. `corrections` is the address of a hybrid block's corrections, if it has them.
 */
export function runPass(
  { kernels, weights: state }: Workspace,
  { term, delta, weights, history }: Pass,
  input: number,
  output: number,
  count: number,
  corrections = 0,
): void {
  kernels.integers(input - history.byteLength, history.length).set(history);
  kernels.integers(state, weights.length).set(weights);
  kernels.run.runPass(input, output, count, weights.length, term, delta, state, corrections);
  weights.set(kernels.integers(state, weights.length));
}
