/**
 * MOD, big-endian. Soundtracker's files have 15 samples and no tag, and all later ones have 31.
 *   file     0 title   20 sample headers   then song length, restart, 128 orders, tag (4), patterns, sample data
 *   sample   0 name   22 length in words   24 finetune   25 volume   26 loop start   28 loop length
 *   pattern  64 rows of cells. A cell has 4 bits of its sample's number, a period of 12 bits, 4 more, and an effect.
 */
import { hasText } from '../../../base/binary/reader';
import { sumOf } from '../../../base/sum';
import { decodeLatin1 } from '../../../base/text/encoding';
import { adpcmSize, type Extent, type ModuleLayout } from './layout';

const TITLE_SIZE = 20;
const SAMPLE_HEADER_SIZE = 30;
const SAMPLE_COUNT = 31;
const SOUNDTRACKER_SAMPLE_COUNT = 15;
const SOUNDTRACKER_MAX_PATTERNS = 64;
const MAX_ORDERS = 128;
const MAX_PATTERNS = 128;
const MAX_VOLUME = 64;
const MAX_FINETUNE = 15;
const TAG_OFFSET = 1080;
const TAG_SIZE = 4;
const ROWS = 64;
const CELL_SIZE = 4;
const AMIGA_CHANNELS = 4;
const LOWEST_PERIOD = 113;
const HIGHEST_PERIOD = 856;
const ADPCM_MARK = 'ADPCM';
/** Rippers and old trackers leave a few fields out of range. Random bytes leave nearly all of them so. */
const MAX_ODD_SAMPLES = 8;
const MAX_ODD_CELL_SHARE = 0.02;
const MIN_SOUNDTRACKER_NOTES = 4;

const FOUR_CHANNEL_TAGS = ['M.K.', 'M!K!', 'M&K!', 'N.T.', 'FEST', 'PATT', 'NSMS', 'LARD'];
const EIGHT_CHANNEL_TAGS = ['OKTA', 'OCTA'];
const COUNTED_TAGS = [/^(\d)CHN$/, /^(\d\d)C[HN]$/, /^(?:TDZ|FLT|EXO|FA0)(\d)$/, /^CD([68])1$/];
/** Startrekker stores a pattern of eight channels as two of four, and its orders count those halves. */
const PAIRED_TAGS = ['FLT8', 'EXO8'];

interface ModHeader {
  readonly size: number;
  readonly channels: number;
  readonly samples: readonly { readonly size: number; readonly finetune: number; readonly volume: number }[];
  readonly songLength: number;
  readonly orders: readonly number[];
}

function channelsOfTag(tag: string): number {
  if (FOUR_CHANNEL_TAGS.includes(tag)) return AMIGA_CHANNELS;
  if (EIGHT_CHANNEL_TAGS.includes(tag)) return 8;
  const digits = COUNTED_TAGS.map((pattern) => pattern.exec(tag)?.[1]).find(Boolean);
  return Number(digits ?? 0);
}

function readHeader(bytes: Uint8Array): ModHeader | undefined {
  const tag = decodeLatin1(bytes.subarray(TAG_OFFSET, TAG_OFFSET + TAG_SIZE));
  const taggedChannels = channelsOfTag(tag);
  const sampleCount = taggedChannels > 0 ? SAMPLE_COUNT : SOUNDTRACKER_SAMPLE_COUNT;
  const songOffset = TITLE_SIZE + sampleCount * SAMPLE_HEADER_SIZE;
  const ordersEnd = songOffset + 2 + MAX_ORDERS;
  if (bytes.length < ordersEnd) return undefined;
  const samples = Array.from({ length: sampleCount }, (_, index) => {
    const at = TITLE_SIZE + index * SAMPLE_HEADER_SIZE;
    return { size: 2 * ((bytes[at + 22]! << 8) | bytes[at + 23]!), finetune: bytes[at + 24]!, volume: bytes[at + 25]! };
  });
  const orders = [...bytes.subarray(songOffset + 2, ordersEnd)];
  return {
    size: taggedChannels > 0 ? ordersEnd + TAG_SIZE : ordersEnd,
    channels: taggedChannels || AMIGA_CHANNELS,
    samples,
    songLength: bytes[songOffset]!,
    orders: PAIRED_TAGS.includes(tag) ? orders.map((order) => order >> 1) : orders,
  };
}

