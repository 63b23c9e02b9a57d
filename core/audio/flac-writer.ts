/** Writes FLAC files of 8, 16 or 24 bits. `flac.ts` describes the layout. */
import { md5 } from '@noble/hashes/legacy.js';
import { BitWriter } from '../base/binary/bits';
import { joinBytes } from '../base/binary/join';
import { ByteWriter } from '../base/binary/writer';
import { InputError, warning } from '../base/problems/problem';
import { BlockType, LAST_BLOCK } from './flac';
import {
  BLOCK_LENGTHS,
  DEPTHS,
  FRAME_SYNC,
  frameCrc,
  headerCrc,
  LengthCode,
  RateCode,
  SAMPLE_RATES,
  Stereo,
} from './flac-frame';
import { bestFixedPredictor, writeSubframe, type Predictor } from './flac-subframe-writer';
import type { OnFinding } from './mending';
import { getSample, pcmOf } from './pcm-sound';
import { withDepthOf } from './sample-rate';
import type { Pcm, Sound } from './sound';
import type { Tags } from './tags';
import { writeComments } from './vorbis-comments';

const BLOCK_LENGTH = 4096;
const MAX_CHANNELS = 8;
const MAX_BLOCK_SIZE = 2 ** 24 - 1;
/** FLAC has allowed 32 bits only since 2022, and most players still refuse them. */
const MAX_SAMPLE_SIZE = 3;

function holdsSameSamples(deep: Pcm, stored: Pcm): boolean {
  const view = new DataView(deep.bytes.buffer, deep.bytes.byteOffset, deep.bytes.length);
  const sampleAt = (offset: number): number => {
    if (deep.kind === 'integer') return view.getInt32(offset, true) / 2 ** 31;
    return deep.sampleSize === 4 ? view.getFloat32(offset, true) : view.getFloat64(offset, true);
  };
  for (let i = 0; i < deep.bytes.length / deep.sampleSize; i++)
    if (sampleAt(i * deep.sampleSize) * 2 ** 23 !== getSample(stored.bytes, i, MAX_SAMPLE_SIZE)) return false;
  return true;
}

function storablePcm(sound: Sound, onWarning: OnFinding | undefined): Pcm {
  const pcm = pcmOf(sound);
  if (pcm.sampleSize <= MAX_SAMPLE_SIZE) return pcm;
  const stored = withDepthOf({ kind: 'integer', sampleSize: MAX_SAMPLE_SIZE }, sound).pcm!;
  if (!holdsSameSamples(pcm, stored)) {
    const clipping = pcm.kind === 'float' ? ', and any beyond full scale are clipped' : '';
    const problem = `its ${pcm.bits}-bit ${pcm.kind} samples are rounded to 24-bit integers${clipping}`;
    onWarning?.(warning('lossy', problem, 'WAV keeps them exactly.'));
  }
  return stored;
}

interface Subframe {
  readonly samples: Int32Array;
  readonly bits: number;
  readonly predictor: Predictor;
  /** This grows with the size that the subframe is likely to have. */
  readonly cost: number;
}

function subframeOf(samples: Int32Array, bits: number): Subframe {
  const { predictor, error } = bestFixedPredictor(samples);
  return { samples, bits, predictor, cost: Math.log2(1 + error / samples.length) };
}

/** Stereo may be stored as the difference of its channels, with one of them or with their mean. */
function chooseSubframes(channels: readonly Int32Array[], bits: number): { mode: number; subframes: Subframe[] } {
  const independent = { mode: channels.length - 1, subframes: channels.map((samples) => subframeOf(samples, bits)) };
  if (channels.length !== 2) return independent;
  const [left, right] = independent.subframes as [Subframe, Subframe];
  const means = new Int32Array(left.samples.length);
  const differences = new Int32Array(means.length);
  for (let i = 0; i < means.length; i++) {
    means[i] = (left.samples[i]! + right.samples[i]!) >> 1;
    differences[i] = left.samples[i]! - right.samples[i]!;
  }
  const side = subframeOf(differences, bits + 1);
  const costOf = ({ subframes }: typeof independent): number => subframes[0]!.cost + subframes[1]!.cost;
  return [
    independent,
    { mode: Stereo.LeftSide, subframes: [left, side] },
    { mode: Stereo.SideRight, subframes: [side, right] },
    { mode: Stereo.MidSide, subframes: [subframeOf(means, bits), side] },
  ].reduce((best, each) => (costOf(each) < costOf(best) ? each : best));
}

/** A frame's number is spread over bytes as UTF-8 spreads a character. */
function writeFrameNumber(writer: BitWriter, number: number): void {
  if (number < 0x80) return writer.write(number, 8);
  const extraBytes = Math.ceil((32 - Math.clz32(number) - 6) / 5);
  writer.write((0xff80 >> extraBytes) | (number >> (6 * extraBytes)), 8);
  for (let byte = extraBytes - 1; byte >= 0; byte--) writer.write(0x80 | ((number >> (6 * byte)) & 0x3f), 8);
}

