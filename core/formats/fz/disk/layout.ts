/**
 * The layout of an FZ's floppy disk: 80 cylinders, 2 sides, and 8 sectors of 1,024 bytes to a track.
 *   sector 0       0 label (12)   14 the mark 2   16 password (12)   128 a bit for each sector, set if it is in use
 *   sector 1       64 entries of: 0 name (12)   12 type   13 disk of a pair   14 head sector (2)
 *   a head sector  0 pairs of first and last sector, starting with itself   1018 banks, voices and wave blocks (2 each)
 */
import { BLOCK_SIZE, DumpKind } from '../dump';

export const CYLINDER_COUNT = 80;
export const SIDE_COUNT = 2;
export const SECTORS_PER_TRACK = 8;
export const SECTOR_SIZE = BLOCK_SIZE;
export const SECTOR_COUNT = CYLINDER_COUNT * SIDE_COUNT * SECTORS_PER_TRACK;
export const DISK_SIZE = SECTOR_COUNT * SECTOR_SIZE;

export const MARK_OFFSET = 14;
export const MARK = 2;
export const PASSWORD_OFFSET = 16;
export const BITMAP_OFFSET = 128;
/** The bits after this would be for sectors that a disk does not have, so they are all set. */
export const BITMAP_END = BITMAP_OFFSET + SECTOR_COUNT / 8;
export const DIRECTORY_SECTOR = 1;
export const FIRST_FILE_SECTOR = 2;
export const ENTRY_SIZE = 16;
export const MAX_FILES = SECTOR_SIZE / ENTRY_SIZE;
export const COUNTS_OFFSET = 1018;
/** Formatting fills the sectors with this byte. */
export const FILLER = 0x5a;

export const FileType = { ...DumpKind, Sequence: 4, Program: 5 };
/** The sampler looks for a full dump by this name. */
export const FULL_DUMP_NAME = 'FULL-DATA-FZ';

/** A disk's sectors, whichever kind of image they came from. */
export interface Sectors {
  /** These are always the bytes of a whole disk. */
  readonly bytes: Uint8Array;
  /** These sectors were missing from the image, or failed their checksums. */
  readonly lost: ReadonlySet<number>;
}

/** A file as a disk stores it. */
export interface StoredFile {
  readonly name: string;
  readonly type: number;
  /** The file is the rest of a dump that began on another disk, and holds only audio. */
  readonly isSecondPart: boolean;
  /** Both parts of a dump on two disks have the counts of the whole dump. */
  readonly bankCount: number;
  readonly voiceCount: number;
  readonly waveBlocks: number;
  /** These are its sectors after the head sector. */
  readonly content: Uint8Array;
}

export const sectorOf = (bytes: Uint8Array, sector: number): Uint8Array =>
  bytes.subarray(sector * SECTOR_SIZE, (sector + 1) * SECTOR_SIZE);

export const isInUse = (bytes: Uint8Array, sector: number): boolean =>
  (bytes[BITMAP_OFFSET + (sector >> 3)]! & (1 << (sector & 7))) !== 0;

export function markInUse(bytes: Uint8Array, sector: number): void {
  bytes[BITMAP_OFFSET + (sector >> 3)]! |= 1 << (sector & 7);
}

export const sectorsFrom = (first: number, count: number): number[] =>
  Array.from({ length: count }, (_, at) => first + at);
