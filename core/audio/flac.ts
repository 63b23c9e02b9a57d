/**
 * A FLAC file holds "fLaC", blocks of metadata, and frames. A block has a type, whose top bit marks the last block, and
 * a size (3 bytes). The first is STREAMINFO:
 *   0 shortest block   2 longest block   4 smallest frame (3)   7 largest frame (3)
 *   10 sample rate (20 bits), channels (3), bits per sample (5), length (36)   18 an MD5 of the samples
 */
import { md5 } from '@noble/hashes/legacy.js';
import { sameBytes } from '../base/binary/equal';
import { joinBytes } from '../base/binary/join';
import { ByteReader, hasText } from '../base/binary/reader';
import { warning } from '../base/problems/problem';
import { decodeLatin1 } from '../base/text/encoding';
import { counted, grouped } from '../base/text/wording';
import { FlacFrameReader, type Frame, type StreamShape } from './flac-frame-reader';
import { sizeOfLeadingTags } from './leading-tags';
import { areFewBytes, mendedFault, type OnFinding } from './mending';
import { refuseDamaged } from './packed';
import { checkDecodedSize, checkSoundProperties, pcmSound, putSample } from './pcm-sound';
import { readAiffSampler, readWavSampler, type SamplerSettings } from './sampler-chunks';
import type { Sound } from './sound';
import { withoutTrailingTags } from './trailing-tags';
import { readComments, readCommentSampler, readSpeakerMask, type Comments } from './vorbis-comments';

export const BlockType = { StreamInfo: 0, Application: 2, Comments: 4 } as const;
export const LAST_BLOCK = 0x80;
/** An application's block starts with its name. In those of `flac --keep-foreign-metadata`, a chunk follows that. */
const FOREIGN_HEADER_SIZE = 12;
/** A cut that takes no more samples than this from a frame has taken only its last few bytes. */
const FEW_SAMPLES = 64;

export const isFlac = (bytes: Uint8Array): boolean => hasText(bytes, 'fLaC', sizeOfLeadingTags(bytes));

interface FlacHeader extends StreamShape {
  readonly longestBlock: number;
  /** The length and the MD5 are zero if the encoder did not know them. */
  readonly length: number;
  readonly digest: Uint8Array;
}

export function readFlacHeader(bytes: Uint8Array): FlacHeader {
  const reader = new ByteReader(bytes, 'big', sizeOfLeadingTags(bytes) + 10);
  const longestBlock = reader.unsigned(2, 'the stream header');
  reader.take(6, 'the stream header');
  const high = reader.unsigned(4, 'the stream header');
  const low = reader.unsigned(4, 'the stream header');
  const properties = { sampleRate: high >>> 12, channelCount: ((high >> 9) & 7) + 1 };
  checkSoundProperties(properties);
  return {
    ...properties,
    longestBlock,
    bits: ((high >> 4) & 31) + 1,
    length: (high & 15) * 2 ** 32 + low,
    digest: reader.take(16, 'the stream header'),
  };
}

interface Metadata {
  readonly comments: Comments;
  /** These are chunks of the WAV or AIFF file that was encoded, by names such as "riffsmpl" and "aiffINST". */
  readonly foreignChunks: ReadonlyMap<string, Uint8Array>;
  readonly framesOffset: number;
}

function readMetadata(bytes: Uint8Array): Metadata {
  const reader = new ByteReader(bytes, 'big', sizeOfLeadingTags(bytes) + 4);
  const foreignChunks = new Map<string, Uint8Array>();
  let comments: Comments | undefined;
  for (let isLast = false; !isLast;) {
    const flags = reader.unsigned(1, 'the metadata');
    const block = reader.take(reader.unsigned(3, 'the metadata'), 'the metadata');
    const type = flags & ~LAST_BLOCK;
    // No block has the type $FF, so a frame starts there even if a tagger has not marked the last block.
    isLast = flags >= LAST_BLOCK || bytes[reader.offset] === 0xff;
    if (type === BlockType.Comments) comments ??= readComments(block);
    if (type === BlockType.Application && (hasText(block, 'riff') || hasText(block, 'aiff')))
      foreignChunks.set(decodeLatin1(block.subarray(0, 8)), block.subarray(FOREIGN_HEADER_SIZE));
  }
  return { comments: comments ?? new Map(), foreignChunks, framesOffset: reader.offset };
}

/** Tags come first, since they can be edited after the chunks were stored. */
function findSampler({ comments, foreignChunks }: Metadata, sound: Sound, onFinding?: OnFinding): SamplerSettings {
  const tagged = readCommentSampler(comments, sound, onFinding);
  const wav = readWavSampler((tag) => foreignChunks.get(`riff${tag}`), sound.length);
  const aiff = readAiffSampler((tag) => foreignChunks.get(`aiff${tag}`), sound.length);
  return { loop: tagged.loop ?? wav.loop ?? aiff.loop, rootNote: tagged.rootNote ?? wav.rootNote ?? aiff.rootNote };
}

