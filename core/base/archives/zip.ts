/** Reads and writes zip files. The directory is read here because fflate neither checks CRCs nor reveals them. */
import { inflateSync, zipSync, type Zippable } from 'fflate';
import { InputError } from '../problems/problem';
import { clamp } from '../clamp';
import { ByteReader, hasText } from '../binary/reader';
import { decodeText } from '../text/encoding';
import type { ProblemCode } from '../problems/codes';

const END_MARK = 'PK\x05\x06';
const END_SIZE = 22;
const ENTRY_COUNT_OFFSET = 10;
const LOCAL_NAME_SIZE_OFFSET = 26;
const DIRECTORY = "the zip's directory";
const MAX_COMMENT_SIZE = 0xffff;
const STORED = 0;
const DEFLATED = 8;
const ENCRYPTED = 1;
export const MAX_DEFLATE_RATIO = 1032;
const MIB = 1 << 20;
export const MAX_UNZIPPED_SIZE = 256 * MIB;

export interface NamedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export const isZip = (bytes: Uint8Array): boolean => hasText(bytes, 'PK\x03\x04') || hasText(bytes, END_MARK);

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
});

/** Each of these tables advances the one before by a further zero byte, so that four bytes can be taken at once. */
const advance = (table: Int32Array): Int32Array => table.map((crc) => CRC_TABLE[crc & 0xff]! ^ (crc >>> 8));
const SECOND_CRC_TABLE = advance(CRC_TABLE);
const THIRD_CRC_TABLE = advance(SECOND_CRC_TABLE);
const FOURTH_CRC_TABLE = advance(THIRD_CRC_TABLE);

export function crc32(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let crc = -1;
  let i = 0;
  for (; i + 4 <= bytes.length; i += 4) {
    const word = crc ^ view.getInt32(i, true);
    crc =
      FOURTH_CRC_TABLE[word & 0xff]! ^
      THIRD_CRC_TABLE[(word >>> 8) & 0xff]! ^
      SECOND_CRC_TABLE[(word >>> 16) & 0xff]! ^
      CRC_TABLE[word >>> 24]!;
  }
  for (; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]!) & 0xff]! ^ (crc >>> 8);
  return ~crc >>> 0;
}

function refuse(code: ProblemCode, problem: string, place?: string, remedy = 'Copy or download the zip again.'): never {
  throw new InputError({ code, place, problem, remedy });
}

function unpack(packed: Uint8Array, method: number, size: number): Uint8Array | undefined {
  if (size > packed.length * MAX_DEFLATE_RATIO) return undefined;
  try {
    return method === STORED || size === 0
      ? packed.subarray(0, size)
      : inflateSync(packed, { out: new Uint8Array(size) });
  } catch {
    return undefined;
  }
}

/**
 * Drops drive letters and `..` from a name. Names are copied into the zips that we write, where they must not lead
 * another program out of its folder.
 */
const toSafePath = (name: string): string =>
  name
    .split(/[/\\]/)
    .filter((part) => !/^[. ]*$|^[a-z]:$/i.test(part))
    .join('/') || 'unnamed';

interface DirectoryEntry {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly crc: number;
  readonly packedSize: number;
  readonly size: number;
  readonly headerOffset: number;
}

/** Returns the offset of the record that ends a zip. Only a comment may follow that record. */
function findEndRecord(bytes: Uint8Array): number {
  const latest = bytes.length - END_SIZE;
  for (let offset = latest; offset >= Math.max(0, latest - MAX_COMMENT_SIZE); offset--) {
    if (hasText(bytes, END_MARK, offset)) return offset;
  }
  return refuse('truncated', 'the zip has no directory, so it is cut short, or it is not a zip');
}

function readDirectoryEntry(directory: ByteReader): DirectoryEntry {
  const field = (size: number): number => directory.unsigned(size, DIRECTORY);
  if (directory.text(4, DIRECTORY) !== 'PK\x01\x02') refuse('malformed', "the zip's directory is damaged");
  directory.take(4, DIRECTORY); // These are the versions that made the entry and that it needs.
  const flags = field(2);
  const method = field(2);
  directory.take(4, DIRECTORY); // These are the time and the date.
  const crc = field(4);
  const packedSize = field(4);
  const size = field(4);
  const nameSize = field(2);
  const extraSize = field(2);
  const commentSize = field(2);
  directory.take(8, DIRECTORY); // These are the disk number and the attributes.
  const headerOffset = field(4);
  const name = decodeText(directory.take(nameSize, 'a file name'));
  directory.take(extraSize + commentSize, DIRECTORY);
  return { name, flags, method, crc, packedSize, size, headerOffset };
}

function readEntryData(bytes: Uint8Array, entry: DirectoryEntry): Uint8Array {
  const { name } = entry;
  const reader = new ByteReader(bytes, 'little', entry.headerOffset + LOCAL_NAME_SIZE_OFFSET);
  const nameSize = reader.unsigned(2, DIRECTORY);
  const extraSize = reader.unsigned(2, DIRECTORY);
  reader.take(nameSize + extraSize, name);
  const data = unpack(reader.take(entry.packedSize, name), entry.method, entry.size);
  if (!data || crc32(data) !== entry.crc) refuse('bad-checksum', 'it is damaged: its CRC does not match', name);
  return data;
}

function* directoryOf(bytes: Uint8Array): Generator<DirectoryEntry> {
  const endRecord = new ByteReader(bytes, 'little', findEndRecord(bytes) + ENTRY_COUNT_OFFSET);
  const entryCount = endRecord.unsigned(2, DIRECTORY);
  endRecord.take(4, DIRECTORY); // This is the size of the directory.
  const directory = new ByteReader(bytes, 'little', endRecord.unsigned(4, DIRECTORY));
  for (let index = 0; index < entryCount; index++) {
    const entry = readDirectoryEntry(directory);
    if (!entry.name.endsWith('/')) yield entry;
  }
}

/** Returns the names of a zip's files, without unpacking any. */
export const listZip = (bytes: Uint8Array): string[] => Array.from(directoryOf(bytes), ({ name }) => toSafePath(name));

export function readZip(bytes: Uint8Array): NamedFile[] {
  const files: NamedFile[] = [];
  let totalSize = 0;
  for (const entry of directoryOf(bytes)) {
    const { name, flags, method } = entry;
    if (flags & ENCRYPTED || (method !== STORED && method !== DEFLATED)) {
      const remedy = 'Unpack the zip, and zip it again with standard compression and no password.';
      refuse('unsupported', 'it is encrypted or packed by an unusual method', name, remedy);
    }
    totalSize += entry.size;
    if (totalSize > MAX_UNZIPPED_SIZE) {
      const remedy = 'Make a zip that holds the files of only one game.';
      refuse('over-limit', `the zip unpacks to over ${MAX_UNZIPPED_SIZE / MIB} MiB`, name, remedy);
    }
    files.push({ name: toSafePath(name), bytes: readEntryData(bytes, entry) });
  }
  return files;
}

/**
 * Entries carry the UTC day of `date`, so the bytes are the same in every time zone. A file that `isDense` is stored
 * without compression.
 */
export function writeZip(files: readonly (NamedFile & { readonly isDense?: boolean })[], date: Date): Uint8Array {
  const year = clamp(date.getUTCFullYear(), 1980, 2099);
  const mtime = new Date(year, date.getUTCMonth(), date.getUTCDate(), 12);
  const entries = files.map(({ name, bytes, isDense }) => [name, [bytes, { mtime, level: isDense ? 0 : 6 }]]);
  return zipSync(Object.fromEntries(entries) as Zippable);
}
