/** Lays a patch out over the set that it changes, so that as few chips as possible have to be burnt again. */
import { sameBytes } from '../../../base/binary/equal';
import { InputError } from '../../../base/problems/problem';
import { grouped } from '../../../base/text/wording';
import type { NamedFile } from '../../../base/archives/zip';
import { fromPointer } from '../rom/catalog';
import { allStreams, allTracks } from '../rom/contents';
import { boardOf } from '../rom/firmware';
import { FreeSpace, type Extent } from '../rom/free-space';
import { DirectoryPatch, NoRoomInU2 } from '../rom/patch-directory';
import { placeStreams, type Gap, type Placeable, type Slot } from '../rom/placement';
import { mapStreams, streamsOf, trackSize, type Track } from '../rom/program';
import { BLANK, type Directory } from '../rom/write-set';
import { isFileStream } from '../script/scope';
import { MAX_PREAMBLE_SIZE } from '../stream/header';
import {
  chainAll,
  CUT_MARGIN,
  findStreamsBestKeptWhole,
  MAKE_ROOM_ADVICE,
  pointersOf,
  roomIn,
  toPlaceables,
  totalSize,
  type ChipLayout,
  type LayoutPlanner,
} from './layout';
import type { BuiltStream } from './streams';
import type { BuildTarget } from './target';

/** Returns each stream's address if the prototype already holds the same bytes, and otherwise undefined. */
function findKeptAddresses(
  { tracks }: Directory,
  built: readonly BuiltStream[],
  target: BuildTarget,
): (number | undefined)[] {
  const old = new Map(allStreams(target.base!).map(({ pointer, bytes }) => [pointer, bytes]));
  const oldTracks = new Map(allTracks(target.base!).map((track) => [track.number, streamsOf(track)]));
  // A set may hold the same sound twice. The copy that the same track played before is then preferred.
  const formerAddresses = new Map(
    tracks.flatMap((track) =>
      streamsOf(track).map((stream, at) => [stream, oldTracks.get(track.number)?.[at]] as const),
    ),
  );
  return built.map(({ source, encoded: { parts } }, index) => {
    if (!isFileStream(source)) return source.pointer;
    const matches = (pointer?: number): boolean => pointer !== undefined && sameBytes(old.get(pointer)!, parts[0]!);
    return parts.length === 1 ? [source.replaces, formerAddresses.get(index), ...old.keys()].find(matches) : undefined;
  });
}

/**
 * Lists the sets of gaps in which to try placing streams, best first. U2 is in every set, since it holds the checksums
 * and so always changes. Sets with fewer other chips come first, and among those, the ones with more room left by
 * replaced streams. That room is tried before blank space, because a later patch could not find it again.
 */
function listGapChoices(gaps: readonly Gap[], images: readonly NamedFile[]): Gap[][] {
  const choices = Array.from({ length: 2 ** (images.length - 1) }, (_, others) => {
    // Bit n of this mask stands for chip n, and U2's bit is always set.
    const chipMask = others * 2 + 1;
    const chosen = gaps.filter(({ chip }) => (chipMask >> chip) & 1);
    const vacated = chosen.filter(({ chip, offset }) => (images[chip]!.bytes[offset] ?? BLANK) !== BLANK);
    const count = images.filter((_image, chip) => (chipMask >> chip) & 1).length;
    return { chosen, count, vacated };
  });
  return choices
    .sort((a, b) => a.count - b.count || roomIn(b.vacated) - roomIn(a.vacated))
    .flatMap(({ vacated, chosen }) => [vacated, chosen]);
}

/** Tries the streams whole in the existing chips, then cut into parts, and then both again with each further chip. */
function placeNewStreams(
  streams: readonly Placeable[],
  gaps: readonly Gap[],
  { firmware, prototype, chipSizes }: BuildTarget,
  cutMargin: number,
): Slot[][] | undefined {
  const whole = streams.map((stream) => ({ ...stream, marks: undefined }));
  const needed = streams.reduce((sum, { size }) => sum + size, 0);
  const { length } = prototype!.chips;
  const choices = listGapChoices(gaps, prototype!.chipFiles);
  for (let count = length; count <= chipSizes.length; count++) {
    const added = gaps.filter(({ chip }) => chip >= length && chip < count);
    const largeEnough = choices.map((own) => [...own, ...added]).filter((chosen) => roomIn(chosen) >= needed);
    for (const placeables of [whole, streams]) {
      for (const chosen of largeEnough) {
        const slots = placeStreams(placeables, chosen, boardOf(firmware).bankSize, cutMargin);
        if (slots) return slots;
      }
    }
  }
  return undefined;
}

/** Returns the addresses of the neighbouring streams in U2 that free `size` bytes while moving the fewest bytes. */
function chooseStreamsToMove(extents: readonly Extent[], size: number): number[] {
  let best: { pointers: number[]; moved: number } | undefined;
  for (let first = 0; first < extents.length; first++) {
    let last = first;
    let moved = extents[first]!.size;
    // Streams still count as neighbours with padding of up to a preamble's size between them.
    const isNext = (): boolean =>
      (extents[last + 1]?.pointer ?? Infinity) - extents[last]!.pointer - extents[last]!.size <= MAX_PREAMBLE_SIZE;
    while (moved < size && isNext()) moved += extents[++last]!.size;
    if (moved >= size && moved < (best?.moved ?? Infinity))
      best = { moved, pointers: extents.slice(first, last + 1).map(({ pointer }) => pointer) };
  }
  if (best) return best.pointers;
  throw new InputError({
    code: 'no-room',
    problem: `the first chip has no ${grouped(size)} free bytes in one piece for the new tracks, tables or index`,
    remedy: 'Use lower track numbers, or repack the set, for example with a Repack statement.',
    option: 'repack',
  });
}

