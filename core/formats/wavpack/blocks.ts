/**
 * A WavPack file is blocks, each a 32-byte little-endian header and sub-blocks:
 *   0 "wvpk"   4 size less 8   8 version   10 index, high byte   11 total, high part   12 total frames   16 index of
 *   its first frame   20 frames   24 flags   28 CRC of the decoded values
 * A sub-block: an id with two flags, its size in words in 1 or 3 bytes, and data.
 */
import type { ProblemCode } from '../../base/problems/codes';
import { InputError } from '../../base/problems/problem';
import { ByteReader, hasText, littleEndian } from '../../base/binary/reader';
import { hex } from '../../base/text/wording';
import { ByteWriter } from '../../base/binary/writer';

const MAGIC = 'wvpk';
export const HEADER_SIZE = 32;
const OLDEST_VERSION = 0x402;
const VERSION = 0x410;
/** This is twice what the specification allows. Silence takes no room, so a block's size does not limit its frames. */
export const MAX_BLOCK_FRAMES = 1 << 18;
const UNKNOWN_TOTAL = 0xffffffff;
const IS_OPTIONAL = 0x20;
const IS_ODD = 0x40;
const IS_LARGE = 0x80;

export const Flag = {
  Mono: 1 << 2,
  Hybrid: 1 << 3,
  Joint: 1 << 4,
  Cross: 1 << 5,
  Shaping: 1 << 6,
  Float: 1 << 7,
  Extended: 1 << 8,
  BitRate: 1 << 9,
  Balance: 1 << 10,
  First: 1 << 11,
  Last: 1 << 12,
  Checksum: 1 << 28,
  NewShaping: 1 << 29,
  FalseStereo: 1 << 30,
  Dsd: 1 << 31,
} as const;
/** Each of these numbers starts at this bit of the flags. */
export const FlagShift = { Shift: 13, Magnitude: 18, Rate: 23 } as const;
export const RATES = [
  6000, 8000, 9600, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000, 64000, 88200, 96000, 192000,
];

export const SubBlockId = {
  Terms: 0x02,
  Weights: 0x03,
  History: 0x04,
  Medians: 0x05,
  Hybrid: 0x06,
  Shaping: 0x07,
  Float: 0x08,
  Integer: 0x09,
  Bits: 0x0a,
  CorrectionBits: 0x0b,
  ExtraBits: 0x0c,
  Channels: 0x0d,
  Dsd: 0x0e,
  RiffHeader: 0x21,
  RiffTrailer: 0x22,
  Settings: 0x25,
  Md5: 0x26,
  Rate: 0x27,
  NewExtraBits: 0x2c,
  Checksum: 0x2f,
} as const;

export interface BlockHeader {
  /** This is the size that the block states, with its header. */
  readonly size: number;
  readonly version: number;
  /** The total number of frames is undefined if the encoder did not know it. */
  readonly total?: number;
  readonly index: number;
  readonly frames: number;
  readonly flags: number;
  readonly crc: number;
}

export interface Block extends BlockHeader {
  readonly parts: ReadonlyMap<number, Uint8Array>;
  /** The file ends inside such a block, and its last sub-blocks are short or missing. */
  readonly isCut: boolean;
  /** The block's checksum covers this many of its bytes, if it has one. */
  readonly checkedSize?: number;
}

export const startsBlock = (bytes: Uint8Array, offset = 0): boolean => hasText(bytes, MAGIC, offset);

/** Returns the offset of the first thing that looks like a block's whole header, or -1. */
export function findBlock(bytes: Uint8Array): number {
  const letter = MAGIC.charCodeAt(0);
  for (
    let at = bytes.indexOf(letter);
    at >= 0 && at + HEADER_SIZE <= bytes.length;
    at = bytes.indexOf(letter, at + 1)
  ) {
    if (!startsBlock(bytes, at)) continue;
    const { size, version, frames } = readHeader(bytes.subarray(at));
    const isKnownVersion = version >= OLDEST_VERSION && version <= VERSION;
    if (isKnownVersion && size >= HEADER_SIZE && size % 2 === 0 && frames <= MAX_BLOCK_FRAMES) return at;
  }
  return -1;
}

export function refuse(
  code: ProblemCode,
  problem: string,
  offset?: number,
  remedy = 'Copy or download the file again.',
): never {
  throw new InputError({
    code,
    place: offset === undefined ? undefined : `byte ${offset}`,
    problem,
    remedy,
  });
}

/** Computes the checksum of a block's stored words. Each word is added to three times the sum so far. */
function sumWords(bytes: Uint8Array): number {
  const aligned = bytes.byteOffset % 2 === 0 ? bytes : new Uint8Array(bytes);
  const words = new Uint16Array(aligned.buffer, aligned.byteOffset, aligned.length >> 1);
  let sum = -1;
  let at = 0;
  for (; at < words.length % 4; at++) sum = (Math.imul(sum, 3) + words[at]!) | 0;
  for (; at < words.length; at += 4)
    sum = (Math.imul(sum, 81) + words[at]! * 27 + words[at + 1]! * 9 + words[at + 2]! * 3 + words[at + 3]!) | 0;
  return sum >>> 0;
}

