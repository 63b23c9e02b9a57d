/** Draws the roll, its keys, its ruler and its lane. Only what is in sight is drawn. */
import type { TrackNote } from '../../../core/formats/ac7/events';
import { pointsOf, type Lane } from '../../../core/formats/ac7/lanes';
import { steppedGrid, stepsIn } from '../../../core/formats/ac7/time-grid';
import { isDarkTheme } from '../../base/theme';
import { isBlackKey } from '../../midi/note-keys';
import type { CanvasSurface } from '../../widgets/canvas';
import { GRIP_WIDTH } from './roll-gestures';
import type { RollPoint, RollState } from './roll-state';
import type { RollView } from './roll-view';

const FONT = '10px system-ui, sans-serif';
/** Lines that would be closer together than this many pixels are left out. */
const MIN_LINE_GAP = 5;
const MIN_LABEL_GAP = 36;
/** A piano's keys have the same colours in both themes. */
const KEY_COLOURS = { white: '#e4e6ea', black: '#24272d', edge: '#a5aab3', label: '#33373e' };
const BLACK_KEY_SHARE = 0.6;
/** The lane's highest and lowest values are this many pixels from its edges. */
export const LANE_MARGIN = 4;

function visibleNotes({ height }: CanvasSurface, view: RollView): number[] {
  const all = Array.from({ length: 128 }, (_, note) => note);
  return all.filter((note) => view.yOf(note) > -view.rowHeight.value && view.yOf(note) < height);
}

/** Lists the ticks in sight that are `step` apart within each bar, unless they would crowd. */
function visibleSteps({ width }: CanvasSurface, roll: RollState, view: RollView, step: number): number[] {
  if (step * view.pixelsPerTick.value < MIN_LINE_GAP) return [];
  const grid = { ...roll.grid.value, step };
  return stepsIn({ start: Math.max(0, view.tickAtX(0)), end: Math.min(grid.end, view.tickAtX(width)) }, grid);
}

function drawTimeLines(surface: CanvasSurface, roll: RollState, view: RollView): void {
  const { context, height, theme } = surface;
  const { step, beat, bar } = steppedGrid(roll.grid.value);
  context.fillStyle = theme('dim');
  for (const [ticks, alpha] of [
    [step, 0.13],
    [beat, 0.25],
    [bar, 0.8],
  ] as const) {
    context.globalAlpha = alpha;
    for (const tick of visibleSteps(surface, roll, view, ticks))
      context.fillRect(Math.round(view.xOf(tick)), 0, 1, height);
  }
  context.globalAlpha = 1;
}

function drawRange({ context, height, theme }: CanvasSurface, roll: RollState, view: RollView, alpha: number): void {
  const range = roll.range.value;
  if (!range) return;
  context.fillStyle = theme('source');
  context.globalAlpha = alpha;
  context.fillRect(view.xOf(range.start), 0, view.xOf(range.end) - view.xOf(range.start), height);
  context.globalAlpha = 1;
}

function drawNotes(
  surface: CanvasSurface,
  roll: RollState,
  view: RollView,
  notes: readonly TrackNote[],
  colour: string,
): void {
  const { context, theme } = surface;
  const rowHeight = view.rowHeight.value;
  context.fillStyle = theme(colour);
  context.strokeStyle = theme(colour);
  for (const each of notes) {
    const x = Math.round(view.xOf(each.tick));
    const y = Math.round(view.yOf(each.note));
    const width = Math.max(GRIP_WIDTH, Math.round(view.xOf(each.tick + roll.shownLengthOf(each))) - x);
    if (x + width < 0 || x > surface.width || y < -rowHeight || y > surface.height) continue;
    context.beginPath();
    context.roundRect(x + 1.5, y + 1.5, width - 2, rowHeight - 3, 2);
    context.globalAlpha = 0.2 + (0.8 * Math.min(127, each.velocity)) / 127;
    context.fill();
    context.globalAlpha = 1;
    context.stroke();
  }
}

