/**
 * Reads and writes the tags after the blocks: an APEv2 tag and then ID3v1's 128 bytes, each optional.
 *   APEv2's footer  "APETAGEX", version, size without the header, count of items, flags, 8 zeros
 *   An item         the value's size, flags, a key, a NUL, the value
 */
import type { SamplerSettings } from '../../audio/sampler-chunks';
import type { Sound } from '../../audio/sound';
import type { Tags } from '../../audio/tags';
import { keyOf, readCommentSampler } from '../../audio/vorbis-comments';
import { ByteReader, hasText } from '../../base/binary/reader';
import type { RangedFile } from '../../base/files/ranged';
import { attempt, type Problem } from '../../base/problems/problem';
import { decodeLatin1 } from '../../base/text/encoding';
import { ByteWriter } from '../../base/binary/writer';

const MARK = 'APETAGEX';
const FOOTER_SIZE = 32;
const HAS_HEADER = 2 ** 31;
const IS_HEADER = 2 ** 29;
const ITEM_KIND = 6;
const DAMAGED_TAG: Problem = {
  code: 'malformed',
  problem: 'its APEv2 tag is damaged, so some tags may be missing',
  remedy: 'Tag it again.',
};
const ID3_SIZE = 128;
const ID3_FIELDS = { Title: [3, 33], Artist: [33, 63], Album: [63, 93], Year: [93, 97], Comment: [97, 127] } as const;

export interface Trailer {
  /** The tags start here, where the blocks end. */
  readonly start: number;
  readonly kinds: readonly string[];
  readonly tags: Tags;
  /** This is set if the APEv2 tag could not be read to its end. */
  readonly fault?: Problem;
}

function readId3(tag: Uint8Array): [string, string][] {
  const fields = Object.entries(ID3_FIELDS).map(([key, [from, to]]): [string, string] => [
    key,
    decodeLatin1(tag.subarray(from, to)).split('\0')[0]!.trim(),
  ]);
  return fields.filter(([, value]) => value);
}

function* readApeItems(bytes: Uint8Array, count: number): Generator<[string, string]> {
  const items = new ByteReader(bytes, 'little');
  for (let item = 0; item < count; item++) {
    const length = items.unsigned(4, 'the tag');
    const kind = items.unsigned(4, 'the tag') & ITEM_KIND;
    const keyLength = Math.max(0, bytes.indexOf(0, items.offset) - items.offset);
    const key = items.text(keyLength + 1, 'the tag').slice(0, -1);
    const value = items.take(length, 'the tag');
    if (kind === 0) yield [key, new TextDecoder().decode(value).replaceAll('\0', '; ')];
  }
}

export function readTrailer(file: RangedFile): Trailer {
  const isAt = (text: string, offset: number): boolean => offset >= 0 && hasText(file.read(offset, text.length), text);
  const hasId3 = !isAt(MARK, file.size - FOOTER_SIZE) && isAt('TAG', file.size - ID3_SIZE);
  const end = file.size - (hasId3 ? ID3_SIZE : 0);
  const entries = hasId3 ? readId3(file.read(end, ID3_SIZE)) : [];
  const kinds = hasId3 ? ['ID3v1'] : [];
  const footerStart = end - FOOTER_SIZE;
  if (!isAt(MARK, footerStart)) return { start: end, kinds, tags: Object.fromEntries(entries) };

  const footer = new ByteReader(file.read(footerStart, FOOTER_SIZE), 'little', 12);
  const size = footer.unsigned(4, 'the tag');
  const count = footer.unsigned(4, 'the tag');
  const flags = footer.unsigned(4, 'the tag');
  if (size < FOOTER_SIZE || size > end)
    return { start: footerStart, kinds, tags: Object.fromEntries(entries), fault: DAMAGED_TAG };
  let fault: Problem | undefined;
  attempt(
    () => {
      for (const entry of readApeItems(file.read(end - size, size - FOOTER_SIZE), count)) entries.push(entry);
    },
    () => (fault = DAMAGED_TAG),
  );
  const hasHeader = flags >= HAS_HEADER && isAt(MARK, end - size - FOOTER_SIZE);
  return {
    start: end - size - (hasHeader ? FOOTER_SIZE : 0),
    kinds: ['APEv2', ...kinds],
    tags: Object.fromEntries(entries),
    fault,
  };
}

/** A loop and a root note have the same names here as in Ogg and FLAC files. */
export function samplerSettingsOf(tags: Tags, sound: Pick<Sound, 'length' | 'sampleRate'>): SamplerSettings {
  return readCommentSampler(new Map(Object.entries(tags).map(([name, value]) => [keyOf(name), value.trim()])), sound);
}

export const withoutLoopTags = (tags: Tags): Tags =>
  Object.fromEntries(Object.entries(tags).filter(([name]) => !keyOf(name).startsWith('LOOP')));

export function writeApeTag(tags: Tags): Uint8Array {
  const items = Object.entries(tags).map(([key, value]) => [key, new TextEncoder().encode(value)] as const);
  if (items.length === 0) return new Uint8Array(0);
  const size = items.reduce((sum, [key, value]) => sum + 9 + key.length + value.length, FOOTER_SIZE);
  const writer = new ByteWriter(new Uint8Array(FOOTER_SIZE + size), 'little');
  const frame = (flags: number): ByteWriter =>
    writer.text(MARK).unsigned(4, 2000).unsigned(4, size).unsigned(4, items.length).unsigned(4, flags).unsigned(8, 0);
  frame(HAS_HEADER + IS_HEADER);
  for (const [key, value] of items) writer.unsigned(4, value.length).unsigned(4, 0).text(`${key}\0`).put(value);
  return frame(HAS_HEADER).bytes;
}
