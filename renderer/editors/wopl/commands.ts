import { defineEditorCommands } from '../../documents/editor-commands';

export const BANK_COMMANDS = defineEditorCommands('wopl', {
  import: { label: 'Import an Instrument, or Merge a Bank…', menu: ['Project', 1], keys: ['Mod+I'] },
  export: { label: 'Export the Bank or Instrument…', menu: ['Project', 3], keys: ['Mod+E'] },
  compare: { label: 'Compare with Another Bank…', menu: ['Project', 4] },
  playSong: { label: 'Play a MIDI File through the Bank…', menu: ['Play', 2] },
});
