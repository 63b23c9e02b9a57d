/**
 * Takes the place of the `electron` module in tests. It is not in a testing folder, so that the type checker holds each
 * member to Electron's own declarations. It throws where Electron's documentation says that a call comes too early or
 * too late.
 */
import { EventEmitter } from 'node:events';
import type * as Real from 'electron';

type Listener = Parameters<Real.IpcMain['handle']>[1];
type Emitting<T> = Partial<Omit<T, keyof EventEmitter>>;

/** Records what the shell has asked of Electron, and sets how Electron will answer. */
export const seen = {
  isReady: false,
  isFirstInstance: true,
  handedOver: undefined as unknown,
  hasQuit: false,
  hasExited: false,
  /** Whether `--no-sandbox` would be stripped from the command line. */
  isSandboxForced: false,
  powerSaveBlockers: new Map<number, string>(),
  textActions: [] as string[],
  schemes: [] as Real.CustomScheme[],
  protocols: new Map<string, Parameters<Real.Protocol['handle']>[1]>(),
  onPermissionRequest: null as Parameters<Real.Session['setPermissionRequestHandler']>[0],
  onPermissionCheck: null as Parameters<Real.Session['setPermissionCheckHandler']>[0],
  onWindowOpen: undefined as Parameters<Real.WebContents['setWindowOpenHandler']>[0] | undefined,
  handlers: new Map<string, Listener>(),
  windows: [] as BrowserWindow[],
  menus: [] as (Real.MenuItemConstructorOptions | Real.MenuItem)[],
  exposed: new Map<string, unknown>(),
  chosenFolders: [] as string[],
  chosenButton: 0,
  trashed: [] as string[],
  revealed: [] as string[],
  /** IPC messages appear to come from this frame. */
  frame: { origin: '', parent: null } as Pick<Real.WebFrameMain, 'origin' | 'parent'> | null,
};

function expectReady(isReady: boolean): void {
  if (seen.isReady !== isReady)
    throw new Error(`This must be called ${isReady ? 'after' : 'before'} the app is ready.`);
}

export const app = Object.assign(new EventEmitter(), {
  isPackaged: false,
  quit: () => void (seen.hasQuit = true),
  exit: () => void (seen.hasExited = true),
  requestSingleInstanceLock(data) {
    seen.handedOver = data;
    return seen.isFirstInstance;
  },
  enableSandbox() {
    expectReady(false);
    seen.isSandboxForced = true;
  },
  whenReady: () => new Promise((resolve) => setTimeout(resolve)).then(() => void (seen.isReady = true)),
} satisfies Emitting<Real.App>);

let lastBlocker = 0;

export const powerSaveBlocker = {
  start(type) {
    lastBlocker++;
    seen.powerSaveBlockers.set(lastBlocker, type);
    return lastBlocker;
  },
  stop: (id) => seen.powerSaveBlockers.delete(id),
} satisfies Partial<Real.PowerSaveBlocker>;

export const protocol = {
  registerSchemesAsPrivileged(schemes) {
    expectReady(false);
    seen.schemes = schemes;
  },
  handle(scheme, handler) {
    expectReady(true);
    seen.protocols.set(scheme, handler);
  },
} satisfies Partial<Real.Protocol>;

export const session = {
  get defaultSession(): Partial<Real.Session> {
    expectReady(true);
    return {
      setPermissionRequestHandler: (handler) => void (seen.onPermissionRequest = handler),
      setPermissionCheckHandler: (handler) => void (seen.onPermissionCheck = handler),
    };
  },
};

export class BrowserWindow extends EventEmitter implements Emitting<Omit<Real.BrowserWindow, 'webContents'>> {
  url = '';
  state: 'hidden' | 'shown' | 'minimized' | 'focused' | 'reloaded' | 'destroyed' = 'hidden';
  readonly webContents = Object.assign(new EventEmitter(), {
    setWindowOpenHandler: (handler) => void (seen.onWindowOpen = handler),
    undo: () => void seen.textActions.push('undo'),
    redo: () => void seen.textActions.push('redo'),
    send: (channel, ...args: unknown[]) =>
      void ipcRenderer.emit(channel, { sender: ipcRenderer }, ...structuredClone(args)),
  } satisfies Emitting<Real.WebContents>);

  constructor(readonly options: Real.BrowserWindowConstructorOptions) {
    super();
    expectReady(true);
    seen.windows.push(this);
    app.emit('web-contents-created', {}, this.webContents);
  }

  loadURL(url: string): Promise<void> {
    this.url = url;
    const { protocol: scheme, host } = new URL(url);
    seen.frame = { origin: `${scheme}//${host}`, parent: null };
    this.emit('ready-to-show');
    return Promise.resolve();
  }

  show = (): void => void (this.state = 'shown');
  restore = this.show;
  focus = (): void => void (this.state = 'focused');
  reload = (): void => void (this.state = 'reloaded');
  destroy = (): void => void (this.state = 'destroyed');
  isMinimized = (): boolean => this.state === 'minimized';
  isDestroyed = (): boolean => this.state === 'destroyed';
}

export const dialog = {
  showOpenDialog: () => Promise.resolve({ canceled: seen.chosenFolders.length === 0, filePaths: seen.chosenFolders }),
  showMessageBox: () => Promise.resolve({ response: seen.chosenButton, checkboxChecked: false }),
} satisfies Partial<Real.Dialog>;

export const shell = {
  trashItem: (path) => Promise.resolve(void seen.trashed.push(path)),
  showItemInFolder: (path) => void seen.revealed.push(path),
} satisfies Partial<Real.Shell>;

export const Menu = {
  buildFromTemplate: (items) => ({ items }) as Real.Menu,
  setApplicationMenu: (menu) => void (seen.menus = menu?.items ?? []),
} satisfies Partial<typeof Real.Menu>;

export const ipcMain = Object.assign(new EventEmitter(), {
  handle: (channel, listener) => void seen.handlers.set(channel, listener),
} satisfies Emitting<Real.IpcMain>);

const ipcEvent = (): Real.IpcMainInvokeEvent =>
  ({ sender: seen.windows[0]!.webContents, senderFrame: seen.frame }) as unknown as Real.IpcMainInvokeEvent;

export const ipcRenderer = Object.assign(new EventEmitter(), {
  invoke: async (channel, ...args: unknown[]): Promise<unknown> =>
    structuredClone<unknown>(await seen.handlers.get(channel)!(ipcEvent(), ...structuredClone(args))),
  send: (channel, ...args: unknown[]): void => void ipcMain.emit(channel, ipcEvent(), ...structuredClone(args)),
} satisfies Emitting<Real.IpcRenderer>);

export const contextBridge = {
  exposeInMainWorld: (key, api) => void seen.exposed.set(key, api),
} satisfies Partial<Real.ContextBridge>;
