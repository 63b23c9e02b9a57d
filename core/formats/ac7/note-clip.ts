/** Copies notes, and pastes them at another time or into another track. */
import type { TrackEvent, TrackNote } from './events';
import { isLaneEvent } from './lanes';
import { addNotes, highestOf, lowestOf, type Passage } from './passage';
import { isInRange, nearestStep, type TickRange, type TimeGrid } from './time-grid';

/** The ticks of a clip count from its start. */
export interface NoteClip {
  readonly notes: readonly TrackNote[];
  readonly events: readonly TrackEvent[];
  /** A second copy would start this many ticks after the first. */
  readonly span: number;
}

/** Returns the time that notes take up, in whole steps, beats or bars, so that copies of them follow in time. */
export function rangeOfNotes(notes: readonly TrackNote[], grid: TimeGrid): TickRange {
  const start = nearestStep(lowestOf(notes.map(({ tick }) => tick)), grid);
  const endOf = ({ tick, length }: TrackNote): number =>
    Math.max(nearestStep(tick + length, grid), nearestStep(tick, grid) + 1);
  const extent = highestOf(notes.map(endOf)) - start;
  const unit = [grid.bar, grid.beat].find((each) => extent > each / 2) ?? grid.step;
  return { start, end: start + Math.ceil(extent / unit) * unit };
}

/** Copies the selected notes. With `takesLanes`, the range's bends and controllers come too. */
export function copyNotes(passage: Passage, range: TickRange, takesLanes: boolean): NoteClip {
  const events = passage.events.filter((event) => takesLanes && isLaneEvent(event) && isInRange(event.tick, range));
  return {
    notes: passage.selected.map((note) => ({ ...note, tick: note.tick - range.start })),
    events: events.map((event) => ({ ...event, tick: event.tick - range.start })),
    span: range.end - range.start,
  };
}

/** Returns the number of ticks that an element needs for everything in a clip to start within it. */
export const ticksNeededBy = ({ notes, events }: NoteClip, at: number): number =>
  at + highestOf([0, ...[...notes, ...events].map(({ tick }) => tick)]) + 1;

/** Adds a clip's notes, as the selection. Each lane that it has replaces that lane for its span. */
export function pasteNotes(passage: Passage, clip: NoteClip, at: number, end: number): Passage {
  const notes = clip.notes
    .map((note) => ({ ...note, tick: Math.max(0, note.tick + at), velocity: Math.min(127, note.velocity) }))
    .filter(({ tick }) => tick < end);
  const added = clip.events.map((event) => ({ ...event, tick: event.tick + at })).filter(({ tick }) => tick < end);
  const codes = new Set(added.map(({ code }) => code));
  const range = { start: at, end: at + clip.span };
  const kept = passage.events.filter(({ tick, code }) => !codes.has(code) || !isInRange(tick, range));
  return { ...addNotes(passage, notes), events: [...kept, ...added].sort((a, b) => a.tick - b.tick) };
}
