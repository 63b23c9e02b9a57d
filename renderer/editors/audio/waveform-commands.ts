import { desktop } from '../../base/service';
import { defineEditorCommands } from '../../documents/editor-commands';
import type { WaveformCommands } from '../../widgets/waveform/actions';

/** These keys belong to whatever has the focus, unless the waveform can use them. */
const YIELDS = { yieldsToText: true, yieldsToCodeEditor: true } as const;

export const WAVEFORM_COMMANDS: WaveformCommands = defineEditorCommands('waveform', {
  // A browser keeps Ctrl+T for its own tabs.
  trim: { label: 'Trim to the Selection', menu: ['Edit', 3], keys: [desktop ? 'Mod+T' : 'Alt+T'], ...YIELDS },
  keepAll: { label: 'Remove the Trim', menu: ['Edit', 3] },
  fadeIn: { label: 'Fade In to Here', menu: ['Edit', 3] },
  fadeOut: { label: 'Fade Out from Here', menu: ['Edit', 3] },
  normalise: { label: 'Normalise the Peak to −1 dB', menu: ['Edit', 3] },
  loopSelection: { label: 'Loop the Selection', menu: ['Edit', 4], keys: ['Shift+L'], ...YIELDS },
  suggestLoop: { label: 'Suggest a Loop', menu: ['Edit', 4] },
  removeLoop: { label: 'Remove the Loop', menu: ['Edit', 4] },
  selectLoop: { label: 'Select the Loop', menu: ['Edit', 5] },
  snapSelection: { label: 'Move the Selection to Zero Crossings', menu: ['Edit', 5], keys: ['Z'], ...YIELDS },
  toggleSnap: { label: 'Snap to Zero Crossings', menu: ['Edit', 5] },
  zoomIn: { label: 'Zoom In', menu: ['View', 5], keys: ['Mod+1'], yieldsToCodeEditor: true },
  zoomOut: { label: 'Zoom Out', menu: ['View', 5], keys: ['Mod+3'], yieldsToCodeEditor: true },
  zoomToSelection: { label: 'Zoom to the Selection', menu: ['View', 5], keys: ['Mod+E'], yieldsToCodeEditor: true },
  zoomToFit: { label: 'Zoom to Fit', menu: ['View', 5], keys: ['Mod+F'], yieldsToCodeEditor: true },
  toggleRepeat: { label: 'Loop', menu: ['Play', 2], keys: ['L'], ...YIELDS },
  playSeam: { label: "Play the Loop's Seam", menu: ['Play', 2], keys: ['Shift+Space'], ...YIELDS },
});

export const EDITED_SOUND_COMMANDS = defineEditorCommands('sound', {
  saveCopy: { label: 'Save a Copy with the Edits', menu: ['File', 2] },
  discardEdits: { label: 'Discard the Edits', menu: ['Edit', 3] },
});
