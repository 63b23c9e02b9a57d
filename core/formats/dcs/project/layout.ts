/** Lays tracks and streams out over as few chips as will hold them. */
import { atPlace, inFile, InputError, type Problem } from '../../../base/problems/problem';
import { counted, grouped, listed } from '../../../base/text/wording';
import { toPointer } from '../rom/catalog';
import { chainTrack, type StreamPart } from '../rom/chain';
import { trackPlace } from '../rom/contents';
import { boardOf, type Firmware } from '../rom/firmware';
import type { DirectoryEdits } from '../rom/patch-directory';
import { placeStreams, type Gap, type Placeable, type Slot } from '../rom/placement';
import { ENDLESS, instructionsOf, Op, type Track } from '../rom/program';
import { directoryEnd, LABEL_SIZE, type Directory } from '../rom/write-set';
import { describeSpan, type Span } from '../../../base/problems/source-file';
import { MAX_FRAMES } from '../stream/frame';
import { preambleSizeOf } from '../stream/header';
import type { BuiltStream } from './streams';
import type { BuildTarget } from './target';

/**
 * Once streams are cut, the room for programs is rounded up to a multiple of this, so a small edit does not move the
 * cuts.
 */
export const RESERVE_STEP = 4096;
/** A part of a cut stream is at first given this many bytes more than it takes in the uncut stream. */
export const CUT_MARGIN = 256;

export interface ChipLayout {
  readonly chipSizes: readonly number[];
  /** Each stream has one slot for each of its parts. */
  readonly slots: readonly (readonly Slot[])[];
  /** The tracks' stream operands are indexes into the flattened `slots`. */
  readonly tracks: readonly Track[];
  /** For a patch, this holds the edits other than streams, and the gaps that were left for streams. */
  readonly patch?: DirectoryEdits & { readonly gaps: readonly Gap[] };
}

export const MAKE_ROOM_ADVICE = "To make room, Shrink or Mute some of the game's tracks.";

/** What the user can do about streams that do not fit. */
type Advice = Pick<Problem, 'remedy' | 'option'>;

export interface LayoutPlanner {
  /** These streams, by their index, should be cut only if they must be. */
  readonly bestKeptWhole: ReadonlySet<number>;
  /** Returns undefined if the streams do not fit. */
  plan(streams: readonly BuiltStream[], cutMargin?: number): ChipLayout | undefined;
  /** Estimates how large the streams may be in all. */
  room(streams: readonly BuiltStream[]): number;
  /** Returns the error that explains why the streams do not fit. */
  doesNotFit(streams: readonly BuiltStream[], advice: Advice): InputError;
}

export const pointersOf = (slots: ChipLayout['slots'], firmware: Firmware): number[] =>
  slots.flat().map(({ chip, offset, keptAt }) => keptAt ?? toPointer(firmware, chip, offset));

export const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

const gapsOf = (chipSizes: readonly number[], u2Start: number): Gap[] =>
  chipSizes.map((end, chip) => ({ chip, offset: chip === 0 ? u2Start : LABEL_SIZE, end }));

export const roomIn = (gaps: readonly Gap[]): number => gaps.reduce((sum, { offset, end }) => sum + end - offset, 0);
export const totalSize = (streams: readonly BuiltStream[]): number =>
  streams.reduce((sum, { encoded }) => sum + encoded.size, 0);

/**
 * Finds the streams that should be cut only if they must be. The track that plays a stream also starts its later parts.
 * So they could interrupt another track's stream on a shared channel, or have to keep time with an unrelated loop.
 */
export function findStreamsBestKeptWhole(tracks: readonly Track[]): Set<number> {
  const plays = tracks.flatMap((track) => {
    const hasLoop = instructionsOf(track).some(({ opcode }) => opcode === Op.StartLoop);
    return instructionsOf(track)
      .filter(({ opcode }) => opcode === Op.Play)
      .map(({ operands: [channel, stream, repeats] }) => ({
        channel,
        stream: stream!,
        track,
        repeatsBesideLoop: hasLoop && repeats === ENDLESS,
      }));
  });
  const sharedChannels = new Set(
    plays.filter(({ channel, track }) => channel !== track.channel).map(({ channel }) => channel),
  );
  return new Set(
    plays
      .filter(({ channel, repeatsBesideLoop }) => repeatsBesideLoop || sharedChannels.has(channel))
      .map(({ stream }) => stream),
  );
}

/** Rewrites the tracks so that a stream with an intro is played as its intro, followed by its endless loop. */
export function withIntros(tracks: readonly Track[], built: readonly BuiltStream[]): Track[] {
  const intros = new Map(built.map(({ leadsInto }, index) => [leadsInto, index]));
  const partOf = (id: number): StreamPart => ({ id, frameCount: built[id]!.encoded.frameCount });
  return chainEach(tracks, (stream) =>
    intros.has(stream) ? [partOf(intros.get(stream)!), { ...partOf(stream), isEndless: true }] : [partOf(stream)],
  );
}

