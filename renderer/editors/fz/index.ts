import { Disc3, Save } from 'lucide-vue-next';
import { filesOf } from '../../base/file-types';
import { defineEditor, defineViewer } from '../../documents/define-editor';
import type { EditorModule } from '../../shell/editor-module';
import { DISK_COMMANDS, DUMP_COMMANDS, FETCH_DUMP } from './commands';

const DUMP_EDITOR = defineEditor({
  icon: Disc3,
  helpPage: 'casio-fz.md',
  accepts: filesOf('fzv', 'fzb', 'fzf'),
  takesSounds: true,
  loadView: () => import('./DumpEditor.vue'),
  loadContent: async (path, bytes) => (await import('./dump-content')).loadDump(path, bytes),
});

const DISK_VIEWER = defineViewer({
  icon: Save,
  helpPage: 'casio-fz.md',
  accepts: filesOf('img', 'hfe'),
  loadView: () => import('./DiskView.vue'),
});

const emptyBank = async (): Promise<Uint8Array> => (await import('./dump-content')).emptyBank();

export const FZ_MODULE: EditorModule = {
  editors: [DUMP_EDITOR, DISK_VIEWER],
  fileKinds: [{ label: 'Casio FZ Bank', fileName: 'bank.fzb', makeBytes: emptyBank }],
  commands: [...Object.values(DUMP_COMMANDS), ...Object.values(DISK_COMMANDS), FETCH_DUMP],
};
