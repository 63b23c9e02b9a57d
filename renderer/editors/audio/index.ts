import { AudioWaveform } from 'lucide-vue-next';
import { filesOf } from '../../base/file-types';
import { defineViewer } from '../../documents/define-editor';
import type { EditorModule } from '../../shell/editor-module';
import { RECORD_COMMANDS } from '../recorder/commands';
import { SOUND_COMMANDS } from './commands';
import { EDITED_SOUND_COMMANDS, WAVEFORM_COMMANDS } from './waveform-commands';

const AUDIO_VIEWER = defineViewer({
  icon: AudioWaveform,
  helpPage: 'waveform.md',
  accepts: filesOf('any sound'),
  loadView: () => import('./AudioView.vue'),
});

export const AUDIO_MODULE: EditorModule = {
  editors: [AUDIO_VIEWER],
  commands: [SOUND_COMMANDS, WAVEFORM_COMMANDS, EDITED_SOUND_COMMANDS, RECORD_COMMANDS].flatMap((set) =>
    Object.values(set),
  ),
};
