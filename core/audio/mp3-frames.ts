/** Finds the frames of MPEG audio, layers II and III. Each has a 4-byte header that gives its size. */
import { ByteReader, hasText } from '../base/binary/reader';
import { sizeOfLeadingTags } from './leading-tags';
import { withoutTrailingTags } from './trailing-tags';

const KILOBITS = {
  layer2: [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  layer3: [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  lowRates: [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
};
/** These are indexed by the header's version field: MPEG 2.5, a reserved value, MPEG 2 and MPEG 1. */
const RATE_DIVISORS = [4, NaN, 2, 1];
const RATES = [44100, 48000, 32000];
export const MAX_LEADING_JUNK = 1 << 16;
/** A single header may occur by chance, and a short run of frames may be a piece of some other format. */
const SHORT_RUN = 4;
const LONG_RUN = 16;
/** These containers may hold MPEG frames among their own data. Each mark comes with its offset. */
const CONTAINER_MARKS = Object.entries({
  RIFF: 0,
  RIFX: 0,
  riff: 0,
  FORM: 0,
  caff: 0,
  FLV: 0,
  FWS: 0,
  PK: 0,
  'Rar!': 0,
  '\x1a\x45\xdf\xa3': 0,
  '\x30\x26\xb2\x75': 0,
  '\0\0\x01\xba': 0,
  ftyp: 4,
  moov: 4,
  mdat: 4,
  ustar: 257,
});
/** These are the flags of a Xing header's optional fields, with their sizes. */
const XING_FIELDS = [
  { flag: 1, size: 4 },
  { flag: 2, size: 4 },
  { flag: 4, size: 100 },
  { flag: 8, size: 4 },
];
const LAME_DELAY_OFFSET = 21;
const VBRI_OFFSET = 36;

export interface FrameHeader {
  /** The size is in bytes, and the length is in samples. */
  readonly size: number;
  readonly length: number;
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly layer: number;
  readonly sideInfoSize: number;
}

export function frameAt(bytes: Uint8Array, at: number): FrameHeader | undefined {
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
    layer,
    channelCount: isMono ? 1 : 2,
    sideInfoSize: isMono ? sideInfoSizes.mono : sideInfoSizes.stereo,
  };
}

/** Tests whether `count` frames start here, or at least `leastCount` that reach the end of the bytes. */
function startsFrameRun(bytes: Uint8Array, at: number, count = SHORT_RUN, leastCount = 2): boolean {
  const first = frameAt(bytes, at);
  for (let found = 0; found < count && (found < leastCount || at + 4 <= bytes.length); found++) {
    const frame = frameAt(bytes, at);
    if (!frame || frame.sampleRate !== first?.sampleRate || frame.layer !== first.layer) return false;
    at += frame.size;
  }
  return true;
}

const startsId3v2 = (bytes: Uint8Array, at: number): boolean =>
  bytes[at] === 0x49 &&
  hasText(bytes, 'ID3', at) &&
  [2, 3, 4].includes(bytes[at + 3]!) &&
  bytes[at + 4] === 0 &&
  at + 10 <= bytes.length;

/** Finds the next run of frames, and the first ID3v2 tag on the way. A tag's picture may look like frames. */
export function findFrameRun(
  bytes: Uint8Array,
  from: number,
  to = bytes.length,
): { start: number; tagStart?: number } | undefined {
  let tagStart: number | undefined;
  for (let at = from; at < to; at++) {
    if (bytes[at] === 0xff && startsFrameRun(bytes, at)) return { start: at, tagStart };
    if (!startsId3v2(bytes, at)) continue;
    tagStart ??= at;
    at += sizeOfLeadingTags(bytes.subarray(at)) - 1;
  }
  return undefined;
}

export function isMp3(file: Uint8Array): boolean {
  const bytes = withoutTrailingTags(file).subarray(sizeOfLeadingTags(file));
  const start = findFrameRun(bytes, 0, Math.min(bytes.length, MAX_LEADING_JUNK))?.start;
  if (start === undefined) return false;
  if (bytes.subarray(0, start).every((byte) => byte === 0)) return true;
  if (CONTAINER_MARKS.some(([mark, offset]) => hasText(bytes, mark, offset))) return false;
  return startsFrameRun(bytes, start, LONG_RUN, SHORT_RUN);
}

/** An encoder may put this in a first frame that holds no sound. Each count is 0 where it is not given. */
export interface InfoFrame {
  readonly frameCount: number;
  readonly byteCount: number;
  /** The encoder has added this many samples before and after the sound. */
  readonly delay: number;
  readonly padding: number;
}

export function readInfoFrame(frame: Uint8Array, { sideInfoSize, layer }: FrameHeader): InfoFrame | undefined {
  if (layer !== 3) return undefined;
  const field = (offset: number, size: number): number =>
    offset + size <= frame.length ? new ByteReader(frame, 'big', offset).unsigned(size, 'the first frame') : 0;
  if (hasText(frame, 'VBRI', VBRI_OFFSET))
    return { byteCount: field(VBRI_OFFSET + 10, 4), frameCount: field(VBRI_OFFSET + 14, 4), delay: 0, padding: 0 };
  let at = 4 + sideInfoSize;
  if (!hasText(frame, 'Xing', at) && !hasText(frame, 'Info', at)) return undefined;
  const flags = field(at + 4, 4);
  at += 8;
  const [frameCount = 0, byteCount = 0] = XING_FIELDS.map(({ flag, size }) => {
    if (!(flags & flag)) return 0;
    at += size;
    return field(at - size, 4);
  });
  // LAME's extension follows, and starts with the encoder's name.
  const trims = frame[at] ? field(at + LAME_DELAY_OFFSET, 3) : 0;
  return { frameCount, byteCount, delay: trims >> 12, padding: trims & 0xfff };
}
