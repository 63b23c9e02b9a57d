import { File } from 'lucide-vue-next';
import type { EditorDefinition } from '../../shell/editor';
import FileInspector from './FileInspector.vue';

/** Shows what `info` and `verify` say of any other file. */
export const INSPECTOR: EditorDefinition = {
  id: 'inspector',
  icon: File,
  accepts: () => true,
  component: FileInspector,
};
