/** Converts between a track's bytes, its timed events and its notes. */
import { TICKS_PER_QUARTER, type Track } from './model';

export const Code = {
  Bend: 0x8e,
  Crash: 0xa0,
  BendRange: 0xb9,
  Table: 0xe0,
  Inversion: 0xe1,
  Retrigger: 0xe2,
  Faster: 0xe3,
  Slower: 0xe4,
  Editable: 0xe5,
  HighestNote: 0xe6,
  PitchHint: 0xe7,
  End: 0xfc,
  Jump: 0xff,
};

/** Pairs of an event's code and the MIDI controller that it stands for. */
export const CONTROLLERS = [
  [0xb0, 1],
  [0xb5, 11],
  [0xba, 74],
  [0xbb, 71],
  [0xbc, 73],
  [0xbd, 72],
] as const;

/** Keyboards write these bytes for an empty track, whatever its element's length. */
export const EMPTY_DATA = Uint8Array.of(0x80, Code.Jump, 4, 0, Code.End, 0);
/** An event is a delay in ticks, a code and a value. */
export const EVENT_SIZE = 3;
export const SIXTEENTH = TICKS_PER_QUARTER / 4;

export interface TrackEvent {
  readonly tick: number;
  /** A code below 128 is a note number. Its value is then the velocity, and 0 ends the note. */
  readonly code: number;
  readonly value: number;
}

export interface TrackNote {
  readonly tick: number;
  readonly length: number;
  readonly note: number;
  readonly velocity: number;
}

export const isNote = ({ code }: TrackEvent): boolean => code < 128;
export const startsNote = (event: TrackEvent): boolean => isNote(event) && event.value > 0;

/** Lists every event of a track, including jumps and the end mark. */
export function allEventsOf({ data }: Pick<Track, 'data'>): TrackEvent[] {
  let tick = 0;
  return Array.from({ length: data.length / EVENT_SIZE }, (_, at) => {
    const delta = data[at * EVENT_SIZE]!;
    const code = data[at * EVENT_SIZE + 1]!;
    const value = data[at * EVENT_SIZE + 2]!;
    tick += delta + (code === Code.Jump ? value * 256 : 0);
    return { tick, code, value };
  });
}

export const eventsOf = (track: Pick<Track, 'data'>): TrackEvent[] =>
  allEventsOf(track).filter(({ code }) => code !== Code.Jump && code !== Code.End && code !== Code.Editable);

export const countNotes = (tracks: readonly Pick<Track, 'data'>[]): number =>
  tracks.reduce((sum, track) => sum + allEventsOf(track).filter(startsNote).length, 0);

/** Encodes a track. The events must be in order, and none may be later than `end`. */
export function packEvents(events: readonly TrackEvent[], end: number): Uint8Array {
  if (events.length === 0) return EMPTY_DATA;
  const bytes = [0, Code.Editable, 0];
  let now = 0;
  for (const { tick, code, value } of [...events, { tick: end, code: Code.End, value: 0 }]) {
    let gap = tick - now;
    while (gap > 255) {
      const jump = Math.min(gap, 0xffff);
      bytes.push(jump & 255, Code.Jump, jump >> 8);
      gap -= jump;
    }
    bytes.push(gap, code, value);
    now = tick;
  }
  return Uint8Array.from(bytes);
}

/**
 * Pairs note-ons with note-offs. A note-off ends every earlier note of its pitch, so that a missing one does not
 * lengthen the rest.
 */
export function notesOf(events: readonly TrackEvent[], end: number): TrackNote[] {
  const notes: TrackNote[] = [];
  const sounding = new Map<number, number[]>();
  for (const { tick, code, value } of events.filter(isNote)) {
    const held = sounding.get(code) ?? [];
    sounding.set(code, held);
    if (value > 0) {
      held.push(notes.length);
      notes.push({ tick, length: end - tick, note: code, velocity: value });
    } else {
      const startedEarlier = held.findLastIndex((each) => notes[each]!.tick < tick) + 1;
      const ended = held.splice(0, Math.max(1, startedEarlier));
      for (const at of ended) notes[at] = { ...notes[at]!, length: tick - notes[at]!.tick };
    }
  }
  return notes;
}

/** Within one tick, note-offs come first, then other events, and then note-ons. */
function orderWithinTick(event: TrackEvent): number {
  if (!isNote(event)) return 1;
  return startsNote(event) ? 2 : 0;
}

/**
 * Encodes notes and other events, and cuts off what lies past `end`. A note ends no later than the next of its pitch
 * starts.
 */
export function packNotes(notes: readonly TrackNote[], others: readonly TrackEvent[], end: number): Uint8Array {
  const nextStarts = new Map<number, number>();
  const events = notes
    .toSorted((a, b) => b.tick - a.tick)
    .flatMap(({ tick, length, note, velocity }) => {
      const stop = Math.min(tick + Math.max(1, length), nextStarts.get(note) ?? end);
      if (stop <= tick) return [];
      nextStarts.set(note, tick);
      return [
        { tick, code: note, value: velocity },
        { tick: stop, code: note, value: 0 },
      ];
    });
  const all = [...others.filter(({ tick }) => tick <= end), ...events];
  return packEvents(
    all.sort((a, b) => a.tick - b.tick || orderWithinTick(a) - orderWithinTick(b) || (isNote(a) ? a.code - b.code : 0)),
    end,
  );
}
