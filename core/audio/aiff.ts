/**
 * AIFF: "FORM", size, "AIFF" or "AIFC", then big-endian chunks, each padded to an even length.
 *   "COMM"  0 channels   2 frames   6 bits   8 rate, an 80-bit float   18 AIFC only: the encoding
 *   "SSND"  0 offset of the samples   4 block size   8 samples
 */
import { InputError, tryOrUndefined } from '../base/problems/problem';
import { ByteReader, hasText } from '../base/binary/reader';
import { decodeTextField } from '../base/text/encoding';
import { counted, grouped } from '../base/text/wording';
import { findChunk, readChunks, STREAMED_SIZE, type Chunk } from './chunks';
import { areFewBytes, mendedFault, type OnFinding } from './mending';
import { findSampleDecoder } from './pcm';
import { checkSoundProperties, pcmSound } from './pcm-sound';
import { readAiffSampler } from './sampler-chunks';
import type { SampleKind, Sound } from './sound';
import type { ProblemCode } from '../base/problems/codes';

const LAYOUT = { order: 'big', formatTag: 'COMM', audioTag: 'SSND' } as const;

/** Each encoding has a kind of sample. Where a number of bits is given, it overrides the one in the COMM chunk. */
const ENCODINGS: Readonly<Record<string, readonly [SampleKind, number?]>> = {
  none: ['integer'],
  twos: ['integer'],
  sowt: ['integer'],
  'raw ': ['integer', 8],
  in24: ['integer', 24],
  in32: ['integer', 32],
  fl32: ['float', 32],
  fl64: ['float', 64],
  alaw: ['A-law', 8],
  ulaw: ['µ-law', 8],
};

export const isAiff = (bytes: Uint8Array): boolean => hasText(bytes, 'FORM') && hasText(bytes, 'AIF', 8);

function refuse(code: ProblemCode, problem: string): never {
  throw new InputError({
    code,
    problem,
    remedy: 'Export it again from an audio editor, as plain AIFF or WAV.',
  });
}

/** Returns the text of a chunk such as NAME, if the file has one that can be read. */
export function readAiffText(bytes: Uint8Array, tag: string): string | undefined {
  const chunk = tryOrUndefined(() => findChunk(readChunks(bytes, LAYOUT), tag));
  return chunk && decodeTextField(chunk.data).trim();
}

/** Returns the whole sample frames of the SSND chunk, and weighs their number against the one in the COMM chunk. */
function takeSamples(audio: Chunk, statedLength: number, frameSize: number, onFinding?: OnFinding): Uint8Array {
  const reader = new ByteReader(audio.data, 'big');
  const samplesOffset = reader.unsigned(4, 'the SSND chunk');
  const blockSize = reader.unsigned(4, 'the SSND chunk');
  reader.take(samplesOffset, 'the SSND chunk');
  const length = Math.floor(reader.remaining / frameSize);
  const stored = reader.take(length * frameSize, 'the audio');
  const statedSize = statedLength * frameSize;
  // A program that writes to a pipe leaves 0 or a huge placeholder for the length.
  if (statedLength === 0 || statedSize >= STREAMED_SIZE || statedLength === length) return stored;
  if (statedLength < length) {
    const rest = stored.subarray(statedSize);
    const isPadding = rest.length < blockSize || areFewBytes(rest.length, stored.length) || !rest.some(Boolean);
    if (isPadding) return stored.subarray(0, statedSize);
  }
  // The chunk's own fault has been reported already.
  if (audio.isCut) return stored;
  const problem = `it should hold ${counted(statedLength, 'sample')}, but holds ${grouped(length)}`;
  if (length === 0) refuse('truncated', problem);
  onFinding?.(mendedFault(length < statedLength ? 'truncated' : 'malformed', problem));
  return stored;
}

export function readAiff(bytes: Uint8Array, onFinding?: OnFinding): Sound {
  const chunks = readChunks(bytes, LAYOUT, onFinding);
  const find = (tag: string): Chunk => findChunk(chunks, tag) ?? refuse('malformed', `the file has no "${tag}" chunk`);
  const common = new ByteReader(find('COMM').data, 'big');
  const field = (size: number): number => common.unsigned(size, 'the COMM chunk');
  const channelCount = field(2);
  const length = field(4);
  const statedBits = field(2);
  const exponent = field(2);
  const mantissa = field(8);
  const properties = { channelCount, sampleRate: Math.round(mantissa * 2 ** (exponent - 16383 - 63)) };
  checkSoundProperties(properties);
  const encoding = hasText(bytes, 'AIFC', 8) ? common.text(4, 'the COMM chunk').toLowerCase() : 'none';
  const [kind, bits = statedBits] =
    ENCODINGS[encoding] ?? refuse('unsupported', `the audio is compressed (AIFC encoding "${encoding}")`);
  const sampleSize = Math.ceil(bits / 8);
  if (!findSampleDecoder(kind, sampleSize)) refuse('unsupported', `${bits}-bit samples cannot be read`);

  const stored = takeSamples(find('SSND'), length, channelCount * sampleSize, onFinding);
  // WAV's samples are little-endian, as only the encoding "sowt" is here, and its 8-bit integers are unsigned.
  const samples = new Uint8Array(stored);
  const signFlip = kind === 'integer' && sampleSize === 1 && encoding !== 'raw ' ? 0x80 : 0;
  if (encoding !== 'sowt' || signFlip !== 0) {
    for (let at = 0; at < samples.length; at += sampleSize) {
      for (let byte = 0; byte < sampleSize; byte++) samples[at + byte] = stored[at + sampleSize - 1 - byte]! ^ signFlip;
    }
  }
  const sound = pcmSound({ bytes: samples, kind, sampleSize, bits }, properties);
  return { ...sound, ...readAiffSampler((tag) => findChunk(chunks, tag)?.data, sound.length) };
}
