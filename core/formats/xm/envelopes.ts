/**
 * Reads an instrument's two envelopes. Each has up to 12 points of a 16-bit tick and a 16-bit value from 0 to 64.
 *   129, 177 points   225, 226 their number   227, 230 sustain point, loop start, loop end   233, 234 type
 *   239 fadeout
 */
import { numberOf, type Instrument } from './module';

export const MAX_ENVELOPE_VALUE = 64;
const MAX_POINTS = 12;
const POINT_SIZE = 4;
const FADEOUT = [239, 2] as const;
/** After a key-off, a level of 65,536 falls by twice the fadeout with each tick. */
const FADEOUT_RANGE = 32768;
const EnvelopeType = { On: 1, Sustain: 2, Loop: 4 } as const;
const OFFSETS = {
  volume: { points: 129, count: 225, sustain: 227, loopStart: 228, loopEnd: 229, type: 233 },
  panning: { points: 177, count: 226, sustain: 230, loopStart: 231, loopEnd: 232, type: 234 },
} as const;

export type EnvelopeKind = keyof typeof OFFSETS;

export interface EnvelopePoint {
  readonly tick: number;
  readonly value: number;
}

export interface Envelope {
  readonly isOn: boolean;
  readonly points: readonly EnvelopePoint[];
  /** The envelope waits at this point until the key is released. */
  readonly sustain?: EnvelopePoint;
  readonly loop?: { readonly start: EnvelopePoint; readonly end: EnvelopePoint };
}

/** A sustain or a loop that names a point which is not there is left out. */
export function envelopeOf({ header }: Instrument, kind: EnvelopeKind): Envelope {
  const offsets = OFFSETS[kind];
  const byte = (name: keyof typeof offsets): number => numberOf(header, [offsets[name], 1]);
  const has = (flag: number): boolean => (byte('type') & flag) !== 0;
  const points: EnvelopePoint[] = [];
  for (let index = 0; index < Math.min(MAX_POINTS, byte('count')); index++) {
    const at = offsets.points + index * POINT_SIZE;
    points.push({
      tick: Math.max(points.at(-1)?.tick ?? 0, numberOf(header, [at, 2])),
      value: Math.min(MAX_ENVELOPE_VALUE, numberOf(header, [at + 2, 2])),
    });
  }
  const start = points[byte('loopStart')];
  const end = points[byte('loopEnd')];
  return {
    isOn: has(EnvelopeType.On) && points.length > 0,
    points,
    sustain: has(EnvelopeType.Sustain) ? points[byte('sustain')] : undefined,
    loop: has(EnvelopeType.Loop) && start && end && start.tick <= end.tick ? { start, end } : undefined,
  };
}

/** Returns how many ticks a note takes to fade out after its key-off, or undefined if it never does. */
export function fadeoutTicksOf({ header }: Instrument): number | undefined {
  const fadeout = numberOf(header, FADEOUT);
  return fadeout > 0 ? Math.ceil(FADEOUT_RANGE / fadeout) : undefined;
}
