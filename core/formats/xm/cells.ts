/**
 * Unpacks a pattern's cells. A cell is a note, an instrument, a volume, an effect and its parameter. If its
 * first byte has the top bit set, that byte says which of them follow.
 */
import { hex } from '../../base/text/wording';
import type { Pattern, XmModule } from './module';

export const CELL_SIZE = 5;
export const KEY_OFF = 97;
const PACKED = 0x80;
const NOTES = ['C-', 'C#', 'D-', 'D#', 'E-', 'F-', 'F#', 'G-', 'G#', 'A-', 'A#', 'B-'];
/** This plays for an order that names a pattern which is not there. */
const EMPTY: Pattern = { rows: 64, header: new Uint8Array(0), data: new Uint8Array(0) };

export const patternAt = ({ patterns }: XmModule, index: number): Pattern => patterns[index] ?? EMPTY;

/** Unpacks a pattern's cells, by row and then by channel. If the data ends early, the rest are empty. */
export function cellsOf({ data, rows }: Pattern, channels: number): Uint8Array {
  const cells = new Uint8Array(rows * channels * CELL_SIZE);
  for (let from = 0, to = 0; from < data.length && to < cells.length; to += CELL_SIZE) {
    const present = data[from]! & PACKED ? data[from++]! : 0x1f;
    for (let field = 0; field < CELL_SIZE; field++) if (present & (1 << field)) cells[to + field] = data[from++] ?? 0;
  }
  return cells;
}

function noteText(note: number): string {
  if (note === KEY_OFF) return 'off';
  if (note === 0 || note > KEY_OFF) return '···';
  return NOTES[(note - 1) % 12]! + Math.floor((note - 1) / 12);
}

/** The volume column holds a volume from $10 to $50, and an effect above that. */
function volumeText(volume: number): string {
  if (volume < 0x10) return '··';
  if (volume <= 0x50) return hex(volume - 0x10, 2);
  return '······-+DUSVPLRM'[volume >> 4]! + hex(volume & 15, 1);
}

function effectText(effect: number, parameter: number): string {
  if (effect === 0 && parameter === 0) return '···';
  const letter = effect < 36 ? effect.toString(36).toUpperCase() : '?';
  return letter + hex(parameter, 2);
}

/** Writes a cell's note, instrument, volume and effect as FastTracker shows them. */
export function cellTexts([note = 0, instrument = 0, volume = 0, effect = 0, parameter = 0]: Uint8Array): string[] {
  const instrumentText = instrument ? hex(instrument, 2) : '··';
  return [noteText(note), instrumentText, volumeText(volume), effectText(effect, parameter)];
}

/** Returns one of the cells that `cellsOf` has unpacked. */
export function cellAt(cells: Uint8Array, channels: number, row: number, channel: number): Uint8Array {
  const start = (row * channels + channel) * CELL_SIZE;
  return cells.subarray(start, start + CELL_SIZE);
}

/** Writes a pattern as text, with a line for each row. */
export function patternText(pattern: Pattern, channels: number): string {
  const cells = cellsOf(pattern, channels);
  const lineOf = (row: number): string => {
    const texts = Array.from({ length: channels }, (_, channel) => cellTexts(cellAt(cells, channels, row, channel)));
    return [hex(row, 2).padStart(3), ...texts.map((fields) => fields.join(' '))].join('  ');
  };
  return Array.from({ length: pattern.rows }, (_, row) => lineOf(row)).join('\n');
}
