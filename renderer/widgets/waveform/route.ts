/** The way that playing takes through a sound. */
import { envelopeOf, type Loop, type SampleRange, type Shape } from '../../../core/audio/shape';
import { FULL_SCALE } from '../../../core/audio/sound';
import { clamp } from '../../../core/base/clamp';

/** The seam is played with this much of the sound before it, and as much after. */
const SEAM_SECONDS = 1;

/** Playing goes from `start` to `end`. With a loop it goes round that instead, until `seconds` have passed. */
export interface Route extends SampleRange {
  readonly loop?: Loop;
  readonly seconds?: number;
}

export interface PlayChoices {
  readonly selection?: SampleRange;
  readonly cursor: number;
  readonly repeats: boolean;
}

/** Plays the selection, or else the kept part from the cursor on. */
export function routeFor(shape: Shape, { selection, cursor, repeats }: PlayChoices): Route {
  if (selection) {
    const isTheLoop = selection.start === shape.loop?.start && selection.end === shape.loop.end;
    const loop = isTheLoop ? shape.loop : selection;
    return { ...selection, loop: repeats ? loop : undefined };
  }
  const loop = repeats ? (shape.loop ?? { start: shape.start, end: shape.end }) : undefined;
  const end = loop?.end ?? shape.end;
  return { start: cursor > shape.start && cursor < end ? cursor : shape.start, end, loop };
}

export function seamRoute(loop: Loop, sampleRate: number): Route {
  const start = Math.max(loop.start, loop.end - SEAM_SECONDS * sampleRate);
  return { start, end: loop.end, loop, seconds: 2 * SEAM_SECONDS };
}

/** Returns the samples that a route needs, laid out so that a player has only to repeat their last part. */
export function layOut({ start, end, loop }: Route): { first: number; length: number; loopOffset?: number } {
  if (!loop) return { first: start, length: end - start };
  const first = Math.min(start, loop.start);
  const wayBack = loop.isPingPong ? loop.end - loop.start : 0;
  return { first, length: loop.end - first + wayBack, loopOffset: loop.start - first };
}

/** Returns the position that is heard after this many samples of a route. */
export function positionOn({ start, end, loop }: Route, elapsed: number): number {
  const position = start + elapsed;
  if (!loop || position < loop.end) return Math.min(position, end);
  const length = loop.end - loop.start;
  const phase = (position - loop.start) % (loop.isPingPong ? 2 * length : length);
  return phase < length ? loop.start + phase : loop.end - 1 - (phase - length);
}

/** Fills `target` as `layOut` says, with the shape's fades and gain, which clip just as they would in a file. */
export function fillRoute(target: Float32Array, samples: Int16Array, route: Route, shape?: Shape): void {
  const { first, loopOffset } = layOut(route);
  const forwardLength = (route.loop?.end ?? route.end) - first;
  const envelope = shape ? envelopeOf(shape) : () => 1;
  for (let at = 0; at < forwardLength; at++)
    target[at] = clamp((samples[first + at]! * envelope(first + at)) / FULL_SCALE, -1, 1);
  if (route.loop?.isPingPong) target.set(target.subarray(loopOffset, forwardLength).toReversed(), forwardLength);
}
