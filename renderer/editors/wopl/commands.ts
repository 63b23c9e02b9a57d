import { defineEditorCommands } from '../../documents/editor-commands';

export const BANK_COMMANDS = defineEditorCommands('wopl', {
  import: { label: 'Import Instruments…', menu: ['Project', 1], keys: ['Mod+I'] },
  export: { label: 'Export Instruments or the Bank…', menu: ['Project', 3], keys: ['Mod+E'] },
  compare: { label: 'Compare with Another Bank…', menu: ['Project', 4] },
  playSong: { label: 'Play a MIDI File through the Bank…', menu: ['Play', 2] },
});

export const SLOT_COMMANDS = defineEditorCommands('wopl', {
  pasteAtOwnNumbers: {
    label: 'Paste at the Same Numbers',
    menu: ['Edit', 2],
    keys: ['Mod+Shift+V'],
    yieldsToText: true,
  },
  clear: { label: 'Clear the Selected Instruments', menu: ['Edit', 2], keys: ['Delete'], hasLocalKeys: true },
  search: { label: 'Search All Banks', menu: ['Edit', 2], keys: ['Mod+F'] },
  measure: { label: 'Measure the Selected Instruments', menu: ['Project', 4] },
});

export const OPERATOR_COMMANDS = defineEditorCommands('wopl', {
  copyOperator: { label: 'Copy the Operator', menu: ['Edit', 3], keys: ['Shift+Alt+C'] },
  pasteOperator: { label: 'Paste the Operator', menu: ['Edit', 3], keys: ['Shift+Alt+V'] },
  pasteEnvelope: { label: 'Paste Only Its Envelope', menu: ['Edit', 3], keys: ['Shift+Alt+E'] },
  swapWithPrevious: { label: 'Swap with the Previous Operator', menu: ['Edit', 3], keys: ['Shift+Alt+Up'] },
  swapWithNext: { label: 'Swap with the Next Operator', menu: ['Edit', 3], keys: ['Shift+Alt+Down'] },
});
