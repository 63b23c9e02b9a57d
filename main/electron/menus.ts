/** Builds the native menus from the page's table of commands. */
import { Menu, type KeyboardEvent, type MenuItemConstructorOptions, type WebContents } from 'electron';
import { z } from 'zod';

const ITEM = z.object({ id: z.string(), label: z.string(), keys: z.string().optional(), isEnabled: z.boolean() });
const MENUS = z.array(z.object({ label: z.string(), items: z.array(ITEM.nullable()) }));
const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' };

/** On macOS a text field has no keys of its own for these commands, and depends on the menu for them. */
const TEXT_ACTIONS = ['undo', 'redo', 'cut', 'copy', 'paste', 'selectAll'] as const;

/** Returns the items that only the system can carry out. */
function nativeItems(menu: string): MenuItemConstructorOptions[] {
  if (menu === 'File' && process.platform !== 'darwin') return [SEPARATOR, { role: 'quit' }];
  if (menu === 'View')
    return [SEPARATOR, { role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'resetZoom' }, { role: 'togglefullscreen' }];
  return [];
}

/**
 * The page handles the keys, and the menu should only show them. But macOS ignores `registerAccelerator`, and hands the
 * menu each key that the page has left alone, such as one that was pressed in a text field or behind a dialog.
 * Electron calls anything but a mouse click an accelerator, so only the modifier tells a key from choosing with Return.
 */
const isKeyLeftByPage = ({ triggeredByAccelerator, metaKey }: KeyboardEvent): boolean =>
  process.platform === 'darwin' && triggeredByAccelerator === true && metaKey === true;

function acceleratorFor(keys: string | undefined): string | undefined {
  // Without its modifier, such a key could not be told from a choice in the menu.
  if (process.platform === 'darwin' && !keys?.includes('Mod')) return undefined;
  return keys?.replace('Mod', 'CmdOrCtrl');
}

export function setMenus(untrusted: unknown, page: WebContents, run: (id: string) => void): void {
  const menus = MENUS.safeParse(untrusted).data;
  if (!menus) return;
  const activate = (id: string, event: KeyboardEvent): void => {
    if (!isKeyLeftByPage(event)) return run(id);
    const textAction = TEXT_ACTIONS.find((action) => id === `edit.${action}`);
    if (textAction) page[textAction]();
  };
  const template = menus.map(({ label, items }): MenuItemConstructorOptions => {
    const own = items.map((item): MenuItemConstructorOptions => {
      if (!item) return SEPARATOR;
      return {
        label: item.label,
        enabled: item.isEnabled,
        accelerator: acceleratorFor(item.keys),
        registerAccelerator: false,
        click: (_item, _window, event) => activate(item.id, event),
      };
    });
    return { label, submenu: [...own, ...nativeItems(label)] };
  });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(process.platform === 'darwin' ? [{ role: 'appMenu' }, ...template] : template),
  );
}
