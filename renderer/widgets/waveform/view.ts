/** The stretch of a sound that is on the screen. Its positions count samples, and may be fractions. */
import type { SampleRange } from '../../../core/audio/shape';
import { clamp } from '../../../core/base/clamp';

export const MIN_VIEW_LENGTH = 16;
/** This share of the view stays free beside a range that is zoomed to, or a position that is revealed. */
const MARGIN = 0.05;

export interface View {
  readonly start: number;
  readonly length: number;
}

export const WHOLE_VIEW: View = { start: 0, length: Infinity };

export function fitView(view: View, soundLength: number): View {
  const length = Math.min(soundLength, Math.max(MIN_VIEW_LENGTH, view.length));
  return { start: clamp(view.start, 0, soundLength - length), length };
}

/** Multiplies the view's length by `factor`, and keeps the position `around` where it is on the screen. */
export function zoomed(view: View, factor: number, around: number): View {
  const length = Math.max(MIN_VIEW_LENGTH, view.length * factor);
  return { start: around - ((around - view.start) * length) / view.length, length };
}

export function viewOf({ start, end }: SampleRange): View {
  const length = Math.max(MIN_VIEW_LENGTH, (end - start) * (1 + 2 * MARGIN));
  return { start: (start + end - length) / 2, length };
}

export const isInView = ({ start, length }: View, position: number): boolean =>
  position >= start && position <= start + length;

/** Scrolls just far enough to show a position. */
export function revealing(view: View, position: number): View {
  if (isInView(view, position)) return view;
  const share = position < view.start ? MARGIN : 1 - MARGIN;
  return { start: position - share * view.length, length: view.length };
}

export const shareOf = ({ start, length }: View, position: number): number => (position - start) / length;

/** Returns a CSS length. One that lies far outside the view is cut short, since browsers misplace huge boxes. */
export const percentOf = (view: View, position: number): string => `${clamp(shareOf(view, position), -1, 2) * 100}%`;

/** Returns the CSS that places a box over a range. */
export const boxOver = (view: View, { start, end }: SampleRange): { left: string; right: string } => ({
  left: percentOf(view, start),
  right: `calc(100% - ${percentOf(view, end)})`,
});