interface ReservedRoom {
  readonly keptAddresses: readonly (number | undefined)[];
  readonly makeEdits: ReturnType<DirectoryPatch['reserve']>;
  /** These gaps are left for streams. */
  readonly gaps: readonly Gap[];
}

/**
 * Takes room for programs the size of `sizingTracks`. They must lie in U2, so if that is full, streams are moved out of
 * it.
 */
function reserveRoom(
  directory: Directory,
  sizingTracks: readonly Track[],
  built: readonly BuiltStream[],
  target: BuildTarget,
): ReservedRoom {
  const prototype = target.prototype!;
  const base = target.base!;
  const extents = allStreams(base).map(({ pointer, bytes }) => ({ pointer, size: bytes.length }));
  // Where a broken stream ends is a guess, so it never moves, and its room is not reused.
  const broken = new Set(base.brokenStreams.map(({ pointer }) => pointer));
  for (let keptAddresses = findKeptAddresses(directory, built, target); ;) {
    const patch = new DirectoryPatch(prototype, base, directory, (stream) => keptAddresses[stream]);
    const pinned = new Set([...keptAddresses, ...broken]);
    const kept = extents.filter(({ pointer }) => pinned.has(pointer));
    const released = extents.filter(({ pointer }) => !pinned.has(pointer));
    const free = new FreeSpace(prototype, target.chipSizes, [...patch.released, ...released], [...patch.kept, ...kept]);
    try {
      return { keptAddresses, makeEdits: patch.reserve(sizingTracks, free), gaps: free.gaps };
    } catch (error) {
      if (!(error instanceof NoRoomInU2)) throw error;
      const toMove = chooseStreamsToMove(
        kept.filter(({ pointer }) => pointer < prototype.u2.length && !broken.has(pointer)),
        error.size,
      );
      keptAddresses = keptAddresses.map((pointer) => (toMove.includes(pointer!) ? undefined : pointer));
    }
  }
}

function planPatch(
  directory: Directory,
  bestKeptWhole: ReadonlySet<number>,
  built: readonly BuiltStream[],
  target: BuildTarget,
  cutMargin: number,
): ChipLayout | undefined {
  const { firmware } = target;
  // Cutting a stream lengthens the programs that play it, and so leaves less room for streams.
  for (let sizingTracks = directory.tracks; ;) {
    const { keptAddresses, makeEdits, gaps } = reserveRoom(directory, sizingTracks, built, target);
    const streams = toPlaceables(bestKeptWhole, built, gaps);
    const placed = placeNewStreams(
      streams.filter((_, index) => keptAddresses[index] === undefined),
      gaps,
      target,
      cutMargin,
    );
    if (!placed) return undefined;
    const count = Math.max(target.requiredChips, ...placed.flat().map(({ chip }) => chip + 1));
    const slots = keptAddresses.map((pointer, index): Slot[] => {
      if (pointer === undefined) return placed.shift()!;
      const { chip, offset } = fromPointer(firmware, pointer);
      return [{ chip, offset, end: offset + streams[index]!.size, firstFrame: 0, keptAt: pointer }];
    });
    const tracks = chainAll(directory.tracks, streams, slots);
    const pointers = pointersOf(slots, firmware);
    const edits = makeEdits(tracks.map((track) => mapStreams(track, (stream) => pointers[stream]!)));
    if (edits) return { chipSizes: target.chipSizes.slice(0, count), slots, tracks, patch: { ...edits, gaps } };
    sizingTracks = sizingTracks.map((track, at) =>
      trackSize(tracks[at]!, firmware) > trackSize(track, firmware) ? tracks[at]! : track,
    );
  }
}

export function patchPlanner(directory: Directory, target: BuildTarget): LayoutPlanner {
  const measure = (built: readonly BuiltStream[]): { free: number; kept: number } => {
    const { keptAddresses, gaps } = reserveRoom(directory, directory.tracks, built, target);
    return { free: roomIn(gaps), kept: totalSize(built.filter((_, index) => keptAddresses[index] !== undefined)) };
  };
  const bestKeptWhole = findStreamsBestKeptWhole(directory.tracks);
  return {
    bestKeptWhole,
    plan: (built, cutMargin = CUT_MARGIN) => planPatch(directory, bestKeptWhole, built, target, cutMargin),
    room(built) {
      const { free, kept } = measure(built);
      return free + kept;
    },
    doesNotFit(built, { remedy }) {
      const { free, kept } = measure(built);
      return new InputError({
        code: 'no-room',
        problem: `the patch does not fit: its streams take ${grouped(totalSize(built) - kept)} bytes, and the gaps in the set hold ${grouped(free)}`,
        remedy: `${remedy} Repacking the set would join the gaps. ${MAKE_ROOM_ADVICE}`,
        option: 'repack',
      });
    },
  };
}
