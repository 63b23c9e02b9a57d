/** Lays out an FZ's disk, and records it as an HFE image. Tests use these too, since a whole disk is too large to keep. */
import { bigEndian, join, littleEndian, padded, times } from './bytes';

const SECTOR_SIZE = 1024;
const DISK_SIZE = 1280 * SECTOR_SIZE;
/** An FZ puts a track's sectors in this order. */
const INTERLEAVE = [1, 4, 7, 2, 5, 8, 3, 6];
const SYNC_CELLS = '0100010010001001';

const headSector = (first, last, counts) =>
  join(padded(1018, littleEndian(2, first, last)), littleEndian(2, ...counts));

/** The disk SAWS has the voice in sectors 2 to 4, and the bank in 5 to 8. Neither dump may have a header. */
export function diskOf({ voice, bank }) {
  const label = 'SAWS'.padEnd(12);
  const bitmap = [padded(160, 0xff, 0x01), Buffer.alloc(736, 0xff)];
  const directory = padded(SECTOR_SIZE, 'LOW SAW'.padEnd(12), [1, 0, 2, 0], label, [2, 0, 5, 0]);
  const files = [headSector(2, 4, [0, 1, 1]), voice, headSector(5, 8, [1, 2, 1]), bank];
  const used = join(padded(128, label, [0, 0, 2, 0], label), bitmap, directory, files);
  return new Uint8Array(join(used, Buffer.alloc(DISK_SIZE - used.length, 0x5a)));
}

function crcOf(bytes) {
  let crc = 0xffff;
  for (const byte of bytes)
    for (let bit = 7; bit >= 0; bit--) crc = ((crc << 1) & 0xffff) ^ (((crc >> 15) ^ (byte >> bit)) & 1 ? 0x1021 : 0);
  return crc;
}

/** Returns MFM cells as a text of 0 and 1. A clock is set only between two zeros. */
function cellsOf(bytes, bitBefore) {
  const bits = [...bytes].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  return bits.replace(/./g, (bit, at) => (bit === '0' && (bits[at - 1] ?? bitBefore) === '0' ? '10' : `0${bit}`));
}

function fieldCells(content, isDamaged = false) {
  const crc = crcOf(join([0xa1, 0xa1, 0xa1], content)) ^ Number(isDamaged);
  const rest = join(content, bigEndian(2, crc), Buffer.alloc(22, 0x4e));
  return cellsOf(Buffer.alloc(12), '0') + SYNC_CELLS.repeat(3) + cellsOf(rest, '1');
}

function trackCells(disk, cylinder, side, damaged) {
  const sectors = INTERLEAVE.map((number) => {
    const sector = cylinder * 16 + side * 8 + number - 1;
    const data = disk.subarray(sector * SECTOR_SIZE, (sector + 1) * SECTOR_SIZE);
    return fieldCells([0xfe, cylinder, side, number, 3]) + fieldCells([0xfb, data], damaged.includes(sector));
  });
  return sectors.join('');
}

/** Version 3 starts with an index and a bit rate. Each run of cells then has an idle opcode and a byte of five cells. */
function withOpcodes(cells) {
  const runs = cells.match(/.{1,805}/g).map((run) => `11110000 11110011 00000011 000${run}`);
  return `11110001 11110010 00100100 ${runs.join('')}`.replaceAll(' ', '');
}

/** `damaged` lists the sectors that get a wrong CRC, and `turn` moves that many cells from a track's start to its end. */
export function hfeOf(disk, { cylinderCount, damaged = [], turn = 0, isVersion3 = false }) {
  function trackBytes(cylinder, side) {
    const cells = trackCells(disk, cylinder, side, damaged);
    const turned = cells.slice(turn) + cells.slice(0, turn);
    const stream = isVersion3 ? withOpcodes(turned) : turned;
    return stream.match(/.{1,8}/g).map((byte) => parseInt([...byte].reverse().join(''), 2));
  }
  const cylinders = times(cylinderCount, (cylinder) => times(2, (side) => trackBytes(cylinder, side)));
  const size = cylinders[0][0].length;
  const blockCount = Math.ceil(size / 256);
  const header = [
    isVersion3 ? 'HXCHFEV3' : 'HXCPICFE',
    [0, cylinderCount, 2, 0],
    littleEndian(2, 500, 0),
    [7, 1, 1, 0],
  ];
  const list = times(cylinderCount, (cylinder) => littleEndian(2, 2 + cylinder * blockCount, size * 2));
  const blocks = cylinders.map((sides) =>
    times(blockCount, (block) => sides.map((bytes) => padded(256, bytes.slice(block * 256, (block + 1) * 256)))),
  );
  return new Uint8Array(join(padded(512, header), padded(512, list), blocks));
}
