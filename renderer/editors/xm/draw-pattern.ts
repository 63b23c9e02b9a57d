/** Draws the part of a pattern that is in view, so that its size does not matter. */
import { hex } from '../../../core/base/text/wording';
import { cellAt, cellTexts } from '../../../core/formats/xm/cells';
import { effectOf, volumeEffectOf } from '../../../core/formats/xm/effects';
import type { CanvasSurface } from '../../widgets/canvas';

export const ROW_HEIGHT = 17;
export const CHANNEL_WIDTH = 104;
/** The rows' numbers stand in a gutter, which does not scroll sideways. */
export const GUTTER_WIDTH = 34;
const FIELD_LEFTS = [7, 35, 56, 77];
const ROWS_PER_BEAT = 4;
const ROWS_PER_BAR = 16;
const FAINT = 0.35;

export interface PatternPicture {
  readonly cells: Uint8Array;
  readonly rows: number;
  readonly channels: number;
  readonly muted: readonly number[];
  readonly cursor: { readonly row: number; readonly channel: number };
  readonly playingRow?: number;
  readonly scrollLeft: number;
  readonly scrollTop: number;
}

/** Returns the theme's colour for each of a cell's four fields, or undefined for one that is empty. */
export function coloursOf(cell: Uint8Array): (string | undefined)[] {
  const [note = 0, instrument = 0, volume = 0, effect = 0, parameter = 0] = cell;
  const kinds = [
    note > 0 ? 'note' : undefined,
    instrument > 0 ? 'instrument' : undefined,
    volumeEffectOf(volume)?.kind,
    effectOf(effect, parameter)?.kind,
  ];
  return kinds.map((kind) => kind && `xm-${kind}`);
}

function backgroundOf({ playingRow, cursor }: PatternPicture, row: number): string {
  if (row === playingRow) return 'chosen';
  if (row === cursor.row) return 'hover';
  if (row % ROWS_PER_BAR === 0) return 'raised';
  return row % ROWS_PER_BEAT === 0 ? 'panel' : 'page';
}

export function drawPattern({ context, width, height, theme }: CanvasSurface, picture: PatternPicture): void {
  const { cells, rows, channels, muted, cursor, scrollLeft, scrollTop } = picture;
  const topOf = (row: number): number => Math.round(row * ROW_HEIGHT - scrollTop);
  const leftOf = (channel: number): number => Math.round(GUTTER_WIDTH + channel * CHANNEL_WIDTH - scrollLeft);
  const firstRow = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT));
  const endRow = Math.min(rows, Math.ceil((scrollTop + height) / ROW_HEIGHT));
  const firstChannel = Math.max(0, Math.floor(scrollLeft / CHANNEL_WIDTH));
  const endChannel = Math.min(channels, Math.ceil((scrollLeft + width - GUTTER_WIDTH) / CHANNEL_WIDTH));
  let currentColour = '';
  // The canvas parses a colour each time that it is set, and most neighbours have the same one.
  const use = (colour: string): void => {
    if (colour !== currentColour) context.fillStyle = theme(colour);
    currentColour = colour;
  };
  const fillRow = (row: number, rowWidth: number): void => {
    use(backgroundOf(picture, row));
    context.fillRect(0, topOf(row), rowWidth, ROW_HEIGHT);
  };
  const write = (text: string, x: number, row: number): void =>
    context.fillText(text, x, topOf(row) + ROW_HEIGHT / 2 + 1);

  context.font = `12px ${theme('mono')}`;
  context.textBaseline = 'middle';
  for (let row = firstRow; row < endRow; row++) fillRow(row, leftOf(channels));
  for (let channel = firstChannel; channel < endChannel; channel++) {
    const isMuted = muted.includes(channel);
    for (let row = firstRow; row < endRow; row++) {
      const cell = cellAt(cells, channels, row, channel);
      const colours = coloursOf(cell);
      cellTexts(cell).forEach((text, field) => {
        use(colours[field] ?? 'dim');
        context.globalAlpha = isMuted || !colours[field] ? FAINT : 1;
        write(text, leftOf(channel) + FIELD_LEFTS[field]!, row);
      });
    }
    context.globalAlpha = 1;
    use('line');
    context.fillRect(leftOf(channel + 1), 0, 1, topOf(endRow));
  }
  context.strokeStyle = theme('accent');
  context.strokeRect(leftOf(cursor.channel) + 1.5, topOf(cursor.row) + 0.5, CHANNEL_WIDTH - 2, ROW_HEIGHT - 1);
  for (let row = firstRow; row < endRow; row++) {
    fillRow(row, GUTTER_WIDTH);
    use(row === picture.playingRow ? 'accent' : 'dim');
    write(hex(row, 2).padStart(3), 4, row);
  }
  use('line');
  context.fillRect(GUTTER_WIDTH, 0, 1, topOf(endRow));
}
