/**
 * Tracks how coarsely a hybrid block stores each channel's values. Its state is pairs of integers, one for each
 * channel, and then the tables of logarithms:
 *   0 limits   8 levels   16 rates   24 the rates' steps   32 follows the level   36 balances the channels
 *   64 the mantissa of each fraction   1088 the fraction of each mantissa
 */
const LEVELS = 8;
const RATES = 16;
const RATE_STEPS = 24;
const FOLLOWS_LEVEL = 32;
const IS_BALANCED = 36;
const MANTISSAS = 64;
const FRACTIONS = 1088;

function fromLogarithm(state: usize, value: i32): i32 {
  if (value < 0) return -fromLogarithm(state, -value);
  const mantissa = load<i32>(state + (value & 0xff) * 4, MANTISSAS);
  const exponent = (value >> 8) - 9;
  if (exponent < 0) return mantissa >> -exponent;
  return exponent < 32 ? mantissa << exponent : 0;
}

function toLogarithm(state: usize, value: u32): i32 {
  if (value == 0) return 0;
  const raised = value + (value >> 9);
  const zeros = clz(raised);
  return 256 * (32 - zeros) + load<i32>(state + (((raised << zeros) >> 23) & 0xff) * 4, FRACTIONS);
}

function levelOf(state: usize, channel: u32): i32 {
  return (load<i32>(state + channel * 4, LEVELS) + 128) >> 8;
}

export function updateLimits(state: usize, channels: u32): void {
  for (let own = state; own < state + channels * 4; own += 4)
    store<i32>(own, load<i32>(own, RATES) + load<i32>(own, RATE_STEPS), RATES);
  const first = load<i32>(state, RATES) >> 16;
  const second = load<i32>(state + 4, RATES) >> 16;
  const balance = min(max((levelOf(state, 1) - levelOf(state, 0) + second + 1) >> 1, -first), first);
  for (let channel: u32 = 0; channel < channels; channel++) {
    let rate = channel ? second : first;
    if (load<i32>(state, IS_BALANCED)) rate = channel ? first + balance : first - balance;
    const logarithm = load<i32>(state, FOLLOWS_LEVEL) ? max(0, levelOf(state, channel) - rate + 256) : rate;
    store<i32>(state + channel * 4, fromLogarithm(state, logarithm));
  }
}

export function trackLevel(state: usize, channel: u32, magnitude: u32): void {
  if (!load<i32>(state, FOLLOWS_LEVEL)) return;
  const own = state + channel * 4;
  store<i32>(own, load<i32>(own, LEVELS) + toLogarithm(state, magnitude) - levelOf(state, channel), LEVELS);
}
