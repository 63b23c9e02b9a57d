import type { KeyHelp } from '../../../widgets/key-help';

export const TIMELINE_KEY_HELP: KeyHelp = {
  title: 'In the timeline',
  actions: {
    'PageDown, PageUp': 'Choose the next or the previous thing.',
    'Left, Right': 'Move it by a frame, and with Shift by ten.',
    'Up, Down': 'Change its level.',
    'Mod+Left, Mod+Right': 'Shorten or lengthen its fade.',
    Enter: 'Goes to its step in the script.',
    S: 'Makes Play start there.',
    Delete: 'Deletes its step.',
    'Alt+drag, Shift+drag': 'Drag without snapping, or slowly.',
    Escape: 'Cancels a drag, or chooses nothing.',
  },
};
