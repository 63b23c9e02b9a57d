/** A song stores a speed, which is a whole number, so only some tempos can be had. */
import { clamp } from '../../base/clamp';
import { InputError } from '../../base/problems/problem';
import { parseNumber } from '../../base/text/typed-numbers';
import { effectsOf } from './effects';
import { bpmOf, CHANNELS, MAX_ROWS, MAX_SPEED, MIN_SPEED, rowAt, type Song } from './model';
import { RowClock, type SongPosition } from './play/rows';

export const bpmText = (bpm: number): string => bpm.toFixed(1);

/** Reads a tempo such as "140" or "132.5 BPM", and returns the speed whose tempo is nearest to it. */
export function parseTempo(text: string, tickRate: number, rowsPerBeat: number): number {
  const bpm = parseNumber(text.replace(/\s*bpm\s*$/i, ''));
  const bpmAt = (speed: number): number => bpmOf(tickRate, speed, rowsPerBeat);
  const slowest = bpmText(bpmAt(MAX_SPEED));
  const fastest = bpmText(bpmAt(MIN_SPEED));
  if (!(bpm >= Number(slowest) && bpm <= Number(fastest)))
    throw new InputError({
      code: 'invalid-value',
      problem: `"${text}" is not a tempo that this song can have`,
      remedy: `Give ${slowest} to ${fastest} BPM, or change the rows of a beat.`,
    });
  const faster = clamp(Math.floor(bpmAt(1) / bpm), MIN_SPEED, MAX_SPEED - 1);
  return bpmAt(faster) - bpm <= bpm - bpmAt(faster + 1) ? faster : faster + 1;
}

/**
 * Follows a song's jumps and Fxx effects. Returns a function that gives the speed at which a row first plays, or
 * undefined for a row that is never reached.
 */
export function traceSpeeds(song: Song): (position: SongPosition) => number | undefined {
  const speeds = new Map<number, number>();
  const keyOf = ({ order, row }: SongPosition): number => order * MAX_ROWS + row;
  for (const clock = new RowClock(song); !clock.isHalted; clock.endTick()) {
    if (!clock.startTick()) continue;
    if (speeds.has(keyOf(clock))) break;
    for (const channel of CHANNELS)
      for (const effect of effectsOf(rowAt(song, clock.order, channel, clock.row))) clock.apply(...effect);
    speeds.set(keyOf(clock), clock.speed);
  }
  return (position) => speeds.get(keyOf(position));
}
