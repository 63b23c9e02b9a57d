/** Reads Vorbis, Opus and FLAC from an Ogg file. Streams that follow one another, as in a chained file, are joined. */
import { joinBytes } from '../base/binary/join';
import { ByteReader, hasText } from '../base/binary/reader';
import { InputError, tryOrUndefined } from '../base/problems/problem';
import { reusingDecoder } from './decoder-reuse';
import { readFlac, readFlacHeader } from './flac';
import { checkPartCount, joinSounds } from './join-sounds';
import { sizeOfLeadingTags } from './leading-tags';
import { areFewBytes, mendedFault, type OnFinding } from './mending';
import { findPage, FIRST_PAGE, firstPacketOf, LAST_PAGE, readPage, rewritePage, type Page } from './ogg-pages';
import { decodeWith, refuseDamaged, refuseUndecodable, type Decode } from './packed';
import { checkDecodedSize, checkSoundProperties, planarSound } from './pcm-sound';
import type { SoundProperties, Sound } from './sound';
import { withoutTrailingTags } from './trailing-tags';
import { readComments, readCommentSampler } from './vorbis-comments';

const OPUS_RATE = 48000;
const FLAC_MARK = '\x7fFLAC';
const SKELETON_MARK = 'fishead';
const FIRST_PACKET_OFFSET = 28;
/** In the first packet of FLAC, this many bytes come before the start of an ordinary FLAC file. */
const FLAC_PREFIX_SIZE = 9;
/** The packet with the tags starts with one of these. */
const COMMENT_MARKS = { Vorbis: '\x03vorbis', Opus: 'OpusTags' };

const decodeVorbis = reusingDecoder(() => import('@audio/decode-vorbis'));
/** This package keeps one instance by itself. */
const decodeOpus: Decode = async (bytes) =>
  (await import('@audio/decode-opus')).default(bytes).catch(refuseUndecodable);

export const isOgg = (bytes: Uint8Array): boolean => hasText(bytes, 'OggS');

interface CodecHeader extends SoundProperties {
  readonly encoding: 'Vorbis' | 'Opus' | 'FLAC';
  /** The positions count this many samples that come before the sound. */
  readonly skipped: number;
}

interface OggStream {
  readonly header: CodecHeader;
  readonly pages: Page[];
}

interface OggPart extends OggStream {
  readonly sampleRate: number;
  readonly length: number;
}

function refuseContents(problem: string): never {
  throw new InputError({
    code: 'unsupported',
    problem,
    remedy: 'Export the sound alone, as WAV, FLAC, Vorbis or Opus.',
  });
}

function readCodecHeader(packet: Uint8Array): CodecHeader {
  const field = (offset: number, size: number): number =>
    new ByteReader(packet, 'little', offset).unsigned(size, 'the first page');
  if (hasText(packet, '\x01vorbis'))
    return { encoding: 'Vorbis', channelCount: field(11, 1), sampleRate: field(12, 4), skipped: 0 };
  if (hasText(packet, 'OpusHead'))
    return { encoding: 'Opus', channelCount: field(9, 1), sampleRate: OPUS_RATE, skipped: field(10, 2) };
  if (!hasText(packet, FLAC_MARK)) refuseContents('it holds a stream that is not Vorbis, Opus or FLAC audio');
  const { channelCount, sampleRate } = readFlacHeader(packet.subarray(FLAC_PREFIX_SIZE));
  return { encoding: 'FLAC', channelCount, sampleRate, skipped: 0 };
}

const hasEnded = ({ pages }: OggStream): boolean => (pages.at(-1)!.flags & LAST_PAGE) !== 0;

/** Ogg states no length in advance. Only if the cut page is marked as the last can the loss be known to be small. */
function checkCutPage(page: Page, fileSize: number, onFinding?: OnFinding): void {
  if (!(page.flags & LAST_PAGE) || !areFewBytes(page.missingSize, fileSize))
    refuseDamaged('truncated', 'it is cut short inside a page', page.offset);
  onFinding?.(mendedFault('truncated', 'it is cut short inside its last page', page.offset));
}

