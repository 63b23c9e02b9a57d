/** Draws the streams, the levels, the waits and the marks. */
import { describeTrackNumber } from '../../../../core/formats/dcs/rom/program';
import type { TracedTracks } from '../../../../core/formats/dcs/timeline/adjust';
import { describeTime, labelOfMark, nameOfTrack } from '../../../../core/formats/dcs/timeline/describe-item';
import type { ItemOf, MarkType, TimelineItem } from '../../../../core/formats/dcs/timeline/items';
import { PEAKS_PER_FRAME } from '../../../../core/formats/dcs/timeline/waveform';
import type { CanvasSurface } from '../../../widgets/canvas';
import { GUTTER_WIDTH, MARK_WIDTH, type Geometry, type Shape } from './geometry';
import type { Waveforms } from './waveforms';

const MIN_PASS_WIDTH = 6;

/** Each mark is a path in a box of 10 by 10 pixels, and a colour of the theme. */
const MARK_LOOKS: Readonly<Record<MarkType, { readonly path: string; readonly colour: string }>> = {
  loop: { path: 'M1 0h2.5v10H1zM5 2h2.5v2.5H5zM5 5.5h2.5V8H5z', colour: 'text' },
  'loop-end': { path: 'M6.5 0H9v10H6.5zM2.5 2H5v2.5H2.5zM2.5 5.5H5V8H2.5z', colour: 'text' },
  reply: { path: 'M5 0l5 9H0z', colour: 'good' },
  timer: { path: 'M5 3l3 6H2z', colour: 'good' },
  queue: { path: 'M1 0l9 5-9 5z', colour: 'source' },
  defer: { path: 'M1 0h8L1 10h8z', colour: 'warning' },
  'start-deferred': { path: 'M5 0l5 5-5 5-5-5z', colour: 'warning' },
  variable: { path: 'M1 2h8v2H1zM1 6h8v2H1z', colour: 'text' },
  stop: { path: 'M1 1h8v8H1z', colour: 'error' },
  end: { path: 'M2 0h1v10H2zM4.5 0H8v10H4.5z', colour: 'dim' },
};

export interface Drawing extends CanvasSurface {
  readonly geometry: Geometry;
  readonly traced: TracedTracks;
  readonly waveforms: Waveforms;
  /** These come from the line that the caret is in. */
  readonly highlighted: ReadonlySet<TimelineItem>;
}

/** Writes a text on a patch of the background, but only if it fits before `right`. Returns where it ends. */
function drawLabel({ context, theme }: Drawing, text: string, x: number, y: number, right: number): number {
  const width = text && right - x > 12 ? context.measureText(text).width : Infinity;
  if (x + width + 4 > right) return x;
  context.fillStyle = theme('page');
  context.globalAlpha = 0.8;
  context.fillRect(x, y - 6, width + 4, 12);
  context.globalAlpha = 1;
  context.fillStyle = theme('text');
  context.fillText(text, x + 2, y + 0.5);
  return x + width + 4;
}

function drawWaveform({ context, geometry, traced, waveforms }: Drawing, shape: Shape, item: ItemOf<'stream'>): void {
  const peaks = waveforms.peaksOf(item.stream, traced.script.firmware.format);
  if (!peaks) return;
  const indexAt = (x: number): number => Math.max(0, Math.floor((geometry.frameAt(x) - item.start) * PEAKS_PER_FRAME));
  context.beginPath();
  for (let x = Math.ceil(shape.x); x < shape.x + shape.width; x++) {
    const first = indexAt(x);
    const last = Math.min(Math.max(first + 1, indexAt(x + 1)), first + peaks.length);
    let peak = 0;
    for (let index = first; index < last; index++) peak = Math.max(peak, peaks[index % peaks.length]!);
    const height = Math.max(1, peak * shape.height);
    context.rect(x, shape.y + (shape.height - height) / 2, 1, height);
  }
  context.fill();
}

function drawStream(drawing: Drawing, shape: Shape, item: ItemOf<'stream'>): void {
  const { context, theme, geometry } = drawing;
  const { x, y, width, height } = shape;
  const { frameCount, name } = item.stream;
  context.fillStyle = theme('source');
  context.globalAlpha = 0.14;
  context.fillRect(x, y, width, height);
  context.globalAlpha = 0.7;
  drawWaveform(drawing, shape, item);
  context.globalAlpha = 1;
  context.fillRect(x, y, 1, height);
  if (frameCount * geometry.pixelsPerFrame >= MIN_PASS_WIDTH) {
    const firstPass = Math.max(1, Math.ceil((geometry.frameAt(x) - item.start) / frameCount));
    for (let frame = item.start + firstPass * frameCount; geometry.xOf(frame) < x + width - 1; frame += frameCount)
      context.fillRect(Math.round(geometry.xOf(frame)), y, 1, height);
  }
  drawLabel(drawing, name, Math.max(x, GUTTER_WIDTH) + 8, y + height - 7, x + width);
}

