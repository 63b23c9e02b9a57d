import { AudioWaveform } from 'lucide-vue-next';
import { filesOf } from '../../base/file-types';
import { defineViewer } from '../../documents/define-editor';
import type { EditorModule } from '../../shell/editor-module';
import { RECORD_COMMANDS } from '../recorder/commands';
import { SOUND_COMMANDS } from './commands';

const AUDIO_VIEWER = defineViewer({
  icon: AudioWaveform,
  helpPage: 'sources.md',
  accepts: filesOf('any sound'),
  loadView: () => import('./AudioView.vue'),
});

export const AUDIO_MODULE: EditorModule = {
  editors: [AUDIO_VIEWER],
  commands: [...Object.values(SOUND_COMMANDS), ...Object.values(RECORD_COMMANDS)],
};
