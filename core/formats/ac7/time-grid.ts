/** The steps that notes snap to. They start again in each bar, since a step need not divide a bar such as 7/8. */
import { SIXTEENTH } from './events';
import { metreOf, ticksIn, ticksInBar, ticksInBeat, type Element } from './model';

/** With this step, nothing snaps. */
export const FREE_STEP = 1;

/** Every field is a length in ticks. */
export interface TimeGrid {
  readonly step: number;
  readonly beat: number;
  readonly bar: number;
  readonly end: number;
}

/** A range includes its start, and not its end. */
export interface TickRange {
  readonly start: number;
  readonly end: number;
}

export function timeGridOf(element: Element, step: number): TimeGrid {
  const metre = metreOf(element);
  return { step, beat: ticksInBeat(metre), bar: ticksInBar(metre), end: ticksIn(element) };
}

/** What needs a step, such as painting, uses sixteenths while the grid is free. */
export const steppedGrid = (grid: TimeGrid): TimeGrid =>
  grid.step === FREE_STEP ? { ...grid, step: SIXTEENTH } : grid;

export const isInRange = (tick: number, { start, end }: TickRange): boolean => tick >= start && tick < end;

export function stepAtOrBefore(tick: number, { step, bar }: TimeGrid): number {
  const barStart = Math.floor(tick / bar) * bar;
  return barStart + Math.floor((tick - barStart) / step) * step;
}

export function stepAfter(tick: number, grid: TimeGrid): number {
  const nextBar = (Math.floor(tick / grid.bar) + 1) * grid.bar;
  return Math.min(stepAtOrBefore(tick, grid) + grid.step, nextBar);
}

export function nearestStep(tick: number, grid: TimeGrid): number {
  const before = stepAtOrBefore(tick, grid);
  const after = stepAfter(tick, grid);
  return tick - before < after - tick ? before : after;
}

/** Returns the range of the whole steps that two ticks and all between them lie in, within the element. */
export const rangeOfSteps = (from: number, to: number, grid: TimeGrid): TickRange => ({
  start: Math.max(0, stepAtOrBefore(Math.min(from, to), grid)),
  end: Math.min(grid.end, stepAfter(Math.max(from, to), grid)),
});

export function stepsIn({ start, end }: TickRange, grid: TimeGrid): number[] {
  const ticks: number[] = [];
  for (let tick = stepAtOrBefore(start, grid); tick < end; tick = stepAfter(tick, grid)) ticks.push(tick);
  return ticks;
}
