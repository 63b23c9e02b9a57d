/** Where the built program's parts are. Only entry files import this: the worker paths exist only in a build. */
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Installation } from '../host/installation';
import encoderPath from './encode-stream?modulePath';
import piecesPath from './pieces?modulePath';
import tasksPath from './tasks?modulePath';

/** Set when the program is built. */
declare const BUILD: { readonly version: string; readonly coreHash: string };

/** `entryUrl` is that of a file in out/main. */
export function locateInstallation(entryUrl: string): Installation {
  const root = join(dirname(fileURLToPath(entryUrl)), '..', '..');
  return { ...BUILD, root, encoderPath, tasksPath, piecesPath };
}
