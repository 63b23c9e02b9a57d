/** Finds what one program plays: on which channel, for how long, and whether it repeats. */
import { sumOf } from '../../../base/sum';
import { ENDLESS, Op, type Track } from '../rom/program';
import { actionsThrough, isPlay, timelineOf, type EndlessLoop, type Timeline } from './timeline';

/** A loop whose streams leave no more than this many frames of it empty is meant to be seamless. */
const SEAM_FRAMES = 3;

/** A stretch of time in which one stream plays on one channel, over and over if it is longer than the stream. */
export interface Segment {
  readonly channel: number;
  readonly stream: number;
  readonly start: number;
  readonly end: number;
}

export interface TrackSound {
  readonly timeline: Timeline;
  /** If streams play on several channels, this is one that repeats, or else the track's own, or else the first. */
  readonly channel: number;
  /** The sound starts in this frame of the track, and has been heard once through at `end`. */
  readonly start: number;
  readonly end: number;
  /** If the sound never stops, it goes back from its end to this frame. */
  readonly loopStart?: number;
  /** The loop has a pause between its rounds, as an alarm has. */
  readonly hasPause: boolean;
  readonly segments: readonly Segment[];
}

/** Returns a stream's length in frames. */
export type LengthOf = (stream: number) => number;

function findSegments(track: Track, timeline: Timeline, lengthOf: LengthOf): Segment[] {
  const segments: Segment[] = [];
  const lastOnChannel = new Map<number, number>();
  for (const { frame, action } of actionsThrough(timeline, 2)) {
    const { opcode, operands } = action;
    if (opcode !== Op.Play && opcode !== Op.Stop && opcode !== Op.End) continue;
    const [channel = track.channel, stream = 0, repeats = 0] = operands;
    const last = lastOnChannel.get(channel);
    if (last !== undefined) segments[last] = { ...segments[last]!, end: Math.min(segments[last]!.end, frame) };
    if (opcode !== Op.Play) continue;
    const end = repeats === ENDLESS ? Infinity : frame + repeats * lengthOf(stream);
    lastOnChannel.set(channel, segments.push({ channel, stream, start: frame, end }) - 1);
  }
  return segments.filter(({ start, end }) => end > start);
}

/** A loop may begin by waiting for an intro to finish, and the intro is then no part of what repeats. */
function findLoopStart({ actions }: Timeline, loop: EndlessLoop): number {
  const plays = loop.actions.filter(isPlay);
  const before = actions.findLast(isPlay)?.action.operands[1];
  const followsIntro = before !== undefined && before !== plays.at(-1)!.action.operands[1];
  return loop.frame + (followsIntro ? plays[0]!.frame : 0);
}

/** Two stretches of time with the same pattern play the same streams. */
const patternOf = (segments: readonly Segment[], from: number, to: number): string =>
  segments
    .filter(({ start }) => start >= from && start < to)
    .map(({ channel, stream, start, end }) => [channel, stream, start - from, Math.min(end, to) - from].join())
    .join(' ');

/** Returns undefined for a track that plays no stream. */
export function soundOf(track: Track, lengthOf: LengthOf): TrackSound | undefined {
  const timeline = timelineOf(track);
  const { ending } = timeline;
  const all = findSegments(track, timeline, lengthOf);
  if (all.length === 0) return undefined;
  const ownOrFirst = (some: readonly Segment[]): Segment | undefined =>
    some.find(({ channel }) => channel === track.channel) ?? some[0];
  const looped =
    ending.kind === 'loop' && ending.actions.some(isPlay)
      ? ownOrFirst(all.filter(({ start }) => start >= ending.frame))
      : undefined;
  const endless = ownOrFirst(all.filter(({ end }) => end === Infinity));
  const { channel } = looped ?? endless ?? ownOrFirst(all)!;
  let end = all.reduce((latest, segment) => Math.max(latest, segment.end), 0);
  let loopStart: number | undefined;
  let hasPause = false;
  if (ending.kind === 'loop' && looped) {
    const from = findLoopStart(timeline, ending);
    loopStart = from;
    end = from + ending.period;
    const overlaps = all.map((segment) => Math.max(0, Math.min(end, segment.end) - Math.max(from, segment.start)));
    hasPause = sumOf(overlaps) < ending.period - SEAM_FRAMES;
    // A first round that is written out only for its cues is no intro.
    if (from >= ending.period && patternOf(all, from - ending.period, from) === patternOf(all, from, end)) {
      loopStart -= ending.period;
      end = from;
    }
  } else if (endless) {
    loopStart = endless.start;
    end = loopStart + lengthOf(endless.stream);
  }
  const segments = all.filter(({ start }) => start < end).map((each) => ({ ...each, end: Math.min(each.end, end) }));
  const start = Math.min(all[0]!.start, loopStart ?? Infinity);
  return { timeline, channel, start, end, loopStart, hasPause, segments };
}
