/** Fits a track to another part, metre or number of bars. */
import { defaultChords } from './blank';
import { withLength } from './edit';
import { Code, countNotes, eventsOf, packNotes, type TrackEvent, type TrackNote } from './events';
import { hiddenIn, lastTickOf } from './length';
import { BASS, ENDINGS, Flag, INTROS, isDrumPart, measuresOf, metreOf, ticksIn, ticksInBar } from './model';
import type { Element, Track } from './model';
import { passageOf } from './passage';

/** These events change how a track follows the chords. */
const CONVERSION_CODES = [Code.Table, Code.Inversion, Code.Retrigger, Code.HighestNote, Code.PitchHint];

export interface CellPlace {
  readonly element: number;
  readonly part: number;
}

/** A length, as a number of bars of so many ticks. */
export interface Bars {
  readonly count: number;
  readonly ticks: number;
}

export const barsOf = (element: Element): Bars => ({ count: measuresOf(element), ticks: ticksInBar(metreOf(element)) });

/** Counts the notes that start on beats which shorter bars do not have. */
export const countNotesPastBar = (track: Track, from: Bars, to: Bars): number =>
  passageOf(track, from.count * from.ticks).unselected.filter(({ tick }) => tick % from.ticks >= to.ticks).length;

/**
 * Lays a track out bar by bar, and repeats it until the bars are full. A shorter bar loses the notes of its last beats,
 * and a longer one ends in a rest. What no keyboard may be sent is left out.
 */
export function refitTrack(track: Track, from: Bars, to: Bars): Track {
  const end = to.count * to.ticks;
  const passage = passageOf(track, from.count * from.ticks);
  const isSafe = eventsOf(track).every(({ code, value }) => code !== Code.Crash && (code > 127 || value <= 127));
  const isSameLength = from.count === to.count && from.ticks === to.ticks;
  if (isSafe && isSameLength && lastTickOf(track) === end) return { ...track };

  const place = (tick: number): number =>
    Math.floor(tick / from.ticks) * to.ticks + Math.min(tick % from.ticks, to.ticks);
  const keptNotes = passage.unselected.filter(({ tick }) => tick % from.ticks < to.ticks);
  const keptEvents = passage.events.filter(({ tick, code }) => code !== Code.Crash && tick <= from.count * from.ticks);
  const notes: TrackNote[] = [];
  const events: TrackEvent[] = [];
  for (let start = 0; start < end; start += from.count * to.ticks) {
    for (const { tick, length, note, velocity } of keptNotes) {
      const placedLength = place(tick + length) - place(tick);
      notes.push({ tick: start + place(tick), length: placedLength, note, velocity: Math.min(127, velocity) });
    }
    for (const event of keptEvents) events.push({ ...event, tick: start + place(event.tick) });
  }
  return { ...track, data: packNotes(notes, events, end), uncut: undefined };
}

/** Cells of one role follow the chords in the same way. */
function roleOf({ element, part }: CellPlace): string {
  if (isDrumPart(part)) return 'drums';
  const section = [...INTROS, ...ENDINGS].includes(element) ? 'own chords' : 'pattern';
  return `${part === BASS ? 'bass' : 'chords'} with ${section}`;
}

/** Gives a track to another cell. If that has another role, the track follows the chords as a new one there would. */
export function rehomeTrack(track: Track, from: CellPlace, to: CellPlace, end: number): Track {
  if (roleOf(from) === roleOf(to)) return { ...track, part: to.part };
  const { unselected, events } = passageOf(track, end);
  const kept = events.filter(({ code }) => !CONVERSION_CODES.includes(code));
  const data = kept.length === events.length ? track.data : packNotes(unselected, kept, end);
  if (isDrumPart(to.part)) return { part: to.part, flags: track.flags & ~Flag.NoChordSync, data };
  return { part: to.part, flags: track.flags, data, chords: defaultChords(to.element, to.part) };
}

/** Lengthens an element, and repeats its tracks through the new bars. A track with hidden notes shows those instead. */
export function withBarsRepeated(element: Element, count: number): Element {
  const longer = withLength(element, metreOf(element), count);
  const tracks = element.tracks.map((track, at) => {
    const hidden = hiddenIn(track, ticksIn(element));
    const hasHidden = hidden.notes.length + hidden.events.length > 0;
    return hasHidden || countNotes([track]) === 0
      ? longer.tracks[at]!
      : refitTrack(track, barsOf(element), barsOf(longer));
  });
  return { ...longer, tracks };
}
