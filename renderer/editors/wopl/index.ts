import { Piano } from 'lucide-vue-next';
import { filesOf } from '../../base/file-types';
import { defineEditor, defineViewer } from '../../documents/define-editor';
import type { EditorModule } from '../../shell/editor-module';
import { BANK_COMMANDS, OPERATOR_COMMANDS, SLOT_COMMANDS } from './commands';
import { OPL_KINDS } from './file-kinds';

const BANK_EDITOR = defineEditor({
  icon: Piano,
  helpPage: 'opl3.md',
  accepts: filesOf('wopl', 'opli'),
  loadView: () => import('./BankEditor.vue'),
  loadContent: async (path, bytes) => new (await import('./bank-content')).BankContent(path, bytes),
});

const OTHER_FORMAT_VIEWER = defineViewer({
  icon: Piano,
  helpPage: 'opl3.md',
  accepts: filesOf(...OPL_KINDS),
  loadView: () => import('./ImportView.vue'),
});

async function newBank(): Promise<Uint8Array> {
  const [{ writeWopl }, { defaultBank }] = await Promise.all([
    import('../../../core/formats/wopl/wopl'),
    import('../../../core/formats/wopl/default-bank'),
  ]);
  return writeWopl(defaultBank());
}

export const WOPL_MODULE: EditorModule = {
  editors: [BANK_EDITOR, OTHER_FORMAT_VIEWER],
  fileKinds: [{ label: 'OPL3 Bank', fileName: 'bank.wopl', makeBytes: newBank }],
  commands: [...Object.values(BANK_COMMANDS), ...Object.values(SLOT_COMMANDS), ...Object.values(OPERATOR_COMMANDS)],
};
