/** Runs the decorrelation passes. The frames that came before a signal lie just below its address. */

const UNITY = 1024;
const LINE = 17;
const HALF_LINE = 18;
/** This stands for any of the terms 1 to 8. */
const EARLIER = 1;
/** This stands for the terms -1 to -3. */
const OTHER_CHANNEL = -1;

function loadFrame(address: usize, channels: u32): v128 {
  return channels == 2 ? v128.load64_zero(address) : v128.load32_zero(address);
}

/** The product may need over 32 bits, so the value is weighed in two parts. */
function weighLanes(weights: v128, values: v128): v128 {
  const high = i32x4.mul(weights, i32x4.shr_s(values, 10));
  const low = i32x4.mul(weights, i32x4.shr_u(i32x4.shl(values, 22), 22));
  return i32x4.add(high, i32x4.shr_s(i32x4.add(low, i32x4.splat(UNITY / 2)), 10));
}

function timesSignOf(steps: v128, values: v128): v128 {
  const zero = i32x4.splat(0);
  return i32x4.sub(v128.and(steps, i32x4.gt_s(values, zero)), v128.and(steps, i32x4.gt_s(zero, values)));
}

/** Each channel has a lane. This is inlined with constants for its first three arguments, so no loop tests them. */
function predictInLanes(
  isEncoding: bool,
  channels: u32,
  kind: i32,
  input: usize,
  output: usize,
  count: u32,
  term: i32,
  delta: i32,
  state: usize,
): void {
  const frameSize = channels * 4;
  const signal = isEncoding ? input : output;
  const earlier = signal - term * frameSize;
  const forLeft = term == -2 ? signal + 4 : signal - 4;
  const forRight = term == -1 ? signal : signal - 8;
  const deltas = i32x4.splat(delta);
  let weights = v128.load64_zero(state);
  let latest = inline.always(loadFrame(signal - frameSize, channels));
  let previous = inline.always(loadFrame(signal - 2 * frameSize, channels));
  for (let at: u32 = 0, end = count * 4; at < end; at += frameSize) {
    let predictor: v128;
    if (kind == EARLIER) predictor = inline.always(loadFrame(earlier + at, channels));
    else if (kind == OTHER_CHANNEL) predictor = v128.load32_lane(forRight + at, v128.load32_zero(forLeft + at), 1);
    else {
      const slope = i32x4.sub(latest, previous);
      predictor = i32x4.add(latest, kind == LINE ? slope : i32x4.shr_s(slope, 1));
    }
    const given = inline.always(loadFrame(input + at, channels));
    const predicted = inline.always(weighLanes(weights, predictor));
    const result = isEncoding ? i32x4.sub(given, predicted) : i32x4.add(given, predicted);
    if (channels == 2) v128.store64_lane(output + at, result, 0);
    else v128.store32_lane(output + at, result, 0);
    // The sign that is known last is applied last, since the next frame waits for it.
    const steps = inline.always(timesSignOf(deltas, isEncoding ? predictor : given));
    weights = i32x4.add(weights, inline.always(timesSignOf(steps, isEncoding ? result : predictor)));
    if (kind == OTHER_CHANNEL) weights = i32x4.min_s(i32x4.max_s(weights, i32x4.splat(-UNITY)), i32x4.splat(UNITY));
    previous = latest;
    latest = isEncoding ? given : result;
  }
  v128.store64_lane(state, weights, 0);
}

function predictByTerm(
  isEncoding: bool,
  channels: u32,
  input: usize,
  output: usize,
  count: u32,
  term: i32,
  delta: i32,
  state: usize,
): void {
  if (term == LINE) inline.always(predictInLanes(isEncoding, channels, LINE, input, output, count, term, delta, state));
  else if (term == HALF_LINE)
    inline.always(predictInLanes(isEncoding, channels, HALF_LINE, input, output, count, term, delta, state));
  else inline.always(predictInLanes(isEncoding, channels, EARLIER, input, output, count, term, delta, state));
}

function weigh(weight: i32, value: i32): i32 {
  return <i32>((<i64>weight * <i64>value + UNITY / 2) >> 10);
}

function adaptWithinUnity(weight: i32, delta: i32, predictor: i32, residual: i32): i32 {
  const sign = (predictor ^ residual) >> 31;
  // The step is masked, since a branch on signs and zeros is as good as random.
  const mask = ((residual | -residual) & (predictor | -predictor)) >> 31;
  const moved = weight + (((delta ^ sign) - sign) & mask);
  if (<u32>(moved + UNITY) <= 2 * UNITY) return moved;
  return moved < 0 ? -UNITY : UNITY;
}

/**
 * Decodes with the term -1 or -2, where the channels cannot go side by side. The leading channel is predicted from the
 * other's last value, and the following one from the leader's value in the same frame.
 */
function decodeInTurn(leader: u32, values: usize, count: u32, delta: i32, state: usize, corrections: usize): void {
  const follower = leader ^ 4;
  const toCorrections = corrections - values;
  let leaderWeight = load<i32>(state + leader);
  let followerWeight = load<i32>(state + follower);
  let latest = load<i32>(values - 8 + follower);
  for (const end = values + count * 4; values < end; values += 8) {
    let residual = load<i32>(values + leader);
    const leading = residual + inline.always(weigh(leaderWeight, latest));
    store<i32>(values + leader, leading);
    leaderWeight = inline.always(adaptWithinUnity(leaderWeight, delta, latest, residual));

    residual = load<i32>(values + follower);
    const predicted = inline.always(weigh(followerWeight, leading));
    latest = residual + predicted;
    store<i32>(values + follower, latest);
    if (corrections) {
      // The exact signal is predicted from the leader's exact value, which changes the follower's correction.
      const frame = values + toCorrections;
      const exact = inline.always(weigh(followerWeight, leading + load<i32>(frame + leader)));
      store<i32>(frame + follower, load<i32>(frame + follower) + exact - predicted);
    }
    followerWeight = inline.always(adaptWithinUnity(followerWeight, delta, leading, residual));
  }
  store<i32>(state + leader, leaderWeight);
  store<i32>(state + follower, followerWeight);
}

/**
 * Decodes in place if `output` is `input`, and otherwise encodes. `state` holds a weight for each channel.
 * `corrections` is 0, or holds what a hybrid block's exact values differ by.
 */
export function runPass(
  input: usize,
  output: usize,
  count: u32,
  channels: u32,
  term: i32,
  delta: i32,
  state: usize,
  corrections: usize,
): void {
  const isEncoding = input != output;
  if (term < 0) {
    if (isEncoding) inline.always(predictInLanes(true, 2, OTHER_CHANNEL, input, output, count, term, delta, state));
    else if (term == -3)
      inline.always(predictInLanes(false, 2, OTHER_CHANNEL, input, input, count, term, delta, state));
    else if (corrections) decodeInTurn(term == -1 ? 0 : 4, input, count, delta, state, corrections);
    else if (term == -1) inline.always(decodeInTurn(0, input, count, delta, state, 0));
    else inline.always(decodeInTurn(4, input, count, delta, state, 0));
  } else if (channels == 2) {
    if (isEncoding) inline.always(predictByTerm(true, 2, input, output, count, term, delta, state));
    else inline.always(predictByTerm(false, 2, input, input, count, term, delta, state));
  } else if (isEncoding) inline.always(predictByTerm(true, 1, input, output, count, term, delta, state));
  else inline.always(predictByTerm(false, 1, input, input, count, term, delta, state));
}