/** Returns the code for a frame's header, and any value that must follow. Code 0 refers to the stream's header. */
function encodeRate(sampleRate: number): { code: number; value?: number } {
  if (SAMPLE_RATES.includes(sampleRate)) return { code: SAMPLE_RATES.indexOf(sampleRate) };
  if (sampleRate <= 0xffff) return { code: RateCode.Hertz, value: sampleRate };
  const tens = sampleRate / 10;
  return Number.isInteger(tens) && tens <= 0xffff ? { code: RateCode.TensOfHertz, value: tens } : { code: 0 };
}

function writeFrame(channels: readonly Int32Array[], number: number, sampleRate: number, bits: number): Uint8Array {
  const { length } = channels[0]!;
  const { mode, subframes } = chooseSubframes(channels, bits);
  const rate = encodeRate(sampleRate);
  const writer = new BitWriter();
  writer.write(FRAME_SYNC << 1, 16);
  writer.write(length === BLOCK_LENGTH ? BLOCK_LENGTHS.indexOf(length) : LengthCode.TwoBytes, 4);
  writer.write(rate.code, 4);
  writer.write(mode, 4);
  writer.write(DEPTHS.indexOf(bits) << 1, 4);
  writeFrameNumber(writer, number);
  if (length !== BLOCK_LENGTH) writer.write(length - 1, 16);
  if (rate.value) writer.write(rate.value, 16);
  writer.write(headerCrc(writer.finish()), 8);
  for (const subframe of subframes) writeSubframe(writer, subframe.samples, subframe.bits, subframe.predictor);
  if (writer.position % 8 !== 0) writer.write(0, 8 - (writer.position % 8));
  writer.write(frameCrc(writer.finish()), 16);
  return writer.finish();
}

function writeStreamInfo(sound: Sound, { bytes, sampleSize }: Pcm, frames: readonly Uint8Array[]): Uint8Array {
  const sizes = Uint32Array.from(frames, (frame) => frame.length).sort();
  const writer = new BitWriter();
  writer.write(BLOCK_LENGTH, 16);
  writer.write(BLOCK_LENGTH, 16);
  writer.write(sizes[0]!, 24);
  writer.write(sizes.at(-1)!, 24);
  writer.write(sound.sampleRate, 20);
  writer.write(sound.channelCount - 1, 3);
  writer.write(8 * sampleSize - 1, 5);
  // No sound that fits in memory needs the top four bits of the length.
  writer.write(0, 4);
  writer.write(sound.length, 32);
  // The MD5 covers signed samples, and WAV's one-byte samples are unsigned.
  return joinBytes([writer.finish(), md5(sampleSize === 1 ? bytes.map((byte) => byte ^ 0x80) : bytes)]);
}

const metadataBlock = (type: number, data: Uint8Array): Uint8Array =>
  new ByteWriter(new Uint8Array(4 + data.length), 'big').unsigned(1, type).unsigned(3, data.length).put(data).bytes;

function checkFitsFlac({ channelCount, length }: Sound, comments: Uint8Array): void {
  const remedy = 'Write it as WAV.';
  if (length === 0) throw new InputError({ code: 'empty', problem: 'it holds no samples', remedy });
  if (comments.length > MAX_BLOCK_SIZE)
    throw new InputError({ code: 'over-limit', problem: "its tags take more than FLAC's 16 MiB", remedy });
  if (channelCount <= MAX_CHANNELS) return;
  const problem = `it has ${channelCount} channels, and FLAC holds at most ${MAX_CHANNELS}`;
  throw new InputError({ code: 'over-limit', problem, remedy });
}

/**
 * Writes the sound at its own bit depth, with its loop and its root note. A sound with no depth gets 16 bits. Floats and
 * 32-bit integers get 24, and `onWarning` hears of it if that changes a sample.
 */
export function writeFlac(sound: Sound, tags: Tags = {}, onWarning?: OnFinding): Uint8Array {
  const { channelCount, length, sampleRate } = sound;
  const comments = writeComments(sound, tags);
  checkFitsFlac(sound, comments);
  const pcm = storablePcm(sound, onWarning);
  const { bytes, sampleSize } = pcm;
  const frames: Uint8Array[] = [];
  for (let start = 0; start < length; start += BLOCK_LENGTH) {
    const channels = Array.from({ length: channelCount }, (_, channel) => {
      const samples = new Int32Array(Math.min(BLOCK_LENGTH, length - start));
      for (let i = 0; i < samples.length; i++)
        samples[i] = getSample(bytes, (start + i) * channelCount + channel, sampleSize);
      return samples;
    });
    frames.push(writeFrame(channels, frames.length, sampleRate, 8 * sampleSize));
  }
  return joinBytes([
    new TextEncoder().encode('fLaC'),
    metadataBlock(BlockType.StreamInfo, writeStreamInfo(sound, pcm, frames)),
    metadataBlock(BlockType.Comments | LAST_BLOCK, comments),
    ...frames,
  ]);
}