export function drawRoll(
  surface: CanvasSurface,
  roll: RollState,
  view: RollView,
  pendingNotes: readonly TrackNote[],
  box: readonly [RollPoint, RollPoint] | undefined,
): void {
  const { context, width, theme } = surface;
  const rowHeight = view.rowHeight.value;
  const lighter = theme(isDarkTheme.value ? 'panel' : 'page');
  const darker = isDarkTheme.value ? '#16181c' : theme('raised');
  for (const note of visibleNotes(surface, view)) {
    const y = Math.round(view.yOf(note));
    context.fillStyle = (roll.isDrums.value ? note % 2 === 1 : isBlackKey(note)) ? darker : lighter;
    context.fillRect(0, y, width, rowHeight);
    // No black key lies between B and C, or between E and F.
    context.fillStyle = theme('line');
    if (!roll.isDrums.value && [0, 5].includes(note % 12)) context.fillRect(0, y + rowHeight - 1, width, 1);
  }
  drawTimeLines(surface, roll, view);
  drawRange(surface, roll, view, 0.12);
  drawNotes(surface, roll, view, roll.shown.value.unselected, 'accent');
  drawNotes(surface, roll, view, roll.shown.value.selected, 'source');
  drawNotes(surface, roll, view, pendingNotes, 'error');

  const outline = (start: number, end: number, highest: number, rows: number): void =>
    context.strokeRect(
      Math.round(view.xOf(start)) + 0.5,
      Math.round(view.yOf(highest)) + 0.5,
      Math.round(view.xOf(end) - view.xOf(start)),
      rows * rowHeight - 1,
    );
  context.strokeStyle = theme('text');
  const cursor = roll.cursor.value;
  if (box) {
    const [from, to] = box;
    context.setLineDash([4, 3]);
    outline(from.tick, to.tick, Math.max(from.note, to.note), Math.abs(from.note - to.note) + 1);
  } else if (!roll.draft.value) {
    const under = roll.noteAt(cursor);
    const length = under?.tick === cursor.tick ? roll.shownLengthOf(under) : steppedGrid(roll.grid.value).step;
    outline(cursor.tick, cursor.tick + length, cursor.note, 1);
  }
}

export function drawKeys(surface: CanvasSurface, roll: RollState, view: RollView): void {
  const { context, width, height, theme } = surface;
  const rowHeight = view.rowHeight.value;
  const isDrums = roll.isDrums.value;
  context.font = FONT;
  context.textBaseline = 'middle';
  context.textAlign = isDrums ? 'left' : 'right';
  context.fillStyle = isDrums ? theme('panel') : KEY_COLOURS.white;
  context.fillRect(0, 0, width, height);
  for (const note of visibleNotes(surface, view)) {
    const y = Math.round(view.yOf(note));
    const isAtCursor = note === roll.cursor.value.note;
    if (!isDrums && isBlackKey(note)) {
      context.fillStyle = KEY_COLOURS.edge;
      context.fillRect(0, y + rowHeight / 2, width, 1);
      context.fillStyle = KEY_COLOURS.black;
      context.fillRect(0, y, width * BLACK_KEY_SHARE, rowHeight);
    } else if (!isDrums && [0, 5].includes(note % 12)) {
      context.fillStyle = KEY_COLOURS.edge;
      context.fillRect(0, y + rowHeight - 1, width, 1);
    }
    if (isAtCursor) {
      context.fillStyle = theme('accent');
      context.fillRect(width - 3, y, 3, rowHeight);
    }
    context.fillStyle = isDrums ? theme(isAtCursor ? 'text' : 'dim') : KEY_COLOURS.label;
    if (isDrums || isAtCursor || note % 12 === 0)
      context.fillText(roll.nameOf(note), isDrums ? 8 : width - 6, y + rowHeight / 2 + 0.5, width - 12);
  }
}

