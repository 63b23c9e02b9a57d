/** What each handle of the waveform editor shows, and what moving it does to a shape. */
import { fitShape, MAX_GAIN, MIN_GAIN, MIN_LOOP_LENGTH } from '../../../core/audio/shape';
import type { Loop, SampleRange, Shape } from '../../../core/audio/shape';
import { clamp } from '../../../core/base/clamp';

export const HANDLE_LABELS = {
  start: 'Start',
  end: 'End',
  fadeIn: 'Fade in',
  fadeOut: 'Fade out',
  gain: 'Gain',
  loopStart: 'Loop start',
  loopEnd: 'Loop end',
} as const;

export type Handle = keyof typeof HANDLE_LABELS;

/** A loop may lie anywhere in the kept part, or must be the last of it, or must be all of it. */
export type LoopPlace = 'anywhere' | 'last' | 'whole';

export interface ShapeLimits {
  readonly length: number;
  readonly loopPlace: LoopPlace;
}

export const isLoopHandle = (handle: Handle): boolean => handle === 'loopStart' || handle === 'loopEnd';
export const isFadeHandle = (handle: Handle): boolean => handle === 'fadeIn' || handle === 'fadeOut';

export const handlesOf = ({ loop }: Shape): Handle[] =>
  (Object.keys(HANDLE_LABELS) as Handle[]).filter((handle) => loop !== undefined || !isLoopHandle(handle));

/** A value is a position, the length of a fade, or a gain in dB. */
export function valueOf(shape: Shape, handle: Handle): number {
  if (handle === 'loopStart') return shape.loop!.start;
  return handle === 'loopEnd' ? shape.loop!.end : shape[handle];
}

/** Returns the position at which a handle stands. */
export function positionOf(shape: Shape, handle: Handle): number {
  if (handle === 'fadeIn') return shape.start + shape.fadeIn;
  if (handle === 'fadeOut') return shape.end - shape.fadeOut;
  return handle === 'gain' ? (shape.start + shape.end) / 2 : valueOf(shape, handle);
}

/** Returns the value that makes a handle stand at a position. */
export function valueAt(shape: Shape, handle: Handle, position: number): number {
  if (handle === 'fadeIn') return position - shape.start;
  return handle === 'fadeOut' ? shape.end - position : position;
}

/** Where a loop is tied to an end of the kept part, its handle moves that end. */
function leaderOf(handle: Handle, { loopPlace }: ShapeLimits): Handle {
  if (handle === 'loopEnd' && loopPlace !== 'anywhere') return 'end';
  return handle === 'loopStart' && loopPlace === 'whole' ? 'start' : handle;
}

export function rangeOf(shape: Shape, handle: Handle, limits: ShapeLimits): { min: number; max: number } {
  const { start, end, loop } = shape;
  const tiedLoop = limits.loopPlace === 'anywhere' ? undefined : loop;
  switch (leaderOf(handle, limits)) {
    case 'start':
      return { min: 0, max: end - (tiedLoop ? MIN_LOOP_LENGTH : 1) };
    case 'end':
      return { min: tiedLoop ? tiedLoop.start + MIN_LOOP_LENGTH : start + 1, max: limits.length };
    case 'loopStart':
      return { min: start, max: loop!.end - MIN_LOOP_LENGTH };
    case 'loopEnd':
      return { min: loop!.start + MIN_LOOP_LENGTH, max: end };
    case 'gain':
      return { min: MIN_GAIN, max: MAX_GAIN };
    default:
      return { min: 0, max: end - start };
  }
}

/** Keeps only a range. A loop is cut to fit it, and a tied loop follows its ends. */
export function trimmedTo(shape: Shape, { start, end }: SampleRange, { length, loopPlace }: ShapeLimits): Shape {
  const { loop } = shape;
  if (!loop || loopPlace === 'anywhere') return fitShape({ ...shape, start, end }, length);
  const keepsIntro = loop.start > shape.start && loop.start <= end - MIN_LOOP_LENGTH;
  return fitShape({ ...shape, start, end, loop: { ...loop, start: keepsIntro ? loop.start : start, end } }, length);
}

/** Gives a shape a loop. The kept part grows to hold it, and shrinks to it where the two are tied. */
export function withLoop(shape: Shape, loop: Loop, { length, loopPlace }: ShapeLimits): Shape {
  const start = loopPlace === 'whole' ? loop.start : Math.min(shape.start, loop.start);
  const end = loopPlace === 'anywhere' ? Math.max(shape.end, loop.end) : loop.end;
  return fitShape({ ...shape, start, end, loop: { ...shape.loop, ...loop } }, length);
}

export function withValue(shape: Shape, moved: Handle, wanted: number, limits: ShapeLimits): Shape {
  const { min, max } = rangeOf(shape, moved, limits);
  const value = clamp(wanted, min, max);
  const handle = leaderOf(moved, limits);
  if (handle === 'start' || handle === 'end') return trimmedTo(shape, { ...shape, [handle]: value }, limits);
  if (handle === 'loopStart') return { ...shape, loop: { ...shape.loop!, start: value } };
  if (handle === 'loopEnd') return { ...shape, loop: { ...shape.loop!, end: value } };
  return { ...shape, [handle]: value };
}
