import { Cpu, FileCode } from 'lucide-vue-next';
import { decodeText } from '../../../core/base/text/encoding';
import { isSoundChip, MAX_ROM_SIZE } from '../../../core/formats/dcs/rom/loose-chips';
import { looksLikeScript } from '../../../core/formats/dcs/script/recognise';
import { filesOf, typeNamedBy } from '../../base/file-types';
import { chooseFiles, importFiles } from '../../base/incoming-files';
import { stemOf } from '../../base/paths';
import { defineEditor, defineViewer } from '../../documents/define-editor';
import type { Editor } from '../../documents/editor';
import { useTabs } from '../../documents/tabs';
import type { EditorModule } from '../../shell/editor-module';
import { hasFolder } from '../../shell/session';
import { SET_COMMANDS, SET_ITEM_COMMANDS, STUDIO_COMMANDS, TIMELINE_COMMANDS } from './commands';
import { loadScript } from './script-edits';
import { SOUND_AS_STREAM_VIEWER, STREAM_EDITOR } from './stream-editors';

const SCRIPT_EDITOR = defineEditor({
  icon: FileCode,
  helpPage: 'script.md',
  takesSounds: true,
  accepts: (path) => typeNamedBy(path)?.id === 'dcs-project',
  loadView: () => import('./DcsStudio.vue'),
  loadContent: loadScript,
});

/** DCSEncoder's scripts are plain .txt files. */
const TXT_SCRIPT_EDITOR: Editor = {
  ...SCRIPT_EDITOR,
  accepts: filesOf('dcs-project'),
  recognises: (bytes) => looksLikeScript(decodeText(bytes)),
};

const SET_EXPLORER = defineViewer({
  icon: Cpu,
  helpPage: 'modding.md',
  accepts: filesOf('dcs-set'),
  loadView: () => import('./set/SetExplorer.vue'),
});

/** A loose chip may have any name, so this is tried after every editor that goes by name. */
const CHIP_EXPLORER: Editor = {
  ...SET_EXPLORER,
  accepts: () => true,
  isFallback: true,
  maxSize: MAX_ROM_SIZE,
  recognises: isSoundChip,
};

/** Copies a set into the workspace and opens it. Loose chips get a folder of their own. */
async function openSet(): Promise<void> {
  const files = await chooseFiles();
  const areChips = await Promise.all(files.map(async (file) => isSoundChip(await file.read())));
  const firstChip = Math.max(0, areChips.indexOf(true));
  const folder = files.length > 1 ? stemOf(files[firstChip]!.path) : '';
  const paths = await importFiles(files, folder);
  if (paths[firstChip]) await useTabs().open(paths[firstChip], { editor: SET_EXPLORER });
}

export const DCS_MODULE: EditorModule = {
  editors: [SCRIPT_EDITOR, TXT_SCRIPT_EDITOR, SOUND_AS_STREAM_VIEWER, STREAM_EDITOR, SET_EXPLORER, CHIP_EXPLORER],
  commands: [
    ...Object.values(STUDIO_COMMANDS),
    ...Object.values(TIMELINE_COMMANDS),
    { id: 'dcs.openSet', label: 'Open a ROM Set…', menu: ['File', 1], isEnabled: hasFolder, run: openSet },
    ...Object.values(SET_ITEM_COMMANDS),
    ...Object.values(SET_COMMANDS),
  ],
};
