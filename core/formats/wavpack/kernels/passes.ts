/** Runs the decorrelation passes. The frames that came before a signal lie just below its address. */

const UNITY = 1024;
const LINE = 17;
const HALF_LINE = 18;
/** This stands for any of the terms 1 to 8. */
const EARLIER = 1;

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
function predictOwnChannel(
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
  const deltas = i32x4.splat(delta);
  let weights = v128.load64_zero(state);
  let latest = inline.always(loadFrame(signal - frameSize, channels));
  let previous = inline.always(loadFrame(signal - 2 * frameSize, channels));
  for (let at: u32 = 0, end = count * 4; at < end; at += frameSize) {
    let predictor: v128;
    if (kind == EARLIER) predictor = inline.always(loadFrame(earlier + at, channels));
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
  if (term == LINE)
    inline.always(predictOwnChannel(isEncoding, channels, LINE, input, output, count, term, delta, state));
  else if (term == HALF_LINE)
    inline.always(predictOwnChannel(isEncoding, channels, HALF_LINE, input, output, count, term, delta, state));
  else inline.always(predictOwnChannel(isEncoding, channels, EARLIER, input, output, count, term, delta, state));
}

function weigh(weight: i32, value: i32): i32 {
  return <i32>((<i64>weight * <i64>value + UNITY / 2) >> 10);
}

function adaptWithinUnity(weight: i32, delta: i32, predictor: i32, residual: i32): i32 {
  const sign = (predictor ^ residual) >> 31;
  const moved = weight + select(select((delta ^ sign) - sign, 0, residual), 0, predictor);
  if (<u32>(moved + UNITY) <= 2 * UNITY) return moved;
  return moved < 0 ? -UNITY : UNITY;
}

/**
 * The leading channel is predicted from the other's last value. The following one is predicted from the leader's value
 * in the same frame, or with the term -3 in the frame before.
 */
function predictOtherChannel(
  isEncoding: bool,
  input: usize,
  output: usize,
  count: u32,
  term: i32,
  delta: i32,
  state: usize,
  corrections: usize,
): void {
  const leader: u32 = term == -2 ? 4 : 0;
  const signal = isEncoding ? input : output;
  let leaderWeight = load<i32>(state + leader);
  let followerWeight = load<i32>(state + (leader ^ 4));
  let lastFollower = load<i32>(signal - 8 + (leader ^ 4));
  for (let at = leader, end = count * 4; at < end; at += 8) {
    let given = load<i32>(input + at);
    let predicted = inline.always(weigh(leaderWeight, lastFollower));
    let result = isEncoding ? given - predicted : given + predicted;
    store<i32>(output + at, result);
    leaderWeight = inline.always(adaptWithinUnity(leaderWeight, delta, lastFollower, isEncoding ? result : given));

    let predictor = isEncoding ? given : result;
    if (term == -3) predictor = load<i32>(signal + at - 8);
    given = load<i32>(input + (at ^ 4));
    predicted = inline.always(weigh(followerWeight, predictor));
    result = isEncoding ? given - predicted : given + predicted;
    store<i32>(output + (at ^ 4), result);
    if (corrections) {
      // The exact signal is predicted from the leader's exact value, which changes the follower's correction.
      const exact = weigh(followerWeight, predictor + load<i32>(corrections + at));
      store<i32>(corrections + (at ^ 4), load<i32>(corrections + (at ^ 4)) + exact - predicted);
    }
    followerWeight = inline.always(adaptWithinUnity(followerWeight, delta, predictor, isEncoding ? result : given));
    lastFollower = isEncoding ? given : result;
  }
  store<i32>(state + leader, leaderWeight);
  store<i32>(state + (leader ^ 4), followerWeight);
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
    if (isEncoding) inline.always(predictOtherChannel(true, input, output, count, term, delta, state, 0));
    else if (corrections && term != -3)
      predictOtherChannel(false, input, input, count, term, delta, state, corrections);
    else inline.always(predictOtherChannel(false, input, input, count, term, delta, state, 0));
  } else if (channels == 2) {
    if (isEncoding) inline.always(predictByTerm(true, 2, input, output, count, term, delta, state));
    else inline.always(predictByTerm(false, 2, input, input, count, term, delta, state));
  } else if (isEncoding) inline.always(predictByTerm(true, 1, input, output, count, term, delta, state));
  else inline.always(predictByTerm(false, 1, input, input, count, term, delta, state));
}