function drawCurve({ context, theme, geometry, width }: Drawing, channel: number): void {
  const { timeline, lanes, view } = geometry;
  const points = timeline.levels[channel]!;
  if (points.length === 1) return;
  const { yOf } = lanes[channel]!;
  const first = geometry.pointIndexAt(channel, view.start);
  const last = geometry.pointIndexAt(channel, view.start + view.span);
  let y = yOf(points[first]!.level);
  context.beginPath();
  context.moveTo(Math.max(0, geometry.xOf(0)), y);
  for (const { frame, level } of points.slice(first + 1, last + 1)) {
    context.lineTo(geometry.xOf(frame), y);
    y = yOf(level);
    context.lineTo(geometry.xOf(frame), y);
  }
  context.lineTo(Math.min(width, geometry.xOf(timeline.length + 1)), y);
  context.strokeStyle = theme('accent');
  context.lineWidth = 1.5;
  context.stroke();
}

/** The handle at the start of a fade is hollow, since the step does not set the level that it has there. */
function drawHandle({ context, theme }: Drawing, { x, y, width, part, item }: Shape): void {
  context.beginPath();
  context.arc(x + width / 2, y + width / 2, 3.5, 0, 2 * Math.PI);
  context.fillStyle = theme(part === 'body' && item.end > item.start ? 'page' : 'accent');
  context.strokeStyle = theme('accent');
  context.fill();
  context.stroke();
}

function drawMark({ context, theme, geometry }: Drawing, { x, y, height }: Shape, item: ItemOf<'mark'>): void {
  const { path, colour } = MARK_LOOKS[item.type];
  context.fillStyle = theme(colour);
  context.globalAlpha = 0.45;
  context.fillRect(Math.round(geometry.xOf(item.start)), y + height, 1, geometry.lanes[item.channel]!.height - height);
  context.globalAlpha = 1;
  context.save();
  context.translate(x + (MARK_WIDTH - 10) / 2, y + (height - 10) / 2);
  context.fill(new Path2D(path));
  context.restore();
}

function drawBar(drawing: Drawing, shape: Shape): void {
  const { context, theme } = drawing;
  const { x, y, width, height, item } = shape;
  if (item.kind === 'stream') return drawStream(drawing, shape, item);
  context.fillStyle = theme(item.kind === 'track' ? 'raised' : 'dim');
  if (item.kind === 'track') context.fillRect(x, y, width, height);
  if (item.kind !== 'wait') return;
  context.fillRect(x, y + Math.floor(height / 2), width, 1);
  if (!item.isForever) context.fillRect(x + width - 1, y + 4, 1, height - 8);
}

function drawHighlight({ context, theme }: Drawing, { x, y, width, height, item }: Shape): void {
  context.fillStyle = theme('accent');
  context.strokeStyle = theme('accent');
  // A stream is large enough to stand out with a fainter tint, which leaves its waveform clear.
  context.globalAlpha = item.kind === 'stream' ? 0.08 : 0.25;
  context.fillRect(x, y, width, height);
  context.globalAlpha = 1;
  context.lineWidth = 1;
  context.strokeRect(x + 0.5, y + 0.5, width - 1, height - 1);
}

function stripLabelOf({ traced }: Drawing, item: TimelineItem): string {
  if (item.kind === 'mark') return labelOfMark(item);
  if (item.kind === 'wait') return item.isForever ? 'forever' : describeTime(item.end - item.start);
  // The toolbar names the track that is shown.
  if (item.track === traced.numbers.at(-1)) return '';
  return nameOfTrack(traced.script, item.track) ?? describeTrackNumber(item.track);
}

/** Writes the labels of a lane's strip from left to right, in the gaps between its marks. */
function drawStripLabels(drawing: Drawing, shapes: readonly Shape[]): void {
  const marks = shapes.filter(({ item }) => item.kind === 'mark');
  const anchorOf = ({ x, width, item }: Shape): number =>
    item.kind === 'mark' ? x + width : x + (item.kind === 'wait' ? width / 2 - 20 : MARK_WIDTH);
  let free = GUTTER_WIDTH;
  let nextMark = 0;
  for (const shape of shapes.toSorted((a, b) => anchorOf(a) - anchorOf(b))) {
    const { item, y, height } = shape;
    let x = Math.max(free, anchorOf(shape));
    for (; nextMark < marks.length && marks[nextMark]!.x < x; nextMark++)
      x = Math.max(x, marks[nextMark]!.x + MARK_WIDTH);
    if (item.kind === 'mark' ? x > anchorOf(shape) : x < shape.x) continue;
    const right = Math.min(marks[nextMark]?.x ?? Infinity, item.kind === 'mark' ? Infinity : shape.x + shape.width);
    free = drawLabel(drawing, stripLabelOf(drawing, item), x, y + height / 2, right);
  }
}

export function drawItems(drawing: Drawing): void {
  const { geometry, highlighted } = drawing;
  const shapes = geometry.shapes.filter(({ part }) => part !== 'curve');
  for (const shape of shapes) drawBar(drawing, shape);
  for (const shape of shapes) if (highlighted.has(shape.item)) drawHighlight(drawing, shape);
  geometry.lanes.forEach((_, channel) => {
    drawCurve(drawing, channel);
    const inStrip = ({ item }: Shape): boolean => item.kind !== 'stream' && item.kind !== 'level';
    drawStripLabels(
      drawing,
      shapes.filter((shape) => shape.item.channel === channel && inStrip(shape)),
    );
  });
  for (const shape of shapes) {
    if (shape.item.kind === 'level') drawHandle(drawing, shape);
    if (shape.item.kind === 'mark') drawMark(drawing, shape, shape.item);
  }
}
