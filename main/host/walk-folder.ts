/** Lists what the app shows of a folder. */
import { readdirSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { isInside } from './confine';

export interface FolderEntry {
  readonly name: string;
  readonly isFolder: boolean;
}

export const MAX_ENTRIES_WALKED = 50_000;
const byName = new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' });

export const isHiddenName = (name: string): boolean => name.startsWith('.') || name === 'node_modules';

/** Hidden files are left out, and so are links that lead outside the root. Folders come first. */
export function listFolder(root: string, folder: string): FolderEntry[] {
  const entries = readdirSync(folder, { withFileTypes: true }).flatMap((entry): FolderEntry[] => {
    const { name } = entry;
    if (isHiddenName(name)) return [];
    if (entry.isSymbolicLink() && !isInside(root, join(folder, name))) return [];
    const target = entry.isSymbolicLink() ? statSync(join(folder, name)) : entry;
    return target.isFile() || target.isDirectory() ? [{ name, isFolder: target.isDirectory() }] : [];
  });
  return entries.sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || byName.compare(a.name, b.name));
}

/** Walks level by level and stops at a limit, since the folder may be a whole disk. The names are relative paths. */
export function walkFolder(root: string): FolderEntry[] {
  const found: FolderEntry[] = [];
  const folders = [''];
  for (let at = 0; at < folders.length && found.length < MAX_ENTRIES_WALKED; at++) {
    try {
      for (const { name, isFolder } of listFolder(root, join(root, folders[at]!))) {
        found.push({ name: posix.join(folders[at]!, name), isFolder });
        if (isFolder) folders.push(found.at(-1)!.name);
      }
    } catch {
      // A folder that cannot be read has nothing to offer.
    }
  }
  return found;
}
