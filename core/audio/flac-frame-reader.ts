/** Decodes FLAC frames. Samples are held as doubles, since a side channel has up to 33 bits and a prediction 53. */
import { BitReader } from '../base/binary/bits';
import {
  BLOCK_LENGTHS,
  DEPTHS,
  FIXED_PREDICTORS,
  FRAME_SYNC,
  frameCrc,
  headerCrc,
  LengthCode,
  RateCode,
  SAMPLE_RATES,
  Stereo,
  SubframeType,
} from './flac-frame';
import { refuseDamaged } from './packed';

export interface StreamShape {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly bits: number;
}

export interface Frame {
  /** The next frame overwrites these. Of a frame that is cut short, they hold the samples before the cut. */
  readonly channels: readonly Float64Array[];
  readonly statedLength: number;
  readonly size: number;
  readonly isCut: boolean;
}

const MAX_BLOCK_LENGTH = 65536;
/** This is over twice the size of the longest block of eight 32-bit channels, stored as they are. */
const MAX_FRAME_SIZE = 1 << 23;
const PEEK_BITS = 24;

function readUnsigned(reader: BitReader, width: number): number {
  if (width === 0) return 0;
  return width <= PEEK_BITS ? reader.unsigned(width) : reader.unsigned(width - 16) * 65536 + reader.unsigned(16);
}

function readSigned(reader: BitReader, width: number): number {
  if (width === 0) return 0;
  return width <= PEEK_BITS ? reader.signed(width) : reader.signed(width - 16) * 65536 + reader.unsigned(16);
}

/** Counts the zeros before the next one. */
function readUnary(reader: BitReader): number {
  for (let count = 0; ; count += PEEK_BITS) {
    const zeros = Math.clz32(reader.peek(PEEK_BITS)) - (32 - PEEK_BITS);
    reader.position += Math.min(zeros + 1, PEEK_BITS);
    if (zeros < PEEK_BITS || reader.overran) return count + zeros;
  }
}

// Each of the next readers returns the index up to which it has filled `samples`, or INVALID for a forbidden code.
const INVALID = -1;

function readPlain(reader: BitReader, samples: Float64Array, from: number, to: number, width: number): number {
  for (let i = from; i < to; i++) {
    samples[i] = readSigned(reader, width);
    if (reader.overran) return i;
  }
  return to;
}

function readRice(reader: BitReader, samples: Float64Array, from: number, to: number, parameter: number): number {
  for (let i = from; i < to; i++) {
    const folded = (readUnary(reader) << parameter) | readUnsigned(reader, parameter);
    if (reader.overran) return i;
    samples[i] = (folded >>> 1) ^ -(folded & 1);
  }
  return to;
}

function readResidual(reader: BitReader, samples: Float64Array, order: number): number {
  const method = reader.unsigned(2);
  const partitionLength = samples.length / 2 ** reader.unsigned(4);
  if (method > 1 || !Number.isInteger(partitionLength) || partitionLength < order) return INVALID;
  const parameterBits = 4 + method;
  const escape = (1 << parameterBits) - 1;
  let filled = order;
  for (let end = partitionLength; end <= samples.length && !reader.overran; end += partitionLength) {
    const parameter = reader.unsigned(parameterBits);
    filled =
      parameter === escape
        ? readPlain(reader, samples, filled, end, reader.unsigned(5))
        : readRice(reader, samples, filled, end, parameter);
  }
  return filled;
}

function addPrediction(samples: Float64Array, coefficients: Float64Array, shift: number): void {
  const order = coefficients.length;
  const scale = 2 ** -shift;
  for (let i = order; i < samples.length; i++) {
    let sum = 0;
    for (let back = 0; back < order; back++) sum += coefficients[back]! * samples[i - 1 - back]!;
    samples[i]! += Math.floor(sum * scale);
  }
}

function readPredicted(reader: BitReader, samples: Float64Array, type: number, width: number): number {
  const isLinear = type >= SubframeType.Linear;
  const fixed = FIXED_PREDICTORS[type - SubframeType.Fixed];
  const order = isLinear ? type - SubframeType.Linear + 1 : fixed?.length;
  if (order === undefined || order > samples.length) return INVALID;
  const warmedUp = readPlain(reader, samples, 0, order, width);
  if (warmedUp < order) return warmedUp;
  const precision = isLinear ? reader.unsigned(4) + 1 : 0;
  const shift = isLinear ? reader.signed(5) : 0;
  if (shift < 0) return INVALID;
  const coefficients = new Float64Array(order).map((_, back) => fixed?.[back] ?? reader.signed(precision));
  const filled = readResidual(reader, samples, order);
  if (filled !== INVALID) addPrediction(samples.subarray(0, filled), coefficients, shift);
  return filled;
}

