/** The disk as the app's operations see it. Paths start from the open folder, and nothing is written outside it. */
import { posix, resolve } from 'node:path';
import type { FileStatus, FileSystem, FolderContents, GrowingFile } from '../../core/base/files/file-system';
import type { SearchHint } from '../../core/base/files/locate';
import { PORTABLE_PATHS } from '../../core/base/files/portable-paths';
import type { RangedFile } from '../../core/base/files/ranged';
import { InputError } from '../../core/base/problems/problem';
import { confine, isInside, relativePath } from './confine';
import { diskFiles } from './disk';

export interface WorkspaceBounds {
  readonly root: string;
  /** If this is set, nothing outside it is read. On the desktop a script may name files anywhere. */
  readonly served?: string;
}

export class WorkspaceFiles implements FileSystem {
  /** A backslash is an ordinary letter of a name, except on Windows. */
  readonly paths = process.platform === 'win32' ? PORTABLE_PATHS : posix;
  readonly searchHint: SearchHint;
  readonly decodeMedia = diskFiles.decodeMedia;

  constructor(private readonly bounds: WorkspaceBounds) {
    const remedy = bounds.served
      ? 'Correct its path, or copy it here: only files inside the served folder can be used.'
      : 'Correct its path, or put it beside the file that names it.';
    this.searchHint = { remedy };
  }

  private mayRead(path: string): boolean {
    const { root, served } = this.bounds;
    return served === undefined || isInside(served, resolve(root, path));
  }

  /** Returns the path on the disk of a file that may be read. */
  absolute(path: string): string {
    if (this.mayRead(path)) return resolve(this.bounds.root, path);
    throw new InputError({
      code: 'file-access',
      file: path,
      problem: 'it lies outside the served folder',
      remedy: 'Copy it into the folder.',
    });
  }

  /** An error names the file as the window knows it. */
  private renamed(error: unknown): unknown {
    if (!(error instanceof InputError) || error.details.file === undefined) return error;
    return new InputError({ ...error.details, file: this.canonical(error.details.file) });
  }

  private reading<T>(path: string, read: (absolute: string) => T): T {
    try {
      return read(this.absolute(path));
    } catch (error) {
      throw this.renamed(error);
    }
  }

  private async writing(path: string, write: (absolute: string) => Promise<void>): Promise<void> {
    await write(confine(this.bounds.root, path)).catch((error: unknown) => {
      throw this.renamed(error);
    });
  }

  private onDisk(paths: Iterable<string>): string[] {
    return [...paths].map((path) => resolve(this.bounds.root, path));
  }

  status(path: string): FileStatus | undefined {
    return this.mayRead(path) ? diskFiles.status(resolve(this.bounds.root, path)) : undefined;
  }

  isLink(path: string): boolean {
    return diskFiles.isLink(resolve(this.bounds.root, path));
  }

  stamp(path: string): string {
    return diskFiles.stamp(this.absolute(path));
  }

  canonical(path: string): string {
    return relativePath(this.bounds.root, resolve(this.bounds.root, path)) || '.';
  }

  list(folder: string): string[] {
    return this.reading(folder, (absolute) => diskFiles.list(absolute));
  }

  read(path: string, limit?: number): Uint8Array {
    return this.reading(path, (absolute) => diskFiles.read(absolute, limit));
  }

  openRanged(path: string): RangedFile {
    return this.reading(path, (absolute) => diskFiles.openRanged(absolute));
  }

  write(path: string, bytes: Uint8Array, inputs: Iterable<string>): Promise<void> {
    return this.writing(path, (absolute) => diskFiles.write(absolute, bytes, this.onDisk(inputs)));
  }

  writeFolder(path: string, files: FolderContents): Promise<void> {
    return this.writing(path, (absolute) => diskFiles.writeFolder(absolute, files));
  }

  startFile(path: string): GrowingFile {
    const file = diskFiles.startFile(confine(this.bounds.root, path));
    return {
      write: (bytes, offset) => file.write(bytes, offset),
      copy: (source, size) => file.copy(this.absolute(source), size),
      settle: () => file.settle(),
      finish: (inputs) => this.writing(path, () => file.finish(this.onDisk(inputs))),
      discard: () => file.discard(),
    };
  }
}
