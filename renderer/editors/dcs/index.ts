import { AudioWaveform, FileCode } from 'lucide-vue-next';
import { defineAsyncComponent } from 'vue';
import { decodeText } from '../../../core/bytes/text';
import type { Command } from '../../shell/commands';
import type { EditorDefinition } from '../../shell/editor';
import { useTabs } from '../../shell/tabs';
import { textCommand } from '../text';
import type { StudioAction } from './actions';

const SCRIPT: EditorDefinition = {
  id: 'dcs-script',
  icon: FileCode,
  accepts: (path) => /\.dcsrom$/i.test(path),
  component: defineAsyncComponent(() => import('./DcsStudio.vue')),
  loadContent: async (path, bytes) => (await import('./language')).loadScriptContent(path, bytes),
};

/** DCSEncoder's scripts are plain .txt files. */
const SCRIPT_AS_TEXT: EditorDefinition = {
  ...SCRIPT,
  id: 'dcs-script-text',
  accepts: (path) => /\.txt$/i.test(path),
  recognises: (bytes) =>
    /^[ \t]*(track\s+\S+\s+(:\s*\S+\s+)?channel\s|stream\s+\w+\s+(replaces\s|"))/im.test(decodeText(bytes)),
};

const SOUND: EditorDefinition = {
  id: 'dcs-sound',
  icon: AudioWaveform,
  accepts: (path) => /\.(wav|dcs)$/i.test(path),
  component: defineAsyncComponent(() => import('./SoundFileTab.vue')),
};

/** A stream of a script. The script is its document, since that is where its settings are. */
const STREAM: EditorDefinition = {
  ...SCRIPT,
  id: 'dcs-stream',
  icon: AudioWaveform,
  accepts: () => false,
  component: defineAsyncComponent(() => import('./ScriptStreamTab.vue')),
};

export const DCS_EDITORS: readonly EditorDefinition[] = [SCRIPT, SCRIPT_AS_TEXT, SOUND, STREAM];

const studio = (action: StudioAction, label: string, menu: Command['menu'], keys?: string): Command => ({
  id: `dcs.${action}`,
  label,
  menu,
  keys: keys ? [keys] : undefined,
  isEnabled: () => Boolean(useTabs().active?.editor.id.startsWith(SCRIPT.id) && useTabs().active!.actions.run),
  run: () => useTabs().active!.actions.run!(action),
});

export const DCS_COMMANDS: readonly Command[] = [
  textCommand('editor.action.revealDefinition', 'Go to Definition', 3, 'F12', SCRIPT.id),
  textCommand('editor.action.quickOutline', 'Go to Track or Name…', 3, 'Mod+Shift+O', SCRIPT.id),
  textCommand('editor.action.rename', 'Rename', 3, 'F2', SCRIPT.id),
  textCommand('editor.action.formatDocument', 'Format Script', 3, undefined, SCRIPT.id),
  studio('addSounds', 'Add Sounds…', ['Project', 1]),
  studio('addFolder', 'Add a Folder of Sounds…', ['Project', 1]),
  studio('showStream', 'Show a Stream…', ['Project', 1]),
  studio('prototype', 'Choose the Prototype…', ['Project', 2]),
  studio('chips', 'Choose the Chips…', ['Project', 2]),
  studio('fit', 'Turn Fitting On or Off', ['Project', 2]),
  studio('build', 'Build', ['Project', 3], 'Mod+B'),
  studio('export', 'Build and Export…', ['Project', 3]),
  studio('playTrack', 'Play a Track…', ['Play', 2]),
];
