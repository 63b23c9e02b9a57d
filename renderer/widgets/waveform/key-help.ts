import type { KeyHelp } from '../key-help';

export const WAVEFORM_KEY_HELP: KeyHelp = {
  title: 'In the waveform',
  actions: {
    'Wheel, Shift+wheel': 'Zoom, and scroll.',
    'PageUp, PageDown': 'Scroll.',
    'Arrows, Home, End': 'Move the cursor. With Shift, they select.',
    'Tab, then arrows': 'Move a handle, and with Shift ten times as far.',
    'Alt+arrow': 'Moves by one sample.',
    'Mod+arrow': 'Moves to the next zero crossing.',
    'Alt+drag': 'Drags without snapping.',
    Escape: 'Cancels a drag, or clears the selection.',
  },
};
