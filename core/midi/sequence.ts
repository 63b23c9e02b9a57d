/** The model of notes in musical time, whatever format they came from, and their conversion to seconds. */
import { findLoop } from './loop';
import { channelOf, isNoteOff, isNoteOn, Status, type Message } from './messages';

export const DEFAULT_BPM = 120;
/** The MIDI clock stops after this many beats, since some files end with a rest of years. */
const MAX_CLOCKED_BEATS = 20_000;

export type SequenceEvent = { readonly tick: number } & (
  | { readonly kind: 'message'; readonly bytes: Message }
  | { readonly kind: 'tempo'; readonly bpm: number }
  | { readonly kind: 'metre'; readonly beats: number; readonly unit: number }
  | { readonly kind: 'marker' | 'name'; readonly text: string }
);

export interface Sequence {
  readonly ticksPerQuarter: number;
  readonly tracks: readonly (readonly SequenceEvent[])[];
  /** The end is counted in ticks. */
  readonly end: number;
}

export interface TimedMessage {
  readonly seconds: number;
  readonly bytes: Message;
}

export interface Timeline {
  readonly messages: readonly TimedMessage[];
  readonly seconds: number;
  readonly loopStart: number;
  readonly loopEnd: number;
}

export interface Note {
  readonly channel: number;
  readonly note: number;
  readonly velocity: number;
  readonly tick: number;
  readonly length: number;
}

export const eventsIn = ({ tracks }: Sequence): SequenceEvent[] => tracks.flat().sort((a, b) => a.tick - b.tick);
/** Drops the SysEx from a timeline, since a file's SysEx could overwrite a device's memory. */
export const withoutSysEx = (timeline: Timeline): Timeline => ({
  ...timeline,
  messages: timeline.messages.filter(({ bytes }) => bytes[0] !== Status.SysEx),
});
export const messageAt = (tick: number, bytes: Message): SequenceEvent => ({ tick, kind: 'message', bytes });

/** Lists a sequence's notes in the order of their starts. A note that is never ended lasts to the sequence's end. */
export function notesIn(sequence: Sequence): Note[] {
  const notes: { -readonly [Field in keyof Note]: Note[Field] }[] = [];
  const sounding = new Map<number, typeof notes>();
  for (const event of eventsIn(sequence)) {
    if (event.kind !== 'message' || !(isNoteOn(event.bytes) || isNoteOff(event.bytes))) continue;
    const { tick } = event;
    const channel = channelOf(event.bytes)!;
    const [, note = 0, velocity = 0] = event.bytes;
    const held = sounding.get(channel * 128 + note) ?? [];
    sounding.set(channel * 128 + note, held);
    if (isNoteOn(event.bytes)) {
      const started = { channel, note, velocity, tick, length: sequence.end - tick };
      notes.push(started);
      held.push(started);
    } else {
      const ended = held.shift();
      if (ended) ended.length = tick - ended.tick;
    }
  }
  return notes;
}

/** Finds the loop, in ticks, by its markers or controllers. Without them the whole sequence loops. */
export const loopOf = (sequence: Sequence): { readonly start: number; readonly end: number } =>
  findLoop(eventsIn(sequence), sequence.end);

/** Times a sequence's messages in seconds. With `hasClock`, MIDI clock messages are added. */
export function timelineOf(sequence: Sequence, hasClock = false): Timeline {
  const { ticksPerQuarter, end } = sequence;
  const loop = loopOf(sequence);
  const clock = Array.from(
    { length: hasClock ? Math.min(Math.ceil((end * 24) / ticksPerQuarter), 24 * MAX_CLOCKED_BEATS) : 0 },
    (_, count) => messageAt((count * ticksPerQuarter) / 24, [Status.Clock]),
  );
  // These empty messages only serve to find the times of the loop and of the end.
  const marks = [loop.start, loop.end, end].map((tick) => messageAt(tick, []));
  const messages: TimedMessage[] = [];
  const times = new Map<number, number>();
  let tick = 0;
  let seconds = 0;
  let bpm = DEFAULT_BPM;
  for (const event of eventsIn({ ...sequence, tracks: [marks, clock, ...sequence.tracks] })) {
    seconds += ((event.tick - tick) * 60) / (bpm * ticksPerQuarter);
    tick = event.tick;
    if (event.kind === 'tempo') bpm = event.bpm;
    else if (event.kind === 'message' && event.bytes.length > 0) messages.push({ seconds, bytes: event.bytes });
    else times.set(tick, seconds);
  }
  return { messages, seconds: times.get(end)!, loopStart: times.get(loop.start)!, loopEnd: times.get(loop.end)! };
}
