import { isCommandEnabled, runCommand, type Command } from '../../base/commands';
import { shortcutOf } from '../../base/shortcuts';

/**
 * Runs the enabled command that has a key, or else the action that is listed under its shortcut. The key goes no
 * further if it is one of theirs.
 */
export function runLocalKey(
  event: KeyboardEvent,
  commands: Readonly<Record<string, Command>>,
  actions: Readonly<Record<string, () => unknown>> = {},
): void {
  const shortcut = shortcutOf(event);
  const command = Object.values(commands).find(({ keys }) => keys?.includes(shortcut));
  const action = actions[shortcut];
  if (!command && !action) return;
  event.preventDefault();
  event.stopPropagation();
  if (command && isCommandEnabled(command)) void runCommand(command);
  else action?.();
}
