/** The edits that the waveform editor makes to a sound. They are held beside its samples, and never in them. */
import { clamp } from '../base/clamp';
import { fadeLevel } from './edit';
import { decibelsToGain } from './sound';

/** A range runs from `start` up to, but not including, `end`. */
export interface SampleRange {
  readonly start: number;
  readonly end: number;
}

export interface Loop extends SampleRange {
  readonly isPingPong?: boolean;
}

/** The range is the part that is kept. Positions count samples of the whole sound, and the fades are lengths. */
export interface Shape extends SampleRange {
  readonly fadeIn: number;
  readonly fadeOut: number;
  /** The gain is in dB. */
  readonly gain: number;
  readonly loop?: Loop;
}

export const MIN_GAIN = -96;
export const MAX_GAIN = 48;
export const MIN_LOOP_LENGTH = 2;

export const plainShape = (length: number, loop?: Loop): Shape => ({
  start: 0,
  end: length,
  fadeIn: 0,
  fadeOut: 0,
  gain: 0,
  loop,
});

export const isSameLoop = (a?: Loop, b?: Loop): boolean =>
  a?.start === b?.start && a?.end === b?.end && Boolean(a?.isPingPong) === Boolean(b?.isPingPong);

export const isSameShape = (a: Shape, b: Shape): boolean =>
  (['start', 'end', 'fadeIn', 'fadeOut', 'gain'] as const).every((name) => a[name] === b[name]) &&
  isSameLoop(a.loop, b.loop);

export const changesLevel = ({ fadeIn, fadeOut, gain }: Shape): boolean => fadeIn > 0 || fadeOut > 0 || gain !== 0;

/** Returns the part of a loop that lies in a range, or undefined if too little of it does. */
export function loopInside(loop: Loop | undefined, range: SampleRange): Loop | undefined {
  if (!loop) return undefined;
  const start = Math.max(loop.start, range.start);
  const end = Math.min(loop.end, range.end);
  return end - start >= MIN_LOOP_LENGTH ? { ...loop, start, end } : undefined;
}

/** Brings the kept part inside a sound of this length, and the fades and the loop inside the kept part. */
export function fitShape(shape: Shape, length: number): Shape {
  const start = clamp(shape.start, 0, length - 1);
  const end = clamp(shape.end, start + 1, length);
  return {
    start,
    end,
    fadeIn: clamp(shape.fadeIn, 0, end - start),
    fadeOut: clamp(shape.fadeOut, 0, end - start),
    gain: clamp(shape.gain, MIN_GAIN, MAX_GAIN),
    loop: loopInside(shape.loop, { start, end }),
  };
}

/** Returns a function that gives the factor for each sample. Outside the kept part, only the gain applies. */
export function envelopeOf({ start, end, fadeIn, fadeOut, gain }: Shape): (position: number) => number {
  const level = decibelsToGain(gain);
  return (position) => {
    const fromStart = position - start;
    const fromEnd = end - 1 - position;
    if (fromStart < 0 || fromEnd < 0) return level;
    const rise = fromStart < fadeIn ? fadeLevel(fromStart, fadeIn) : 1;
    const fall = fromEnd < fadeOut ? fadeLevel(fromEnd, fadeOut) : 1;
    return level * rise * fall;
  };
}

/** Returns a copy of all the samples with the fades and the gain applied. Peaks that no longer fit are clipped. */
export function withLevels<Samples extends Int8Array | Int16Array>(samples: Samples, shape: Shape): Samples {
  const fullScale = 2 ** (8 * samples.BYTES_PER_ELEMENT - 1);
  const envelope = envelopeOf(shape);
  const copy = samples.slice() as Samples;
  for (let at = 0; at < copy.length; at++)
    copy[at] = clamp(Math.round(samples[at]! * envelope(at)), -fullScale, fullScale - 1);
  return copy;
}
