import type { Command, MenuPosition } from '../../base/commands';
import { defineEditorCommands } from '../../documents/editor-commands';
import { hasFolder } from '../../shell/session';

/** Declares a command whose keys work only while the grid or the roll has the focus. */
const local = (label: string, menu: MenuPosition, ...keys: string[]): Omit<Command, 'id' | 'run'> => ({
  label,
  menu,
  keys,
  hasLocalKeys: true,
});

export const RHYTHM_COMMANDS = defineEditorCommands('ac7', {
  import: { label: 'Import a MIDI File or Style…', menu: ['Project', 1], keys: ['Mod+I'] },
  export: { label: 'Export the Rhythm…', menu: ['Project', 3], keys: ['Mod+E'] },
  send: { label: 'Send the Rhythm to a Keyboard…', menu: ['Project', 4] },
  record: { label: 'Record Into the Cell', menu: ['Play', 2], keys: ['F9'] },
  toggleKeys: { label: 'Play the Part From Keys', menu: ['Play', 2], keys: ['Mod+K'] },
  toggleClick: { label: 'Click on Each Beat', menu: ['Play', 2] },
  toggleLoop: { label: 'Loop the Element', menu: ['Play', 2] },
  hearAll: { label: 'Hear All Parts', menu: ['Play', 2.5] },
  foldGrid: { label: 'Fold or Unfold the Grid of Parts', menu: ['View', 5], keys: ['Mod+G'] },
});

export const CELL_COMMANDS = defineEditorCommands('ac7.cells', {
  pasteWithoutSound: local('Paste Cells Without Their Tones', ['Edit', 2], 'Mod+Shift+V'),
  clear: local('Clear the Cells', ['Edit', 2], 'Delete', 'Backspace'),
  selectPart: local('Select the Part', ['Edit', 2], 'Shift+Space'),
  selectElement: local('Select the Element', ['Edit', 2], 'Mod+Space'),
  double: { label: 'Double the Element', menu: ['Edit', 2] },
  mute: local('Mute or Unmute the Part', ['Play', 2.5], 'M'),
  solo: local('Solo or Unsolo the Part', ['Play', 2.5], 'S'),
});

export const NOTE_COMMANDS = defineEditorCommands('ac7.notes', {
  remove: local('Remove the Notes', ['Edit', 3], 'Delete', 'Backspace'),
  duplicate: local('Duplicate the Notes', ['Edit', 3], 'Mod+D'),
  selectRow: local('Select the Row', ['Edit', 3], 'Shift+Space'),
  fillRow: local('Fill the Row', ['Edit', 3], 'Shift+Enter'),
  quantise: local('Quantise', ['Edit', 3], 'Q', 'Alt+Q'),
  quantiseEnds: local('Quantise the Ends', ['Edit', 3], 'Shift+Q'),
  earlier: local('Nudge Earlier', ['Edit', 4], 'Left'),
  later: local('Nudge Later', ['Edit', 4], 'Right'),
  up: local('Transpose Up', ['Edit', 4], 'Up'),
  down: local('Transpose Down', ['Edit', 4], 'Down'),
  octaveUp: local('Transpose Up an Octave', ['Edit', 4], 'Mod+Up'),
  octaveDown: local('Transpose Down an Octave', ['Edit', 4], 'Mod+Down'),
  nextTool: local('Choose the Next Tool', ['View', 5], 'B', 'Alt+B'),
  zoomIn: local('Zoom In', ['View', 5], '=', '+', 'Shift++'),
  zoomOut: local('Zoom Out', ['View', 5], '-'),
  zoomToFit: local('Show the Whole Element', ['View', 5], '0'),
});

export const FETCH_RHYTHM: Command = {
  id: 'ac7.fetch',
  label: 'Fetch a Rhythm from a Keyboard…',
  menu: ['File', 1],
  isEnabled: hasFolder,
  run: async () => (await import('./exchange-actions')).fetchFromKeyboard(),
};

export const ALL_COMMANDS: readonly Command[] = [
  ...[RHYTHM_COMMANDS, CELL_COMMANDS, NOTE_COMMANDS].flatMap((set) => Object.values<Command>(set)),
  FETCH_RHYTHM,
];
