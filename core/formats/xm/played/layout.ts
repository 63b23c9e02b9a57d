/**
 * Romsmith leaves the music of MOD, S3M and IT files to libopenmpt, which plays whatever is left of a damaged file
 * without a word. So it finds out for itself where their parts lie, and whether they are all there.
 */
import { littleEndian } from '../../../base/binary/reader';
import type { Finding } from '../../../base/problems/problem';
import { sumOf } from '../../../base/sum';
import { checkMissingSamples, FEW_BYTES, missingBytesError, refuseCutFile } from '../missing-bytes';
import { resized } from '../module';

export interface Extent {
  readonly start: number;
  readonly size: number;
}

export interface SampleExtent extends Extent {
  /** These bytes stand for one silent value. They are zero unless the sample is unsigned. */
  readonly silence?: readonly number[];
  /** A compressed sample has lost whole blocks, which held this many bytes of sound. Its size counts them as empty. */
  readonly lostBlockBytes?: number;
}

export interface ModuleLayout {
  /** These are the headers and the patterns. */
  readonly structure: readonly Extent[];
  readonly samples: readonly SampleExtent[];
}

/** Reads a little-endian number. Bytes past the end of the file count as 0. */
export const numberAt = (bytes: Uint8Array, offset: number, size: number): number =>
  littleEndian(bytes.subarray(offset, offset + size));

/** Reads a table of numbers, as far as the file holds it. */
export function numbersAt(bytes: Uint8Array, offset: number, size: number, count: number): number[] {
  const length = Math.min(count, Math.floor((bytes.length - offset) / size));
  return Array.from({ length }, (_, index) => numberAt(bytes, offset + index * size, size));
}

export const unsignedSilence = (valueSize: number): number[] => (valueSize === 2 ? [0, 0x80] : [0x80]);

/** ModPlug's ADPCM has a table of 16 steps, and then four bits for each value. */
export const adpcmSize = (length: number): number => 16 + Math.ceil(length / 2);

const overhangOf = ({ start, size }: Extent, fileSize: number): number =>
  size === 0 ? 0 : Math.max(0, start + size - fileSize);

const countMissingBytes = ({ structure, samples }: ModuleLayout, fileSize: number): number =>
  [...structure, ...samples].reduce((most, extent) => Math.max(most, overhangOf(extent, fileSize)), 0);

/** Returns an error for a file that lacks its last bytes, and refuses one that has lost much. */
export function checkLayout(layout: ModuleLayout, fileSize: number): Finding[] {
  const { structure, samples } = layout;
  if (structure.some((extent) => overhangOf(extent, fileSize) > FEW_BYTES))
    refuseCutFile(fileSize, 'it ends before the end of its headers and patterns');
  const missing = countMissingBytes(layout, fileSize);
  if (missing === 0) return [];
  const lostInBlocks = sumOf(samples.map(({ lostBlockBytes = 0 }) => lostBlockBytes));
  const declared = sumOf(samples.map(({ size }) => size));
  // Samples may share their data, so their sizes alone would let a small file ask for any amount of padding.
  checkMissingSamples(fileSize, missing + lostInBlocks, Math.min(declared, fileSize + missing) + lostInBlocks);
  return [missingBytesError(missing)];
}

/** Fills in with silence whatever a file lacks. The file must have passed `checkLayout`. */
export function padToLayout(bytes: Uint8Array, layout: ModuleLayout): Uint8Array {
  const whole = resized(bytes, bytes.length + countMissingBytes(layout, bytes.length));
  for (const { start, size, silence } of layout.samples) {
    if (!silence) continue;
    for (let at = Math.max(start, bytes.length); at < start + size; at++)
      whole[at] = silence[(at - start) % silence.length]!;
  }
  return whole;
}