export function drawRuler(surface: CanvasSurface, roll: RollState, view: RollView): void {
  const { context, height, theme } = surface;
  const { beat, bar, end } = roll.grid.value;
  const pixelsPerTick = view.pixelsPerTick.value;
  drawRange(surface, roll, view, 0.35);
  context.font = FONT;
  context.textBaseline = 'middle';
  const mark = (tick: number, label: string, top: number): void => {
    const x = Math.round(view.xOf(tick));
    context.fillRect(x, top, 1, height);
    context.fillText(label, x + 4, height / 2);
  };
  context.fillStyle = theme('dim');
  for (const tick of visibleSteps(surface, roll, view, beat).filter((each) => each % bar !== 0)) {
    const label = `${Math.floor(tick / bar) + 1}.${(tick % bar) / beat + 1}`;
    mark(tick, beat * pixelsPerTick >= MIN_LABEL_GAP ? label : '', height * 0.6);
  }
  context.fillStyle = theme('text');
  context.font = `bold ${FONT}`;
  const barsToLabel = 2 ** Math.max(0, Math.ceil(Math.log2(MIN_LABEL_GAP / (bar * pixelsPerTick))));
  for (let tick = 0; tick < end; tick += bar * barsToLabel) mark(tick, String(tick / bar + 1), 0);
  const x = Math.round(view.xOf(roll.cursor.value.tick)) + 0.5;
  context.fillStyle = theme('accent');
  context.fill(new Path2D(`M${x - 5} ${height - 6}h10l-5 6z`));
}

/** Draws a lane of events, or without one the notes' velocities. */
export function drawLane(surface: CanvasSurface, roll: RollState, view: RollView, lane: Lane | undefined): void {
  const { context, width, height, theme } = surface;
  const { selected, unselected, events } = roll.shown.value;
  const { min, max } = lane ?? { min: 0, max: 127 };
  const yOf = (value: number): number =>
    LANE_MARGIN + (1 - (Math.min(value, max) - min) / (max - min)) * (height - 2 * LANE_MARGIN);
  const isInSight = (x: number): boolean => x > -GRIP_WIDTH && x < width;
  drawTimeLines(surface, roll, view);
  drawRange(surface, roll, view, 0.12);
  context.fillStyle = theme('text');
  context.globalAlpha = 0.08;
  const stepWidth = steppedGrid(roll.grid.value).step * view.pixelsPerTick.value;
  context.fillRect(view.xOf(roll.cursor.value.tick), 0, stepWidth, height);
  context.globalAlpha = 1;

  function drawStalks(notes: readonly TrackNote[], colour: string): void {
    context.fillStyle = theme(colour);
    for (const { tick, velocity } of notes) {
      const x = Math.round(view.xOf(tick)) + 1;
      if (!isInSight(x)) continue;
      context.fillRect(x, yOf(velocity), 2, height);
      context.fillRect(x, yOf(velocity) - 1, GRIP_WIDTH + 2, 3);
    }
  }

  if (!lane) {
    drawStalks(unselected, 'accent');
    drawStalks(selected, 'source');
    return;
  }
  const points = pointsOf(events, lane);
  const line = new Path2D();
  let y = yOf(lane.rest);
  line.moveTo(view.xOf(0), y);
  context.fillStyle = theme('accent');
  for (const { tick, value } of points) {
    const x = view.xOf(tick);
    line.lineTo(x, y);
    y = yOf(value);
    line.lineTo(x, y);
    if (isInSight(x)) context.fillRect(x - 1.5, y - 1.5, 3, 3);
  }
  line.lineTo(view.xOf(roll.grid.value.end), y);
  context.strokeStyle = theme(points.length > 0 ? 'accent' : 'dim');
  context.stroke(line);
  line.lineTo(view.xOf(roll.grid.value.end), yOf(0));
  line.lineTo(view.xOf(0), yOf(0));
  context.globalAlpha = points.length > 0 ? 0.2 : 0;
  context.fill(line);
}