function findStreams(file: Uint8Array, onFinding?: OnFinding): OggStream[] {
  const bytes = withoutTrailingTags(file);
  const streams: OggStream[] = [];
  const skeletons = new Set<number>();
  for (let at = sizeOfLeadingTags(bytes); at >= 0 && at < bytes.length;) {
    const current = streams.at(-1);
    const isBetweenStreams = current !== undefined && hasEnded(current);
    if (!hasText(bytes, 'OggS', at)) {
      const next = findPage(bytes, at);
      if (!isBetweenStreams && (next >= 0 || !areFewBytes(bytes.length - at, bytes.length)))
        refuseDamaged('malformed', 'it is damaged: no page starts here', at);
      at = next;
      continue;
    }
    const page = readPage(bytes, at);
    if (!page && isBetweenStreams) break;
    if (!page) refuseDamaged('truncated', 'it is cut short inside a page', at);
    at += page.bytes.length;
    if (page.flags & FIRST_PAGE || !current) {
      if (page.missingSize > 0) refuseDamaged('truncated', 'it is cut short inside a page', page.offset);
      // A skeleton stream only describes the others.
      if (hasText(page.data, SKELETON_MARK)) skeletons.add(page.stream);
      else if (!skeletons.has(page.stream) || page.flags & FIRST_PAGE) {
        const header = readCodecHeader(page.data);
        checkSoundProperties(header);
        if (current?.pages.length === 1) refuseContents('it holds several streams that play at once');
        skeletons.delete(page.stream);
        checkPartCount(streams.push({ header, pages: [page] }), page.offset);
      }
    } else if (!skeletons.has(page.stream)) {
      const previous = current.pages.at(-1)!;
      if (page.stream !== previous.stream) refuseContents('it holds several streams that play at once');
      // Stray pages after the end are passed over. Pages that go on in order are sound, in spite of an early mark.
      if (isBetweenStreams && page.number !== previous.number + 1) continue;
      if (page.number !== previous.number + 1)
        refuseDamaged('malformed', 'it is damaged: a page is missing', page.offset);
      if (page.missingSize > 0) checkCutPage(page, bytes.length, onFinding);
      current.pages.push(page);
    }
  }
  return streams;
}

/** Checks every page, and returns the streams of audio with the lengths that they state. */
export function scanOgg(bytes: Uint8Array, onFinding?: OnFinding): OggPart[] {
  const parts = findStreams(bytes, onFinding).map((stream): OggPart => {
    const { header, pages } = stream;
    const last = pages.at(-1)!;
    if (!hasEnded(stream)) {
      const problem = 'its last page is not marked as the last, so it may be cut short';
      onFinding?.(mendedFault('truncated', problem, last.offset + last.bytes.length));
    }
    const position = pages.findLast((page) => page.position)?.position ?? 0;
    return { ...stream, sampleRate: header.sampleRate, length: position - header.skipped };
  });
  const withSound = parts.filter(({ length }) => length > 0);
  return withSound.length > 0 ? withSound : refuseDamaged('malformed', 'no audio can be decoded from it');
}

/** Returns a stream as a file of its own, with only its last page marked as the last. */
function fileOf(pages: readonly Page[]): Uint8Array {
  return joinBytes(
    pages.map((page, index) => {
      const flags = index === pages.length - 1 ? page.flags | LAST_PAGE : page.flags & ~LAST_PAGE;
      return flags === page.flags && page.missingSize === 0 ? page.bytes : rewritePage(page, flags);
    }),
  );
}

const flacFileOf = (pages: readonly Page[]): Uint8Array =>
  joinBytes(pages.map(({ data }) => data)).subarray(FLAC_PREFIX_SIZE);

/** The library that reads tags needs FLAC as an ordinary file, and any other stream without its skeleton. */
export function taggedFileOf(bytes: Uint8Array): Uint8Array {
  const isUnusual =
    hasText(bytes, FLAC_MARK, FIRST_PACKET_OFFSET) || hasText(bytes, SKELETON_MARK, FIRST_PACKET_OFFSET);
  const part = isUnusual ? tryOrUndefined(() => scanOgg(bytes)[0]) : undefined;
  if (!part) return bytes;
  return part.header.encoding === 'FLAC' ? flacFileOf(part.pages) : fileOf(part.pages);
}

async function decodePart({ header, pages, length }: OggPart, onFinding?: OnFinding): Promise<Sound> {
  const { encoding, sampleRate } = header;
  if (encoding === 'FLAC') return readFlac(flacFileOf(pages), onFinding);
  // No least length is demanded. Every page has been checked, and a stream that was cut from a longer one states more
  // samples than it holds.
  const { channelData } = await decodeWith(encoding === 'Opus' ? decodeOpus : decodeVorbis, fileOf(pages), 0);
  // The decoders have put the channels in WAV's order.
  const sound = planarSound(
    channelData.map((samples) => samples.subarray(0, length)),
    { sampleRate, encoding },
  );
  const comments = readComments(firstPacketOf(pages.slice(1)).subarray(COMMENT_MARKS[encoding].length));
  return { ...sound, ...readCommentSampler(comments, sound, onFinding) };
}

export async function readOgg(bytes: Uint8Array, onFinding?: OnFinding): Promise<Sound> {
  const parts = scanOgg(bytes, onFinding);
  const statedCount = parts.reduce((sum, { length, header }) => sum + length * header.channelCount, 0);
  checkDecodedSize(statedCount, 1);
  const sounds: Sound[] = [];
  let decodedCount = 0;
  for (const part of parts) {
    const sound = await decodePart(part, onFinding);
    decodedCount += sound.length * sound.channelCount;
    checkDecodedSize(decodedCount, 1);
    sounds.push(sound);
  }
  return joinSounds(sounds, onFinding);
}
