/** Reads MPEG audio, layers II and III, from a file that may be several files joined, with tags between them. */
import { joinBytes } from '../base/binary/join';
import { counted, grouped } from '../base/text/wording';
import { reusingDecoder } from './decoder-reuse';
import { checkPartCount, joinSounds } from './join-sounds';
import { sizeOfLeadingTags } from './leading-tags';
import { isSmallShare, mendedFault, type OnFinding } from './mending';
import { findFrameRun, frameAt, MAX_LEADING_JUNK, readInfoFrame, type FrameHeader, type InfoFrame } from './mp3-frames';
import { decodeWith, refuseDamaged } from './packed';
import { checkDecodedSize, planarSound } from './pcm-sound';
import type { Sound } from './sound';
import { withoutTrailingTags } from './trailing-tags';

/** Every decoder's output lags by this many samples. */
const DECODER_DELAY = 529;
/** A decoder may drop this many frames, which lean on frames that were cut from before them. */
const MAX_DROPPED_FRAMES = 6;
const HAS_NO_CRC = 1;

const decodeMp3 = reusingDecoder(() => import('@audio/decode-mp3'));

/** These are the frames that one encoder wrote in one go. */
interface Recording {
  readonly first: FrameHeader;
  readonly info: InfoFrame | undefined;
  readonly start: number;
  end: number;
  /** These hold the frames with sound. There are several only if the file is damaged. */
  readonly runs: Uint8Array[];
  frameCount: number;
}

/** These are recordings that can be decoded as one. */
interface Mp3Part {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly runs: readonly Uint8Array[];
  readonly frameLength: number;
  readonly frameCount: number;
  /** The sound starts this many samples into the decoder's output. */
  readonly skipped: number;
  readonly length: number;
}

const isAlike = (a: FrameHeader, b: FrameHeader): boolean =>
  a.sampleRate === b.sampleRate && a.layer === b.layer && a.channelCount === b.channelCount;

const infoFrameAt = (bytes: Uint8Array, at: number, frame: FrameHeader): InfoFrame | undefined =>
  readInfoFrame(bytes.subarray(at, at + frame.size), frame);

/** Stands in for a frame that is cut short. The decoder then still gives the end of the frame before it. */
function silentFrame(header: Uint8Array, size: number): Uint8Array {
  const frame = new Uint8Array(size);
  frame.set(header);
  frame[1]! |= HAS_NO_CRC;
  return frame;
}

/** Adds the frames that start at `start`, up to a gap or the start of another recording. */
function takeRun(bytes: Uint8Array, start: number, recording: Recording, onFinding?: OnFinding): void {
  let end = start;
  let frame = frameAt(bytes, end);
  while (frame && isAlike(frame, recording.first) && end + frame.size <= bytes.length) {
    if (infoFrameAt(bytes, end, frame)) break;
    end += frame.size;
    recording.frameCount++;
    frame = frameAt(bytes, end);
  }
  recording.runs.push(bytes.subarray(start, end));
  recording.end = end;
  if (!frame || !isAlike(frame, recording.first) || end + frame.size <= bytes.length) return;
  onFinding?.(mendedFault('truncated', 'it is cut short inside a frame', end));
  recording.runs.push(silentFrame(bytes.subarray(end, end + 4), frame.size));
  recording.frameCount++;
  recording.end = bytes.length;
}

/** Some encoders count the frame that holds the count, and some do not. */
const isCountRight = ({ info, frameCount }: Recording): boolean =>
  info?.frameCount === frameCount || info?.frameCount === frameCount + 1;

function checkCount(recording: Recording, onFinding?: OnFinding): void {
  const { info, frameCount, start, end } = recording;
  if (!info?.frameCount || isCountRight(recording)) return;
  const lost = info.frameCount - frameCount;
  const areAllBytesThere = info.byteCount > 0 && end - start >= info.byteCount;
  if (!areAllBytesThere && !isSmallShare(lost, info.frameCount))
    refuseDamaged('truncated', `it is cut short: it has ${frameCount} of its ${info.frameCount} frames`, end);
  const problem = `it should hold ${counted(info.frameCount, 'frame')}, but holds ${grouped(frameCount)}`;
  onFinding?.(mendedFault(lost > 0 ? 'truncated' : 'malformed', problem, start));
}

