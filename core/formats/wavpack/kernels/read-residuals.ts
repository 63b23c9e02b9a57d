/** Reads residuals. A position is an address counted in bits, which are taken from the low end of each byte. */
import { trackLevel, updateLimits } from './error-limits';
import { adaptToHighZone, adaptToLowZone, areTiny, clearMedians, widthOf } from './medians';
import { CARRY_ZERO, LONGEST_UNARY, MEDIANS_SIZE, NO_CARRY } from './medians';

const IMPOSSIBLE_CODE = -1;

/** Returns at least 57 bits. */
function peek(position: u32): u64 {
  return load<u64>(position >> 3) >> (position & 7);
}

/** An escape code is a number's bit length in unary, and then all its bits but the top one. */
function escapeLength(position: u32): u32 {
  return <u32>ctz(~inline.always(peek(position)));
}

function escapeValue(position: u32, length: u32): u32 {
  if (length < 2) return length;
  const top: u32 = 1 << (length - 1);
  return top | ((<u32>inline.always(peek(position + length + 1))) & (top - 1));
}

/**
 * Reads a number below `width`, where the lower values take one bit less than the others. The result's high half is
 * the number of bits that it took.
 */
function bounded(bits: u64, width: u32): u64 {
  const length: u32 = 31 - clz((width - 1) | 1);
  const short: u32 = (2 << length) - width;
  const value = (<u32>bits) & ((1 << length) - 1);
  const isLong = value >= short;
  const number = select(2 * value - short + ((<u32>(bits >> length)) & 1), value, isLong);
  return ((<u64>(length + <u32>isLong)) << 32) | number;
}

/** This is inlined twice, so that the loop for lossless blocks has nothing of the hybrid mode in it. */
function read(
  values: usize,
  count: u32,
  channels: u32,
  medians: usize,
  position: u32,
  end: u32,
  limits: usize,
  corrections: usize,
  correctionPosition: u32,
  correctionEnd: u32,
): i32 {
  let carry = NO_CARRY;
  let run: u32 = 0;
  for (let at: u32 = 0; at < count; at++) {
    const channel = at & (channels - 1);
    if (inline.always(areTiny(medians)) && carry == NO_CARRY) {
      if (run > 0) run--;
      else {
        const length = inline.always(escapeLength(position));
        if (length > 32) return position + 32 >= end ? at : IMPOSSIBLE_CODE;
        run = inline.always(escapeValue(position, length));
        position += max<u32>(1, 2 * length);
        if (position > end) return at;
        if (run > 0) inline.always(clearMedians(medians));
      }
      if (run > 0) {
        store<i32>(values + at * 4, 0);
        if (limits) trackLevel(limits, channel, 0);
        continue;
      }
    }
    let bits = inline.always(peek(position));
    const hasUnary = carry != CARRY_ZERO;
    let unary = select(<u32>ctz(~bits), 0, hasUnary);
    const taken = unary + <u32>hasUnary;
    position += taken;
    bits >>= taken;
    if (unary >= LONGEST_UNARY) {
      const length = inline.always(escapeLength(position));
      if (unary > LONGEST_UNARY || length > 32) return position > end ? at : IMPOSSIBLE_CODE;
      unary += inline.always(escapeValue(position, length));
      position += max<u32>(1, 2 * length);
      bits = inline.always(peek(position));
    }
    const zone = (unary >> 1) + (carry & 1);
    carry = select(CARRY_ZERO - (unary & 1), NO_CARRY, hasUnary);

    const own = medians + channel * MEDIANS_SIZE;
    const firstWidth = inline.always(widthOf(load<u32>(own)));
    const secondWidth = inline.always(widthOf(load<u32>(own, 4)));
    let magnitude: u32;
    let width: u32;
    if (zone < 2) {
      magnitude = select(firstWidth, 0, zone);
      width = select(secondWidth, firstWidth, zone);
      inline.always(adaptToLowZone(own, zone));
    } else {
      width = inline.always(widthOf(load<u32>(own, 8)));
      magnitude = firstWidth + secondWidth + (zone - 2) * width;
      inline.always(adaptToHighZone(own, zone));
    }

    if (limits && channel == 0) updateLimits(limits, channels);
    const limit = limits ? load<i32>(limits + channel * 4) : 0;
    let correction: u32 = 0;
    if (limit > 0) {
      // Each bit halves the zone, until what is left of it is within the limit.
      let low = magnitude;
      for (; width - 1 > <u32>limit; bits >>= 1, position++) {
        if (bits & 1) low += width >> 1;
        width = (width + <u32>(bits & 1)) >> 1;
      }
      magnitude = low + (width >> 1);
      if (correctionEnd) {
        const place = inline.always(bounded(inline.always(peek(correctionPosition)), width));
        correctionPosition += <u32>(place >> 32);
        if (correctionPosition > correctionEnd) return at;
        correction = low + <u32>place - magnitude;
      }
    } else {
      const place = inline.always(bounded(bits, width));
      magnitude += <u32>place;
      position += <u32>(place >> 32);
      bits >>= place >> 32;
    }
    if (++position > end) return at;
    const sign = -((<i32>bits) & 1);
    store<i32>(values + at * 4, magnitude ^ sign);
    if (corrections) store<i32>(corrections + at * 4, (correction ^ sign) - sign);
    if (limits) trackLevel(limits, channel, magnitude);
  }
  return count;
}

/**
 * Returns how many values it read before the bits ran out, or -1 for an impossible code. `limits` is 0 unless the block
 * is hybrid. `corrections` is 0, or zeros that get what the exact residuals differ by.
 */
export function readResiduals(
  values: usize,
  count: u32,
  channels: u32,
  medians: usize,
  bits: usize,
  size: u32,
  limits: usize,
  corrections: usize,
  correctionBits: usize,
  correctionSize: u32,
): i32 {
  const start = <u32>bits * 8;
  const end = start + size * 8;
  if (!limits) return inline.always(read(values, count, channels, medians, start, end, 0, 0, 0, 0));
  const correctionStart = <u32>correctionBits * 8;
  const correctionEnd = correctionStart + correctionSize * 8;
  return read(values, count, channels, medians, start, end, limits, corrections, correctionStart, correctionEnd);
}
