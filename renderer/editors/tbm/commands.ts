import { defineEditorCommands } from '../../documents/editor-commands';

export const TRACKER_COMMANDS = defineEditorCommands('tbm', {
  transposeUp: { label: 'Transpose Up', menu: ['Edit', 4], keys: ['Mod+Up'], hasLocalKeys: true },
  transposeDown: { label: 'Transpose Down', menu: ['Edit', 4], keys: ['Mod+Down'], hasLocalKeys: true },
  octaveUp: { label: 'Transpose an Octave Up', menu: ['Edit', 4], keys: ['Mod+Shift+Up'], hasLocalKeys: true },
  octaveDown: { label: 'Transpose an Octave Down', menu: ['Edit', 4], keys: ['Mod+Shift+Down'], hasLocalKeys: true },
  insertRow: { label: 'Insert a Row', menu: ['Edit', 4], keys: ['Insert'], hasLocalKeys: true },
  deleteRow: { label: 'Delete the Row', menu: ['Edit', 4], keys: ['Backspace'], hasLocalKeys: true },
  chooseEffect: { label: 'Choose an Effect…', menu: ['Edit', 4] },
  import: { label: 'Import a Piece, or Notes as a Song…', menu: ['Project', 1], keys: ['Mod+I'] },
  export: { label: 'Export the Song or a Piece…', menu: ['Project', 3], keys: ['Mod+E'] },
  playFromCursor: { label: 'Play from the Cursor', menu: ['Play', 2], keys: ['Enter'], hasLocalKeys: true },
  repeatPattern: { label: 'Loop the Pattern', menu: ['Play', 2], keys: ['Shift+Alt+L'] },
});
