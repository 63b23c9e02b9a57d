/** Edits to the notes of one track. Each returns a new passage, and keeps the events that are not notes. */
import { clamp } from '../../base/clamp';
import { eventsOf, isNote, notesOf, packNotes, type TrackEvent, type TrackNote } from './events';
import { withOverrunKept } from './length';
import type { Track } from './model';
import { isInRange, nearestStep, stepAfter, stepAtOrBefore, stepsIn, type TickRange, type TimeGrid } from './time-grid';

/**
 * A track as it is edited. Its notes may overlap, which a track's bytes cannot hold, so that selected notes can pass
 * over others without harming them.
 */
export interface Passage {
  readonly selected: readonly TrackNote[];
  readonly unselected: readonly TrackNote[];
  /** These are the bends, controllers and all other events that are not notes. */
  readonly events: readonly TrackEvent[];
}

export const allNotesOf = ({ selected, unselected }: Passage): TrackNote[] => [...selected, ...unselected];

export const lowestOf = (values: readonly number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);
export const highestOf = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);

export function passageOf(track: Track, end: number): Passage {
  const events = eventsOf(track);
  return {
    selected: [],
    unselected: notesOf(events, end).filter(({ tick }) => tick < end),
    events: events.filter((event) => !isNote(event)),
  };
}

/** Writes a passage into a track. Where two notes start together on one pitch, the selected one is kept. */
export const withPassage = (track: Track, passage: Passage, end: number): Track => ({
  ...withOverrunKept(track, end),
  data: packNotes(allNotesOf(passage), passage.events, end),
});

export function selectWhere(passage: Passage, isSelected: (note: TrackNote) => boolean): Passage {
  const notes = allNotesOf(passage);
  return { ...passage, selected: notes.filter(isSelected), unselected: notes.filter((note) => !isSelected(note)) };
}

/** Returns a test for whether a note has the start and the pitch of one of these. */
export function isAmong(notes: readonly TrackNote[]): (note: TrackNote) => boolean {
  const placeOf = ({ tick, note }: TrackNote): number => tick * 128 + note;
  const places = new Set(notes.map(placeOf));
  return (note) => places.has(placeOf(note));
}

/** Adds notes, which become the selection. */
export const addNotes = (passage: Passage, notes: readonly TrackNote[]): Passage => ({
  ...passage,
  selected: notes,
  unselected: allNotesOf(passage),
});

export const removeSelected = (passage: Passage): Passage => ({ ...passage, selected: [] });

export const changeSelected = (passage: Passage, change: (note: TrackNote) => Partial<TrackNote>): Passage => ({
  ...passage,
  selected: passage.selected.map((note) => ({ ...note, ...change(note) })),
});

/** Moves the selected notes as one, and no further than keeps them all in the element and on the keyboard. */
export function moveSelected(passage: Passage, ticks: number, semitones: number, end: number): Passage {
  const starts = passage.selected.map(({ tick }) => tick);
  const pitches = passage.selected.map(({ note }) => note);
  const later = clamp(ticks, -lowestOf(starts), end - 1 - highestOf(starts));
  const higher = clamp(semitones, -lowestOf(pitches), 127 - highestOf(pitches));
  return changeSelected(passage, ({ tick, note }) => ({ tick: tick + later, note: note + higher }));
}

/** Says whether the selected notes can move all of this way. A part of a step would take them off the grid. */
export const canMoveSelected = ({ selected }: Passage, ticks: number, semitones: number, end: number): boolean =>
  selected.every(
    ({ tick, note }) => isInRange(tick + ticks, { start: 0, end }) && note + semitones >= 0 && note + semitones <= 127,
  );

/** Changes the selected notes' lengths. None becomes shorter than a step, unless it already is. */
export const resizeSelected = (passage: Passage, ticks: number, { step, end }: TimeGrid): Passage =>
  changeSelected(passage, ({ tick, length }) => ({
    length: Math.min(Math.max(length + ticks, Math.min(step, length)), end - tick),
  }));

export const changeVelocities = (passage: Passage, change: number): Passage =>
  changeSelected(passage, ({ velocity }) => ({ velocity: clamp(velocity + change, 1, 127) }));

/** Moves the selected notes to the nearest steps. In a loop, the step at the very end is the first one. */
export const quantiseStarts = (passage: Passage, grid: TimeGrid, isLoop: boolean): Passage =>
  changeSelected(passage, ({ tick }) => {
    const nearest = nearestStep(tick, grid);
    if (nearest < grid.end) return { tick: nearest };
    return { tick: isLoop ? 0 : stepAtOrBefore(tick, grid) };
  });

export const quantiseEnds = (passage: Passage, grid: TimeGrid): Passage =>
  changeSelected(passage, ({ tick, length }) => ({
    length: Math.max(nearestStep(tick + length, grid), stepAfter(tick, grid)) - tick,
  }));

/** Puts a note like `brush` on each step of a range that has none of its pitch. */
export function paintRow(passage: Passage, brush: Omit<TrackNote, 'tick'>, range: TickRange, grid: TimeGrid): Passage {
  const notes = allNotesOf(passage);
  const taken = new Set(notes.filter(({ note }) => note === brush.note).map(({ tick }) => nearestStep(tick, grid)));
  const painted = stepsIn(range, grid).flatMap((tick) => (taken.has(tick) ? [] : { ...brush, tick }));
  return { ...passage, selected: [], unselected: [...notes, ...painted] };
}
