/** Describes the seam of a loop, which is where its end runs into its start. */
import type { Loop } from './shape';

const REACH = 128;
/** A bend that stands out from its neighbours by more than this is likely to be heard as a click. */
export const CLICK_DECIBELS = 10;

/** Returns the position that is heard `offset` samples after the seam. An offset below zero lies before it. */
export function positionAtSeam({ start, end, isPingPong }: Loop, offset: number): number {
  const length = end - start;
  const period = isPingPong ? 2 * length : length;
  const phase = (((length + offset) % period) + period) % period;
  return phase < length ? start + phase : end - 1 - (phase - length);
}

type SampleReader = (position: number) => number;

const bendPower = (read: SampleReader, at: number): number => (read(at - 1) - 2 * read(at) + read(at + 1)) ** 2;
const bendPowerBefore = (read: SampleReader, at: number): number => (bendPower(read, at - 1) + bendPower(read, at)) / 2;

/**
 * Measures how sharply the wave bends at the seam, in dB above its usual bend nearby. A step and a kink both count, and
 * a seam that is like any other place in the sound gives about 0.
 */
export function measureClick(read: SampleReader, loop: Loop): number {
  const heard = (offset: number): number => read(positionAtSeam(loop, offset));
  const reach = Math.min(REACH, (loop.end - loop.start) >> 1);
  let nearby = 0;
  for (let distance = 1; distance < reach; distance++)
    nearby += bendPower(heard, distance) + bendPower(heard, -1 - distance);
  // A sawtooth may be looped on its own edge, and that bend belongs to the sound.
  const own = loop.start < 2 ? 0 : Math.min(bendPowerBefore(read, loop.start), bendPowerBefore(read, loop.end));
  // One step of a 16-bit sample is added to both, so that silence has no click.
  const usual = Math.max(own, nearby / Math.max(1, 2 * (reach - 1))) + 1;
  return 10 * Math.log10((bendPowerBefore(heard, 0) + 1) / usual);
}
