import { defineEditorCommands } from '../documents/editor-commands';

export const TEXT_COMMANDS = defineEditorCommands('text', {
  find: { label: 'Find', menu: ['Edit', 2], keys: ['Mod+F'], yieldsToText: true },
  replace: { label: 'Replace', menu: ['Edit', 2], keys: ['Mod+H'], yieldsToText: true },
  goToLine: { label: 'Go to Line…', menu: ['Edit', 2], keys: ['Mod+G'], yieldsToText: true },
});

/** These apply only to a text that is not Unicode. */
export const LEGACY_TEXT_COMMANDS = defineEditorCommands('text', {
  chooseCodePage: { label: 'Read in Another Code Page…', menu: ['Edit', 2] },
});

/** These apply only to a text whose language Monaco has providers for. */
export const LANGUAGE_COMMANDS = defineEditorCommands('text', {
  goToDefinition: { label: 'Go to Definition', menu: ['Edit', 3], keys: ['F12'], yieldsToText: true },
  goToSymbol: { label: 'Go to Track or Name…', menu: ['Edit', 3], keys: ['Mod+Shift+O'], yieldsToText: true },
  rename: { label: 'Rename', menu: ['Edit', 3], keys: ['F2'], yieldsToText: true },
  format: { label: 'Format Script', menu: ['Edit', 3], keys: ['Shift+Alt+F'] },
});
