/** Writes residuals without loss. A position is an address counted in bits, which fill each byte from its low end. */
import { adaptToHighZone, adaptToLowZone, areTiny, clearMedians, widthOf } from './medians';
import { CARRY_ZERO, LONGEST_UNARY, MEDIANS_SIZE, NO_CARRY } from './medians';

/** Writes up to 56 bits with zeros after them, and returns the next position. */
function put(position: u32, bits: u64, count: u32): u32 {
  const address = position >> 3;
  store<u64>(address, (<u64>load<u8>(address)) | (bits << (position & 7)));
  return position + count;
}

function ones(count: u32): u64 {
  return ((<u64>1) << count) - 1;
}

/** An escape code is a number's bit length in unary, and then all its bits but the top one. */
function putEscape(position: u32, value: u32): u32 {
  const length = 32 - clz(value);
  position = inline.always(put(position, inline.always(ones(length)), length + 1));
  return value > 1 ? inline.always(put(position, value & inline.always(ones(length - 1)), length - 1)) : position;
}

function magnitudeOf(value: i32): u32 {
  return value ^ (value >> 31);
}

/**
 * Returns the size of what it wrote, in whole 16-bit words' bytes. The medians are left as they stand after the last
 * value. The integer after the last value is overwritten.
 */
export function writeResiduals(values: usize, count: u32, channels: u32, medians: usize, output: usize): u32 {
  let position = <u32>output * 8;
  let carry = NO_CARRY;
  store<u8>(output, 0);
  store<i32>(values + count * 4, 0);
  for (let at: u32 = 0; at < count; at++) {
    if (inline.always(areTiny(medians)) && carry == NO_CARRY) {
      const start = at;
      while (at < count && load<i32>(values + at * 4) == 0) at++;
      position = inline.always(putEscape(position, at - start));
      if (at > start) inline.always(clearMedians(medians));
      if (at == count) break;
    }
    const value = load<i32>(values + at * 4);
    const own = medians + (at & (channels - 1)) * MEDIANS_SIZE;
    const firstWidth = inline.always(widthOf(load<u32>(own)));
    const secondWidth = inline.always(widthOf(load<u32>(own, 4)));
    let place = inline.always(magnitudeOf(value));
    let zone: u32;
    let width: u32;
    if (place < firstWidth + secondWidth) {
      zone = <u32>(place >= firstWidth);
      place -= select(firstWidth, 0, zone);
      width = select(secondWidth, firstWidth, zone);
      inline.always(adaptToLowZone(own, zone));
    } else {
      place -= firstWidth + secondWidth;
      width = inline.always(widthOf(load<u32>(own, 8)));
      zone = 2 + place / width;
      place -= (zone - 2) * width;
      inline.always(adaptToHighZone(own, zone));
    }

    const nextWidth = inline.always(widthOf(load<u32>(medians + ((at + 1) & (channels - 1)) * MEDIANS_SIZE)));
    const isNextAbove = <u32>(inline.always(magnitudeOf(load<i32>(values + at * 4, 4))) >= nextWidth);
    const hasUnary = carry != CARRY_ZERO;
    let unary = select((zone - carry) * 2 + isNextAbove, 0, hasUnary);
    let unaryLength = unary + <u32>hasUnary;
    carry = select(CARRY_ZERO - isNextAbove, NO_CARRY, hasUnary);
    if (unary >= LONGEST_UNARY) {
      position = inline.always(put(position, inline.always(ones(LONGEST_UNARY)), LONGEST_UNARY + 1));
      position = inline.always(putEscape(position, unary - LONGEST_UNARY));
      unary = 0;
      unaryLength = 0;
    }

    // The lower places take one bit less than the others.
    const shortLength: u32 = 31 - clz((width - 1) | 1);
    const short: u32 = (2 << shortLength) - width;
    const isLong = place >= short;
    const raised = place + short;
    const length = shortLength + <u32>isLong;
    const code = select((raised >> 1) | ((raised & 1) << shortLength), place, isLong) | ((value >>> 31) << length);
    const bits = inline.always(ones(unary)) | ((<u64>code) << unaryLength);
    position = inline.always(put(position, bits, unaryLength + length + 1));
  }
  put(position, 0, 0);
  return ((position - <u32>output * 8 + 15) >> 4) * 2;
}
