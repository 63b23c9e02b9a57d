import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, isAbsolute, join, resolve } from 'node:path';

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * Returns the path of an installed program. The environment `variable` names it, or else it is on the PATH or in one of
 * the other folders. A relative folder is passed over, since a project's own files could then stand in for the program.
 */
export function findProgram(name: string, variable: string, otherFolders: readonly string[] = []): string | undefined {
  const { [variable]: stated, PATH = '' } = process.env;
  const fileName = process.platform === 'win32' ? `${name}.exe` : name;
  const folders = [...PATH.split(delimiter).filter(isAbsolute), ...otherFolders];
  const candidates = stated ? [resolve(stated)] : folders.map((folder) => join(folder, fileName));
  return candidates.find(isProgram);
}
