/** Entries that many context menus have. */
import type { MenuEntry } from '../base/commands';

export const copyTextEntry = (label: string, text: string): MenuEntry => ({
  label,
  run: () => navigator.clipboard.writeText(text),
});

/** Makes an entry that exists only in a context menu. */
export const menuEntry = (label: string, run: () => unknown, isEnabled = true): MenuEntry => ({
  label,
  isEnabled: () => isEnabled,
  run,
});
