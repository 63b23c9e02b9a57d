/**
 * Finds the sectors on a track in IBM's MFM format. Each bit takes two cells, a clock and then the bit itself.
 *   an address  three syncs   FE   cylinder, side, sector, size code   CRC (2)
 *   its data    three syncs   FB   128 << size code bytes              CRC (2)
 */

/** These are the cells of the byte A1 with one clock left out, which no data can make. */
const SYNC_CELLS = 0x4489;
const TWO_SYNCS = (SYNC_CELLS << 16) | SYNC_CELLS;
const CELLS_PER_BYTE = 16;
const ADDRESS_MARK = 0xfe;
const DATA_MARK = 0xfb;
const DELETED_DATA_MARK = 0xf8;
const ADDRESS_SIZE = 4;
const CRC_SIZE = 2;
const CRC_POLYNOMIAL = 0x1021;
/** The CRC starts from FFFF and covers the three syncs, after which it has this value. */
const CRC_AFTER_SYNCS = 0xcdb4;
const MAX_SIZE_CODE = 3;
/** Data that starts later than this after an address belongs to a sector whose own address was unreadable. */
const MAX_GAP_CELLS = 100 * CELLS_PER_BYTE;

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? (crc << 1) ^ CRC_POLYNOMIAL : crc << 1;
  return crc;
});

export interface TrackSector {
  readonly cylinder: number;
  /** A track's sectors count from 1. */
  readonly number: number;
  readonly data: Uint8Array;
  readonly isIntact: boolean;
}

/** A field runs from its mark to the end of its CRC. */
function hasRightCrc(field: Uint8Array): boolean {
  let crc = CRC_AFTER_SYNCS;
  for (const byte of field) crc = ((crc << 8) & 0xffff) ^ CRC_TABLE[(crc >> 8) ^ byte]!;
  return crc === 0;
}

/** A track is a circle, so bytes that pass its end go on at its start. */
function decodeBytes(cells: Uint8Array, start: number, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  for (let at = 0, cell = start + 1; at < size; at++) {
    let byte = 0;
    for (let bit = 0; bit < 8; bit++, cell += 2)
      byte = (byte << 1) | cells[cell < cells.length ? cell : cell % cells.length]!;
    bytes[at] = byte;
  }
  return bytes;
}

/** `cells` has a byte of 0 or 1 for each cell of one turn of the disk. */
export function findSectors(cells: Uint8Array): TrackSector[] {
  const sectors: TrackSector[] = [];
  // The search goes a little past one turn, for a sector whose address lies across the track's start.
  const end = cells.length === 0 ? 0 : cells.length + 2 * MAX_GAP_CELLS;
  let address: { field: Uint8Array; start: number } | undefined;
  let recent = 0;
  for (let at = 0; at < end;) {
    recent = (recent << 1) | cells[at++ % cells.length]!;
    if (recent !== TWO_SYNCS) continue;
    const [mark] = decodeBytes(cells, at, 1);
    if (mark === ADDRESS_MARK) {
      const field = decodeBytes(cells, at, 1 + ADDRESS_SIZE + CRC_SIZE);
      address = hasRightCrc(field) ? { field, start: at } : undefined;
    } else if ((mark === DATA_MARK || mark === DELETED_DATA_MARK) && address && at - address.start <= MAX_GAP_CELLS) {
      const [, cylinder = 0, , number = 0, sizeCode = 0] = address.field;
      address = undefined;
      if (sizeCode > MAX_SIZE_CODE) continue;
      const field = decodeBytes(cells, at, 1 + (128 << sizeCode) + CRC_SIZE);
      sectors.push({ cylinder, number, data: field.subarray(1, -CRC_SIZE), isIntact: hasRightCrc(field) });
      at += field.length * CELLS_PER_BYTE;
    }
  }
  return sectors;
}
