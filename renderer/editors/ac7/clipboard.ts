import { shallowRef } from 'vue';
import type { CellClip } from '../../../core/formats/ac7/cells';
import type { NoteClip } from '../../../core/formats/ac7/note-clip';

/** What was copied last is either cells or notes. Every open rhythm shares it. */
export const clipboard = shallowRef<{ readonly cells?: CellClip; readonly notes?: NoteClip }>({});
