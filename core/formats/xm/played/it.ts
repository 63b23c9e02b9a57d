/**
 * Impulse Tracker, little-endian.
 *   header   0 "IMPM"   4 title   32 orders   34 instruments   36 samples   38 patterns   40 tracker's version
 *            192 the orders, then the offsets of the instruments, of the samples and of the patterns
 *   sample   0 "IMPS"   18 flags   46 conversion   48 length   72 offset of its data
 *   pattern  0 size of its data   8 data
 * A compressed sample is a series of blocks for each channel, and each block begins with its size.
 */
import { hasText } from '../../../base/binary/reader';
import { InputError } from '../../../base/problems/problem';
import { adpcmSize, numberAt, numbersAt, unsignedSilence, type ModuleLayout, type SampleExtent } from './layout';

const HEADER_SIZE = 192;
const INSTRUMENT_SIZE = 554;
const SAMPLE_HEADER_SIZE = 80;
const PATTERN_HEADER_SIZE = 8;
const BLOCK_HEADER_SIZE = 2;
const DECODED_BLOCK_SIZE = 0x8000;
const MAX_SAMPLES = 4000;
/** Earlier versions set the stereo flag on samples of one channel. */
const FIRST_STEREO_VERSION = 0x214;
const SampleFlag = { HasData: 1, SixteenBit: 2, Stereo: 4, Compressed: 8 } as const;
const Conversion = { Signed: 1, Opl: 0x40, External: 0x80, Adpcm: 0xff } as const;

export const isIt = (bytes: Uint8Array): boolean => hasText(bytes, 'IMPM');

function compressedSampleAt(bytes: Uint8Array, start: number, channelSize: number, channels: number): SampleExtent {
  const blockCount = channels * Math.ceil(channelSize / DECODED_BLOCK_SIZE);
  let end = start;
  let blocksLeft = blockCount;
  for (; blocksLeft > 0 && end + BLOCK_HEADER_SIZE <= bytes.length; blocksLeft--)
    end += BLOCK_HEADER_SIZE + numberAt(bytes, end, BLOCK_HEADER_SIZE);
  // Half of a block's size may be left, and the block must then be padded to that size.
  if (blocksLeft > 0) end += numberAt(bytes, end, 1);
  return {
    start,
    size: end - start + blocksLeft * BLOCK_HEADER_SIZE,
    lostBlockBytes: Math.round((channels * channelSize * blocksLeft) / blockCount),
  };
}

function sampleAt(bytes: Uint8Array, at: number): SampleExtent {
  const flags = numberAt(bytes, at + 18, 1);
  const conversion = numberAt(bytes, at + 46, 1);
  const length = numberAt(bytes, at + 48, 4);
  const start = numberAt(bytes, at + 72, 4);
  const holdsNoAudio = conversion === Conversion.Opl || conversion === Conversion.External;
  if (!(flags & SampleFlag.HasData) || start === 0 || length === 0 || holdsNoAudio) return { start, size: 0 };
  if (conversion === Conversion.Adpcm) return { start, size: adpcmSize(length) };
  const valueSize = flags & SampleFlag.SixteenBit ? 2 : 1;
  const channels = flags & SampleFlag.Stereo && numberAt(bytes, 40, 2) >= FIRST_STEREO_VERSION ? 2 : 1;
  if (flags & SampleFlag.Compressed) return compressedSampleAt(bytes, start, length * valueSize, channels);
  return {
    start,
    size: length * valueSize * channels,
    silence: conversion & Conversion.Signed ? undefined : unsignedSilence(valueSize),
  };
}

export function layoutOfIt(bytes: Uint8Array): ModuleLayout {
  const instrumentCount = numberAt(bytes, 34, 2);
  const sampleCount = numberAt(bytes, 36, 2);
  const patternCount = numberAt(bytes, 38, 2);
  if (sampleCount > MAX_SAMPLES)
    throw new InputError({
      code: 'malformed',
      place: 'byte 36',
      problem: `it claims ${sampleCount} samples, not 0 to ${MAX_SAMPLES}`,
      remedy: 'Copy the file again, or save it anew from a tracker.',
    });
  const instrumentTable = HEADER_SIZE + numberAt(bytes, 32, 2);
  const sampleTable = instrumentTable + 4 * instrumentCount;
  const patternTable = sampleTable + 4 * sampleCount;
  const offsetsIn = (table: number, count: number): number[] => numbersAt(bytes, table, 4, count).filter(Boolean);
  const sampleHeaders = offsetsIn(sampleTable, sampleCount);
  return {
    structure: [
      { start: 0, size: patternTable + 4 * patternCount },
      ...offsetsIn(instrumentTable, instrumentCount).map((start) => ({ start, size: INSTRUMENT_SIZE })),
      ...sampleHeaders.map((start) => ({ start, size: SAMPLE_HEADER_SIZE })),
      ...offsetsIn(patternTable, patternCount).map((start) => ({
        start,
        size: PATTERN_HEADER_SIZE + numberAt(bytes, start, 2),
      })),
    ],
    samples: sampleHeaders.map((at) => sampleAt(bytes, at)),
  };
}
