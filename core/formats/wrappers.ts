/** Taggers, old Macs and archivers put things around a file that are no part of its format. */
import { gunzipSync } from 'fflate';
import { sizeOfLeadingTags } from '../audio/leading-tags';
import { crc32, isZip, listZip, MAX_DEFLATE_RATIO, MAX_UNZIPPED_SIZE, readZip } from '../base/archives/zip';
import { hasText } from '../base/binary/reader';
import { tryOrUndefined } from '../base/problems/problem';

const MAC_BINARY_HEADER_SIZE = 128;
const MAX_MAC_NAME_LENGTH = 63;
const GZIP_MARK = '\x1f\x8b\x08';
const GZIP_LEAST_SIZE = 18;
/** Padding is looked past only for this far, so that a large file of zeros is refused at once. */
const MAX_PADDING = 1 << 15;

/** Songs are passed on with such notes beside them, and macOS adds its own. */
const NOTE_NAME = /\.(txt|nfo|diz|DS_Store)$|(^|\/)\._/i;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function afterTags(bytes: Uint8Array): Uint8Array | undefined {
  const size = sizeOfLeadingTags(bytes);
  return size > 0 ? bytes.subarray(size) : undefined;
}

/** A MacBinary header has a name from byte 1, zeros at 0, 74 and 82, and the size of the file's data at 83. */
function inMacBinary(bytes: Uint8Array): Uint8Array | undefined {
  if (bytes.length <= MAC_BINARY_HEADER_SIZE || bytes[1] === 0 || bytes[1]! > MAX_MAC_NAME_LENGTH) return undefined;
  if ([0, 74, 82].some((at) => bytes[at] !== 0)) return undefined;
  const size = viewOf(bytes).getUint32(83);
  return size > 0 ? bytes.subarray(MAC_BINARY_HEADER_SIZE, MAC_BINARY_HEADER_SIZE + size) : undefined;
}

function afterPadding(bytes: Uint8Array): Uint8Array | undefined {
  const start = bytes.subarray(0, MAX_PADDING).findIndex((byte) => byte !== 0);
  return start > 0 ? bytes.subarray(start) : undefined;
}

/** The last four bytes give the size, and no more than that is ever unpacked. */
function inGzip(bytes: Uint8Array): Uint8Array | undefined {
  if (!hasText(bytes, GZIP_MARK) || bytes.length < GZIP_LEAST_SIZE) return undefined;
  const size = viewOf(bytes).getUint32(bytes.length - 4, true);
  if (size > Math.min(MAX_UNZIPPED_SIZE, bytes.length * MAX_DEFLATE_RATIO)) return undefined;
  try {
    const unpacked = gunzipSync(bytes, { out: new Uint8Array(size) });
    return crc32(unpacked) === viewOf(bytes).getUint32(bytes.length - 8, true) ? unpacked : undefined;
  } catch {
    return undefined;
  }
}

/** Returns a zip's only file, apart from notes, if `isWanted` takes its name. Any other zip may be a ROM set. */
export function aloneInZip(bytes: Uint8Array, isWanted: (name: string) => boolean): Uint8Array | undefined {
  if (!isZip(bytes)) return undefined;
  const [name, ...others] = tryOrUndefined(() => listZip(bytes))?.filter((each) => !NOTE_NAME.test(each)) ?? [];
  if (name === undefined || others.length > 0 || !isWanted(name)) return undefined;
  return readZip(bytes).find((file) => file.name === name)!.bytes;
}

/** Returns what lies inside the outermost wrapper, or undefined if there is none. */
export const unwrap = (bytes: Uint8Array): Uint8Array | undefined =>
  afterTags(bytes) ?? inGzip(bytes) ?? inMacBinary(bytes) ?? afterPadding(bytes);

/** Tests whether a file that starts like this may hold its content further on than the start reaches. */
export const mayHideContent = (start: Uint8Array): boolean => hasText(start, 'ID3') || hasText(start, GZIP_MARK);