export function readHeader(bytes: Uint8Array): BlockHeader {
  const reader = new ByteReader(bytes, 'little', MAGIC.length);
  const field = (size: number): number => reader.unsigned(size, 'a block header');
  const size = field(4) + 8;
  const version = field(2);
  const indexHigh = field(1);
  const totalHigh = field(1);
  const total = field(4);
  return {
    size,
    version,
    total: total === UNKNOWN_TOTAL ? undefined : total + totalHigh * UNKNOWN_TOTAL,
    index: field(4) + indexHigh * 2 ** 32,
    frames: field(4),
    flags: field(4),
    crc: field(4),
  };
}

/** `offset` is the block's place in its file, which errors name. */
export function checkHeader({ size, version, frames }: BlockHeader, offset: number): void {
  if (version < OLDEST_VERSION || version > VERSION)
    refuse('unsupported', `a block has the unknown version $${hex(version, 3)}`, offset);
  if (size < HEADER_SIZE) refuse('malformed', 'it is damaged: a block is smaller than its header', offset);
  if (frames > MAX_BLOCK_FRAMES)
    refuse('malformed', 'it is damaged: a block claims more samples than one can hold', offset);
}

/** Reads one block from its bytes, which may stop short of its stated size. It does not check the checksum. */
export function readBlock(bytes: Uint8Array, offset: number): Block {
  const header = readHeader(bytes);
  checkHeader(header, offset);
  const parts = new Map<number, Uint8Array>();
  let checkedSize: number | undefined;
  for (let start = HEADER_SIZE, end; start < bytes.length; start = end) {
    const byte = bytes[start]!;
    const dataStart = start + (byte & IS_LARGE ? 4 : 2);
    const id = byte & 0x3f;
    end = dataStart + littleEndian(bytes.subarray(start + 1, dataStart)) * 2;
    if (end > header.size) refuse('truncated', 'it is damaged: a sub-block is larger than its block', offset + start);
    if (id > SubBlockId.Dsd && !(id & IS_OPTIONAL))
      refuse('unsupported', `sub-block $${hex(id, 2)} is unknown`, offset + start);
    // The start of the audio or of a WAV file's chunks is still of use, but a part of a sum is not.
    const isSum = id === SubBlockId.Checksum || id === SubBlockId.Md5;
    if (dataStart > bytes.length || (isSum && end > bytes.length)) break;
    if (id === SubBlockId.Checksum) checkedSize = start;
    parts.set(id, bytes.subarray(dataStart, end - (byte & IS_ODD ? 1 : 0)));
  }
  return { ...header, parts, checkedSize, isCut: bytes.length < header.size };
}

export function checkChecksum({ flags, parts, checkedSize, isCut }: Block, bytes: Uint8Array, offset: number): void {
  const stored = parts.get(SubBlockId.Checksum);
  if (!stored) {
    if (flags & Flag.Checksum && !isCut) refuse('malformed', "it is damaged: a block's checksum is missing", offset);
    return;
  }
  const sum = sumWords(bytes.subarray(0, checkedSize));
  if (littleEndian(stored) !== (stored.length === 2 ? (sum ^ (sum >>> 16)) & 0xffff : sum))
    refuse('bad-checksum', "it is damaged: a block's checksum does not match", offset);
}

export type NewBlock = Pick<Block, 'total' | 'index' | 'frames' | 'flags' | 'crc' | 'parts'>;

export function writeBlock({ total, index, frames, flags, crc, parts }: NewBlock): Uint8Array {
  const all = [...parts, [SubBlockId.Checksum, new Uint8Array(4)] as const];
  const wordsOf = ({ length }: Uint8Array): number => Math.ceil(length / 2);
  const size = all.reduce((sum, [, data]) => sum + (wordsOf(data) > 0xff ? 4 : 2) + wordsOf(data) * 2, HEADER_SIZE);
  const writer = new ByteWriter(new Uint8Array(size), 'little');
  writer
    .text(MAGIC)
    .unsigned(4, size - 8)
    .unsigned(2, VERSION)
    .unsigned(2, 0);
  for (const field of [total ?? UNKNOWN_TOTAL, index, frames, (flags | Flag.Checksum) >>> 0, crc])
    writer.unsigned(4, field);
  for (const [id, data] of all) {
    const isLarge = wordsOf(data) > 0xff;
    writer.unsigned(1, id | (isLarge ? IS_LARGE : 0) | (data.length % 2 ? IS_ODD : 0));
    writer.unsigned(isLarge ? 3 : 1, wordsOf(data)).put(data);
    writer.offset += data.length % 2;
  }
  // The checksum covers everything before its own sub-block, which is the last six bytes.
  const checksum = sumWords(writer.bytes.subarray(0, size - 6));
  return new ByteWriter(writer.bytes, 'little', size - 4).unsigned(4, checksum).bytes;
}
