/**
 * Reads numbers as WavPack stores them: in bits taken from the low end of each byte, and as logarithms with
 * 8 fraction bits.
 */
import { refuse } from './blocks';

export const MANTISSAS = Array.from({ length: 256 }, (_, fraction) => Math.round(256 * 2 ** (fraction / 256)));
export const FRACTIONS = Array.from({ length: 256 }, (_, mantissa) => Math.round(256 * Math.log2(1 + mantissa / 256)));

export const bitLength = (value: number): number => 32 - Math.clz32(value);

export const fromLogarithm = (value: number): number =>
  value < 0 ? -fromLogarithm(-value) : Math.floor(MANTISSAS[value & 0xff]! * 2 ** ((value >> 8) - 9)) | 0;

export function toLogarithm(value: number): number {
  const raised = value + (value >>> 9);
  const length = bitLength(raised);
  return value === 0 ? 0 : 256 * length + FRACTIONS[((raised << (32 - length)) >>> 23) & 0xff]!;
}

/** Reads a sub-block as signed 16-bit words. */
export const wordsOf = (data = new Uint8Array(0) as Uint8Array): number[] =>
  Array.from({ length: data.length >> 1 }, (_, at) => ((data[2 * at + 1]! << 24) >> 16) | data[2 * at]!);

export class LowBitReader {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  bit(): number {
    const byte = this.bytes[this.at >> 3] ?? refuse('malformed', "it is damaged: a block's bits run out");
    return (byte >> (this.at++ & 7)) & 1;
  }

  bits(count: number): number {
    if (count > 24) return this.bits(16) + this.bits(count - 16) * 0x10000;
    const { bytes, at } = this;
    this.at += count;
    if (this.at > bytes.length * 8) refuse('malformed', "it is damaged: a block's bits run out");
    const first = at >> 3;
    const word =
      (bytes[first] ?? 0) |
      ((bytes[first + 1] ?? 0) << 8) |
      ((bytes[first + 2] ?? 0) << 16) |
      ((bytes[first + 3] ?? 0) << 24);
    return (word >>> (at & 7)) & ((1 << count) - 1);
  }
}
