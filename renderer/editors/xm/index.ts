import { Music } from 'lucide-vue-next';
import { filesOf } from '../../base/file-types';
import { defineEditor } from '../../documents/define-editor';
import { loadBytes } from '../../documents/model-content';
import type { EditorModule } from '../../shell/editor-module';
import { INSTRUMENT_COMMANDS, SONG_COMMANDS } from './commands';

const XM_EDITOR = defineEditor({
  icon: Music,
  helpPage: 'xm.md',
  accepts: filesOf('xm'),
  loadView: () => import('./XmView.vue'),
  loadContent: loadBytes,
});

export const XM_MODULE: EditorModule = {
  editors: [XM_EDITOR],
  commands: [...Object.values(SONG_COMMANDS), ...Object.values(INSTRUMENT_COMMANDS)],
};
