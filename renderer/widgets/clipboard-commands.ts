/** Cut, Copy, Paste and Select All, for the Edit menu and for context menus. */
import { shallowRef } from 'vue';
import type { Command } from '../base/commands';
import { clipboardActionsAt, type ClipboardActions } from './clipboard-actions';

/** A menu takes the focus while it is open, so this is what had the focus before it. */
const focused = shallowRef<HTMLElement | null>(null);

window.addEventListener('focusin', ({ target }) => {
  if (target instanceof HTMLElement && !target.closest('[role=menu], [role=menubar]')) focused.value = target;
});

function clipboardCommand(name: keyof ClipboardActions, label: string, keys: string): Command {
  const findAction = (): (() => unknown) | undefined => clipboardActionsAt(focused.value)?.[name];
  return {
    id: `edit.${name}`,
    label,
    menu: ['Edit', 1.5],
    keys: [keys],
    yieldsToText: true,
    yieldsToCodeEditor: true,
    isEnabled: () => findAction() !== undefined,
    run() {
      focused.value?.focus();
      return findAction()?.();
    },
  };
}

export const CLIPBOARD_COMMANDS = {
  cut: clipboardCommand('cut', 'Cut', 'Mod+X'),
  copy: clipboardCommand('copy', 'Copy', 'Mod+C'),
  paste: clipboardCommand('paste', 'Paste', 'Mod+V'),
  selectAll: clipboardCommand('selectAll', 'Select All', 'Mod+A'),
} satisfies Record<string, Command>;
