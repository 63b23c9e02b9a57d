/** Holds every command, builds the menus from them, and runs them for shortcuts and for the desktop's menus. */
import { defineStore } from 'pinia';
import { computed, shallowRef, watchEffect } from 'vue';
import type { MenuModel } from '../../main/service/api';
import {
  isCommandEnabled,
  isCommandOffered,
  MENU_NAMES,
  runCommand,
  type Command,
  type MenuName,
} from '../base/commands';
import { desktop, onEvent } from '../base/service';
import { shortcutOf } from '../base/shortcuts';

const TEXT_CONTROLS = 'input:not([type=range], [type=checkbox]), textarea, select, .monaco-editor';
const CONTROLS_THAT_USE_SPACE =
  'button, [type=checkbox], [role=listbox], [role=tree], [role=tab], [role=menu], [role=document]';

const isDialogOpen = (): boolean => document.querySelector('dialog[open]') !== null;

/** Tells whether the focused element should get a shortcut instead of the command. */
function isLeftToTarget(command: Command, shortcut: string, target: Element): boolean {
  const isInText = target.closest(TEXT_CONTROLS) !== null;
  if (command.yieldsToCodeEditor && (target.closest('.monaco-editor') || !isCommandEnabled(command))) return true;
  if (command.yieldsToText && isInText) return true;
  return shortcut === 'Space' && (isInText || target.closest(CONTROLS_THAT_USE_SPACE) !== null);
}

function buildMenu(name: MenuName, allCommands: readonly Command[]): MenuModel {
  const groupOf = ({ menu }: Command): number => menu![1];
  const commands = allCommands
    .filter((command) => command.menu?.[0] === name && isCommandOffered(command))
    .sort((a, b) => groupOf(a) - groupOf(b));
  const items = commands.flatMap((command, index) => {
    const item = {
      id: command.id,
      label: command.label,
      keys: command.keys?.[0],
      isEnabled: isCommandEnabled(command),
    };
    const startsGroup = index > 0 && groupOf(commands[index - 1]!) !== groupOf(command);
    return startsGroup ? [null, item] : [item];
  });
  return { label: name, items };
}

export const useCommandTable = defineStore('command-table', () => {
  const all = shallowRef<readonly Command[]>([]);
  const menus = computed(() =>
    MENU_NAMES.map((name) => buildMenu(name, all.value)).filter(({ items }) => items.length > 0),
  );

  function register(commands: readonly Command[]): void {
    all.value = [...all.value, ...commands];
  }

  /** Runs the command of a menu item. Menus hold ids, because the desktop's menus are in another process. */
  async function runMenuItem(id: string): Promise<void> {
    const command = all.value.find((each) => each.id === id);
    if (command) await runCommand(command);
  }

  function onKey(event: KeyboardEvent): void {
    // Form autofill sends key events that have no key.
    if (!event.key || event.isComposing || isDialogOpen()) return;
    const shortcut = shortcutOf(event);
    // Several editors may use the same shortcut.
    const candidates = all.value.filter(
      (each) => each.keys?.includes(shortcut) && !each.hasLocalKeys && isCommandOffered(each),
    );
    const command = candidates.find(isCommandEnabled) ?? candidates[0];
    if (!command || isLeftToTarget(command, shortcut, event.target as Element)) return;
    event.preventDefault();
    event.stopPropagation();
    void runCommand(command);
  }

  window.addEventListener('keydown', onKey, { capture: true });
  onEvent('command', async ({ id }) => {
    // A dialog does not block the desktop's menus, so they are ignored here. Closing the window must still work.
    if (!isDialogOpen() || id.startsWith('app.')) await runMenuItem(id);
  });
  if (desktop) watchEffect(() => desktop!.setMenus(menus.value));

  return { all, menus, register, runMenuItem };
});
