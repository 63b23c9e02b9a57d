import { lstatSync, readdirSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import type { FileSystem } from '../../core/base/files/file-system';
import { openRanged, readInput, statOf, withFileErrors, writeOutput } from './files';
import { GrowingOutput } from './growing-output';
import { stampOf } from './watch-files';
import { writeFolder } from './write-folder';

/** These are the files of the disk. A relative path starts from the current folder. */
export const diskFiles: FileSystem = {
  paths: { basename, dirname, isAbsolute, join },
  decodeMedia: async (bytes, demuxer) => (await import('./ffmpeg')).decodeWithFfmpeg(bytes, demuxer),
  status(path) {
    const stats = statOf(path);
    return stats && { kind: stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : 'other', size: stats.size };
  },
  isLink: (path) => lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false,
  stamp: stampOf,
  canonical: (path) => path,
  list: (folder) => withFileErrors(folder, () => readdirSync(folder)),
  read: readInput,
  openRanged,
  write: writeOutput,
  writeFolder,
  startFile: (path) => new GrowingOutput(path),
};
