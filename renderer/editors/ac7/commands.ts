import type { Command } from '../../base/commands';
import { defineEditorCommands } from '../../documents/editor-commands';
import { hasFolder } from '../../shell/session';

export const RHYTHM_COMMANDS = defineEditorCommands('ac7', {
  import: { label: 'Import a MIDI File or Style…', menu: ['Project', 1], keys: ['Mod+I'] },
  export: { label: 'Export the Rhythm…', menu: ['Project', 3], keys: ['Mod+E'] },
  send: { label: 'Send the Rhythm to a Keyboard…', menu: ['Project', 4] },
});

export const FETCH_RHYTHM: Command = {
  id: 'ac7.fetch',
  label: 'Fetch a Rhythm from a Keyboard…',
  menu: ['File', 1],
  isEnabled: hasFolder,
  run: async () => (await import('./exchange-actions')).fetchFromKeyboard(),
};
