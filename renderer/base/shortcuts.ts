/** Keyboard shortcuts are written like "Mod+Shift+P", where Mod is Ctrl, or ⌘ on a Mac. */

const IS_MAC = navigator.userAgent.includes('Mac');

export function describeShortcut(shortcut: string): string {
  if (!IS_MAC) return shortcut.replaceAll('Mod', 'Ctrl');
  return shortcut.replaceAll('Mod', '⌘').replaceAll('Shift', '⇧').replaceAll('Alt', '⌥').replaceAll('+', '');
}

function keyNameOf({ key, code }: KeyboardEvent): string {
  if (key === ' ') return 'Space';
  // Electron's menus call the arrow keys Left, Right, Up and Down.
  if (key.startsWith('Arrow')) return key.slice('Arrow'.length);
  // With Alt, and on non-Latin keyboards, a letter key gives another character, so its position is used instead.
  const name = /^[!-~]+$/.test(key) ? key : code.replace(/^Key/, '');
  return name.length === 1 ? name.toUpperCase() : name;
}

export function shortcutOf(event: KeyboardEvent): string {
  const modifiers: string[] = [];
  if (IS_MAC ? event.metaKey : event.ctrlKey) modifiers.push('Mod');
  if (event.shiftKey) modifiers.push('Shift');
  if (event.altKey) modifiers.push('Alt');
  return [...modifiers, keyNameOf(event)].join('+');
}