const patternSizeOf = ({ channels }: ModHeader): number => ROWS * channels * CELL_SIZE;
const playedOrdersOf = ({ orders, songLength }: ModHeader): number[] => orders.slice(0, songLength);
const countPatterns = (orders: readonly number[]): number =>
  1 + Math.max(0, ...orders.filter((order) => order < MAX_PATTERNS));

/** Returns the first 16 bits of each cell of a pattern, which hold its period below the top of its sample's number. */
function cellHeadsOf(bytes: Uint8Array, header: ModHeader, pattern: number): number[] {
  const start = header.size + pattern * patternSizeOf(header);
  const cells = bytes.subarray(start, start + patternSizeOf(header));
  return Array.from(
    { length: Math.floor(cells.length / CELL_SIZE) },
    (_, index) => (cells[index * CELL_SIZE]! << 8) | cells[index * CELL_SIZE + 1]!,
  );
}

/** With no tag to go by, the header must be wholly in range, and the patterns must hold the notes of an Amiga. */
function isSoundtracker(bytes: Uint8Array, header: ModHeader): boolean {
  const { samples, orders, songLength } = header;
  const hasSaneHeader =
    songLength <= MAX_ORDERS &&
    orders.every((order) => order < SOUNDTRACKER_MAX_PATTERNS) &&
    samples.every(({ finetune, volume }) => finetune === 0 && volume <= MAX_VOLUME) &&
    samples.some(({ size, volume }) => size > 2 && volume > 0) &&
    bytes.length >= header.size + patternSizeOf(header);
  if (!hasSaneHeader) return false;
  const heads = [...new Set(playedOrdersOf(header))].flatMap((pattern) => cellHeadsOf(bytes, header, pattern));
  const notes = heads.filter((head) => head >= LOWEST_PERIOD && head <= HIGHEST_PERIOD).length;
  const oddCells = heads.filter((head) => head > 0).length - notes;
  return notes >= MIN_SOUNDTRACKER_NOTES && oddCells < notes && oddCells <= heads.length * MAX_ODD_CELL_SHARE;
}

export function isMod(bytes: Uint8Array): boolean {
  const header = readHeader(bytes);
  if (!header || header.songLength === 0) return false;
  if (header.samples.length === SOUNDTRACKER_SAMPLE_COUNT) return isSoundtracker(bytes, header);
  const oddSamples = header.samples.filter(({ finetune, volume }) => finetune > MAX_FINETUNE || volume > MAX_VOLUME);
  return oddSamples.length <= MAX_ODD_SAMPLES && playedOrdersOf(header).every((order) => order < MAX_PATTERNS);
}

/**
 * A file stores every pattern that its orders name, even past the song's end. Some have only rubbish there, though,
 * and then the samples begin where the next pattern would.
 */
function countStoredPatterns(bytes: Uint8Array, header: ModHeader): number {
  const named = countPatterns(header.orders);
  const played = countPatterns(playedOrdersOf(header));
  const spareSize = bytes.length - header.size - sumOf(header.samples.map(({ size }) => size));
  if (named === played || spareSize >= named * patternSizeOf(header)) return named;
  if (spareSize === played * patternSizeOf(header)) return played;
  const heads = cellHeadsOf(bytes, header, played);
  const impossibleCells = heads.filter((head) => head >> 12 > 1).length;
  return impossibleCells > heads.length * MAX_ODD_CELL_SHARE ? played : named;
}

export function layoutOfMod(bytes: Uint8Array): ModuleLayout {
  const header = readHeader(bytes)!;
  const samplesStart = header.size + countStoredPatterns(bytes, header) * patternSizeOf(header);
  const layOutSamples = (sizes: readonly number[]): Extent[] => {
    let end = samplesStart;
    return sizes.map((length) => {
      const start = end;
      const isAdpcm = length > 0 && hasText(bytes, ADPCM_MARK, start);
      end += isAdpcm ? ADPCM_MARK.length + adpcmSize(length) : length;
      return { start, size: end - start };
    });
  };
  const sizes = header.samples.map(({ size }) => size);
  // Some trackers give an empty sample the length of one word, and store nothing for it.
  const realSizes = sizes.filter((size) => size > 2);
  const storesOnlyRealSamples = samplesStart + sumOf(realSizes) === bytes.length;
  return {
    structure: [{ start: 0, size: samplesStart }],
    samples: layOutSamples(storesOnlyRealSamples ? realSizes : sizes),
  };
}
