/** Tells which script a scene is for. */
import { foldName } from '../../../../core/base/files/file-name';
import { Diagnostics } from '../../../../core/base/problems/diagnostics';
import { SourceFile } from '../../../../core/base/problems/source-file';
import { readScene } from '../../../../core/formats/dcs/scene/read-scene';
import { folderOf } from '../../../base/paths';

export const projectNamedIn = (text: string): string | undefined =>
  readScene(new SourceFile('', text), new Diagnostics()).project?.path;

export const isInFolder = (path: string, folder: string): boolean => folder === '' || path.startsWith(`${folder}/`);

/** Finds the script that a scene's Project line names, in any letter case and with either slash. */
export function findNamedScript(
  scene: string,
  named: string | undefined,
  scripts: readonly string[],
): string | undefined {
  if (named === undefined) return undefined;
  const parts = folderOf(scene).split('/').filter(Boolean);
  for (const part of named.split(/[/\\]/)) {
    if (part === '..' && parts.length === 0) return undefined;
    if (part === '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  const path = parts.join('/');
  return scripts.includes(path) ? path : scripts.find((script) => foldName(script) === foldName(path));
}

/** Finds the script in the scene's own folder, or else in the nearest folder above it. */
export const findNearestScript = (scene: string, scripts: readonly string[]): string | undefined =>
  scripts
    .filter((script) => isInFolder(scene, folderOf(script)))
    .sort((a, b) => folderOf(b).length - folderOf(a).length)[0];
