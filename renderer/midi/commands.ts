import { defineEditorCommands } from '../documents/editor-commands';

export const NOTES_COMMANDS = defineEditorCommands('midi', {
  playOnOutput: { label: 'Play the Notes on a MIDI Output…', menu: ['Play', 3] },
});
