/** Cut, Copy, Paste and Select All, for the Edit menu and for context menus. */
import { ref, shallowRef } from 'vue';
import type { Command } from '../base/commands';
import { clipboardActionsAt, type ClipboardActions } from './clipboard-actions';
import { clipboardActionsOfField } from './text-clipboard';
import { asTextInput } from './typing';

/** A menu takes the focus while it is open, so these are the focus and the selected text from before it. */
const focused = shallowRef<HTMLElement | null>(null);
const selectedText = ref('');

const isInMenu = (target: EventTarget | null): boolean =>
  target instanceof Element && target.closest('[role=menu], [role=menubar]') !== null;

window.addEventListener('focusin', ({ target }) => {
  if (target instanceof HTMLElement && !isInMenu(target)) focused.value = target;
});
window.addEventListener('pointerup', ({ target }) => {
  // A click on plain text leaves nothing focused, and no `focusin` tells of that.
  if (!isInMenu(target) && document.activeElement === document.body) focused.value = null;
});
document.addEventListener('selectionchange', () => {
  if (!isInMenu(document.activeElement)) selectedText.value = getSelection()?.toString() ?? '';
});

function currentActions(): ClipboardActions {
  const element = focused.value?.checkVisibility() ? focused.value : null;
  const field = asTextInput(element);
  if (field) return clipboardActionsOfField(field);
  const text = selectedText.value;
  return clipboardActionsAt(element) ?? (text ? { copy: () => navigator.clipboard.writeText(text) } : {});
}

function clipboardCommand(name: keyof ClipboardActions, label: string, keys: string): Command {
  return {
    id: `edit.${name}`,
    label,
    menu: ['Edit', 1.5],
    keys: [keys],
    yieldsToText: true,
    yieldsToCodeEditor: true,
    isEnabled: () => currentActions()[name] !== undefined,
    run() {
      const action = currentActions()[name];
      focused.value?.focus();
      return action?.();
    },
  };
}

export const CLIPBOARD_COMMANDS = {
  cut: clipboardCommand('cut', 'Cut', 'Mod+X'),
  copy: clipboardCommand('copy', 'Copy', 'Mod+C'),
  paste: clipboardCommand('paste', 'Paste', 'Mod+V'),
  selectAll: clipboardCommand('selectAll', 'Select All', 'Mod+A'),
} satisfies Record<string, Command>;
