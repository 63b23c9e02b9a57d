/** Reads a plain image, which is a disk's sectors in order. */
import {
  BITMAP_END,
  DIRECTORY_SECTOR,
  DISK_SIZE,
  FILLER,
  isInUse,
  MARK,
  MARK_OFFSET,
  SECTOR_COUNT,
  SECTOR_SIZE,
  sectorsFrom,
  type Sectors,
} from './layout';

/** Casio's document ends the bitmap here, though real disks fill the sector. */
const DOCUMENTED_BITMAP_END = 896;

/** An image has no signature, so it must show two of three signs: its size, its mark, and the end of its bitmap. */
export function isImage(bytes: Uint8Array): boolean {
  if (bytes.length < SECTOR_SIZE || !isInUse(bytes, 0) || !isInUse(bytes, DIRECTORY_SECTOR)) return false;
  const signs = [
    bytes.length === DISK_SIZE,
    bytes[MARK_OFFSET] === MARK && bytes[MARK_OFFSET + 1] === 0,
    bytes.subarray(BITMAP_END, DOCUMENTED_BITMAP_END).every((byte) => byte === 0xff),
  ];
  // An erased memory chip has every bit set, and a label never does.
  return bytes[0] !== 0xff && signs.filter(Boolean).length >= 2;
}

export function readImage(image: Uint8Array): Sectors {
  if (image.length >= DISK_SIZE) return { bytes: image.subarray(0, DISK_SIZE), lost: new Set() };
  const bytes = new Uint8Array(DISK_SIZE).fill(FILLER);
  const wholeCount = Math.floor(image.length / SECTOR_SIZE);
  bytes.set(image);
  return { bytes, lost: new Set(sectorsFrom(wholeCount, SECTOR_COUNT - wholeCount)) };
}
