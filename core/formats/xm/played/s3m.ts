/**
 * Scream Tracker 3, little-endian. Its pointers count paragraphs of 16 bytes.
 *   header      0 title   29 type   32 orders   34 instruments   36 patterns   42 sample format   44 "SCRM"
 *               96 the orders, then the pointers to the instruments, then those to the patterns
 *   instrument  0 type   13 pointer to its data, with the top byte first   16 length   30 packing   31 flags
 *   pattern     0 size
 */
import { hasText } from '../../../base/binary/reader';
import { adpcmSize, numberAt, numbersAt, unsignedSilence, type ModuleLayout, type SampleExtent } from './layout';

const HEADER_SIZE = 96;
const INSTRUMENT_SIZE = 80;
const PARAGRAPH = 16;
const MODULE_TYPE = 16;
const SAMPLED_INSTRUMENT = 1;
const ADPCM_PACKING = 4;
const SampleFormat = { Signed: 1, Unsigned: 2 } as const;
const SampleFlag = { Stereo: 2, SixteenBit: 4 } as const;

export const isS3m = (bytes: Uint8Array): boolean =>
  hasText(bytes, 'SCRM', 44) &&
  bytes[29] === MODULE_TYPE &&
  Object.values<number>(SampleFormat).includes(numberAt(bytes, 42, 2));

function sampleAt(bytes: Uint8Array, at: number): SampleExtent {
  const start = PARAGRAPH * (numberAt(bytes, at + 13, 1) * 0x10000 + numberAt(bytes, at + 14, 2));
  const length = numberAt(bytes, at + 16, 4);
  if (bytes[at] !== SAMPLED_INSTRUMENT || start === 0 || length === 0) return { start, size: 0 };
  if (bytes[at + 30] === ADPCM_PACKING) return { start, size: adpcmSize(length) };
  const flags = numberAt(bytes, at + 31, 1);
  const valueSize = flags & SampleFlag.SixteenBit ? 2 : 1;
  return {
    start,
    size: length * valueSize * (flags & SampleFlag.Stereo ? 2 : 1),
    silence: numberAt(bytes, 42, 2) === SampleFormat.Unsigned ? unsignedSilence(valueSize) : undefined,
  };
}

export function layoutOfS3m(bytes: Uint8Array): ModuleLayout {
  const instrumentCount = numberAt(bytes, 34, 2);
  const patternCount = numberAt(bytes, 36, 2);
  const instrumentTable = HEADER_SIZE + numberAt(bytes, 32, 2);
  const patternTable = instrumentTable + 2 * instrumentCount;
  const offsetsIn = (table: number, count: number): number[] =>
    numbersAt(bytes, table, 2, count).flatMap((pointer) => (pointer === 0 ? [] : pointer * PARAGRAPH));
  const instruments = offsetsIn(instrumentTable, instrumentCount);
  return {
    structure: [
      { start: 0, size: patternTable + 2 * patternCount },
      ...instruments.map((start) => ({ start, size: INSTRUMENT_SIZE })),
      ...offsetsIn(patternTable, patternCount).map((start) => ({
        start,
        size: Math.max(2, numberAt(bytes, start, 2)),
      })),
    ],
    samples: instruments.map((at) => sampleAt(bytes, at)),
  };
}
