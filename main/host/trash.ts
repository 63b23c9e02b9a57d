/** Moves files to the trash that freedesktop.org's specification describes, which Linux and the BSDs use. */
import { lstatSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, join, relative } from 'node:path';

const OWNER_ONLY = 0o700;
/** A name must leave room for a number and for ".trashinfo", even in characters of four bytes. */
const MAX_NAME_LENGTH = 56;
const MILLISECONDS_PER_MINUTE = 60_000;

function homeTrash(): string {
  const { XDG_DATA_HOME = '' } = process.env;
  return join(isAbsolute(XDG_DATA_HOME) ? XDG_DATA_HOME : join(homedir(), '.local/share'), 'Trash');
}

function topOfDisk(folder: string): string {
  const parent = dirname(folder);
  return parent === folder || statSync(parent).dev !== statSync(folder).dev ? folder : topOfDisk(parent);
}

function localTime(): string {
  const now = new Date();
  const shifted = new Date(now.getTime() - now.getTimezoneOffset() * MILLISECONDS_PER_MINUTE);
  return shifted.toISOString().replace(/\..*/, '');
}

/** Making the info file reserves the name, since that fails if another program has made it first. */
function reserveName(trash: string, name: string, info: string): string {
  const short = [...name].slice(-MAX_NAME_LENGTH).join('');
  for (let count = 1; ; count++) {
    const candidate = count === 1 ? short : `${count}.${short}`;
    if (lstatSync(join(trash, 'files', candidate), { throwIfNoEntry: false })) continue;
    try {
      writeFileSync(join(trash, 'info', `${candidate}.trashinfo`), info, { flag: 'wx' });
      return candidate;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
  }
}

function moveInto(trash: string, file: string, recordedPath: string): void {
  for (const part of ['files', 'info']) mkdirSync(join(trash, part), { recursive: true, mode: OWNER_ONLY });
  const escaped = recordedPath.split('/').map(encodeURIComponent).join('/');
  const name = reserveName(trash, basename(file), `[Trash Info]\nPath=${escaped}\nDeletionDate=${localTime()}\n`);
  try {
    renameSync(file, join(trash, 'files', name));
  } catch (error) {
    rmSync(join(trash, 'info', `${name}.trashinfo`));
    throw error;
  }
}

/** A file on another disk than the home folder goes to the trash at the top of that disk. */
function moveIntoTrashOfDisk(file: string): void {
  const top = topOfDisk(dirname(file));
  const user = process.getuid!();
  const trash = join(top, `.Trash-${user}`);
  mkdirSync(trash, { recursive: true, mode: OWNER_ONLY });
  const stats = lstatSync(trash);
  if (!stats.isDirectory() || stats.uid !== user) throw new Error('The trash of this disk belongs to somebody else.');
  moveInto(trash, file, relative(top, file));
}

/** Throws, and leaves the file where it is, if there is no trash that takes it. */
export function moveToTrash(file: string): void {
  if (process.platform === 'win32' || process.platform === 'darwin')
    throw new Error('On this system, only the desktop app can reach the trash.');
  try {
    moveInto(homeTrash(), file, file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error;
    moveIntoTrashOfDisk(file);
  }
}
