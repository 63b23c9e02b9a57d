/** A MIDI file may count its time in parts of a film's frames. This turns such times into beats. */
import { DEFAULT_BPM, eventsIn, type Sequence, type SequenceEvent } from './sequence';

const TICKS_PER_QUARTER = 960;
const MIN_BPM = 10;
const MAX_BPM = 1000;
/** The code 29 stands for the rate of colour television. */
const FRAME_RATES: Readonly<Record<number, number>> = { 24: 24, 25: 25, 29: 30_000 / 1001, 30: 30 };

export const isSmpte = (division: number): boolean => division >= 0x8000;

/** The high byte is minus the frame rate, and the low byte the ticks in a frame. Returns 0 if they make no sense. */
export const ticksPerSecondOf = (division: number): number =>
  (FRAME_RATES[256 - (division >> 8)] ?? 0) * (division & 0xff);

/** A tempo does not change the speed of such a file, but it does say where the beats are. Every event keeps its time. */
export function inBeats({ tracks, end }: Omit<Sequence, 'ticksPerQuarter'>, ticksPerSecond: number): Sequence {
  const isUsable = (event: SequenceEvent): boolean =>
    event.kind !== 'tempo' || (event.bpm >= MIN_BPM && event.bpm <= MAX_BPM);
  const usable = tracks.map((track) => track.filter(isUsable));
  const converted = new Map<number, number>();
  let tempo = { seconds: 0, tick: 0, ticksPerSecond: (DEFAULT_BPM * TICKS_PER_QUARTER) / 60 };
  const convert = (stored: number): number =>
    tempo.tick + Math.max(0, Math.round((stored / ticksPerSecond - tempo.seconds) * tempo.ticksPerSecond));
  for (const event of eventsIn({ tracks: usable, end, ticksPerQuarter: TICKS_PER_QUARTER })) {
    const tick = converted.get(event.tick) ?? convert(event.tick);
    converted.set(event.tick, tick);
    if (event.kind !== 'tempo') continue;
    const seconds = tempo.seconds + (tick - tempo.tick) / tempo.ticksPerSecond;
    tempo = { seconds, tick, ticksPerSecond: (event.bpm * TICKS_PER_QUARTER) / 60 };
  }
  return {
    ticksPerQuarter: TICKS_PER_QUARTER,
    tracks: usable.map((track) => track.map((event) => ({ ...event, tick: converted.get(event.tick)! }))),
    end: converted.get(end) ?? convert(end),
  };
}
