/** Opens the app's one window, and connects it to the service. */
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { app, BrowserWindow, dialog, ipcMain, Menu, powerSaveBlocker, shell } from 'electron';
import { z } from 'zod';
import type { Outcome, ServiceEvent } from '../service/api';
import { dispatch } from '../service/dispatch';
import { destinationOf, WindowService } from '../service/service';
import { UserState } from '../service/user-state';
import { cacheFolder, stateFolder } from '../host/folders';
import type { Installation } from '../host/installation';
import { CHANNELS } from './channels';
import { setMenus } from './menus';
import { isOurPage, lockDown, ORIGIN, servePage } from './security';

const SECOND_INSTANCE_DATA = z.object({ path: z.string() });

/** Finds the path to open. When the app is not packaged, the first argument is its own folder. */
function pathIn(argv: readonly string[]): string | undefined {
  const path = argv.slice(1).filter((each) => !each.startsWith('-'))[app.isPackaged ? 0 : 1];
  return path && resolve(path);
}

function createWindow(root: string): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Romsmith',
    width: 1440,
    height: 900,
    minWidth: 960,
    minHeight: 600,
    show: false,
    webPreferences: {
      preload: join(root, 'out', 'preload', 'index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webviewTag: false,
      // The spelling checker would download its dictionaries.
      spellcheck: false,
    },
  });
  window.once('ready-to-show', () => window.show());
  return window;
}

function keepAwake(): () => void {
  const blocker = powerSaveBlocker.start('prevent-app-suspension');
  return () => void powerSaveBlocker.stop(blocker);
}

function protectUnsavedWork(window: BrowserWindow, emit: (event: ServiceEvent) => void): void {
  // The page holds the window open while it has unsaved work or a transfer. It asks the user, and closes it itself.
  window.webContents.on('will-prevent-unload', () => emit({ kind: 'command', id: 'app.close' }));
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'clean-exit') return;
    const question = {
      message: 'The window has crashed.',
      detail: 'Unsaved work comes back when it is reopened.',
      buttons: ['Reopen', 'Quit'],
      cancelId: 1,
    };
    void dialog
      .showMessageBox(window, { type: 'error', ...question })
      .then(({ response }) => (response === 0 ? window.reload() : window.destroy()));
  });
}

export async function startShell(installation: Installation, argv: readonly string[]): Promise<void> {
  let firstPath = pathIn(argv);
  // The path goes as data, because Chromium reorders the arguments that it hands over.
  if (!app.requestSingleInstanceLock({ path: firstPath ?? '' })) return app.quit();
  // Until the window exists, a path that arrives only replaces the one to start with.
  let open = (path: string): void => {
    firstPath = path;
  };
  app.on('second-instance', (_event, _argv, _folder, data) =>
    open(SECOND_INSTANCE_DATA.safeParse(data).data?.path ?? ''),
  );
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(path);
  });
  app.on('window-all-closed', () => app.quit());
  lockDown();
  Menu.setApplicationMenu(null);

  await app.whenReady();
  servePage(installation.root);
  const window = createWindow(installation.root);
  const emit = (event: ServiceEvent): void => {
    if (!window.isDestroyed()) window.webContents.send(CHANNELS.event, event);
  };
  const chooseFolder = async (title: string): Promise<string | undefined> => {
    const { canceled, filePaths } = await dialog.showOpenDialog(window, {
      title,
      message: title,
      properties: ['openDirectory', 'createDirectory'],
    });
    return canceled ? undefined : filePaths[0];
  };
  const start = firstPath && existsSync(firstPath) ? destinationOf(firstPath) : undefined;
  const service = new WindowService({
    installation,
    state: new UserState(stateFolder()),
    cacheFolder: cacheFolder(),
    access: { chooseFolder },
    start,
    emit,
    keepAwake,
    desktop: { trash: (file) => shell.trashItem(file), reveal: (file) => shell.showItemInFolder(file) },
  });

  open = (path) => {
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
    if (existsSync(path)) emit({ kind: 'open', destination: service.grant(destinationOf(path)) });
  };
  ipcMain.handle(CHANNELS.call, async (event, method: unknown, args: unknown): Promise<Outcome> =>
    isOurPage(event, window) ? dispatch(service, method, args) : { error: 'Refused.' },
  );
  ipcMain.on(CHANNELS.menus, (event, menus: unknown) => {
    if (isOurPage(event, window)) setMenus(menus, window.webContents, (id) => emit({ kind: 'command', id }));
  });
  protectUnsavedWork(window, emit);
  // A write to a device may outlive a window that has crashed, and the process must not end before it does.
  app.once('will-quit', (event) => {
    event.preventDefault();
    void service.close().then(() => app.exit());
  });
  await window.loadURL(`${ORIGIN}/`);
}
