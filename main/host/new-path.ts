/** Checks the path of a file or folder that is about to be made, so that it suits every system and replaces nothing. */
import { existsSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { foldName, isWindowsDeviceName } from '../../core/base/files/file-name';
import { InputError } from '../../core/base/problems/problem';
import { confine } from './confine';
import { statOf, withFileErrors } from './files';
import { isHiddenName } from './walk-folder';

const MAX_NAME_BYTES = 255;

function checkName(name: string): void {
  const refuse = (problem: string, remedy: string): never => {
    throw new InputError({ code: 'invalid-value', problem: `"${name}" ${problem}`, remedy });
  };
  if (name === '') throw new InputError({ code: 'invalid-value', problem: 'A name is missing', remedy: 'Give one.' });
  if (/[\p{Cc}\\:*?"<>|]/u.test(name)) refuse('cannot be a name on Windows', 'Leave out \\ : * ? " < > and |.');
  if (isHiddenName(name))
    refuse('would be hidden from the list of files', 'Give another name, with no dot at its start.');
  if (/^ |[. ]$/.test(name)) refuse('starts with a space, or ends with a dot or a space', 'Leave that out.');
  if (isWindowsDeviceName(name)) refuse('is the name of a device on Windows', 'Give another name.');
  if (Buffer.byteLength(name) > MAX_NAME_BYTES) refuse(`is over ${MAX_NAME_BYTES} bytes long`, 'Shorten it.');
}

function refuseTaken(path: string, existing: string): never {
  const problem =
    path === existing ? `${path} exists already` : `${existing} exists already, and only its letter case differs`;
  throw new InputError({ code: 'file-exists', problem, remedy: 'Give another name.' });
}

/** `source` is what would get the path. It may keep a name that is no longer allowed, or change its letter case. */
export function checkNewPath(root: string, path: string, source?: { path: string; isMoved: boolean }): void {
  confine(root, posix.dirname(path));
  const names = path.split('/');
  let folder = '';
  for (const [index, name] of names.entries()) {
    const isLast = index === names.length - 1;
    const onDisk = join(root, folder);
    const siblings = existsSync(onDisk) ? withFileErrors(folder, () => readdirSync(onDisk)) : [];
    const here = posix.join(folder, name);
    if (isLast || !siblings.includes(name)) {
      if (!isLast || !source || name !== posix.basename(source.path)) checkName(name);
      const namesakes = siblings.filter((each) => foldName(each) === foldName(name));
      const isOwnName = (other: string): boolean => isLast && source?.isMoved === true && other === source.path;
      const taken = namesakes.map((each) => posix.join(folder, each)).find((other) => !isOwnName(other));
      if (taken !== undefined) refuseTaken(here, taken);
    } else if (!statOf(join(root, here))?.isDirectory()) {
      throw new InputError({ code: 'file-exists', problem: `${here} is not a folder`, remedy: 'Give another path.' });
    }
    folder = here;
  }
  confine(root, path);
}
