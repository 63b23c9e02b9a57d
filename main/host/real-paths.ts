/** Finds where a file really is, when the way to it may lead through links. */
import { lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { relativePath } from './confine';

/** Follows the links that lead to a path's folder, but not the path itself if it is a link. It need not exist. */
export function realPlace(path: string): string {
  try {
    if (!lstatSync(path).isSymbolicLink()) return realpathSync.native(path);
  } catch {
    // What does not exist yet has the place that its folder has.
  }
  return dirname(path) === path ? path : join(realFolder(dirname(path)), basename(path));
}

export function realFolder(folder: string): string {
  try {
    return realpathSync.native(folder);
  } catch {
    return realPlace(folder);
  }
}

/** Returns a path of the open folder without the links on the way to it. Its last name stays as it is given. */
export const withoutLinks = (root: string, path: string): string =>
  relativePath(realFolder(root), join(realFolder(dirname(join(root, path))), basename(path)));
