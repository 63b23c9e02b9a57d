import { defineEditorCommands } from '../../documents/editor-commands';

export const STUDIO_COMMANDS = defineEditorCommands('dcs', {
  addSounds: { label: 'Add Sounds…', menu: ['Project', 1], keys: ['Mod+I'] },
  addFolder: { label: 'Add a Folder of Sounds…', menu: ['Project', 1] },
  showStream: { label: 'Show a Stream…', menu: ['Project', 1] },
  choosePrototype: { label: 'Choose the Prototype…', menu: ['Project', 2] },
  chooseChips: { label: 'Choose the Chips…', menu: ['Project', 2] },
  toggleFit: { label: 'Turn Fitting On or Off', menu: ['Project', 2] },
  build: { label: 'Build', menu: ['Project', 3], keys: ['Mod+B'] },
  export: { label: 'Build and Export…', menu: ['Project', 3], keys: ['Mod+E'] },
  exportPatch: { label: 'Build and Export as a Patch…', menu: ['Project', 3] },
  playTrack: { label: 'Play a Track…', menu: ['Play', 2] },
  toggleTimeline: { label: 'Show or Hide the Timeline', menu: ['View', 5], keys: ['Mod+J'] },
});

/** A key with no modifier belongs to whatever has the focus, unless the editor can use it. */
const PLAIN_KEY = { yieldsToText: true, yieldsToCodeEditor: true } as const;

export const TIMELINE_COMMANDS = defineEditorCommands('dcs.timeline', {
  zoomIn: { label: 'Zoom In on the Timeline', menu: ['View', 5], keys: ['=', '+', 'Shift++'], ...PLAIN_KEY },
  zoomOut: { label: 'Zoom Out of the Timeline', menu: ['View', 5], keys: ['-'], ...PLAIN_KEY },
  fit: { label: 'Fit the Timeline', menu: ['View', 5], keys: ['0'], ...PLAIN_KEY },
  pin: { label: 'Pin or Unpin the Track', menu: ['View', 5] },
  companion: { label: 'Show with Another Track…', menu: ['View', 5] },
});

/** These act on the track or the stream that is chosen in the set explorer. */
export const SET_ITEM_COMMANDS = defineEditorCommands('dcs', {
  replaceStream: { label: 'Replace the Sound…', menu: ['Project', 4] },
  shrinkTrack: { label: 'Shrink the Track…', menu: ['Project', 4] },
  muteTrack: { label: 'Mute the Track', menu: ['Project', 4] },
  restoreTrack: { label: 'Restore the Original Sound', menu: ['Project', 4], keys: ['Delete'], ...PLAIN_KEY },
  renameItem: { label: 'Name It', menu: ['Edit', 3], keys: ['F2'], ...PLAIN_KEY },
});

export const SET_COMMANDS = defineEditorCommands('dcs', {
  replaceFromFolder: { label: 'Replace Sounds from a Folder…', menu: ['Project', 4] },
  openMod: { label: "Open the Mod's Script", menu: ['Project', 4] },
  buildMod: { label: 'Build the Mod', menu: ['Project', 4], keys: ['Mod+B'] },
  switchVersion: { label: 'Switch Between Old and New', menu: ['Play', 2], keys: ['X'], ...PLAIN_KEY },
  importPack: { label: 'Import a Pack…', menu: ['Project', 5] },
  exportPack: { label: 'Export as a Pack…', menu: ['Project', 5] },
  importNames: { label: 'Import Track Names…', menu: ['Project', 5] },
  exportNames: { label: 'Export the Tracks as CSV…', menu: ['Project', 5] },
  extract: { label: 'Extract the Set as a Project', menu: ['Project', 4] },
  compare: { label: 'Compare with Another Set…', menu: ['Project', 4] },
  applyPatch: { label: 'Apply a Patch…', menu: ['Project', 4] },
});
