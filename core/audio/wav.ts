/**
 * WAV: "RIFF", size, "WAVE", then chunks of tag, size and data, each padded to an even length.
 *   "fmt "  0 encoding   2 channels   4 rate   8 bytes per second   12 bytes per frame   14 bits
 *           extensible only: 20 speaker mask   24 encoding
 *   "data"  interleaved samples
 */
import { InputError } from '../bytes/errors';
import { ByteReader, hasText } from '../bytes/reader';
import { counted, grouped, hex } from '../bytes/wording';
import { ByteWriter } from '../bytes/writer';
import { findSampleDecoder } from './pcm';
import { forEachBlock, FULL_SCALE, type Sound } from './sound';

const RIFF_HEADER_SIZE = 12;
const CHUNK_HEADER_SIZE = 8;
const PLAIN_HEADER_SIZE = 44;
const PCM = 1;
const EXTENSIBLE = 0xfffe;
const ENCODINGS = { 1: 'integer', 3: 'float', 6: 'A-law', 7: 'µ-law' } as const;
/** A program that writes to a pipe cannot go back for the size, and leaves one from here up. */
const STREAMED_SIZE = 0x7fff0000;
const MIN_RATE = 1000;
const MAX_RATE = 768_000;
const EXPORT_AGAIN = 'Export it again from an audio editor, as PCM WAV.';

export interface WavSound extends Sound {
  /** "16-bit integer" */
  readonly encoding: string;
}

export const isWav = (bytes: Uint8Array): boolean =>
  (hasText(bytes, 'RIFF') || hasText(bytes, 'RF64')) && hasText(bytes, 'WAVE', 8);

function refuse(offset: number, problem: string, remedy = EXPORT_AGAIN): never {
  throw new InputError({ place: `byte ${offset}`, problem, remedy });
}

function findChunks(bytes: Uint8Array): { format: ByteReader; data: Uint8Array; dataOffset: number } {
  const reader = new ByteReader(bytes, 'little', RIFF_HEADER_SIZE);
  let format: ByteReader | undefined;
  let samples: { data: Uint8Array; dataOffset: number } | undefined;
  while (!(format && samples) && reader.remaining >= CHUNK_HEADER_SIZE) {
    const tag = reader.text(4, 'a chunk header');
    let size = reader.unsigned(4, 'a chunk header');
    const start = reader.offset;
    if (tag === 'data') {
      const neverFilledIn = size === 0 && !/^[ -~]{4}$/.test(String.fromCharCode(...bytes.subarray(start, start + 4)));
      if (neverFilledIn || (size >= STREAMED_SIZE && size > reader.remaining)) size = reader.remaining;
      samples = { data: reader.take(size, `the audio, which should take ${grouped(size)} bytes`), dataOffset: start };
    } else {
      reader.take(size, 'a chunk');
      if (tag === 'fmt ') format = new ByteReader(bytes.subarray(0, reader.offset), 'little', start);
    }
    // Some writers leave the pad byte out; a tag never starts with a zero.
    if (size % 2 === 1 && bytes[reader.offset] === 0) reader.offset++;
  }
  if (!format || !samples) refuse(reader.offset, `the file has no "${format ? 'data' : 'fmt '}" chunk`);
  return { format, ...samples };
}

export function readWav(bytes: Uint8Array): WavSound {
  if (!isWav(bytes)) refuse(0, 'this is not a WAV file');
  const { format, data, dataOffset } = findChunks(bytes);
  const formatOffset = format.offset;
  const field = (size: number): number => format.unsigned(size, 'the format chunk');
  const [tag, channelCount, sampleRate, , frameSize, bits] = [
    field(2),
    field(2),
    field(4),
    field(4),
    field(2),
    field(2),
  ];
  const [, speakerMask, code] = tag === EXTENSIBLE ? [field(4), field(4), field(2)] : [0, undefined, tag];

  if (!(code in ENCODINGS)) refuse(formatOffset, `the audio is compressed (WAV encoding $${hex(code, 4)})`);
  if (channelCount === 0) refuse(formatOffset + 2, 'the file has no channels');
  if (sampleRate < MIN_RATE || sampleRate > MAX_RATE) {
    const range = `${grouped(MIN_RATE)} to ${grouped(MAX_RATE)} Hz`;
    refuse(formatOffset + 4, `the sample rate is ${grouped(sampleRate)} Hz`, `Resample it to ${range}.`);
  }
  const kind = ENCODINGS[code as keyof typeof ENCODINGS];
  const sampleSize = frameSize / channelCount;
  const decode = sampleSize * 8 >= bits ? findSampleDecoder(kind, sampleSize) : undefined;
  if (!decode) {
    const layout = `${counted(channelCount, 'channel')} of ${bits}-bit ${kind} in frames of ${frameSize} bytes`;
    refuse(formatOffset + 12, `${layout} cannot be read`);
  }

  return {
    sampleRate,
    channelCount,
    speakerMask,
    length: Math.floor(data.length / frameSize),
    encoding: `${bits}-bit ${kind}`,
    read(start, interleaved) {
      const offset = start * frameSize;
      decode(new DataView(data.buffer, data.byteOffset + offset, interleaved.length * sampleSize), interleaved);
      const broken = kind === 'float' ? interleaved.findIndex((sample) => !Number.isFinite(sample)) : -1;
      if (broken >= 0) refuse(dataOffset + offset + broken * sampleSize, 'a sample is not a finite number');
    },
  };
}

/** 16-bit PCM. */
export function writeWav(sound: Sound): Uint8Array {
  const frameSize = sound.channelCount * 2;
  const dataSize = sound.length * frameSize;
  const writer = new ByteWriter(new Uint8Array(PLAIN_HEADER_SIZE + dataSize), 'little');
  writer.text('RIFF').unsigned(4, writer.bytes.length - CHUNK_HEADER_SIZE);
  writer.text('WAVEfmt ').unsigned(4, 16).unsigned(2, PCM).unsigned(2, sound.channelCount);
  writer.unsigned(4, sound.sampleRate).unsigned(4, sound.sampleRate * frameSize);
  writer.unsigned(2, frameSize).unsigned(2, 16).text('data').unsigned(4, dataSize);
  const data = new DataView(writer.bytes.buffer, PLAIN_HEADER_SIZE);
  forEachBlock(sound, (block, start) => {
    for (let i = 0; i < block.length; i++) {
      const step = Math.max(-FULL_SCALE, Math.min(FULL_SCALE - 1, Math.round(block[i]! * FULL_SCALE)));
      data.setInt16(start * frameSize + i * 2, step, true);
    }
  });
  return writer.bytes;
}
