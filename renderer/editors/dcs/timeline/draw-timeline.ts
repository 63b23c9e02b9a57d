/** Draws the ruler and the lanes around the items. */
import { FRAME_SECONDS } from '../../../../core/formats/dcs/stream/frame';
import type { Ending } from '../../../../core/formats/dcs/timeline/items';
import { drawItems, type Drawing } from './draw-items';
import { GUTTER_WIDTH, RULER_HEIGHT } from './geometry';

const ENDING_LABELS: Readonly<Record<Ending, string>> = {
  ends: '',
  holds: 'holds',
  'goes-on': 'goes on →',
  'too-long': 'not shown →',
  crashes: 'crashes',
};

function drawRuler({ context, theme, geometry, width, height }: Drawing): void {
  const { minor, major } = geometry.ticks;
  const { start, span } = geometry.view;
  const ticksPerLabel = Math.round(major / minor);
  context.fillStyle = theme('panel');
  context.fillRect(0, 0, width, RULER_HEIGHT);
  for (let tick = Math.ceil((start * FRAME_SECONDS) / minor); tick * minor <= (start + span) * FRAME_SECONDS; tick++) {
    const x = Math.round(geometry.xOf((tick * minor) / FRAME_SECONDS));
    const hasLabel = tick % ticksPerLabel === 0;
    context.fillStyle = theme('line');
    if (hasLabel) context.fillRect(x, 2, 1, height);
    else context.fillRect(x, RULER_HEIGHT - 4, 1, 4);
    context.fillStyle = theme('dim');
    if (hasLabel) context.fillText(`${Number((tick * minor).toFixed(3))} s`, x + 4, 8);
  }
}

function drawEnding({ context, theme, geometry, width, height }: Drawing): void {
  const { length, ending } = geometry.timeline;
  const x = Math.max(0, geometry.xOf(length));
  context.fillStyle = theme('panel');
  context.globalAlpha = 0.7;
  context.fillRect(x, RULER_HEIGHT, Math.max(0, width - x), height);
  context.globalAlpha = 1;
  context.fillStyle = theme(ending === 'crashes' ? 'error' : 'dim');
  const lane = geometry.lanes.find(({ isUsed }) => isUsed);
  if (lane) context.fillText(ENDING_LABELS[ending], x + 8, lane.top + lane.height / 2 + 6);
}

function drawGutter({ context, theme, geometry, width, height }: Drawing): void {
  context.fillStyle = theme('panel');
  context.fillRect(0, 0, GUTTER_WIDTH, height);
  geometry.lanes.forEach((lane, channel) => {
    context.fillStyle = theme('line');
    context.fillRect(0, lane.top - 1, width, 1);
    context.fillStyle = theme(lane.isUsed ? 'text' : 'dim');
    context.fillText(`ch ${channel}`, 7, lane.top + lane.height / 2);
  });
}

export function drawTimeline(drawing: Drawing): void {
  drawing.context.font = '10px system-ui, sans-serif';
  drawing.context.textBaseline = 'middle';
  drawRuler(drawing);
  drawEnding(drawing);
  drawItems(drawing);
  drawGutter(drawing);
}
