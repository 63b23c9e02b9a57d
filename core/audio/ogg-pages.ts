/**
 * An Ogg file is a series of pages. Each holds "OggS", a version, flags, a position (8 bytes), a stream number (4),
 * a page number (4), a CRC (4), a count of segments, their sizes, and the data. A segment of under 255 bytes ends a
 * packet.
 */
import { joinBytes } from '../base/binary/join';
import { ByteReader, hasText } from '../base/binary/reader';
import { ByteWriter } from '../base/binary/writer';
import { refuseDamaged } from './packed';

const FLAGS_OFFSET = 5;
const CRC_OFFSET = 22;
const SEGMENT_COUNT_OFFSET = 26;
const FULL_SEGMENT = 255;
export const FIRST_PAGE = 2;
export const LAST_PAGE = 4;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = crc < 0 ? (crc << 1) ^ 0x04c11db7 : crc << 1;
  return crc;
});

/** Computes a page's CRC, for which the CRC field itself counts as zeros. */
export function pageCrc(page: Uint8Array): number {
  let crc = 0;
  for (let at = 0; at < page.length; at++) {
    const isCrcField = at >= CRC_OFFSET && at < CRC_OFFSET + 4;
    const byte = isCrcField ? 0 : page[at]!;
    crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ byte]!;
  }
  return crc >>> 0;
}

export interface Page {
  readonly offset: number;
  readonly bytes: Uint8Array;
  readonly flags: number;
  /** This counts the samples up to the page's end. It is absent if no packet ends on the page. */
  readonly position: number | undefined;
  readonly stream: number;
  readonly number: number;
  readonly segmentSizes: Uint8Array;
  readonly data: Uint8Array;
  /** The file ends this many bytes before the page does. */
  readonly missingSize: number;
}

/** Returns undefined if the file ends inside the page's header. */
export function readPage(bytes: Uint8Array, offset: number): Page | undefined {
  const segmentCount = bytes[offset + SEGMENT_COUNT_OFFSET];
  if (segmentCount === undefined || offset + SEGMENT_COUNT_OFFSET + 1 + segmentCount > bytes.length) return undefined;
  const reader = new ByteReader(bytes, 'little', offset + FLAGS_OFFSET);
  const field = (size: number): number => reader.unsigned(size, 'a page');
  const flags = field(1);
  const position = field(8);
  const stream = field(4);
  const number = field(4);
  const crc = field(4);
  const segmentSizes = reader.take(field(1), 'a page');
  const dataSize = segmentSizes.reduce((sum, size) => sum + size, 0);
  const data = reader.take(Math.min(dataSize, reader.remaining), 'a page');
  const page = bytes.subarray(offset, reader.offset);
  if (data.length === dataSize && pageCrc(page) !== crc)
    refuseDamaged('bad-checksum', "it is damaged: a page's CRC does not match", offset);
  return {
    offset,
    bytes: page,
    flags,
    position: position < 2 ** 63 ? position : undefined,
    stream,
    number,
    segmentSizes,
    data,
    missingSize: dataSize - data.length,
  };
}

/** Returns the offset of the next page, or -1. */
export function findPage(bytes: Uint8Array, from: number): number {
  let at = bytes.indexOf(0x4f, from);
  while (at >= 0 && !(bytes[at + 1] === 0x67 && hasText(bytes, 'OggS\0', at))) at = bytes.indexOf(0x4f, at + 1);
  return at;
}

/** Writes a page again with other flags. Of a page that is cut short, it keeps the packets that are whole. */
export function rewritePage(page: Page, flags: number): Uint8Array {
  let keptCount = 0;
  let keptSize = 0;
  let size = 0;
  for (const [index, segmentSize] of page.segmentSizes.entries()) {
    size += segmentSize;
    if (size > page.data.length) break;
    if (segmentSize === FULL_SEGMENT && flags & LAST_PAGE) continue;
    keptCount = index + 1;
    keptSize = size;
  }
  const bytes = joinBytes([
    page.bytes.subarray(0, SEGMENT_COUNT_OFFSET),
    Uint8Array.of(keptCount),
    page.segmentSizes.subarray(0, keptCount),
    page.data.subarray(0, keptSize),
  ]);
  bytes[FLAGS_OFFSET] = flags;
  return new ByteWriter(bytes, 'little', CRC_OFFSET).unsigned(4, pageCrc(bytes)).bytes;
}

/** Returns the packet that starts the first of these pages. */
export function firstPacketOf(pages: readonly Page[]): Uint8Array {
  const pieces: Uint8Array[] = [];
  for (const { segmentSizes, data } of pages) {
    const last = segmentSizes.findIndex((size) => size < FULL_SEGMENT);
    pieces.push(last < 0 ? data : data.subarray(0, last * FULL_SEGMENT + segmentSizes[last]!));
    if (last >= 0) break;
  }
  return joinBytes(pieces);
}
