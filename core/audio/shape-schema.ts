/** Checks a shape that comes from the window, or from the disk. */
import * as z from 'zod/mini';

const POSITION = z.int().check(z.nonnegative());

export const LOOP_SCHEMA = z.object({ start: POSITION, end: POSITION, isPingPong: z.optional(z.boolean()) });

export const SHAPE_SCHEMA = z.object({
  start: POSITION,
  end: POSITION,
  fadeIn: POSITION,
  fadeOut: POSITION,
  gain: z.number(),
  loop: z.optional(LOOP_SCHEMA),
});