function readSubframe(reader: BitReader, samples: Float64Array, bits: number): number {
  const type = reader.unsigned(7);
  const wastedBits = reader.unsigned(1) ? readUnary(reader) + 1 : 0;
  const width = bits - wastedBits;
  if (width < 1 || type >= 2 * SubframeType.Linear) return INVALID;
  let filled: number;
  if (type === SubframeType.Constant) {
    samples.fill(readSigned(reader, width));
    filled = reader.overran ? 0 : samples.length;
  } else if (type === SubframeType.Verbatim) filled = readPlain(reader, samples, 0, samples.length, width);
  else filled = readPredicted(reader, samples, type, width);
  if (wastedBits > 0) for (let i = 0, scale = 2 ** wastedBits; i < filled; i++) samples[i]! *= scale;
  return filled;
}

function restoreStereo(first: Float64Array, second: Float64Array, mode: number): void {
  for (let i = 0; i < first.length; i++) {
    if (mode === Stereo.SideRight) first[i]! += second[i]!;
    else {
      if (mode === Stereo.MidSide) first[i]! += Math.ceil(second[i]! / 2);
      second[i] = first[i]! - second[i]!;
    }
  }
}

function readSampleRate(reader: BitReader, code: number): number | undefined {
  if (code === RateCode.Kilohertz) return reader.unsigned(8) * 1000;
  if (code === RateCode.Hertz) return reader.unsigned(16);
  return code === RateCode.TensOfHertz ? reader.unsigned(16) * 10 : SAMPLE_RATES[code];
}

export class FlacFrameReader {
  private readonly buffers: Float64Array[];

  constructor(
    private readonly bytes: Uint8Array,
    private readonly shape: StreamShape,
  ) {
    this.buffers = Array.from({ length: shape.channelCount }, () => new Float64Array(MAX_BLOCK_LENGTH));
  }

  /** Returns undefined if no frame starts there, or if it is damaged. */
  frameAt(offset: number): Frame | undefined {
    const bytes = this.bytes.subarray(offset, offset + MAX_FRAME_SIZE);
    const reader = new BitReader(bytes);
    if (reader.unsigned(15) !== FRAME_SYNC) return undefined;
    // How frames are numbered makes no difference to a reader that takes them in order.
    reader.position++;
    const lengthCode = reader.unsigned(4);
    const rateCode = reader.unsigned(4);
    const mode = reader.unsigned(4);
    const bits = DEPTHS[reader.unsigned(3)] || this.shape.bits;
    reader.position++;
    const numberSize = Math.max(1, Math.clz32(~(reader.peek(8) << 24)));
    reader.position += 8 * numberSize;
    const isLengthSpelled = lengthCode === LengthCode.OneByte || lengthCode === LengthCode.TwoBytes;
    const statedLength = isLengthSpelled
      ? reader.unsigned(lengthCode === LengthCode.OneByte ? 8 : 16) + 1
      : BLOCK_LENGTHS[lengthCode]!;
    const sampleRate = readSampleRate(reader, rateCode) || this.shape.sampleRate;
    reader.position += 8;
    const cutTo = (length: number): Frame => ({
      channels: this.buffers.map((buffer) => buffer.subarray(0, length)),
      statedLength,
      size: Math.min(bytes.length, reader.position / 8),
      isCut: reader.overran,
    });
    if (reader.overran) return cutTo(0);
    if (headerCrc(bytes.subarray(0, reader.position / 8)) !== 0 || statedLength === 0 || mode > Stereo.MidSide)
      return undefined;
    const isPaired = mode >= Stereo.LeftSide;
    const channelCount = isPaired ? 2 : mode + 1;
    if (sampleRate !== this.shape.sampleRate || channelCount !== this.shape.channelCount || bits !== this.shape.bits)
      refuseDamaged('unsupported', 'its sample rate, its channels or its bit depth change', offset);

    const sideChannel = mode === Stereo.SideRight ? 0 : 1;
    let length = statedLength;
    for (const [channel, buffer] of this.buffers.entries()) {
      const width = isPaired && channel === sideChannel ? bits + 1 : bits;
      const filled = readSubframe(reader, buffer.subarray(0, statedLength), width);
      if (filled === INVALID && !reader.overran) return undefined;
      length = Math.max(0, Math.min(length, filled));
    }
    reader.position = Math.ceil(reader.position / 8) * 8 + 16;
    if (reader.overran ? bytes.length === MAX_FRAME_SIZE : frameCrc(bytes.subarray(0, reader.position / 8)) !== 0)
      return undefined;
    const frame = cutTo(length);
    if (isPaired) restoreStereo(frame.channels[0]!, frame.channels[1]!, mode);
    return frame;
  }
}
