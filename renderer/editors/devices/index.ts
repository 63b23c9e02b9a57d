import { Cable, LibraryBig } from 'lucide-vue-next';
import { backupOf, blocksToBackUp } from '../../../core/devices/backup';
import { CZ_101 } from '../../../core/devices/cz/devices';
import { defaultLink } from '../../../core/devices/device';
import type { Command } from '../../base/commands';
import { filesOf } from '../../base/file-types';
import { defineEditor } from '../../documents/define-editor';
import { NOTES_COMMANDS } from '../../midi/commands';
import type { EditorModule } from '../../shell/editor-module';
import { useLayout, type ExtraPanel } from '../../shell/layout';
import { LIBRARY_COMMANDS, SOUND_COMMANDS } from './commands';
import { DEVICES_VIEWER, OPEN_DEVICES } from './devices-tab';
import MidiPanel from './MidiPanel.vue';

const LIBRARY_EDITOR = defineEditor({
  icon: LibraryBig,
  helpPage: 'devices.md',
  accepts: filesOf('syx'),
  loadView: () => import('./LibraryEditor.vue'),
  loadContent: async (path, bytes) => new (await import('./library')).SyxLibrary(path, bytes),
});

const MIDI_PANEL: ExtraPanel = { name: 'MIDI', tooltip: 'MIDI ports and monitor', icon: Cable, view: MidiPanel };

const TOGGLE_MIDI_PANEL: Command = {
  id: 'view.midi',
  label: 'Show or Hide MIDI',
  menu: ['View', 2],
  run: () => useLayout().togglePanel(MIDI_PANEL),
};

function blankCzBank(): Uint8Array {
  const blocks = blocksToBackUp(CZ_101);
  const blankTones = blocks.map(({ initial }) => initial);
  return backupOf(CZ_101, defaultLink(CZ_101), blocks, blankTones);
}

export const DEVICES_MODULE: EditorModule = {
  editors: [LIBRARY_EDITOR, DEVICES_VIEWER],
  fileKinds: [{ label: 'Casio CZ Bank', fileName: 'tones.syx', makeBytes: blankCzBank }],
  commands: [
    OPEN_DEVICES,
    TOGGLE_MIDI_PANEL,
    ...Object.values(LIBRARY_COMMANDS),
    ...Object.values(SOUND_COMMANDS),
    ...Object.values(NOTES_COMMANDS),
  ],
  panels: [MIDI_PANEL],
  welcomeCards: [
    {
      title: 'MIDI devices',
      summary: 'Edit and back up your gear, or try its editor on a simulator.',
      icon: Cable,
      command: OPEN_DEVICES,
    },
  ],
};
