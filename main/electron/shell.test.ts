/** The shell and its preload, joined by a stand-in for Electron. The service behind them is the real one. */
import { readFileSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { blocksToBackUp } from '../../core/devices/backup';
import { deviceOf, syxOf } from '../../test/support/devices';
import { scratchFolder } from '../../test/support/scratch';

async function start({ args = () => [], isFirstInstance = true, before = undefined } = {}) {
  const home = scratchFolder({ 'game/p.dcsrom': 'Fit;', 'other/q.dcsrom': '' });
  vi.stubEnv('ROMSMITH_STATE', home.path('state'));
  vi.resetModules();
  const electron = await import('./stand-in');
  vi.doMock('electron', () => electron);
  const { seen } = electron;
  seen.isFirstInstance = isFirstInstance;
  const installation = { version: '1', coreHash: '', root: process.cwd(), encoderPath: '', tasksPath: '' };
  const starting = (await import('./shell')).startShell(installation, ['electron', '.', ...args(home)]);
  before?.(electron, home);
  await starting;
  await import('./preload');
  const window = seen.windows[0];
  const page = seen.exposed.get('romsmith');
  const events = [];
  page.onEvent((...given) => events.push(...given));
  onTestFinished(() => void electron.app.emit('will-quit', { preventDefault() {} }));
  return { ...electron, home, window, page, events };
}

it("deletes to the system's trash, and reveals in its file manager", async () => {
  const { seen, home, page } = await start({ args: (folder) => [folder.path('game')] });
  await page.call('openFolder', [home.path('game')]);
  await page.call('reveal', ['p.dcsrom']);
  expect(await page.call('trash', ['p.dcsrom'])).toEqual({ value: null });
  expect((await page.call('trash', ['../other/q.dcsrom'])).error).toContain('outside the open folder');
  expect([seen.revealed, seen.trashed]).toEqual([[home.path('game/p.dcsrom')], [home.path('game/p.dcsrom')]]);
});

it('opens one sandboxed, isolated window on its own protocol', async () => {
  const { seen, window } = await start();
  const { preload, ...preferences } = window.options.webPreferences;
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  // Forcing the sandbox would keep the AppImage from starting where user namespaces are barred.
  expect([seen.isSandboxForced, window.url, window.state]).toEqual([false, 'romsmith://app/', 'shown']);
  // Audio worklets need a secure context.
  expect(seen.schemes).toMatchObject([{ scheme: 'romsmith', privileges: { standard: true, secure: true } }]);
  // A sandboxed preload can load no file and no ES module.
  expect(readFileSync(preload, 'utf8').match(/require\(.*?\)|^import\b/gm)).toEqual(['require("electron")']);

  const fetch = (url) => seen.protocols.get('romsmith')(new Request(url));
  const response = await fetch(window.url);
  expect(response.headers.get('content-security-policy')).toContain("script-src 'self' 'wasm-unsafe-eval';");
  const script = await fetch(new URL(/src="(.*?)"/.exec(await response.text())[1], window.url));
  expect([script.status, script.headers.get('content-type')]).toEqual([200, 'text/javascript']);
  for (const url of ['romsmith://other/', 'romsmith://app/..%2fmain%2fcli.js'])
    expect((await fetch(url)).status).toBe(404);
});

it('allows no navigation, no other window and no permission but the clipboard and the microphone', async () => {
  const { seen, window } = await start();
  for (const name of ['will-navigate', 'will-frame-navigate', 'will-attach-webview']) {
    const preventDefault = vi.fn();
    window.webContents.emit(name, { preventDefault });
    expect(preventDefault).toHaveBeenCalled();
  }
  expect(seen.onWindowOpen({})).toEqual({ action: 'deny' });
  for (const permission of [
    'display-capture',
    'midiSysex',
    'openExternal',
    'clipboard-sanitized-write',
    'clipboard-read',
  ]) {
    const answer = vi.fn();
    const isAllowed = permission.startsWith('clipboard');
    seen.onPermissionRequest(window.webContents, permission, answer);
    expect(answer).toHaveBeenCalledWith(isAllowed);
    expect(seen.onPermissionCheck(window.webContents, permission)).toBe(isAllowed);
  }
});

it('grants the microphone to its own main frame, and never the camera', async () => {
  const { seen, window } = await start();
  function request(mediaTypes, requestingUrl = window.url, isMainFrame = true) {
    const answer = vi.fn();
    seen.onPermissionRequest(window.webContents, 'media', answer, { mediaTypes, requestingUrl, isMainFrame });
    expect(answer).toHaveBeenCalledOnce();
    return answer.mock.calls[0][0];
  }
  const check = (mediaType, origin = window.url, isMainFrame = true) =>
    seen.onPermissionCheck(window.webContents, 'media', origin, { mediaType, isMainFrame });

  expect([request(['audio']), check('audio'), check('audio', 'romsmith://app')]).toEqual([true, true, true]);
  for (const types of [['video'], ['audio', 'video'], [], undefined]) expect(request(types)).toBe(false);
  for (const type of ['video', 'unknown', undefined]) expect(check(type)).toBe(false);
  for (const address of ['https://other.invalid/', 'romsmith://apple/', ''])
    expect([request(['audio'], address), check('audio', address)]).toEqual([false, false]);
  expect([request(['audio'], window.url, false), check('audio', window.url, false)]).toEqual([false, false]);
});

it('gives the page three functions, and answers only its own main frame', async () => {
  const { seen, page } = await start();
  expect(Object.keys(page)).toEqual(['call', 'onEvent', 'setMenus']);
  expect((await page.call('getSession', [])).value.version).toBe('1');
  expect((await page.call('read', [5])).error).toMatch(/not valid/);
  const ours = seen.frame;
  expect(await seen.handlers.get('romsmith:call')({ sender: {}, senderFrame: ours }, 'getSession', [])).toEqual({
    error: 'Refused.',
  });
  for (seen.frame of [null, { ...ours, origin: 'https://other.invalid' }, { ...ours, parent: ours }]) {
    expect(await page.call('getSession', [])).toEqual({ error: 'Refused.' });
    page.setMenus([{ label: 'File', items: [] }]);
    expect(seen.menus).toEqual([]);
  }
});

it('opens only a folder that the user chose', async () => {
  const { seen, home, page } = await start();
  expect((await page.call('openFolder', [home.path('game')])).error).toMatch(/not one that may be opened/);
  expect(await page.call('chooseFolder', [])).toEqual({ value: null });
  seen.chosenFolders = [home.path('game')];
  await page.call('openFolder', [(await page.call('chooseFolder', [])).value]);
  expect(Buffer.from((await page.call('read', ['p.dcsrom'])).value.bytes).toString()).toBe('Fit;');
});

it.each([
  ['an argument', { args: (home) => ['--flag', home.path('game/p.dcsrom')] }],
  ['macOS', { before: ({ app }, home) => app.emit('open-file', { preventDefault() {} }, home.path('game/p.dcsrom')) }],
])('starts on a file that comes from %s', async (_, options) => {
  const { home, page } = await start(options);
  expect((await page.call('getSession', [])).value.start).toEqual({ folder: home.path('game'), file: 'p.dcsrom' });
});

it('hands its file to the first instance and quits', async () => {
  const second = await start({ isFirstInstance: false, args: (home) => [home.path('other/q.dcsrom')] });
  expect([second.seen.hasQuit, second.window]).toEqual([true, undefined]);
  const { app, window, events } = await start();
  app.emit('second-instance', {}, [], '', second.seen.handedOver);
  expect(window.state).toBe('focused');
  expect(events).toEqual([{ kind: 'open', destination: { folder: second.home.path('other'), file: 'q.dcsrom' } }]);
});

it("makes native menus of the page's commands", async () => {
  const { seen, page, events } = await start();
  page.setMenus([{ label: 'File', items: [{ id: 'file.save', label: 'Save', keys: 'Mod+S', isEnabled: true }, null] }]);
  page.setMenus([{ label: 5 }]);
  const [save] = seen.menus.find(({ label }) => label === 'File').submenu;
  expect(save).toMatchObject({ label: 'Save', accelerator: 'CmdOrCtrl+S', enabled: true });
  save.click(save, undefined, {});
  expect(events).toEqual([{ kind: 'command', id: 'file.save' }]);
});

it('leaves keys to the page on macOS, where the menu gets them too', async () => {
  const { seen, page, events } = await start();
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
  onTestFinished(() => platform.mockRestore());
  const item = (id, keys) => ({ id, label: id, keys, isEnabled: true });
  page.setMenus([
    { label: 'Edit', items: [item('edit.undo', 'Mod+Z'), item('file.close', 'Mod+W'), item('next', 'F6')] },
  ]);
  const [undo, close, next] = seen.menus.find(({ label }) => label === 'Edit').submenu;
  for (const each of [undo, close]) each.click(each, undefined, { triggeredByAccelerator: true, metaKey: true });
  expect([events, seen.textActions, next.accelerator]).toEqual([[], ['undo'], undefined]);

  // The first is chosen with the mouse, and the second with the arrow keys and Return.
  undo.click(undo, undefined, { triggeredByAccelerator: false });
  close.click(close, undefined, { triggeredByAccelerator: true, metaKey: false });
  expect(events.map(({ id }) => id)).toEqual(['edit.undo', 'file.close']);
});

it('lets the page ask before closing, and offers to reopen after a crash', async () => {
  const { window, events } = await start();
  window.webContents.emit('will-prevent-unload', {});
  window.webContents.emit('render-process-gone', {}, { reason: 'crashed' });
  await vi.waitFor(() => expect(window.state).toBe('reloaded'));
  expect(events).toEqual([{ kind: 'command', id: 'app.close' }]);
});

it('keeps the computer awake while the window plays, and a little longer', async () => {
  const { seen, page } = await start();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  for (const isPlaying of [true, false, true]) await page.call('setPlaying', [isPlaying]);
  vi.advanceTimersByTime(60_000);
  expect([...seen.powerSaveBlockers.values()]).toEqual(['prevent-app-suspension']);
  await page.call('setPlaying', [false]);
  vi.advanceTimersByTime(60_000);
  expect(seen.powerSaveBlockers.size).toBe(0);
});

it('finishes a write to a device, awake, though another folder is opened and the app quits', async () => {
  const { app, seen, home, page } = await start({ args: (home) => [home.path('game')] });
  await page.call('openFolder', [home.path('game')]);
  const address = { device: 'vt-4', channel: 0, unit: 0x10, input: 'Simulated VT-4', output: 'Simulated VT-4' };
  const blocks = blocksToBackUp(deviceOf('vt-4'));
  const bytes = syxOf('vt-4', Object.fromEntries(blocks.map(({ title, initial }) => [title, initial])));
  const request = { what: { bytes, to: null }, backsUp: true, waived: [], optsIn: false };

  const writing = page.call('deviceWrite', [1, address, request]);
  const reopening = page.call('openFolder', [home.path('game')]);
  const preventDefault = vi.fn();
  app.emit('will-quit', { preventDefault });
  await reopening;
  expect([preventDefault.mock.calls.length, seen.hasExited, seen.powerSaveBlockers.size]).toEqual([1, false, 1]);
  expect((await writing).value.restored.confirmed).toBe(29);
  await vi.waitFor(() => expect([seen.hasExited, seen.powerSaveBlockers.size]).toEqual([true, 0]));
});
