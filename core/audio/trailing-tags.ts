/**
 * Taggers append these to a file of any format, in any order:
 *   ID3v1    128 bytes that start with "TAG", perhaps after 227 that start with "TAG+"
 *   APE      items, then a footer: 0 "APETAGEX"   12 size, without any header   20 flags
 *   Lyrics3  "LYRICSBEGIN", text, then either "LYRICSEND", or the size in six digits and "LYRICS200"
 *   ID3v2    as at the start of a file, but with a footer that starts with "3DI"
 */
import { hasText, littleEndian } from '../base/binary/reader';
import { decodeLatin1 } from '../base/text/encoding';

const ID3V1_SIZE = 128;
const ID3V1_EXTENSION_SIZE = 227;
const ID3V2_FOOTER_SIZE = 10;
const APE_FOOTER_SIZE = 32;
const APE_HAS_HEADER = 0x80;
const LYRICS_START = 'LYRICSBEGIN';
const LYRICS2_FOOTER_SIZE = 15;
const MAX_LYRICS1_SIZE = 5120;
/** No tagger stacks more than this, and the limit keeps a file of nothing but tags quick to refuse. */
const MAX_TAGS = 16;

/** Returns the size of the tag with which the bytes end, or 0. */
function sizeOfLastTag(bytes: Uint8Array): number {
  const hasMark = (mark: string, fromEnd: number): boolean =>
    fromEnd <= bytes.length && hasText(bytes, mark, bytes.length - fromEnd);
  if (hasMark('APETAGEX', APE_FOOTER_SIZE)) {
    const footer = bytes.subarray(-APE_FOOTER_SIZE);
    return littleEndian(footer.subarray(12, 16)) + (footer[23]! & APE_HAS_HEADER ? APE_FOOTER_SIZE : 0);
  }
  if (hasMark('LYRICS200', 9)) {
    const size = Number(decodeLatin1(bytes.subarray(-LYRICS2_FOOTER_SIZE, -9))) + LYRICS2_FOOTER_SIZE;
    return hasMark(LYRICS_START, size) ? size : 0;
  }
  if (hasMark('LYRICSEND', 9)) {
    const tail = decodeLatin1(bytes.subarray(-MAX_LYRICS1_SIZE));
    return tail.includes(LYRICS_START) ? tail.length - tail.lastIndexOf(LYRICS_START) : 0;
  }
  if (hasMark('3DI', ID3V2_FOOTER_SIZE)) {
    const size = bytes.subarray(-4).reduce((sum, byte) => sum * 128 + byte, 0) + 2 * ID3V2_FOOTER_SIZE;
    if (hasMark('ID3', size)) return size;
  }
  if (!hasMark('TAG', ID3V1_SIZE)) return 0;
  return ID3V1_SIZE + (hasMark('TAG+', ID3V1_SIZE + ID3V1_EXTENSION_SIZE) ? ID3V1_EXTENSION_SIZE : 0);
}

export function withoutTrailingTags(bytes: Uint8Array): Uint8Array {
  for (let count = 0; count < MAX_TAGS; count++) {
    const size = sizeOfLastTag(bytes);
    if (size === 0 || size > bytes.length) break;
    bytes = bytes.subarray(0, bytes.length - size);
  }
  return bytes;
}
