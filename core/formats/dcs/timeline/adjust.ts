/** Turns a drag or a nudge of an item into a change of the script. */
import type { Timeline, TimelineItem } from './items';
import { changeLevel, setFade } from './level-edits';
import type { LiveScript } from './live-script';
import { placeOf, type Change } from './step-place';
import { traceTracks } from './trace';
import { moveStep } from './wait-edits';

/** A timeline with what it was made from. */
export interface TracedTracks {
  readonly script: LiveScript;
  /** The last is the track that is shown, and any before it is its companion. */
  readonly numbers: readonly number[];
  readonly timeline: Timeline;
}

/** The time of a wait is that of its end. */
export type Aspect = 'time' | 'fade' | 'level';

export const trace = (script: LiveScript, numbers: readonly number[]): TracedTracks => ({
  script,
  numbers,
  timeline: traceTracks(script, numbers),
});

export const findItem = ({ timeline }: TracedTracks, id: string | undefined): TimelineItem | undefined =>
  timeline.items.find((item) => item.id === id);

/** Returns the frame that changes when this aspect of the item does. */
export const frameOf = (item: TimelineItem, aspect: Aspect): number =>
  aspect === 'fade' || item.kind === 'wait' ? item.end : item.start;

/** Says why an item cannot be adjusted, if it cannot. */
export function refusalOf(script: LiveScript, item: TimelineItem): string | undefined {
  if (!script.trackStatements.has(item.track)) return "This is the game's own track, which the script does not write.";
  if (item.kind === 'wait' && item.isForever) return 'This wait has no end to move.';
  return placeOf(script, item) ? undefined : 'This has no step of its own. Move the step that starts it.';
}

/** `amount` is in frames, or in steps of level. The item must have no refusal. */
export function adjust(script: LiveScript, item: TimelineItem, aspect: Aspect, amount: number): Change {
  const place = placeOf(script, item)!;
  if (amount === 0) return { edits: [] };
  if (aspect === 'level') return changeLevel(script, place, amount);
  if (aspect === 'fade') return setFade(script, place, item.end - item.start + amount);
  const shortest = item.kind === 'wait' ? -script.framesOfWait(item.origin!) : -Infinity;
  return moveStep(script, place, Math.max(amount, shortest));
}

export const preview = ({ script, numbers }: TracedTracks, { edits }: Change): TracedTracks =>
  trace(script.withEdits(edits), numbers);

/** Returns an item as it is after a change. A wait may be gone, and its id then belongs to the next one. */
export function followItem(item: TimelineItem, before: TracedTracks, after: TracedTracks): TimelineItem | undefined {
  const countWaits = ({ timeline }: TracedTracks): number =>
    timeline.items.filter(({ kind }) => kind === 'wait').length;
  return item.kind === 'wait' && countWaits(after) < countWaits(before) ? undefined : findItem(after, item.id);
}

export interface Leverage {
  /** The item moves this many frames for each that is added. In a loop's third round, that is up to 3. */
  readonly ratio: number;
  /** These are the starts and ends of the items that stay where they are, which a drag snaps to. */
  readonly fixedFrames: readonly number[];
}

/** Finds out how the timeline answers to a change, by trying one of a single frame. */
export function measureLeverage(traced: TracedTracks, item: TimelineItem, aspect: Aspect): Leverage {
  const { items } = preview(traced, adjust(traced.script, item, aspect, 1)).timeline;
  const moved = new Map(items.map((each) => [each.id, each]));
  const fixedFrames = traced.timeline.items.flatMap(({ id, start, end }) => [
    ...(moved.get(id)?.start === start ? [start] : []),
    ...(moved.get(id)?.end === end ? [end] : []),
  ]);
  const ratio = frameOf(moved.get(item.id) ?? item, aspect) - frameOf(item, aspect);
  return { ratio: Math.max(1, ratio), fixedFrames: [...new Set(fixedFrames)] };
}
