/** The window's shortcuts rest while a dialog is open, so the recorder listens for its own. */
import { onUnmounted } from 'vue';
import { runCommand, type MenuEntry } from '../../base/commands';
import { useDialogs } from '../../base/dialogs';
import { shortcutOf } from '../../base/shortcuts';

const TEXT_FIELDS = 'input:not([type=checkbox])';
const CONTROLS_THAT_USE_SPACE = 'button, input, select';

function isLeftToTarget(shortcut: string, target: Element): boolean {
  if (target.closest('[role=menu], option')) return true;
  if (shortcut === 'Escape') return false;
  if (shortcut === 'Space') return target.closest(CONTROLS_THAT_USE_SPACE) !== null;
  return target.closest(TEXT_FIELDS) !== null;
}

/** Runs actions by their keys for as long as the calling component is mounted. */
export function useDialogKeys(actions: readonly NonNullable<MenuEntry>[]): void {
  function onKey(event: KeyboardEvent): void {
    if (!event.key || event.isComposing || event.defaultPrevented || useDialogs().question) return;
    const shortcut = shortcutOf(event);
    const action = actions.find(({ keys }) => keys?.includes(shortcut));
    if (!action || isLeftToTarget(shortcut, event.target as Element)) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat) void runCommand(action);
  }

  // Keys are taken before a list sees them, except for Escape, which a field may want.
  const onWayDown = (event: KeyboardEvent): unknown => event.key !== 'Escape' && onKey(event);
  const onWayUp = (event: KeyboardEvent): unknown => event.key === 'Escape' && onKey(event);
  document.addEventListener('keydown', onWayDown, { capture: true });
  document.addEventListener('keydown', onWayUp);
  onUnmounted(() => {
    document.removeEventListener('keydown', onWayDown, { capture: true });
    document.removeEventListener('keydown', onWayUp);
  });
}
