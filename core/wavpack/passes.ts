/** Decorrelation: each pass predicts a value from earlier ones, or from the other channel, with a weight that it learns. */
import { Id, refuse, type Block } from './blocks';
import { exp, wordsOf } from './numbers';

const HISTORY = 8;
const MAX_PASSES = 16;
const UNITY = 1024;
/** These continue a line, and half of one. 1 to 8 look that far back; -1 to -3 look across. */
const [LINE, HALF_LINE] = [17, 18];

export interface Pass {
  readonly term: number;
  readonly delta: number;
  readonly weights: number[];
  /** The frames before the block's first, interleaved. */
  readonly history: Int32Array;
}

export const newPass = (term: number, delta: number, channels: number): Pass => ({
  ...{ term, delta, weights: Array<number>(channels).fill(0) },
  history: new Int32Array(HISTORY * channels),
});

export const weigh = (weight: number, value: number): number => Math.floor((weight * value + UNITY / 2) / UNITY);

export function restoreWeight(byte: number): number {
  const weight = ((byte << 24) >> 24) * 8;
  return weight > 0 ? weight + ((weight + 64) >> 7) : weight;
}

export function storeWeight(weight: number): number {
  const held = Math.max(-UNITY, Math.min(UNITY, weight));
  return (held - (held > 0 ? (held + 64) >> 7 : 0) + 4) >> 3;
}

/** In the order in which an encoder runs them. */
export function readPasses({ parts }: Block, channels: number, skippedWords: number): Pass[] {
  const passes = Array.from(parts.get(Id.Terms) ?? [], (byte) => newPass((byte & 31) - 5, byte >> 5, channels));
  const isKnown = ({ term }: Pass): boolean =>
    term < 0 ? term >= -3 && channels === 2 : (term > 0 && term <= HISTORY) || term === LINE || term === HALF_LINE;
  if (passes.length > MAX_PASSES || !passes.every(isKnown)) refuse('it is damaged: a block has an unknown filter');
  const [weights, words] = [[...(parts.get(Id.Weights) ?? [])], wordsOf(parts.get(Id.History)).slice(skippedWords)];
  for (const { term, weights: own, history } of passes) {
    const restore = (framesBack: number, channel: number): void =>
      void (history[(HISTORY - framesBack) * channels + channel] = exp(words.shift() ?? 0));
    own.forEach((_, channel) => (own[channel] = restoreWeight(weights.shift() ?? 0)));
    if (term < 0) for (const channel of [1, 0]) restore(1, channel);
    else if (term > HISTORY) own.forEach((_, channel) => [1, 2].forEach((back) => restore(back, channel)));
    else for (let back = term; back > 0; back--) own.forEach((_, channel) => restore(back, channel));
  }
  return passes;
}

/**
 * In place: from residuals to signal, or the other way. `exact` runs beside a lossy decoding, with the same predictions
 * but where they come from the other channel's current value.
 */
export function runPass(
  { term, delta, weights, history }: Pass,
  values: Int32Array,
  isEncoding: boolean,
  exact?: Int32Array,
): void {
  const channels = weights.length;
  const signal = new Int32Array(history.length + values.length);
  signal.set(history);
  // By channel, how far away its predictor lies.
  const distances =
    term === -1 ? [-1, -1] : term === -2 ? [1, -3] : term === -3 ? [-1, -3] : [-term * channels, -term * channels];
  const [swap, dependent] = [term === -2 ? 1 : 0, term === -1 ? 1 : term === -2 ? 0 : -1];
  for (let step = 0; step < values.length; step++) {
    const at = step ^ swap;
    const channel = at & (channels - 1);
    const here = history.length + at;
    const latest = signal[here - channels]!;
    const predictor =
      term === LINE
        ? (2 * latest - signal[here - 2 * channels]!) | 0
        : term === HALF_LINE
          ? (3 * latest - signal[here - 2 * channels]!) >> 1
          : signal[here + distances[channel]!]!;
    const weight = weights[channel]!;
    const given = values[at]!;
    values[at] = isEncoding ? given - weigh(weight, predictor) : given + weigh(weight, predictor);
    signal[here] = isEncoding ? given : values[at];
    if (exact) exact[at]! += weigh(weight, channel === dependent ? exact[at ^ 1]! : predictor);
    const residual = isEncoding ? values[at] : given;
    if (predictor === 0 || residual === 0) continue;
    const moved = (predictor ^ residual) < 0 ? weight - delta : weight + delta;
    weights[channel] = term < 0 ? Math.max(-UNITY, Math.min(UNITY, moved)) : moved;
  }
}
