/**
 * WAV: "RIFF", size, "WAVE", then chunks of tag, size and data, each padded to an even length.
 *   "fmt "  0 encoding   2 channels   4 rate   8 bytes per second   12 bytes per frame   14 bits
 *           extensible only: 20 speaker mask   24 encoding
 *   "data"  interleaved samples
 *   "fact"  0 length in samples, which only ADPCM needs
 */
import { InputError } from '../base/problems/problem';
import { ByteReader, hasText } from '../base/binary/reader';
import { joinBytes } from '../base/binary/join';
import { counted, hex } from '../base/text/wording';
import { ByteWriter } from '../base/binary/writer';
import { decodeAdpcm, IMA_ADPCM, MS_ADPCM, type AdpcmCodec } from './adpcm';
import { CHUNK_HEADER_SIZE, FILE_HEADER_SIZE, findChunk, readChunks, type Chunk } from './chunks';
import type { OnFinding } from './mending';
import { findSampleDecoder } from './pcm';
import { checkDecodedSize, checkSoundProperties, pcmOf, pcmOfInt16, pcmSound } from './pcm-sound';
import { readWavSampler, writeWavSampler } from './sampler-chunks';
import type { Sound } from './sound';
import type { ProblemCode } from '../base/problems/codes';

const LAYOUT = { order: 'little', formatTag: 'fmt ', audioTag: 'data' } as const;
const PCM = 1;
const FLOAT = 3;
const ADPCM: Readonly<Record<number, AdpcmCodec>> = { 2: MS_ADPCM, 0x11: IMA_ADPCM };
/** These bytes follow the encoding in an extensible file's GUID. */
const GUID_TAIL = [0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71];
const EXTENSIBLE = 0xfffe;
const ENCODINGS = { 1: 'integer', 3: 'float', 6: 'A-law', 7: 'µ-law' } as const;
const EXPORT_AGAIN = 'Export it again from an audio editor, as PCM WAV.';

export const isWav = (bytes: Uint8Array): boolean =>
  ['RIFF', 'RF64', 'BW64'].some((tag) => hasText(bytes, tag)) && hasText(bytes, 'WAVE', 8);

function refuse(code: ProblemCode, offset: number, problem: string, remedy = EXPORT_AGAIN): never {
  throw new InputError({ code, place: `byte ${offset}`, problem, remedy });
}

interface WavChunks {
  readonly format: Chunk;
  readonly audio: Chunk;
  readonly all: readonly Chunk[];
}

export function findWavChunks(bytes: Uint8Array, onFinding?: OnFinding): WavChunks {
  if (!isWav(bytes)) refuse('wrong-format', 0, 'this is not a WAV file');
  const all = readChunks(bytes, LAYOUT, onFinding);
  const find = (tag: string): Chunk =>
    findChunk(all, tag) ?? refuse('malformed', bytes.length, `the file has no "${tag}" chunk`);
  return { format: find('fmt '), audio: find('data'), all };
}

const wordAt = (chunk: Uint8Array | undefined, offset: number): number | undefined =>
  chunk && chunk.length >= offset + 4 ? new ByteReader(chunk, 'little', offset).unsigned(4, 'a chunk') : undefined;

export const withSampler = (sound: Sound, { all }: WavChunks): Sound => ({
  ...sound,
  ...readWavSampler((tag) => findChunk(all, tag)?.data, sound.length),
});

/** Reads any encoding but MPEG audio, which `readAnyWav` reads too. */
export function readWav(bytes: Uint8Array, onFinding?: OnFinding): Sound {
  const chunks = findWavChunks(bytes, onFinding);
  return withSampler(readSamples(bytes, chunks), chunks);
}

/** Writes a file's chunks again with their true sizes, which keeps those that Romsmith does not read. */
export function mendWav(bytes: Uint8Array): Uint8Array {
  const chunks = findWavChunks(bytes);
  const { all, audio } = chunks;
  const sound = withSampler(readSamples(bytes, chunks), chunks);
  const { pcm, length, channelCount } = sound;
  // Stored samples lose any part of a frame at their end. ADPCM's last block may rightly be short.
  const isStored = pcm?.bytes === audio.data;
  const wholeFrames = isStored ? audio.data.subarray(0, length * channelCount * pcm.sampleSize) : audio.data;
  const header = (tag: string, size: number): Uint8Array =>
    new ByteWriter(new Uint8Array(CHUNK_HEADER_SIZE), 'little').text(tag).unsigned(4, size).bytes;
  const mendedData = (chunk: Chunk): Uint8Array | undefined => {
    if (chunk === audio) return wholeFrames;
    if (chunk.isCut) return chunk.tag === 'smpl' ? writeWavSampler(sound) : undefined;
    return chunk.tag === 'ds64' ? undefined : chunk.data;
  };
  const parts = all.flatMap((chunk) => {
    const data = mendedData(chunk);
    return data ? [header(chunk.tag, data.length), data, new Uint8Array(data.length % 2)] : [];
  });
  const size = parts.reduce((sum, part) => sum + part.length, FILE_HEADER_SIZE - CHUNK_HEADER_SIZE);
  return joinBytes([header('RIFF', size), bytes.subarray(CHUNK_HEADER_SIZE, FILE_HEADER_SIZE), ...parts]);
}

