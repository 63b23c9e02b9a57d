import type { RemedyCommands } from '../base/remedies';
import { SHELL_COMMANDS } from '../shell/shell-commands';
import { STUDIO_COMMANDS } from './dcs/commands';
import { OPEN_DEVICES } from './devices/devices-tab';
import { DISK_COMMANDS } from './fz/commands';

/** These commands do in the app what an operation or an option that a remedy names does on the command line. */
export const REMEDY_COMMANDS: RemedyCommands = {
  byOperation: {
    convert: SHELL_COMMANDS.convert,
    'fz extract': DISK_COMMANDS.extract,
    'midi devices': OPEN_DEVICES,
  },
  byOption: {
    prototype: STUDIO_COMMANDS.choosePrototype,
    firmware: STUDIO_COMMANDS.choosePrototype,
    chipSizes: STUDIO_COMMANDS.chooseChips,
    fit: STUDIO_COMMANDS.toggleFit,
    unconfirmed: OPEN_DEVICES,
  },
};
