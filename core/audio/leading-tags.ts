/** An ID3v2 tag has a header of "ID3", a version (2 bytes), flags, and the size of its body (4 bytes of 7 bits). */
import { hasText } from '../base/binary/reader';

const HEADER_SIZE = 10;
const FOOTER_SIZE = 10;
const HAS_FOOTER = 0x10;

/**
 * Returns the offset at which a file's own data starts, after any ID3v2 tags. It lies beyond `bytes` if they end inside
 * a tag.
 */
export function sizeOfLeadingTags(bytes: Uint8Array): number {
  let at = 0;
  while (hasText(bytes, 'ID3', at) && at + HEADER_SIZE <= bytes.length) {
    const footerSize = bytes[at + 5]! & HAS_FOOTER ? FOOTER_SIZE : 0;
    const bodySize = bytes.subarray(at + 6, at + HEADER_SIZE).reduce((size, byte) => size * 128 + (byte & 0x7f), 0);
    at += HEADER_SIZE + bodySize + footerSize;
  }
  return at;
}
