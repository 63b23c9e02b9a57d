import { defineEditorCommands } from '../../../documents/editor-commands';

/** The studio offers these whichever of its views is shown. */
export const MIX_COMMANDS = defineEditorCommands('scenes', {
  record: { label: 'Record a Scene', menu: ['Play', 3], keys: ['F9'] },
  newScene: { label: 'New Scene…', menu: ['Play', 3] },
  showScenes: { label: 'Show the Scenes', menu: ['Play', 3] },
  showBalance: { label: 'Show the Balance of the Tracks', menu: ['Play', 3] },
});

/** These act on the scene that is shown. */
export const SCENE_COMMANDS = defineEditorCommands('scenes', {
  loop: { label: 'Loop the Scene', menu: ['Play', 4] },
  nextOverflow: { label: 'Play the Next Overflow', menu: ['Play', 4], keys: ['F4'] },
  edit: { label: 'Edit the Scene as Text', menu: ['Play', 4] },
  update: { label: "Update the Scene's Track Names and Numbers", menu: ['Play', 4] },
  render: { label: 'Render the Scene as WAV…', menu: ['Play', 4] },
});

/** This acts on the track that is chosen in the Balance view. */
export const BALANCE_COMMANDS = defineEditorCommands('scenes', {
  match: { label: 'Match the Track to the Median', menu: ['Play', 4] },
});
