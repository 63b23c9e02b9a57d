/** Applies Electron's security checklist, except for the window's own preferences. */
import { app, protocol, session, type BrowserWindow, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron';
import { readPageFile } from '../service/page';

const SCHEME = 'romsmith';
export const ORIGIN = `${SCHEME}://app`;

/**
 * Must be called before the app is ready. The window asks for the sandbox itself. `app.enableSandbox()` is left out,
 * because it would strip `--no-sandbox`, without which the AppImage cannot start where user namespaces are barred.
 */
export function lockDown(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-frame-navigate', (event) => event.preventDefault());
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

/** The script editor's Copy and Paste need these permissions. MIDI never runs in the page. */
const GRANTED_PERMISSIONS = ['clipboard-sanitized-write', 'clipboard-read'];

/** Electron gives some origins with a slash after them, and some without. */
const isOurAddress = (address: string): boolean => address === ORIGIN || address.startsWith(`${ORIGIN}/`);

/** The recorder needs the microphone. The same permission covers the camera, which is never granted. */
function isMicrophoneForOurPage(address: string, isMainFrame: boolean, mediaTypes: readonly unknown[] = []): boolean {
  const isAudioOnly = mediaTypes.length > 0 && mediaTypes.every((type) => type === 'audio');
  return isAudioOnly && isMainFrame && isOurAddress(address);
}

function limitPermissions(): void {
  session.defaultSession.setPermissionRequestHandler((_, permission, answer, details) => {
    if (permission !== 'media') return answer(GRANTED_PERMISSIONS.includes(permission));
    const mediaTypes = 'mediaTypes' in details ? details.mediaTypes : undefined;
    answer(isMicrophoneForOurPage(details.requestingUrl, details.isMainFrame, mediaTypes));
  });
  session.defaultSession.setPermissionCheckHandler((_, permission, origin, details) => {
    if (permission !== 'media') return GRANTED_PERMISSIONS.includes(permission);
    return isMicrophoneForOurPage(origin, details.isMainFrame, [details.mediaType]);
  });
}

/** Serves the page and limits its permissions. Must be called once the app is ready. */
export function servePage(installationRoot: string): void {
  limitPermissions();
  protocol.handle(SCHEME, async ({ url }) => {
    const { host, pathname } = new URL(url);
    if (`${SCHEME}://${host}` !== ORIGIN) return new Response('Not found', { status: 404 });
    const { body, ...init } = await readPageFile(installationRoot, pathname.slice(1));
    return new Response(body, init);
  });
}

export const isOurPage = ({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent, window: BrowserWindow): boolean =>
  sender === window.webContents && senderFrame?.parent === null && senderFrame.origin === ORIGIN;
