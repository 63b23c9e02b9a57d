/** Tells what the cells of a pattern do. */
import { cellAt, cellTexts } from '../../../core/formats/xm/cells';
import { effectOf, volumeEffectOf } from '../../../core/formats/xm/effects';
import { InstrumentHeader, textOf, type Instrument } from '../../../core/formats/xm/module';

const CELL_INSTRUMENT = 1;

export function explainCell(cell: Uint8Array, instruments: readonly Instrument[]): string {
  const [, instrument = 0, volume = 0, effect = 0, parameter = 0] = cell;
  const [noteText = '', instrumentText, volumeText, effectText] = cellTexts(cell);
  const parts: string[] = [];
  if (!noteText.startsWith('·')) parts.push(noteText === 'off' ? 'key off' : noteText);
  if (instrument > 0) {
    const header = instruments[instrument - 1]?.header;
    const name = header ? textOf(header, InstrumentHeader.name).trim() : 'missing';
    parts.push(`instrument ${instrumentText}${name ? ` (${name})` : ''}`);
  }
  const inVolumeColumn = volumeEffectOf(volume);
  if (inVolumeColumn) parts.push(`${volumeText} ${inVolumeColumn.name}`);
  const inEffectColumn = effectOf(effect, parameter);
  if (inEffectColumn) parts.push(`${effectText} ${inEffectColumn.name}`);
  return parts.join(', ') || 'empty';
}

/** Returns the index of the instrument that a channel last named in this pattern, up to a row. */
export function instrumentAt(cells: Uint8Array, channels: number, row: number, channel: number): number | undefined {
  for (let at = row; at >= 0; at--) {
    const instrument = cellAt(cells, channels, at, channel)[CELL_INSTRUMENT]!;
    if (instrument > 0) return instrument - 1;
  }
  return undefined;
}
