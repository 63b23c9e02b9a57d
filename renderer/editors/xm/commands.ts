import { defineEditorCommands } from '../../documents/editor-commands';

export const SONG_COMMANDS = defineEditorCommands('xm', {
  playFromCursor: { label: 'Play the Song from the Cursor', menu: ['Play', 2], keys: ['Enter'], hasLocalKeys: true },
  playFromStart: {
    label: 'Play the Song from the Start',
    menu: ['Play', 2],
    keys: ['Shift+Enter'],
    hasLocalKeys: true,
  },
  toggleRepeat: { label: 'Loop the Song', menu: ['Play', 2], keys: ['Shift+Alt+L'] },
  toggleFollow: { label: 'Follow the Playing Row', menu: ['Play', 2], keys: ['F'], hasLocalKeys: true },
  toggleMute: { label: 'Mute or Unmute the Channel', menu: ['Play', 3], keys: ['M'], hasLocalKeys: true },
  toggleSolo: { label: 'Solo the Channel, or End Its Solo', menu: ['Play', 3], keys: ['S'], hasLocalKeys: true },
  unmuteAll: { label: 'Unmute All Channels', menu: ['Play', 3], keys: ['U'], hasLocalKeys: true },
  previousOrder: { label: 'Go to the Previous Order', menu: ['View', 4], keys: ['Mod+Left'], hasLocalKeys: true },
  nextOrder: { label: 'Go to the Next Order', menu: ['View', 4], keys: ['Mod+Right'], hasLocalKeys: true },
  showInstrument: { label: "Show the Note's Instrument", menu: ['View', 4], keys: ['I'], hasLocalKeys: true },
});

export const INSTRUMENT_COMMANDS = defineEditorCommands('xm', {
  playSample: { label: 'Play the Sample', menu: ['Play', 4] },
  editSample: { label: 'Edit the Sample', menu: ['Edit', 6] },
  replaceSample: { label: 'Replace the Sample…', menu: ['Edit', 6] },
  exportSamples: { label: "Export the Instrument's Samples", menu: ['Project', 3] },
});
