import { defineEditorCommands } from '../../documents/editor-commands';

export const LIBRARY_COMMANDS = defineEditorCommands('syx', {
  restore: { label: 'Restore the SysEx File to Its Device…', menu: ['Project', 4] },
  sendElsewhere: { label: 'Send the SysEx File to Other Places…', menu: ['Project', 4] },
});

/** The device editor and the librarian both handle these. */
export const SOUND_COMMANDS = defineEditorCommands('patch', {
  randomise: { label: 'Randomise the Sound', menu: ['Edit', 3], keys: ['Shift+Alt+R'] },
  mutate: { label: 'Mutate the Sound', menu: ['Edit', 3], keys: ['Shift+Alt+M'] },
  morph: { label: 'Morph to Another Sound…', menu: ['Edit', 3], keys: ['Shift+Alt+O'] },
  store: { label: 'Store in a Slot of the Device…', menu: ['Project', 4], keys: ['Shift+Alt+S'] },
});
