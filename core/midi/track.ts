/**
 * Reads a track of a standard MIDI file: each event is a delta time, then a message, a SysEx or a meta event. The
 * midi-file package is not used for this, because it lets a long length turn negative, and then reads the same events
 * until memory runs out.
 */
import { InputError } from '../base/problems/problem';
import { ByteReader } from '../base/binary/reader';
import { decodeUtf8OrLegacy, untilZero } from '../base/text/encoding';
import { grouped } from '../base/text/wording';
import { isLoopMarker } from './loop';
import { kindOf, Status, type Message } from './messages';
import type { SequenceEvent } from './sequence';

export const EXPORT_AGAIN = 'Export it again from a sequencer.';
const MAX_EVENTS = 1_000_000;
const MAX_QUANTITY = 0x0fffffff;
const MAX_LOOP_MARKER_SIZE = 32;
const META = 0xff;
const Meta = { Text: 0x01, Name: 0x03, Marker: 0x06, Cue: 0x07, EndOfTrack: 0x2f, Tempo: 0x51, Metre: 0x58 };
/** These system messages have this many data bytes, and the others have none. */
const SYSTEM_DATA_SIZES: Readonly<Record<number, number>> = { 0xf1: 1, 0xf2: 2, 0xf3: 1 };

/** An event as it is stored, but always with its status. */
interface StoredEvent {
  readonly tick: number;
  readonly status: number;
  /** Only a meta event has a type. */
  readonly type?: number;
  readonly data: Uint8Array;
}

export interface TrackExtent {
  /** The end is counted in ticks. */
  readonly end: number;
  /** This many bytes were read, up to and including End of Track. */
  readonly size: number;
  /** An open track stops after a whole event that is not End of Track, and a cut one stops inside an event. */
  readonly ending: 'closed' | 'open' | 'cut';
  /** This counts every event, whether or not it is kept. */
  readonly eventCount: number;
  /** This counts the system messages, which belong on a cable and not in a file. */
  readonly strayCount: number;
}

export interface Track extends TrackExtent {
  readonly events: SequenceEvent[];
}

function refuse(detail: string): never {
  throw new InputError({ code: 'malformed', problem: `it is damaged (${detail})`, remedy: EXPORT_AGAIN });
}

/** Counts events against the limit of a whole file. */
export function checkEventCount(count: number): void {
  if (count > MAX_EVENTS)
    throw new InputError({
      code: 'over-limit',
      problem: `the file has over ${grouped(MAX_EVENTS)} events`,
      remedy: 'Export a part of it.',
    });
}

const takeIfThere = (reader: ByteReader, size: number | undefined): Uint8Array | undefined =>
  size === undefined || size > reader.remaining ? undefined : reader.take(size, 'an event');

const readByte = (reader: ByteReader): number | undefined => takeIfThere(reader, 1)?.[0];

function readQuantity(reader: ByteReader): number | undefined {
  for (let value = 0, count = 0; count < 4; count++) {
    const byte = readByte(reader);
    if (byte === undefined) return undefined;
    value = value * 128 + (byte & 0x7f);
    if (byte < 0x80) return value;
  }
  return refuse('a number has over four bytes');
}

function quantityBytes(value: number): number[] {
  const bytes = [value & 0x7f];
  for (let rest = value >> 7; rest > 0; rest >>= 7) bytes.unshift((rest & 0x7f) | 0x80);
  return bytes;
}

const hasLength = (status: number): boolean =>
  status === META || status === Status.SysEx || status === Status.EndOfSysEx;

function dataSizeOf(status: number): number {
  if (status > Status.SysEx) return SYSTEM_DATA_SIZES[status] ?? 0;
  const kind = kindOf([status]);
  return kind === Status.Program || kind === Status.Pressure ? 1 : 2;
}

