/** Moves and copies files and folders that `checkNewPath` has passed. Paths start from `root`. */
import { readlinkSync, realpathSync, renameSync, symlinkSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { pathAfter, type Move } from '../../core/base/references/moves';
import { relativePath } from './confine';
import { asFileError } from './files';
import { makeFolder } from './make-folder';
import { removeTemporary, renamePatiently, temporaryIn } from './temporary-files';

/** If one of them cannot be moved, those before it are put back. */
export async function moveAll(root: string, moves: readonly Move[]): Promise<void> {
  const done: Move[] = [];
  for (const move of moves) {
    try {
      makeFolder(dirname(join(root, move.to)));
      await renamePatiently(join(root, move.from), join(root, move.to));
      done.unshift(move);
    } catch (error) {
      for (const { from, to } of done) await renamePatiently(join(root, to), join(root, from));
      throw asFileError(move.from, error);
    }
  }
}

/** The copy appears whole or not at all. A link is copied as a link, so nothing outside the folder is read. */
export async function copyWhole(root: string, { from, to }: Move): Promise<void> {
  const target = join(root, to);
  const temporary = temporaryIn(dirname(target));
  try {
    makeFolder(dirname(target));
    await cp(join(root, from), temporary, { recursive: true, verbatimSymlinks: true, force: false });
    await renamePatiently(temporary, target);
  } catch (error) {
    throw asFileError(from, error);
  } finally {
    await removeTemporary(temporary);
  }
}

/** After the moves, points a link at the file that it led to before them. `link` is the path that it had. */
export function mendLink(root: string, link: string, moves: readonly Move[]): void {
  const top = realpathSync(root);
  const place = join(top, pathAfter(moves, link));
  const written = readlinkSync(place);
  const oldTarget = resolve(top, dirname(link), written);
  const target = resolve(top, pathAfter(moves, relativePath(top, oldTarget)));
  if (resolve(dirname(place), written) === target) return;
  const temporary = temporaryIn(dirname(place));
  symlinkSync(isAbsolute(written) ? target : relative(dirname(place), target) || '.', temporary);
  renameSync(temporary, place);
}