function interleave(channels: readonly Float64Array[], sampleSize: number, shift: number, offset: number): Uint8Array {
  const channelCount = channels.length;
  const bytes = new Uint8Array(channels[0]!.length * channelCount * sampleSize);
  channels.forEach((samples, channel) => {
    for (let i = 0; i < samples.length; i++)
      putSample(bytes, i * channelCount + channel, sampleSize, (samples[i]! << shift) + offset);
  });
  return bytes;
}

interface DecodedFrames {
  readonly pcm: Uint8Array;
  readonly length: number;
  readonly digest: Uint8Array;
  readonly last: Frame | undefined;
  /** The frames end at this place in the file. */
  readonly end: number;
}

function decodeFrames(bytes: Uint8Array, header: FlacHeader, framesOffset: number): DecodedFrames {
  const reader = new FlacFrameReader(bytes, header);
  const sampleSize = Math.ceil(header.bits / 8);
  const shift = sampleSize * 8 - header.bits;
  const hash = md5.create();
  const parts: Uint8Array[] = [];
  let last: Frame | undefined;
  let length = 0;
  let end = framesOffset;
  for (let frame = reader.frameAt(end); frame; frame = reader.frameAt(end)) {
    length += frame.channels[0]!.length;
    checkDecodedSize(length, header.channelCount);
    const pcm = interleave(frame.channels, sampleSize, shift, 0);
    // The MD5 covers signed, unshifted samples, and at some depths WAV's form differs from that.
    const isSameForm = sampleSize > 1 && shift === 0;
    hash.update(isSameForm ? pcm : interleave(frame.channels, sampleSize, 0, sampleSize === 1 ? -128 : 0));
    parts.push(pcm);
    end += frame.size;
    last = frame;
  }
  return { pcm: joinBytes(parts), length, digest: hash.digest(), last, end };
}

/** Refuses audio that is damaged or lacks much, and reports any lesser fault. */
function checkDecoded(bytes: Uint8Array, header: FlacHeader, decoded: DecodedFrames, onFinding?: OnFinding): void {
  const { length, last, end } = decoded;
  const hasDigest = header.digest.some(Boolean);
  const isProven = hasDigest && sameBytes(decoded.digest, header.digest);
  const isCut = last?.isCut ?? false;
  // Only a stream's last frame is shorter than the others.
  const isLastFrameShort = last !== undefined && last.statedLength < header.longestBlock;
  const stopsEarly = end < bytes.length - 1 && !isProven && (header.length === 0 || length < header.length);
  if (stopsEarly && (hasDigest || !isLastFrameShort || bytes[end] === 0xff))
    refuseDamaged('bad-checksum', "it is damaged or cut short: a frame's CRC does not match", end);
  if (!last || length === 0) refuseDamaged('malformed', 'no audio can be decoded from it');
  if (hasDigest && !isProven && !isCut && length >= header.length)
    refuseDamaged('bad-checksum', 'it is damaged: its audio does not match its MD5');

  const lostFromFrame = last.statedLength - last.channels[0]!.length;
  const wholeLength = header.length || length + lostFromFrame;
  const isOnlyCountWrong = isProven || (!hasDigest && !isCut && isLastFrameShort);
  if (header.length === 0 && isCut && !isLastFrameShort && lostFromFrame > FEW_SAMPLES)
    refuseDamaged('truncated', 'it is damaged or cut short: it ends inside a frame', end);
  if (!isOnlyCountWrong && !areFewBytes(wholeLength - length, wholeLength))
    refuseDamaged('truncated', `it is damaged or cut short: ${length} of its ${wholeLength} samples can be decoded`);
  if (length !== wholeLength) {
    const problem = `it should hold ${counted(wholeLength, 'sample')}, but holds ${grouped(length)}`;
    onFinding?.(mendedFault(length < wholeLength ? 'truncated' : 'malformed', problem));
  } else if (isCut) onFinding?.(mendedFault('truncated', 'it is cut short inside its last frame', end));
  if (isFlac(bytes.subarray(end))) {
    const problem = 'a second FLAC file is joined to it, and is left out';
    onFinding?.(warning('lossy', problem, 'Join the sounds in an audio editor.', `byte ${end}`));
  }
}

export function readFlac(file: Uint8Array, onFinding?: OnFinding): Sound {
  const bytes = withoutTrailingTags(file);
  const header = readFlacHeader(bytes);
  const metadata = readMetadata(bytes);
  const decoded = decodeFrames(bytes, header, metadata.framesOffset);
  checkDecoded(bytes, header, decoded, onFinding);
  const { bits, sampleRate, channelCount } = header;
  const sound = pcmSound(
    { bytes: decoded.pcm, kind: 'integer', sampleSize: Math.ceil(bits / 8), bits },
    { sampleRate, channelCount, speakerMask: readSpeakerMask(metadata.comments) },
  );
  return { ...sound, ...findSampler(metadata, sound, onFinding) };
}
