import { Clapperboard } from 'lucide-vue-next';
import { filesOf } from '../../../base/file-types';
import { defineEditor } from '../../../documents/define-editor';
import type { EditorModule } from '../../../shell/editor-module';
import { BALANCE_COMMANDS, MIX_COMMANDS, SCENE_COMMANDS } from './commands';

const SCENE_EDITOR = defineEditor({
  icon: Clapperboard,
  helpPage: 'scenes.md',
  accepts: filesOf('dcs-scene'),
  loadView: () => import('./SceneEditor.vue'),
  loadContent: async (path, bytes) => (await import('./scene-content')).createSceneContent(path, bytes),
});

export const SCENES_MODULE: EditorModule = {
  editors: [SCENE_EDITOR],
  commands: [...Object.values(MIX_COMMANDS), ...Object.values(SCENE_COMMANDS), ...Object.values(BALANCE_COMMANDS)],
};
