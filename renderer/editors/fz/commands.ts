import type { Command } from '../../base/commands';
import { defineEditorCommands } from '../../documents/editor-commands';
import { hasFolder } from '../../shell/session';

export const DUMP_COMMANDS = defineEditorCommands('fz', {
  addSounds: { label: 'Add Sounds to the FZ Dump…', menu: ['Project', 1], keys: ['Mod+I'] },
  send: { label: 'Send the Dump to an FZ…', menu: ['Project', 4] },
});

export const DISK_COMMANDS = defineEditorCommands('fz', {
  extract: { label: 'Extract the Files of the FZ Disk', menu: ['Project', 4] },
});

export const FETCH_DUMP: Command = {
  id: 'fz.fetch',
  label: 'Fetch a Dump from an FZ…',
  menu: ['File', 1],
  isEnabled: hasFolder,
  run: async () => (await import('./dump-content')).fetchDump(),
};
