/** Reads MPEG audio, layers II and III. A file is a series of frames, each with a 4-byte header that gives its size. */
import { ByteReader, hasText } from '../base/binary/reader';
import { reusingDecoder } from './decoder-reuse';
import { sizeOfLeadingTags } from './leading-tags';
import { decodeWith, refuseDamaged } from './packed';
import { checkDecodedSize, planarSound } from './pcm-sound';
import type { Sound } from './sound';

const KILOBITS = {
  layer2: [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  layer3: [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  lowRates: [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
};
/** These are indexed by the header's version field: MPEG 2.5, a reserved value, MPEG 2 and MPEG 1. */
const RATE_DIVISORS = [4, NaN, 2, 1];
const RATES = [44100, 48000, 32000];
/** A decoder may rightly drop this many samples: the encoder's delay and padding, and its own delay. */
const MAX_TRIMMED_SAMPLES = 6 * 1152;
const MAX_LEADING_PADDING = 1 << 16;

const decodeMp3 = reusingDecoder(() => import('@audio/decode-mp3'));

interface FrameHeader {
  /** The size is in bytes, and the length is in samples. */
  readonly size: number;
  readonly length: number;
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly sideInfoSize: number;
}

function frameAt(bytes: Uint8Array, at: number): FrameHeader | undefined {
  if (bytes[at] !== 0xff || !(bytes[at + 1]! >= 0xe0) || at + 4 > bytes.length) return undefined;
  const version = (bytes[at + 1]! >> 3) & 3;
  const layer = 4 - ((bytes[at + 1]! >> 1) & 3);
  const thirdByte = bytes[at + 2]!;
  const isVersion1 = version === 3;
  const version1Table = layer === 2 ? KILOBITS.layer2 : KILOBITS.layer3;
  const kilobits = (isVersion1 ? version1Table : KILOBITS.lowRates)[thirdByte >> 4];
  const sampleRate = RATES[(thirdByte >> 2) & 3]! / RATE_DIVISORS[version]!;
  if (!kilobits || !sampleRate || (layer !== 2 && layer !== 3)) return undefined;
  const length = layer === 3 && !isVersion1 ? 576 : 1152;
  const isMono = bytes[at + 3]! >> 6 === 3;
  const paddingSize = (thirdByte >> 1) & 1;
  const size = Math.floor((length * kilobits * 125) / sampleRate) + paddingSize;
  const sideInfoSizes = isVersion1 ? { mono: 17, stereo: 32 } : { mono: 9, stereo: 17 };
  return {
    size,
    length,
    sampleRate,
    channelCount: isMono ? 1 : 2,
    sideInfoSize: isMono ? sideInfoSizes.mono : sideInfoSizes.stereo,
  };
}

/** Tests whether several frames start here, since a single header may occur by chance. */
function startsFrameRun(bytes: Uint8Array, at: number): boolean {
  const sampleRate = frameAt(bytes, at)?.sampleRate;
  for (let count = 0; count < 4 && (count < 2 || at < bytes.length); count++) {
    const frame = frameAt(bytes, at);
    if (!frame || frame.sampleRate !== sampleRate) return false;
    at += frame.size;
  }
  return true;
}

function findFrameRun(bytes: Uint8Array, from: number, to = bytes.length): number {
  for (let at = bytes.indexOf(0xff, from); at >= 0 && at < to; at = bytes.indexOf(0xff, at + 1))
    if (startsFrameRun(bytes, at)) return at;
  return -1;
}

export function isMp3(bytes: Uint8Array): boolean {
  const start = sizeOfLeadingTags(bytes);
  const firstByte = bytes.subarray(start, start + MAX_LEADING_PADDING).findIndex((byte) => byte !== 0);
  return firstByte >= 0 && startsFrameRun(bytes, start + firstByte);
}

/** Checks every frame's header. The length that it returns includes the encoder's delay and padding. */
export function scanMp3(bytes: Uint8Array): FrameHeader & { start: number; end: number } {
  const start = findFrameRun(bytes, sizeOfLeadingTags(bytes), sizeOfLeadingTags(bytes) + MAX_LEADING_PADDING);
  const first = frameAt(bytes, start) ?? refuseDamaged('malformed', 'it holds no MP3 audio');
  let end = start;
  let count = 0;
  for (let frame = frameAt(bytes, end); frame; frame = frameAt(bytes, end)) {
    if (frame.sampleRate !== first.sampleRate) refuseDamaged('unsupported', 'its sample rate changes', end);
    if (end + frame.size > bytes.length) refuseDamaged('truncated', 'it is cut short inside a frame', end);
    end += frame.size;
    count++;
  }
  // Whatever follows the last frame is a tag, unless more frames follow that.
  if (findFrameRun(bytes, end) >= 0)
    refuseDamaged('malformed', 'it is damaged: its frames break off, and go on later', end);
  const infoTagOffset = start + 4 + first.sideInfoSize;
  const hasCount =
    (hasText(bytes, 'Xing', infoTagOffset) || hasText(bytes, 'Info', infoTagOffset)) && bytes[infoTagOffset + 7]! & 1;
  const statedCount = hasCount ? new ByteReader(bytes, 'big', infoTagOffset + 8).unsigned(4, 'the first frame') : 0;
  if (count < statedCount)
    refuseDamaged('truncated', `it is cut short: it has ${count - 1} of its ${statedCount} frames`, end);
  return { ...first, start, end, length: count * first.length };
}

/** If the encoder has recorded its delay and padding, they are left out. */
export async function readMp3(bytes: Uint8Array): Promise<Sound> {
  const { start, end, length, channelCount } = scanMp3(bytes);
  checkDecodedSize(length, 2);
  const { channelData, sampleRate } = await decodeWith(
    decodeMp3,
    bytes.subarray(start, end),
    length - MAX_TRIMMED_SAMPLES,
  );
  return planarSound(channelData.slice(0, channelCount), { sampleRate, encoding: 'MPEG' });
}
