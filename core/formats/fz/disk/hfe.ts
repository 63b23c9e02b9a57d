/**
 * Reads an HFE image, which holds the magnetic cells of each track. It is laid out in blocks of 512 bytes.
 *   block 0     0 signature   9 cylinders   10 sides   18 the block of the track list (2)
 *   track list  for each cylinder, its first block (2) and its size in bytes (2)
 *   a cylinder  blocks with 256 bytes of side 0 and then 256 of side 1, the earliest cell in the lowest bit
 */
import { ByteReader, hasText } from '../../../base/binary/reader';
import { InputError } from '../../../base/problems/problem';
import { isImage } from './image';
import {
  CYLINDER_COUNT,
  DISK_SIZE,
  FILLER,
  SECTOR_COUNT,
  SECTOR_SIZE,
  SECTORS_PER_TRACK,
  sectorsFrom,
  SIDE_COUNT,
  type Sectors,
} from './layout';
import { findSectors } from './mfm';

const SIGNATURE = 'HXCPICFE';
const VERSION_3_SIGNATURE = 'HXCHFEV3';
const CYLINDERS_OFFSET = 9;
const TRACK_LIST_OFFSET = 18;
const HFE_BLOCK_SIZE = 512;
const HALF_BLOCK = HFE_BLOCK_SIZE / 2;
/** Version 3 puts these among the cells. They are given as they are stored, with the earliest bit lowest. */
const Opcode = { Nothing: 0x0f, Index: 0x8f, BitRate: 0x4f, SkipBits: 0xcf };

export const isHfe = (bytes: Uint8Array): boolean => hasText(bytes, SIGNATURE) || hasText(bytes, VERSION_3_SIGNATURE);

function bytesOfSide(cylinder: Uint8Array, side: number, size: number): Uint8Array {
  const track = new Uint8Array(Math.ceil(size / HALF_BLOCK) * HALF_BLOCK);
  for (let at = 0; at < size; at += HALF_BLOCK)
    track.set(cylinder.subarray(at * 2 + side * HALF_BLOCK).subarray(0, HALF_BLOCK), at);
  return track.subarray(0, size);
}

/** The count of cells to skip is stored backwards, in the top three bits. */
const skipCountIn = (byte: number): number => (byte >> 7) | ((byte >> 5) & 2) | ((byte >> 3) & 4);

function cellsOf(track: Uint8Array, hasOpcodes: boolean): Uint8Array {
  const cells = new Uint8Array(track.length * 8);
  let count = 0;
  let skipped = 0;
  for (let at = 0; at < track.length; at++) {
    const byte = track[at]!;
    if (hasOpcodes && byte === Opcode.BitRate) at++;
    else if (hasOpcodes && byte === Opcode.SkipBits) skipped = skipCountIn(track[++at] ?? 0);
    else if (!hasOpcodes || (byte !== Opcode.Nothing && byte !== Opcode.Index)) {
      for (let bit = skipped; bit < 8; bit++) cells[count++] = (byte >> bit) & 1;
      skipped = 0;
    }
  }
  return cells.subarray(0, count);
}

export function readHfe(image: Uint8Array): Sectors {
  const [cylinderCount = 0, sideCount = 0] = new ByteReader(image, 'little', CYLINDERS_OFFSET).take(2, 'the header');
  const listBlock = new ByteReader(image, 'little', TRACK_LIST_OFFSET).unsigned(2, 'the header');
  const list = new ByteReader(image, 'little', listBlock * HFE_BLOCK_SIZE);
  const hasOpcodes = hasText(image, VERSION_3_SIGNATURE);
  const bytes = new Uint8Array(DISK_SIZE).fill(FILLER);
  const lost = new Set(sectorsFrom(0, SECTOR_COUNT));
  for (let cylinder = 0; cylinder < Math.min(cylinderCount, CYLINDER_COUNT); cylinder++) {
    const blocks = image.subarray(list.unsigned(2, 'the track list') * HFE_BLOCK_SIZE);
    const trackSize = list.unsigned(2, 'the track list') >> 1;
    for (let side = 0; side < Math.min(sideCount, SIDE_COUNT); side++) {
      for (const found of findSectors(cellsOf(bytesOfSide(blocks, side, trackSize), hasOpcodes))) {
        const sector = (cylinder * SIDE_COUNT + side) * SECTORS_PER_TRACK + found.number - 1;
        const isOfThisTrack = found.cylinder === cylinder && found.number >= 1 && found.number <= SECTORS_PER_TRACK;
        if (!isOfThisTrack || found.data.length !== SECTOR_SIZE || !lost.has(sector)) continue;
        bytes.set(found.data, sector * SECTOR_SIZE);
        if (found.isIntact) lost.delete(sector);
      }
    }
  }
  if (!isImage(bytes))
    throw new InputError({
      code: 'unsupported',
      problem: "this HFE image does not hold a Casio FZ's disk, or its first track is unreadable",
      remedy: "Romsmith reads no other machine's disks. If it is an FZ's, make the image again.",
    });
  return { bytes, lost };
}
