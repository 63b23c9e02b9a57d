/** Draws waveforms. Sample n is drawn at position n, so a handle at n stands on the first sample after the cut. */
import { FULL_SCALE } from '../../../core/audio/sound';
import { clamp } from '../../../core/base/clamp';
import type { CanvasSurface } from '../canvas';
import { peakOf } from './peaks';
import type { View } from './view';

/** From this many pixels for each sample on, the samples are drawn as dots. */
const DOT_PIXELS = 7;
const DOT_RADIUS = 2;

export type Envelope = (position: number) => number;

const heightOf = (value: number, height: number): number => (height / 2) * (1 - clamp(value / FULL_SCALE, -1, 1));

/** Draws a line through `read(first)` to `read(last)`, in the context's stroke style. */
export function drawLine(
  { context, width, height }: CanvasSurface,
  view: View,
  first: number,
  last: number,
  read: (position: number) => number,
): void {
  const spacing = width / view.length;
  const line = new Path2D();
  const dots = new Path2D();
  for (let at = first; at <= last; at++) {
    const x = (at - view.start) * spacing;
    const y = heightOf(read(at), height);
    line.lineTo(x, y);
    dots.moveTo(x, y);
    if (spacing >= DOT_PIXELS) dots.arc(x, y, DOT_RADIUS, 0, 2 * Math.PI);
  }
  context.stroke(line);
  context.fillStyle = context.strokeStyle;
  context.fill(dots);
}

/** Draws a column for each pixel of the screen. A column that the gain has pushed past full scale gets the error colour. */
function drawColumns(
  surface: CanvasSurface,
  samples: Int16Array,
  view: View,
  envelope: Envelope,
  colour: string,
): void {
  const { context, width, height, theme } = surface;
  const count = Math.round(width * devicePixelRatio);
  for (let column = 0; column < count; column++) {
    const from = Math.max(0, Math.floor(view.start + (column * view.length) / count));
    // Each column includes the first sample of the next, so that the columns join.
    const to = Math.min(samples.length, Math.floor(view.start + ((column + 1) * view.length) / count) + 1);
    if (from >= to) continue;
    const { low, high } = peakOf(samples, from, to);
    const level = envelope((from + to) >> 1);
    const top = heightOf(high * level, height);
    const bottom = heightOf(low * level, height);
    context.fillStyle = Math.max(high, -low) * level > FULL_SCALE ? theme('error') : colour;
    context.fillRect((column * width) / count, top, width / count, Math.max(1, bottom - top));
  }
}

export function drawWaveform(surface: CanvasSurface, samples: Int16Array, view: View, envelope: Envelope): void {
  const { context, width, height, theme } = surface;
  const colour = getComputedStyle(context.canvas).color;
  context.fillStyle = theme('line');
  context.fillRect(0, Math.floor(height / 2), width, 1);
  if (view.length > width) return drawColumns(surface, samples, view, envelope, colour);
  const first = Math.max(0, Math.floor(view.start));
  const last = Math.min(samples.length - 1, Math.ceil(view.start + view.length));
  context.strokeStyle = colour;
  context.lineWidth = 1.5;
  context.lineJoin = 'round';
  drawLine(surface, view, first, last, (at) => samples[at]! * envelope(at));
}
