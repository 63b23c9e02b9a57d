/**
 * Finds a song's loop. The MIDI standard has no loops, so each family of games has its own convention:
 *   markers     loopStart and loopEnd, or loopStart=COUNT and loopEnd=0, where the count 0 means forever
 *   116, 117    start and end in Miles XMIDI and Apogee EMIDI, with the count as the value of 116
 *   118, 119    the same for a whole EMIDI song
 *   110, 111    start and end in HMI's files
 *   111 alone   the start in RPG Maker's files
 */
import { channelOf, isNoteOn, kindOf, Status, type Message } from './messages';

const LoopControl = { HmiStart: 110, HmiEnd: 111, Start: 116, End: 117, SongStart: 118, SongEnd: 119 };
/** The Miles driver also takes a controller's highest value to mean forever. */
const ENDLESS_CONTROL_VALUES = [0, 127];
const START_MARKER = /^(?:\[|[[(<]?loop[ _-]?(?:start|begin)[\])>]?)$/i;
const END_MARKER = /^(?:]|[[(<]?loop[ _-]?end[\])>]?)$/i;
const COUNTED_START_MARKER = /^loop[ _-]?start ?= ?(\d+)$/i;
const COUNTED_END_MARKER = /^loop[ _-]?end ?=/i;

/** This is as much of an event as a loop depends on. Lists of them are in the order of their ticks. */
interface TimedEvent {
  readonly tick: number;
  readonly kind: string;
  readonly bytes?: Message;
  readonly text?: string;
}

export interface TickLoop {
  readonly start: number;
  readonly end: number;
}

interface Repeat {
  readonly start: number;
  readonly isEndless: boolean;
  end?: number;
}

export const isLoopMarker = (text: string): boolean =>
  [START_MARKER, END_MARKER, COUNTED_START_MARKER, COUNTED_END_MARKER].some((pattern) => pattern.test(text));

const isEndMarker = (text: string): boolean => END_MARKER.test(text) || COUNTED_END_MARKER.test(text);
const markerOf = ({ kind, text = '' }: TimedEvent): string => (kind === 'marker' ? text : '');
const controlOf = ({ bytes }: TimedEvent): number | undefined =>
  bytes && kindOf(bytes) === Status.Control ? bytes[1] : undefined;
const ticksOf = (events: readonly TimedEvent[]): number[] => [...new Set(events.map(({ tick }) => tick))];

/** Pairs the starts and ends that carry a count. They may be nested, and each channel has its own. */
function repeatsIn(events: readonly TimedEvent[]): Repeat[] {
  const repeats: Repeat[] = [];
  const openByChannel = new Map<number | undefined, Repeat[]>();
  for (const event of events) {
    const control = controlOf(event);
    const marker = markerOf(event);
    if (control === undefined && !marker) continue;
    const channel = event.bytes && channelOf(event.bytes);
    const open = openByChannel.get(channel) ?? [];
    openByChannel.set(channel, open);
    const count = COUNTED_START_MARKER.exec(marker)?.[1];
    if (count !== undefined || control === LoopControl.Start || control === LoopControl.SongStart) {
      const isEndless = event.bytes ? ENDLESS_CONTROL_VALUES.includes(event.bytes[2]!) : Number(count) === 0;
      const repeat = { start: event.tick, isEndless };
      repeats.push(repeat);
      open.push(repeat);
    } else if (control === LoopControl.End || control === LoopControl.SongEnd || isEndMarker(marker)) {
      const repeat = open.pop();
      if (repeat) repeat.end = event.tick;
    }
  }
  return repeats.filter(({ start, end }) => start !== end);
}

/** Says whether a passage is marked to be played a certain number of times. */
export const hasCountedRepeats = (events: readonly TimedEvent[]): boolean =>
  repeatsIn(events).some(({ isEndless, end }) => !isEndless && end !== undefined);

/** Channels that loop on their own are given one loop, from the first of their starts to the last of their ends. */
function endlessRepeatIn(events: readonly TimedEvent[], songEnd: number): TickLoop | undefined {
  const endless = repeatsIn(events).filter(({ isEndless }) => isEndless);
  if (!endless[0]) return undefined;
  return { start: endless[0].start, end: endless.reduce((last, { end = songEnd }) => Math.max(last, end), 0) };
}

/** Returns the ticks that controllers 110 and 111 mark as starts, and as ends. */
function controlPointsIn(events: readonly TimedEvent[]): { starts: number[]; ends: number[] } {
  const hmiStarts = events.filter((event) => controlOf(event) === LoopControl.HmiStart);
  const others = ticksOf(events.filter((event) => controlOf(event) === LoopControl.HmiEnd));
  if (hmiStarts.length === 0) return { starts: others, ends: [] };
  // EMIDI has these two at the head of many tracks, to say which sound cards play each.
  if (hmiStarts.length > 1 && (others.length === 0 || ticksOf(hmiStarts).length > 1)) return { starts: [], ends: [] };
  return { starts: ticksOf(hmiStarts), ends: others };
}

/** A song with several starts or several ends has no loop that a player could follow. */
function loopBetween(starts: readonly number[], ends: readonly number[], songEnd: number): TickLoop | undefined {
  if (starts.length > 1 || ends.length > 1 || starts.length + ends.length === 0) return undefined;
  return { start: starts[0] ?? 0, end: ends[0] ?? songEnd };
}

/** Returns the loop of the first convention that gives a usable one. With none, the whole song loops. */
export function findLoop(events: readonly TimedEvent[], songEnd: number): TickLoop {
  const starts = ticksOf(events.filter((event) => START_MARKER.test(markerOf(event))));
  const ends = ticksOf(events.filter((event) => END_MARKER.test(markerOf(event))));
  const hasOnlyEndMarker = starts.length === 0 && ends.length > 0;
  const controls = controlPointsIn(events);
  // These controllers also have other uses, so they count only around notes.
  const ifAroundNotes = (loop: TickLoop | undefined): TickLoop | undefined =>
    loop && events.some(({ tick, bytes }) => bytes && isNoteOn(bytes) && tick >= loop.start && tick < loop.end)
      ? loop
      : undefined;
  const candidates = [
    starts.length > 0 ? loopBetween(starts, ends, songEnd) : undefined,
    ifAroundNotes(endlessRepeatIn(events, songEnd)),
    ifAroundNotes(loopBetween(controls.starts, hasOnlyEndMarker ? ends : controls.ends, songEnd)),
  ];
  return candidates.find((loop) => loop && loop.start < loop.end) ?? { start: 0, end: songEnd };
}
