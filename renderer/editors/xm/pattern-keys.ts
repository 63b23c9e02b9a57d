import type { KeyHelp } from '../../widgets/key-help';
import type { XmViewState } from './view-state';

const PAGE_ROWS = 16;

export const PATTERN_KEY_HELP: KeyHelp = {
  title: 'Pattern',
  actions: {
    'Up, Down': 'Move by a row, on into the next order.',
    'PageUp, PageDown': `Move by ${PAGE_ROWS} rows.`,
    'Left, Right': 'Move by a channel.',
    'Home, End': "Go to the pattern's first or last row.",
    'Mod+Home, Mod+End': 'Go to the first or the last order.',
    'Double-click': 'Plays from that row.',
  },
};

/** Returns what each key does to the cursor. */
export const cursorKeysOf = (song: XmViewState): Readonly<Record<string, () => void>> => ({
  Up: () => song.moveRows(-1),
  Down: () => song.moveRows(1),
  PageUp: () => song.moveRows(-PAGE_ROWS),
  PageDown: () => song.moveRows(PAGE_ROWS),
  Left: () => song.moveTo({ channel: song.cursor.value.channel - 1 }),
  Right: () => song.moveTo({ channel: song.cursor.value.channel + 1 }),
  Home: () => song.moveTo({ row: 0 }),
  End: () => song.moveTo({ row: Infinity }),
  'Mod+Home': () => song.moveTo({ order: 0, row: 0 }),
  'Mod+End': () => song.moveTo({ order: Infinity, row: 0 }),
});
