/**
 * Turns a block's decoded integers into its samples, which may be floats, or integers whose low bits were stored apart.
 */
import { clamp } from '../../base/clamp';
import { joinBytes } from '../../base/binary/join';
import { ByteReader } from '../../base/binary/reader';
import { FlagShift, Flag, SubBlockId, refuse, type Block } from './blocks';
import { bitLength, LowBitReader } from './numbers';

const MANTISSA_BITS = 23;
const TOP_BIT = 1 << MANTISSA_BITS;
const Fill = { Ones: 1, Same: 2, Sent: 4, ZerosSent: 8, NegativeZeros: 16 } as const;
const CRC_SIZE = 4;
const LIMIT_BITS = 5;
/** No sample takes more than this from the low bits. */
const MOST_EXTRA_BYTES = 5;

/** These limit how many of the bits that a float's mantissa has vacated are stored. A 0 is no limit. */
interface FloatLimits {
  readonly fewestZeros: number;
  readonly mostSent: number;
}

const shiftOf = (flags: number): number => (flags >> FlagShift.Shift) & 31;

/** Reads a field of `width` bits, of which only the top `stored` are in the file. The others are zeros. */
const readTopBits = (extra: LowBitReader, width: number, stored: number): number =>
  stored > 0 ? extra.bits(stored) << (width - stored) : 0;

/** Replaces each value with the bits of its float, and returns their checksum. */
function restoreFloats(
  values: Int32Array,
  [fill = 0, shift = 0, top = 0]: Uint8Array,
  { fewestZeros, mostSent }: FloatLimits,
  extra?: LowBitReader,
): number {
  let sum = -1;
  values.forEach((value, at) => {
    let sign = Number(value < 0);
    let exponent = value === 0 ? 0 : top;
    let mantissa = Math.abs(value << shift);
    if (value === 0) {
      const isSent = fill & Fill.ZerosSent && extra?.bit();
      if (isSent) {
        mantissa = extra!.bits(MANTISSA_BITS);
        exponent = top >= 25 ? extra!.bits(8) : 0;
      }
      if (isSent || (fill & Fill.ZerosSent && fill & Fill.NegativeZeros)) sign = extra?.bit() ?? 0;
    } else if (extra && mantissa === 2 * TOP_BIT) {
      mantissa = extra.bit() ? extra.bits(MANTISSA_BITS) : 0;
      exponent = 255;
    } else {
      while (mantissa >= 2 * TOP_BIT) {
        mantissa >>>= 1;
        exponent++;
      }
      let vacated = 0;
      while (exponent > 0 && !(mantissa & TOP_BIT)) {
        exponent--;
        if (exponent === 0) break;
        mantissa <<= 1;
        vacated++;
      }
      if (vacated > 0 && (fill & Fill.Ones || (fill & Fill.Same && extra?.bit()))) mantissa |= (1 << vacated) - 1;
      else if (fill & Fill.Sent && extra)
        mantissa |= readTopBits(extra, vacated, Math.min(vacated - fewestZeros, mostSent || vacated));
    }
    mantissa &= TOP_BIT - 1;
    values[at] = (sign << 31) | (exponent << MANTISSA_BITS) | mantissa;
    sum = (sum * 27 + mantissa * 9 + exponent * 3 + sign) | 0;
  });
  return sum >>> 0;
}

/** Unless `widest` is 0, no sample has more significant bits than that. */
function restoreIntegers(
  values: Int32Array,
  { flags, parts }: Block,
  isLossy: boolean,
  widest: number,
  extra?: LowBitReader,
): number {
  const [sent = 0, zeros = 0, ones = 0, copies = 0] = (flags & Flag.Extended && parts.get(SubBlockId.Integer)) || [];
  const isLost = sent > 0 && !extra;
  const dropped = zeros || ones || copies;
  // A lossy 32-bit sample is clipped as one of 24 bits, so up to 8 of its dropped bits come back as zeros afterwards.
  const deferred = isLossy && !extra && (flags & 3) === 3 ? clamp(8 - shiftOf(flags), 0, dropped) : 0;
  const shift = shiftOf(flags) + (isLost ? sent + zeros + ones + copies : deferred);
  const added = dropped - deferred;
  const scale = 2 ** added;
  const highest = 2 ** (8 * (flags & 3) + 7 - shift) - 1;
  let sum = -1;
  for (let at = 0; at < values.length; at++) {
    let value = values[at]!;
    if (!isLost && sent + dropped > 0) {
      const stored = widest > 0 ? Math.min(sent, widest - bitLength(value ^ (value >> 31))) : sent;
      if (extra) value = (value << sent) | readTopBits(extra, sent, stored);
      // The dropped bits were all zeros, all ones, or copies of the lowest bit that is left.
      const lowBit = ones ? 1 : value & 1;
      const fill = zeros ? 0 : lowBit;
      value = (value + fill) * scale - fill;
      sum = (sum * 9 + (value & 0xffff) * 3 + (value >>> 16)) | 0;
    }
    values[at] = (isLossy ? clamp(value, -highest - 1, highest) : value) << shift;
  }
  return sum >>> 0;
}

/** Returns a block's low bits. Zeros stand for those that a cut block has lost. */
function extraBitsOf({ parts, isCut }: Block, count: number): Uint8Array | undefined {
  const stored = parts.get(SubBlockId.NewExtraBits) ?? parts.get(SubBlockId.ExtraBits);
  return stored && isCut ? joinBytes([stored, new Uint8Array(CRC_SIZE + count * MOST_EXTRA_BYTES)]) : stored;
}

export function restoreSamples(values: Int32Array, block: Block, isLossy: boolean): void {
  const { flags, parts } = block;
  const stored = extraBitsOf(block, values.length);
  const areSamples = !stored && !isLossy && !(flags & (Flag.Float | Flag.Extended)) && shiftOf(flags) === 0;
  if (areSamples) return;
  const extra = stored && new LowBitReader(stored.subarray(CRC_SIZE));
  // WavPack 5.7's form of the low bits starts with limits, which say that some of those bits are zeros and not stored.
  const readLimit = (): number => (parts.has(SubBlockId.NewExtraBits) ? extra!.bits(LIMIT_BITS) : 0);
  let sum: number;
  if (flags & Flag.Float) {
    const format = parts.get(SubBlockId.Float) ?? refuse('malformed', 'it is damaged: a block lacks its float format');
    sum = restoreFloats(values, format, { fewestZeros: readLimit(), mostSent: readLimit() }, extra);
  } else sum = restoreIntegers(values, block, isLossy, readLimit(), extra);
  if (stored && !block.isCut && sum !== new ByteReader(stored, 'little').unsigned(CRC_SIZE, 'a checksum'))
    refuse('bad-checksum', "it is damaged: a block's low bits do not match their CRC");
}
