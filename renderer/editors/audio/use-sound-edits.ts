import { importFiles } from '../../base/incoming-files';
import { useNotices } from '../../base/notices';
import { folderOf, nameOf } from '../../base/paths';
import { handleCommands } from '../../documents/editor-commands';
import { provideActions, type Tab } from '../../documents/tab';
import { provideConversionInput } from '../../shell/convert';
import { editedCopyOf, isAsInFile } from './edited-file';
import { soundEditsOf, type SoundEdits } from './sound-edits';
import { EDITED_SOUND_COMMANDS } from './waveform-commands';

/** Saves a sound with its edits beside its file, under a name that is free. */
async function saveCopy(edits: SoundEdits): Promise<void> {
  const [saved] = await importFiles([editedCopyOf(edits)], folderOf(edits.path));
  await edits.noteUsed();
  useNotices().show(`Saved as ${saved}. ${nameOf(edits.path)} is unchanged.`);
}

/** Returns the edits of a tab's file, and offers Undo, Save and Convert for them. Save makes a copy. */
export function useSoundEditsIn(tab: Tab): SoundEdits {
  const edits = soundEditsOf(tab.path);
  const save = (): Promise<void> => saveCopy(edits);
  provideActions(tab, () => ({ undo: edits.undo, redo: edits.redo, save: isAsInFile(edits) ? undefined : save }));
  handleCommands(tab, EDITED_SOUND_COMMANDS, () => ({
    saveCopy: isAsInFile(edits) ? undefined : save,
    discardEdits: edits.edited.value && (() => edits.discard()),
  }));
  provideConversionInput(tab, () => {
    if (edits.edited.value) return { copy: editedCopyOf(edits), onConverted: () => edits.noteUsed() };
    return edits.song.value > 1 ? { options: { song: String(edits.song.value) } } : {};
  });
  return edits;
}