function findRecordings(file: Uint8Array, onFinding?: OnFinding): Recording[] {
  const bytes = withoutTrailingTags(file);
  const from = sizeOfLeadingTags(bytes);
  const recordings: Recording[] = [];
  let junkSize = 0;
  let next = findFrameRun(bytes, from, Math.min(bytes.length, from + MAX_LEADING_JUNK));
  for (let runCount = 1; next; runCount++) {
    const { start, tagStart } = next;
    checkPartCount(runCount, start);
    const opening = frameAt(bytes, start)!;
    const info = infoFrameAt(bytes, start, opening);
    const soundStart = info ? start + opening.size : start;
    // A program that adds an info frame afterwards may give it another channel mode than the sound has.
    const first = frameAt(bytes, soundStart)!;
    let recording = recordings.at(-1);
    if (recording) {
      const gap = withoutTrailingTags(bytes.subarray(recording.end, tagStart ?? start));
      const isNewFile = info !== undefined || tagStart !== undefined || isCountRight(recording);
      if (gap.length > 0 && !isNewFile) {
        const problem = 'it is damaged: its frames break off, and go on later';
        junkSize += gap.length;
        if (junkSize > 2 * first.size && !isSmallShare(junkSize, bytes.length))
          refuseDamaged('malformed', problem, recording.end);
        onFinding?.(mendedFault('malformed', problem, recording.end));
      }
      if (isNewFile || gap.length === 0 || !isAlike(first, recording.first)) recording = undefined;
    }
    if (!recording) {
      recording = { first, info, start, end: start, runs: [], frameCount: 0 };
      recordings.push(recording);
    }
    takeRun(bytes, soundStart, recording, onFinding);
    next = findFrameRun(bytes, recording.end);
  }
  for (const recording of recordings) checkCount(recording, onFinding);
  return recordings.filter(({ frameCount }) => frameCount > 0);
}

/** Players leave out the delay at the start of a file, and the padding only of a file that is one whole recording. */
function partOf(recordings: readonly Recording[]): Mp3Part {
  const { first, info } = recordings[0]!;
  const frameCount = recordings.reduce((sum, recording) => sum + recording.frameCount, 0);
  const decodedLength = frameCount * first.length;
  const skipped = info?.frameCount ? info.delay + DECODER_DELAY : 0;
  const isPaddingKnown = info && recordings.length === 1 && info.frameCount >= frameCount;
  const statedEnd = isPaddingKnown ? info.frameCount * first.length - info.padding + DECODER_DELAY : Infinity;
  return {
    sampleRate: first.sampleRate,
    channelCount: first.channelCount,
    runs: recordings.flatMap(({ runs }) => runs),
    frameLength: first.length,
    frameCount,
    skipped,
    length: Math.max(0, Math.min(decodedLength, statedEnd) - skipped),
  };
}

/** Checks every frame's header, and returns the parts of the file. There are several if its rate or channels change. */
export function scanMp3(bytes: Uint8Array, onFinding?: OnFinding): Mp3Part[] {
  const groups: Recording[][] = [];
  for (const recording of findRecordings(bytes, onFinding)) {
    const group = groups.at(-1);
    if (group && isAlike(group[0]!.first, recording.first)) group.push(recording);
    else groups.push([recording]);
  }
  const parts = groups.map(partOf).filter(({ length }) => length > 0);
  return parts.length > 0 ? parts : refuseDamaged('malformed', 'it holds no MP3 audio');
}

async function decodePart(part: Mp3Part): Promise<Sound> {
  const { runs, frameCount, frameLength, skipped, length, sampleRate, channelCount } = part;
  // The decoder sees no frame that states a delay, and so trims nothing by itself.
  const frames = runs.length === 1 ? runs[0]! : joinBytes(runs);
  const { channelData } = await decodeWith(decodeMp3, frames, (frameCount - MAX_DROPPED_FRAMES) * frameLength);
  const channels = channelData.slice(0, channelCount).map((decoded) => {
    const kept = decoded.subarray(skipped, skipped + length);
    if (kept.length === length) return kept;
    const padded = new Float32Array(length);
    padded.set(kept);
    return padded;
  });
  return planarSound(channels, { sampleRate, encoding: 'MPEG' });
}

/** If the encoder has recorded its delay and padding, they are left out. */
export async function readMp3(bytes: Uint8Array, onFinding?: OnFinding): Promise<Sound> {
  const parts = scanMp3(bytes, onFinding);
  const decodedLength = parts.reduce((sum, part) => sum + part.frameCount * part.frameLength, 0);
  checkDecodedSize(decodedLength, 2);
  return joinSounds(await Promise.all(parts.map(decodePart)), onFinding);
}
