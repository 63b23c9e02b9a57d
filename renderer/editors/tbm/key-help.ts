import type { KeyHelp } from '../../widgets/key-help';

export const PATTERN_KEY_HELP: KeyHelp = {
  title: 'In the pattern',
  actions: {
    'Z to M, Q to P': 'Enter notes of two octaves.',
    '1': 'Enters a note cut.',
    '[ and ]': 'Change the octave.',
    'Tab, Shift+Tab': 'Move to the next or the previous channel.',
    'PageUp, PageDown': 'Move by a measure.',
    'Shift+arrows, drag': 'Select a block.',
    Escape: 'Ends the selection.',
    Delete: 'Clears the field or the selection.',
  },
};

export const SEQUENCE_KEY_HELP: KeyHelp = {
  title: "In an instrument's sequence",
  actions: {
    'Enter, click on a tick number': 'Set or remove the loop point.',
    'Drag past the end': 'Lengthens the sequence.',
    Delete: 'Clears the sequence.',
  },
};