function readSamples(bytes: Uint8Array, { format: formatChunk, audio, all }: WavChunks): Sound {
  const { data } = audio;
  const formatEnd = formatChunk.offset + formatChunk.data.length;
  const format = new ByteReader(bytes.subarray(0, formatEnd), 'little', formatChunk.offset);
  const formatOffset = format.offset;
  const field = (size: number): number => format.unsigned(size, 'the format chunk');
  const tag = field(2);
  const channelCount = field(2);
  const sampleRate = field(4);
  // The number of bytes in a second follows from the other fields.
  field(4);
  const frameSize = field(2);
  const bits = field(2);
  let speakerMask: number | undefined;
  let code = tag;
  if (tag === EXTENSIBLE) {
    // The size of the extension and the number of valid bits are not needed.
    field(4);
    speakerMask = field(4);
    code = field(2);
  }

  const properties = { sampleRate, channelCount, speakerMask };
  checkSoundProperties(properties, `byte ${formatOffset + (channelCount === 0 ? 2 : 4)}`);

  const codec = ADPCM[code];
  if (codec && bits === 4 && codec.framesIn(frameSize, channelCount) > 0) {
    checkDecodedSize(data.length, 2);
    const samples = decodeAdpcm(codec, data, frameSize, channelCount);
    // The last block is padded. Some programs state a wrong length, so it is used only if it ends in that block.
    const statedLength = (wordAt(findChunk(all, 'fact')?.data, 0) ?? 0) * channelCount;
    const isStatedLengthPlausible =
      statedLength > samples.length - codec.framesIn(frameSize, channelCount) * channelCount && statedLength > 0;
    return pcmSound(pcmOfInt16(isStatedLengthPlausible ? samples.subarray(0, statedLength) : samples), {
      ...properties,
      encoding: codec.name,
    });
  }
  if (!(code in ENCODINGS))
    refuse('unsupported', formatOffset, `the audio is compressed (WAV encoding $${hex(code, 4)})`);
  const kind = ENCODINGS[code as keyof typeof ENCODINGS];
  const sampleSize = frameSize / channelCount;
  if (sampleSize * 8 < bits || !findSampleDecoder(kind, sampleSize)) {
    const described = `${counted(channelCount, 'channel')} of ${bits}-bit ${kind} in frames of ${frameSize} bytes`;
    refuse('unsupported', formatOffset + 12, `${described} cannot be read`);
  }
  return pcmSound({ bytes: data, kind, sampleSize, bits }, properties, audio.offset);
}

/** Writes the sound at its own bit depth, or in 16 bits if it has none. */
export function writeWav(sound: Sound): Uint8Array {
  const { channelCount, sampleRate, speakerMask = 0 } = sound;
  const { bytes, kind, sampleSize } = pcmOf(sound);
  const code = kind === 'float' ? FLOAT : PCM;
  const frameSize = channelCount * sampleSize;
  const bytesPerSecond = (sampleRate * frameSize) % 2 ** 32;
  const bits = sampleSize * 8;
  const isExtensible = channelCount > 2;
  const formatSize = isExtensible ? 40 : 16;
  const sampler = writeWavSampler(sound);
  const samplerChunkSize = sampler ? CHUNK_HEADER_SIZE + sampler.length : 0;
  const paddedDataSize = bytes.length + (bytes.length % 2);
  const size = FILE_HEADER_SIZE + 2 * CHUNK_HEADER_SIZE + formatSize + samplerChunkSize + paddedDataSize;

  const writer = new ByteWriter(new Uint8Array(size), 'little');
  writer.text('RIFF').unsigned(4, size - CHUNK_HEADER_SIZE);
  writer.text('WAVE');
  writer.text('fmt ').unsigned(4, formatSize);
  writer.unsigned(2, isExtensible ? EXTENSIBLE : code);
  writer.unsigned(2, channelCount);
  writer.unsigned(4, sampleRate);
  writer.unsigned(4, bytesPerSecond);
  writer.unsigned(2, frameSize);
  writer.unsigned(2, bits);
  if (isExtensible) {
    const extensionSize = 22;
    writer.unsigned(2, extensionSize);
    writer.unsigned(2, bits);
    writer.unsigned(4, speakerMask);
    writer.unsigned(2, code).put(GUID_TAIL);
  }
  if (sampler) writer.text('smpl').unsigned(4, sampler.length).put(sampler);
  return writer.text('data').unsigned(4, bytes.length).put(bytes).bytes;
}
