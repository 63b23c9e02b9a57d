import { defineEditorCommands } from '../../documents/editor-commands';

export const TRACKER_COMMANDS = defineEditorCommands('tbm', {
  find: { label: 'Find and Replace…', menu: ['Edit', 2], keys: ['Mod+F'] },
  import: { label: 'Import a Piece, or Notes as a Song…', menu: ['Project', 1], keys: ['Mod+I'] },
  export: { label: 'Export the Song or a Piece…', menu: ['Project', 3], keys: ['Mod+E'] },
  previousInstrument: { label: 'Previous Instrument', menu: ['View', 6], keys: ['Mod+['] },
  nextInstrument: { label: 'Next Instrument', menu: ['View', 6], keys: ['Mod+]'] },
  playFromCursor: { label: 'Play from the Cursor', menu: ['Play', 2], keys: ['Enter'], hasLocalKeys: true },
  repeatPattern: { label: 'Loop the Pattern', menu: ['Play', 2], keys: ['Shift+Alt+L'] },
});

/** These are offered while the pattern is shown, as are the sets below. */
export const PATTERN_COMMANDS = defineEditorCommands('tbm', {
  findNext: { label: 'Find Next', menu: ['Edit', 2], keys: ['F3'] },
  findPrevious: { label: 'Find Previous', menu: ['Edit', 2], keys: ['Shift+F3'] },
  replaceOne: { label: 'Replace This Match', menu: ['Edit', 2], keys: ['Alt+R'] },
  replaceAll: { label: 'Replace All Matches', menu: ['Edit', 2], keys: ['Alt+A'] },
  chooseEffect: { label: 'Choose an Effect…', menu: ['Edit', 6] },
  setTempo: { label: 'Set the Tempo', menu: ['Project', 0.5], keys: ['Mod+B'] },
});

/** Ctrl+M, Ctrl+R, Ctrl+G and Ctrl+H are TrackerBoy's keys, and Ctrl+Shift+V is Furnace's. */
export const BLOCK_COMMANDS = defineEditorCommands('tbm', {
  pasteMix: { label: 'Paste Mix', menu: ['Edit', 1.6], keys: ['Mod+M'], yieldsToText: true },
  pasteMixOver: { label: 'Paste Mix on Top', menu: ['Edit', 1.6], keys: ['Mod+Shift+V'], yieldsToText: true },
  transposeUp: { label: 'Transpose Up', menu: ['Edit', 4], keys: ['Mod+Up'], hasLocalKeys: true },
  transposeDown: { label: 'Transpose Down', menu: ['Edit', 4], keys: ['Mod+Down'], hasLocalKeys: true },
  octaveUp: { label: 'Transpose an Octave Up', menu: ['Edit', 4], keys: ['Mod+Shift+Up'], hasLocalKeys: true },
  octaveDown: { label: 'Transpose an Octave Down', menu: ['Edit', 4], keys: ['Mod+Shift+Down'], hasLocalKeys: true },
  interpolate: { label: 'Interpolate', menu: ['Edit', 5], keys: ['Mod+K'] },
  reverse: { label: 'Reverse', menu: ['Edit', 5], keys: ['Mod+R'] },
  expand: { label: 'Expand', menu: ['Edit', 5], keys: ['Mod+G'] },
  // macOS keeps ⌘H for itself.
  shrink: { label: 'Shrink', menu: ['Edit', 5], keys: ['Mod+H', 'Mod+Shift+G'] },
  replaceInstrument: { label: 'Replace Instrument', menu: ['Edit', 5], keys: ['Alt+S'] },
  insertRow: { label: 'Insert a Row', menu: ['Edit', 6], keys: ['Insert'], hasLocalKeys: true },
  deleteRow: { label: 'Delete the Row', menu: ['Edit', 6], keys: ['Backspace'], hasLocalKeys: true },
});

export const ORDER_COMMANDS = defineEditorCommands('tbm.order', {
  add: { label: 'Add an Empty Pattern', menu: ['Project', 0], keys: ['Alt+Insert'] },
  repeat: { label: 'Repeat This Pattern', menu: ['Project', 0] },
  clone: { label: 'Add a Copy of This Pattern', menu: ['Project', 0], keys: ['Shift+Alt+Insert'] },
  unshare: { label: 'Give This Pattern Its Own Tracks', menu: ['Project', 0] },
  moveUp: { label: 'Move the Pattern Up', menu: ['Project', 0], keys: ['Alt+Up'], yieldsToText: true },
  moveDown: { label: 'Move the Pattern Down', menu: ['Project', 0], keys: ['Alt+Down'], yieldsToText: true },
  remove: { label: 'Remove from the Order', menu: ['Project', 0] },
  previous: { label: 'Previous Pattern', menu: ['View', 5], keys: ['Mod+Left'], yieldsToText: true },
  next: { label: 'Next Pattern', menu: ['View', 5], keys: ['Mod+Right'], yieldsToText: true },
});
