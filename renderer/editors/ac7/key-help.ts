import type { KeyHelp } from '../../widgets/key-help';

export const GRID_HELP: KeyHelp = {
  title: 'The grid of parts',
  actions: {
    'Arrow keys': 'Choose a cell. With Shift, they select several.',
    'Click a heading': 'Selects the whole part or element.',
    'Shift+click': 'Selects the cells up to there.',
    Drag: 'Moves the selected cells. With Mod or Alt, it copies them.',
  },
};

export const ROLL_HELP: KeyHelp = {
  title: 'The notes',
  actions: {
    'Arrow keys': 'Move the selected notes, or the cursor if there are none.',
    'Shift+arrow keys': 'Select the notes from the cursor on.',
    'Home, End, PageUp, PageDown': 'Move the cursor to either end, or by an octave.',
    Enter: 'Adds or removes a note at the cursor.',
    Escape: 'Selects nothing, or cancels a drag.',
    'Mod+Left, Mod+Right': 'Shorten or lengthen the notes by a step.',
    'Alt+Left, Alt+Right': 'Nudge the notes by one tick.',
    'Alt+Up, Alt+Down': 'Make the notes louder or softer.',
    'Shift+drag': 'Selects the notes in a box, with any tool.',
    'Shift+click': 'Adds a note to the selection, or takes it out.',
    'Mod+drag': 'Copies the notes.',
    'Alt+drag': 'Moves or sizes the notes without snapping.',
    'Double-click': 'Removes a note. With Select, it also adds one.',
    'Click a key': 'Sounds it, and selects its row.',
    'Drag in the ruler': 'Selects a stretch of time, with its bends and controllers.',
    'Mod+wheel': 'Zooms.',
  },
};

export const LANE_HELP: KeyHelp = {
  title: 'The lane',
  actions: {
    Drag: 'Draws values. With Shift it draws a straight line, and with Alt it erases.',
    'Left, Right': 'Move the cursor.',
    'Up, Down, PageUp, PageDown': 'Change the value at the cursor, by a little or a lot.',
    'Enter, Delete': 'Put a controller back to rest at the cursor, or remove its events there.',
  },
};
