/** Reads all that can be known about a file without decoding its audio, and holds only one block at a time. */
import { sizeOfLeadingTags } from '../../audio/leading-tags';
import type { SoundProperties } from '../../audio/sound';
import type { Tags } from '../../audio/tags';
import { joinBytes } from '../../base/binary/join';
import { hasText, littleEndian } from '../../base/binary/reader';
import type { RangedFile } from '../../base/files/ranged';
import type { Problem } from '../../base/problems/problem';
import { counted, grouped } from '../../base/text/wording';
import { checkChecksum, checkHeader, findBlock, readBlock, readHeader, refuse, startsBlock } from './blocks';
import { FlagShift, Flag, HEADER_SIZE, SubBlockId, RATES, type Block } from './blocks';
import { readTrailer, samplerSettingsOf } from './tags';
import { samplerSettingsIn } from './wav-wrapper';

const LONG_CHANNEL_FORM = 6;
const ID3_HEADER_SIZE = 10;
/** A block is looked for this far beyond the tags before it, or beyond the block before it. */
const MAX_GAP = 1 << 16;
/** A file may lack this share of its sound, or of its bytes, and still be read. */
const MAX_LOST_SHARE = 0.01;
/** However small it is, a file may lack this many bytes. */
const FEW_BYTES = 64;
const MEND = 'Convert it to a new .wv, or copy or download it again.';

/** This says where a block lies. Its size is what the file holds of it. */
export interface BlockPlace extends Pick<Block, 'version' | 'index' | 'frames' | 'flags'> {
  readonly offset: number;
  readonly size: number;
}

export interface WavPackSurvey extends SoundProperties {
  readonly blocks: readonly BlockPlace[];
  /** A group is the blocks of one stretch of time, which together hold all the channels. */
  readonly groups: readonly (readonly BlockPlace[])[];
  /** This is the first block that has audio. */
  readonly first: Block;
  readonly subBlockIds: readonly number[];
  readonly length: number;
  readonly flags: number;
  readonly bits: number;
  readonly sampleSize: number;
  /** This is the MD5 of the audio, unless the file has lost some of that. */
  readonly digest?: Uint8Array;
  readonly tags: Tags;
  readonly kinds: readonly string[];
  /** These faults do not keep the file from being read. */
  readonly faults: readonly Problem[];
}

/** Returns the offset of the first block, behind any tags and junk, or -1. */
export function findFirstBlock(file: RangedFile): number {
  let start = 0;
  for (let size; (size = sizeOfLeadingTags(file.read(start, ID3_HEADER_SIZE))) > 0;) start += size;
  const bytes = file.read(start, MAX_GAP);
  if (startsBlock(bytes)) return start;
  // An archive or another kind of sound file may hold a WavPack file without being one.
  if (['PK', 'RIFF', 'V32-'].some((mark) => hasText(bytes, mark))) return -1;
  const found = findBlock(bytes);
  return found >= 0 && readHeader(bytes.subarray(found)).index === 0 ? start + found : -1;
}

/** Gives each block up to `end`, where the tags start, after checking its structure. */
function* scanBlocks(
  file: RangedFile,
  end: number,
  faults: Problem[],
  willDecode: boolean,
): Generator<[Block, BlockPlace]> {
  const read = (offset: number, size: number): Uint8Array => file.read(offset, Math.min(size, end - offset));
  let offset = findFirstBlock(file);
  if (offset < 0) refuse('wrong-format', 'this is not a WavPack file', 0);
  while (offset < end) {
    const start = read(offset, HEADER_SIZE);
    if (!startsBlock(start)) {
      // Other data may lie between and after the blocks. If it has replaced some, the count of frames will show that.
      const gap = findBlock(read(offset, MAX_GAP));
      if (gap < 0) return;
      offset += gap;
      continue;
    }
    const place = `byte ${offset}`;
    if (start.length < HEADER_SIZE) {
      faults.push({ code: 'truncated', place, problem: "it ends inside a block's header", remedy: MEND });
      return;
    }
    const header = readHeader(start);
    checkHeader(header, offset);
    const missing = offset + header.size - end;
    if (missing > 0) {
      const problem = `its last block is ${counted(missing, 'byte')} short`;
      const isMuch = header.frames > 0 && missing > Math.max(FEW_BYTES, end * MAX_LOST_SHARE);
      if (isMuch) refuse('truncated', `it is cut short or damaged: ${problem}`, offset);
      faults.push({ code: 'truncated', place, problem, remedy: MEND });
    }
    const bytes = read(offset, header.size);
    const block = readBlock(bytes, offset);
    if (!willDecode || block.frames === 0) checkChecksum(block, bytes, offset);
    const { version, index, frames, flags } = block;
    yield [block, { offset, size: bytes.length, version, index, frames, flags }];
    offset += header.size;
  }
}

const channelsIn = (group: readonly BlockPlace[]): number =>
  group.reduce((sum, { flags }) => sum + (flags & Flag.Mono ? 1 : 2), 0);

