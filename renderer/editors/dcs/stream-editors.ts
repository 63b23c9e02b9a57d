/** The two tabs that compare a sound with its encoding. No file opens in them by itself; commands open them. */
import { AudioWaveform } from 'lucide-vue-next';
import { defineEditor, defineViewer } from '../../documents/define-editor';
import { loadScript } from './script-edits';

/** This plays any sound file as the board would play it. */
export const SOUND_AS_STREAM_VIEWER = defineViewer({
  id: 'dcs.sound',
  icon: AudioWaveform,
  helpPage: 'encoding.md',
  loadView: () => import('./SoundFileTab.vue'),
});

/** This shows one stream of a script. Its document is the script, since that holds the stream's settings. */
export const STREAM_EDITOR = defineEditor({
  id: 'dcs.stream',
  icon: AudioWaveform,
  helpPage: 'encoding.md',
  loadView: () => import('./ScriptStreamTab.vue'),
  loadContent: loadScript,
});
