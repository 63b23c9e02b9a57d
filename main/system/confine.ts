import { lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { InputError } from '../../core/bytes/errors';

/** With every link followed, for a path whose last parts need not exist. Undefined for a link that leads nowhere. */
function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    const parent = dirname(path);
    try {
      lstatSync(path);
      return undefined;
    } catch {
      const real = parent === path ? undefined : realPath(parent);
      return real && join(real, basename(path));
    }
  }
}

export function isInside(folder: string, path: string): boolean {
  const [root, target] = [realPath(folder), realPath(path)];
  if (root === undefined || target === undefined) return false;
  const way = relative(root, target);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** The absolute path, if it stays inside `folder`. */
export function confine(folder: string, path: string): string {
  const absolute = join(folder, path);
  if (!isAbsolute(path) && isInside(folder, absolute)) return absolute;
  throw new InputError({ file: path, problem: 'it lies outside the open folder', remedy: 'Copy it into the folder.' });
}

/** With forward slashes on every system. */
export const relativePath = (folder: string, path: string): string => relative(folder, path).split(sep).join('/');