/** Says whether a block goes on with the group of the block before it, or starts the group that comes next. */
function follows(before: BlockPlace | undefined, block: BlockPlace): boolean {
  const isFirst = Boolean(block.flags & Flag.First);
  if (!before) return isFirst;
  if (before.flags & Flag.Last) return isFirst && block.index === before.index + before.frames;
  return !isFirst && block.index === before.index && block.frames === before.frames;
}

function groupBlocks(blocks: readonly BlockPlace[]): BlockPlace[][] {
  const groups: BlockPlace[][] = [];
  for (const block of blocks.filter(({ frames }) => frames > 0)) {
    const before = groups.at(-1)?.at(-1);
    if (!follows(before, block)) refuse('malformed', 'it is damaged: a block is missing before this one', block.offset);
    if (block.flags & Flag.First) groups.push([]);
    groups.at(-1)!.push(block);
  }
  const odd = groups.find(
    (group) => channelsIn(group) !== channelsIn(groups[0]!) || !(group.at(-1)!.flags & Flag.Last),
  );
  if (odd) refuse('truncated', 'it is cut short or damaged: some channels are missing here', odd[0]!.offset);
  return groups;
}

/** Compares the frames that are there with those that the file states. `isClosed` says that its closing MD5 is there. */
function checkLength({ index, total }: Block, length: number, isClosed: boolean, offset: number): Problem[] {
  if (index !== 0 || !total || total === length) return [];
  if (!isClosed && total - length > total * MAX_LOST_SHARE)
    refuse('truncated', `it is cut short or damaged: it has ${length} of its ${total} samples`, offset);
  const problem = `it says that it has ${counted(total, 'sample')}, but has ${grouped(length)}`;
  return [{ code: length < total ? 'truncated' : 'malformed', problem, remedy: MEND }];
}

/** With `willDecode`, the checksums of the audio blocks are left to the jobs that decode them, which can share the work. */
export function surveyFile(file: RangedFile, { willDecode = false } = {}): WavPackSurvey {
  const { start: end, tags, kinds, fault } = readTrailer(file);
  const faults = fault ? [fault] : [];
  const blocks: BlockPlace[] = [];
  const subBlockIds = new Set<number>();
  const headers: Uint8Array[] = [];
  const trailers: Uint8Array[] = [];
  let first: Block | undefined;
  let digest: Uint8Array | undefined;
  for (const [block, place] of scanBlocks(file, end, faults, willDecode)) {
    blocks.push(place);
    if (block.frames > 0) first ??= block;
    for (const [id, data] of block.parts) {
      subBlockIds.add(id);
      if (id === SubBlockId.RiffHeader) headers.push(data);
      else if (id === SubBlockId.RiffTrailer) trailers.push(data);
      else if (id === SubBlockId.Md5) digest = data;
    }
    if (block.isCut && block.frames > 0) digest = undefined;
  }
  const groups = groupBlocks(blocks);
  if (!first && faults.some(({ code }) => code === 'truncated')) refuse('truncated', 'it ends before its audio starts');
  if (!first) refuse('empty', 'it holds no audio');
  const { flags, parts } = first;
  const frames = groups.reduce((sum, [block]) => sum + block!.frames, 0);
  faults.push(...checkLength(first, frames, digest !== undefined, blocks.at(-1)!.offset));
  const channels = parts.get(SubBlockId.Channels);
  const channelCount = channelsIn(groups[0]!);
  const rate = parts.get(SubBlockId.Rate);
  const sampleRate = RATES[(flags >> FlagShift.Rate) & 15] ?? (rate ? littleEndian(rate) : 44100);
  const sampleSize = (flags & 3) + 1;
  const bits = 8 * sampleSize - (flags & Flag.Float ? 0 : (flags >> FlagShift.Shift) & 31);
  // A DSD frame is a byte of eight samples, and the DSD sub-block holds a further factor of the rate.
  const perFrame = flags & Flag.Dsd ? 8 : 1;
  const wrapper = { header: joinBytes(headers), trailer: joinBytes(trailers) };
  const stored = samplerSettingsIn(wrapper, frames * channelCount * sampleSize);
  const tagged = samplerSettingsOf(tags, { length: frames, sampleRate });
  return {
    blocks,
    groups,
    first,
    subBlockIds: [...subBlockIds].sort((a, b) => a - b),
    flags,
    bits,
    sampleSize,
    length: frames * perFrame,
    sampleRate: sampleRate * perFrame * 2 ** (parts.get(SubBlockId.Dsd)?.[0] ?? 0),
    channelCount,
    speakerMask: channels && littleEndian(channels.subarray(channels.length >= LONG_CHANNEL_FORM ? 3 : 1)),
    encoding: flags & Flag.Dsd ? '1-bit DSD' : `${bits}-bit ${flags & Flag.Float ? 'float' : 'integer'}`,
    loop: stored.loop ?? tagged.loop,
    rootNote: stored.rootNote ?? tagged.rootNote,
    digest,
    tags,
    kinds,
    faults,
  };
}
