import { Gamepad } from 'lucide-vue-next';
import { filesOf } from '../../base/file-types';
import { defineEditor } from '../../documents/define-editor';
import type { EditorModule } from '../../shell/editor-module';
import { BLOCK_COMMANDS, ORDER_COMMANDS, PATTERN_COMMANDS, TRACKER_COMMANDS } from './commands';

const TRACKER_EDITOR = defineEditor({
  icon: Gamepad,
  helpPage: 'trackerboy.md',
  accepts: filesOf('tbm'),
  loadView: () => import('./TrackerEditor.vue'),
  loadContent: async (path, bytes) => (await import('./editor-state')).loadModule(path, bytes),
});

async function emptyModule(): Promise<Uint8Array> {
  const [{ writeModule }, { newModule }] = await Promise.all([
    import('../../../core/formats/tbm/write'),
    import('../../../core/formats/tbm/model'),
  ]);
  return writeModule(newModule());
}

export const TBM_MODULE: EditorModule = {
  editors: [TRACKER_EDITOR],
  fileKinds: [{ label: 'TrackerBoy Module', fileName: 'song.tbm', makeBytes: emptyModule }],
  commands: [TRACKER_COMMANDS, PATTERN_COMMANDS, BLOCK_COMMANDS, ORDER_COMMANDS].flatMap((set) => Object.values(set)),
};
