/** Native menus, from the page's table of commands. */
import { Menu, type MenuItemConstructorOptions } from 'electron';
import { z } from 'zod';

const ITEM = z.object({ id: z.string(), label: z.string(), keys: z.string().optional(), isEnabled: z.boolean() });
const MENUS = z.array(z.object({ label: z.string(), items: z.array(ITEM.nullable()) }));
const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' };

/** What only the system can do. On macOS the clipboard keys work only if a menu has them. */
function nativeItems(menu: string): MenuItemConstructorOptions[] {
  if (menu === 'File' && process.platform !== 'darwin') return [SEPARATOR, { role: 'quit' }];
  if (menu === 'Edit') return [SEPARATOR, { role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }];
  if (menu === 'View')
    return [SEPARATOR, { role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'resetZoom' }, { role: 'togglefullscreen' }];
  return [];
}

export function setMenus(untrusted: unknown, run: (id: string) => void): void {
  const menus = MENUS.safeParse(untrusted).data;
  if (!menus) return;
  const template = menus.map(({ label, items }): MenuItemConstructorOptions => {
    const own = items.map((item): MenuItemConstructorOptions => {
      if (!item) return SEPARATOR;
      // The page handles the keys; the menu only shows them.
      const accelerator = item.keys?.replace('Mod', 'CmdOrCtrl');
      return {
        label: item.label,
        enabled: item.isEnabled,
        accelerator,
        registerAccelerator: false,
        click: () => run(item.id),
      };
    });
    return { label, submenu: [...own, ...nativeItems(label)] };
  });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(process.platform === 'darwin' ? [{ role: 'appMenu' }, ...template] : template),
  );
}
