import { Drum } from 'lucide-vue-next';
import { filesOf } from '../../base/file-types';
import { defineEditor, defineViewer } from '../../documents/define-editor';
import type { EditorModule } from '../../shell/editor-module';
import { ALL_COMMANDS } from './commands';

const RHYTHM_EDITOR = defineEditor({
  icon: Drum,
  helpPage: 'rhythms.md',
  accepts: filesOf('ac7'),
  loadView: () => import('./RhythmEditor.vue'),
  loadContent: async (path, bytes) => (await import('./editor-state')).loadRhythm(path, bytes),
});

const STYLE_VIEWER = defineViewer({
  icon: Drum,
  helpPage: 'rhythms.md',
  accepts: filesOf('style'),
  loadView: () => import('./StyleView.vue'),
});

async function emptyRhythm(): Promise<Uint8Array> {
  const [{ writeRhythm }, { blankRhythm }] = await Promise.all([
    import('../../../core/formats/ac7/write'),
    import('../../../core/formats/ac7/blank'),
  ]);
  return writeRhythm(blankRhythm('Untitled'));
}

export const AC7_MODULE: EditorModule = {
  editors: [RHYTHM_EDITOR, STYLE_VIEWER],
  fileKinds: [{ label: 'Casio Rhythm', fileName: 'rhythm.AC7', makeBytes: emptyRhythm }],
  commands: ALL_COMMANDS,
};