/** Visits the events before End of Track. Running status is kept over other events, since files count on that. */
function scanTrack(bytes: Uint8Array, visit: (event: StoredEvent) => void): TrackExtent {
  const reader = new ByteReader(bytes, 'big');
  let tick = 0;
  let running = 0;
  let eventCount = 0;
  let strayCount = 0;
  const stop = (ending: TrackExtent['ending']): TrackExtent => ({
    end: tick,
    size: ending === 'cut' ? bytes.length : reader.offset,
    ending,
    eventCount,
    strayCount,
  });
  while (reader.remaining > 0) {
    tick += readQuantity(reader) ?? 0;
    let status = readByte(reader);
    if (status === undefined) return stop('cut');
    if (status < 0x80) {
      reader.offset--;
      status = running || refuse('a message has no status');
    } else if (status < Status.SysEx) running = status;
    const type = status === META ? readByte(reader) : undefined;
    if (type === Meta.EndOfTrack) return stop(readByte(reader) === undefined ? 'cut' : 'closed');
    const data = takeIfThere(reader, hasLength(status) ? readQuantity(reader) : dataSizeOf(status));
    if (!data) return stop('cut');
    checkEventCount(++eventCount);
    if (status < Status.SysEx || hasLength(status)) visit({ tick, status, type, data });
    else strayCount++;
  }
  return stop('open');
}

const textOf = (data: Uint8Array): string => decodeUtf8OrLegacy(untilZero(data)).trim();

function readMeta({ tick, type, data }: StoredEvent): SequenceEvent[] {
  if (type === Meta.Name || type === Meta.Marker)
    return [{ tick, kind: type === Meta.Name ? 'name' : 'marker', text: textOf(data) }];
  if ((type === Meta.Text || type === Meta.Cue) && data.length <= MAX_LOOP_MARKER_SIZE) {
    // Some sequencers have no markers, so their users name the loop in a text. A lone bracket there is a lyric.
    const text = textOf(data);
    return text.length > 1 && isLoopMarker(text) ? [{ tick, kind: 'marker', text }] : [];
  }
  if (type === Meta.Tempo) {
    if (data.length !== 3) refuse('a tempo does not have three bytes');
    return [{ tick, kind: 'tempo', bpm: 6e7 / Math.max(1, new ByteReader(data, 'big').unsigned(3, 'a tempo')) }];
  }
  if (type !== Meta.Metre) return [];
  if (data.length < 2) refuse('a time signature is cut short');
  return [{ tick, kind: 'metre', beats: data[0]!, unit: 2 ** data[1]! }];
}

function readMessage({ status, data }: StoredEvent): Message {
  // Some files have velocities over 127, which are clamped.
  const values = Array.from(data, (value) => Math.min(127, value));
  const isSilentNote = kindOf([status]) === Status.NoteOn && values[1] === 0;
  return [isSilentNote ? status - Status.NoteOn + Status.NoteOff : status, ...values];
}

export function readTrack(bytes: Uint8Array): Track {
  const events: SequenceEvent[] = [];
  let sysEx: number[] = [];
  const extent = scanTrack(bytes, (event) => {
    const { tick, status, data } = event;
    if (status === META) events.push(...readMeta(event));
    else if (status < Status.SysEx) events.push({ tick, kind: 'message', bytes: readMessage(event) });
    else {
      if (status === Status.SysEx) sysEx = [status];
      if (sysEx.length > 0) for (const byte of data) sysEx.push(byte);
      if (sysEx.at(-1) !== Status.EndOfSysEx) return;
      if (sysEx.slice(1, -1).every((byte) => byte < 0x80)) events.push({ tick, kind: 'message', bytes: sysEx });
      sysEx = [];
    }
  });
  return { ...extent, events };
}

/** Returns a track's bytes with all its whole events, even those that no player needs, and then End of Track. */
export function mendTrack(bytes: Uint8Array): Uint8Array {
  const written: number[] = [];
  let lastTick = 0;
  const write = ({ tick, status, type, data }: StoredEvent): void => {
    written.push(...quantityBytes(Math.min(MAX_QUANTITY, tick - lastTick)), status);
    if (type !== undefined) written.push(type);
    if (hasLength(status)) written.push(...quantityBytes(data.length));
    for (const byte of data) written.push(byte);
    lastTick = tick;
  };
  const { end } = scanTrack(bytes, write);
  write({ tick: end, status: META, type: Meta.EndOfTrack, data: new Uint8Array() });
  return Uint8Array.from(written);
}