/** Rewrites the tracks so that each stream is played as the parts that its slots hold. */
export function chainAll(
  tracks: readonly Track[],
  streams: readonly Placeable[],
  slots: readonly (readonly Slot[])[],
): Track[] {
  let id = 0;
  const parts = slots.map((own, stream) =>
    own.map(({ firstFrame }, at) => ({
      id: id++,
      frameCount: (own[at + 1]?.firstFrame ?? streams[stream]!.frameCount) - firstFrame,
    })),
  );
  return chainEach(tracks, (stream) => parts[stream]!);
}

function chainEach(tracks: readonly Track[], partsOf: (stream: number) => readonly StreamPart[]): Track[] {
  return tracks.map((track) => {
    const chain = (): Track => atPlace(trackPlace(track.number), () => chainTrack(track, partsOf));
    return track.origin ? inFile(describeSpan(track.origin as Span), chain) : chain();
  });
}

export function toPlaceables(
  bestKeptWhole: ReadonlySet<number>,
  built: readonly BuiltStream[],
  gaps: readonly Gap[],
): Placeable[] {
  const largestGap = Math.max(...gaps.map((gap) => roomIn([gap])));
  return built.map(({ encoded: { size, frameCount, kind, marks } }, index) => {
    const mayCut = !bestKeptWhole.has(index) || size > largestGap || frameCount > MAX_FRAMES;
    return { size, frameCount, preambleSize: preambleSizeOf(kind), marks: mayCut ? marks : undefined };
  });
}

function planLayout(
  directory: Directory,
  bestKeptWhole: ReadonlySet<number>,
  built: readonly BuiltStream[],
  target: BuildTarget,
  cutMargin = CUT_MARGIN,
): ChipLayout | undefined {
  const { firmware } = target;
  const start = directoryEnd(directory, firmware);
  const streams = toPlaceables(bestKeptWhole, built, gapsOf(target.chipSizes, start));
  for (let count = target.requiredChips; count <= target.chipSizes.length; count++) {
    const chipSizes = target.chipSizes.slice(0, count);
    for (let reserved = start; reserved <= chipSizes[0]!;) {
      const slots = placeStreams(streams, gapsOf(chipSizes, reserved), boardOf(firmware).bankSize, cutMargin);
      if (!slots) break;
      const tracks = chainAll(directory.tracks, streams, slots);
      const needed = directoryEnd({ ...directory, tracks }, firmware);
      if (needed <= reserved) return { chipSizes, slots, tracks };
      reserved = roundUp(needed, RESERVE_STEP);
    }
  }
  return undefined;
}

function doesNotFit(
  directory: Directory,
  streams: readonly BuiltStream[],
  target: BuildTarget,
  advice: Advice,
): InputError {
  const start = directoryEnd(directory, target.firmware);
  if (start > target.chipSizes[0]!) {
    return new InputError({
      code: 'no-room',
      problem: `the tracks take ${grouped(start)} bytes, and must all lie in the first chip`,
      remedy: 'Use a 1M chip there, or shorter programs.',
    });
  }
  const needed = totalSize(streams);
  const room = roomIn(gapsOf(target.chipSizes, start));
  const largest = streams.toSorted((a, b) => b.encoded.size - a.encoded.size).slice(0, 3);
  const sizes = listed(
    largest.map(({ source, encoded }) => `${source.name} (${grouped(encoded.size)})`),
    'and',
  );
  const shortfall =
    needed > room
      ? `${grouped(needed - room)} too few`
      : 'but the gaps are too small for the streams that cannot be cut';
  const chips = counted(target.chipSizes.length, 'chip');
  return new InputError({
    code: 'no-room',
    problem: `the set does not fit: its streams take ${grouped(needed)} bytes, and there are ${grouped(room)} free in ${chips}, ${shortfall}`,
    remedy: `${advice.remedy} The largest: ${sizes}.`,
    option: advice.option,
  });
}

export function newSetPlanner(directory: Directory, target: BuildTarget): LayoutPlanner {
  const bestKeptWhole = findStreamsBestKeptWhole(directory.tracks);
  return {
    bestKeptWhole,
    plan: (streams, cutMargin) => planLayout(directory, bestKeptWhole, streams, target, cutMargin),
    room: () => roomIn(gapsOf(target.chipSizes, roundUp(directoryEnd(directory, target.firmware), RESERVE_STEP))),
    doesNotFit: (streams, advice) => doesNotFit(directory, streams, target, advice),
  };
}
