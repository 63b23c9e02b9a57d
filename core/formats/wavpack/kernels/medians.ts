/**
 * Three running medians for each channel divide the magnitudes into zones. A value is stored as its zone in unary, its
 * place in the zone, and its sign. Each unary number also says whether the next zone is 0.
 */

export const LONGEST_UNARY: u32 = 16;
/** This is the size in bytes of one channel's medians. */
export const MEDIANS_SIZE: u32 = 12;

/** The carry is what the previous unary number said about this value's zone. */
export const NO_CARRY: u32 = 0;
export const CARRY_ABOVE_ZERO: u32 = 1;
export const CARRY_ZERO: u32 = 2;

export function widthOf(median: u32): u32 {
  return (median >> 4) + 1;
}

/** A median rises when a value lies above its zone, and falls when a value lies in it. Level 0 moves most slowly. */
export function adapted(median: u32, level: u32, isAbove: bool): u32 {
  const shift = 7 - level;
  const raised = median + (1 << shift);
  return select(median + 5 * (raised >> shift), median - 2 * ((raised - 2) >> shift), isAbove);
}

/** Adapts one channel's medians to a value in the zone 2 or above. */
export function adaptToHighZone(medians: usize, zone: u32): void {
  store<u32>(medians, inline.always(adapted(load<u32>(medians), 0, true)));
  store<u32>(medians, inline.always(adapted(load<u32>(medians, 4), 1, true)), 4);
  store<u32>(medians, inline.always(adapted(load<u32>(medians, 8), 2, zone > 2)), 8);
}

/** Adapts them to a value in the zone 0 or 1. It has no branch, since which of them comes is as good as random. */
export function adaptToLowZone(medians: usize, zone: u32): void {
  const second = load<u32>(medians, 4);
  store<u32>(medians, inline.always(adapted(load<u32>(medians), 0, zone != 0)));
  store<u32>(medians, select(inline.always(adapted(second, 1, false)), second, zone), 4);
}

/** A run of zeros may start only while the first median of each channel is tiny. */
export function areTiny(medians: usize): bool {
  return (load<u32>(medians) | load<u32>(medians, MEDIANS_SIZE)) < 2;
}

export function clearMedians(medians: usize): void {
  v128.store(medians, i32x4.splat(0));
  store<u64>(medians, 0, 16);
}
