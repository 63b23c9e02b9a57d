/** An open folder. No path leads out of it. */
import { existsSync, watch, type FSWatcher, type Stats } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { tryOrUndefined } from '../../core/base/problems/problem';
import { isWithin } from '../../core/base/references/moves';
import { confine, relativePath } from '../host/confine';
import { asFileError, hashInput, readInput, statOf, writeOutput } from '../host/files';
import { hashOf } from '../host/sealed-cache';
import { listFolder, type FolderEntry } from '../host/walk-folder';
import type { FileContents, FolderView } from './api';

const SETTLE_MILLISECONDS = 150;

export class Workspace {
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly changed = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    readonly root: string,
    private readonly onChange: (paths: string[]) => void,
  ) {}

  resolve(path: string): string {
    return confine(this.root, path);
  }

  /** Only folders that the window has looked into are watched, so the size of the rest does not matter. */
  watch(folder: string): void {
    if (this.watchers.has(folder)) return;
    const forget = (): void => {
      this.watchers.get(folder)?.close();
      this.watchers.delete(folder);
    };
    try {
      const watcher = watch(folder, (_, name) => {
        if (!existsSync(folder)) forget();
        this.noteChanges([relativePath(this.root, join(folder, name ?? ''))]);
      });
      this.watchers.set(folder, watcher.on('error', forget));
    } catch {
      // Some file systems cannot be watched. Saving still checks for a change.
    }
  }

  /** Tells the window of changes, which it would miss on a disk that cannot be watched. */
  noteChanges(paths: readonly string[]): void {
    for (const path of paths) this.changed.add(path);
    this.timer ??= setTimeout(() => this.report(), SETTLE_MILLISECONDS);
  }

  /** A watcher would follow its folder to the new place, and on Windows it keeps the folders above from moving. */
  async whileUnwatched(paths: readonly string[], work: () => Promise<void> | void): Promise<void> {
    const folders = [...this.watchers.keys()].filter((folder) =>
      paths.some((path) => isWithin(path, relativePath(this.root, folder))),
    );
    for (const folder of folders) {
      this.watchers.get(folder)!.close();
      this.watchers.delete(folder);
    }
    try {
      await work();
    } finally {
      for (const folder of folders) this.watch(folder);
    }
  }

  private report(): void {
    this.timer = undefined;
    this.onChange([...this.changed]);
    this.changed.clear();
  }

  list(path: string): FolderEntry[] {
    const folder = this.resolve(path);
    this.watch(folder);
    try {
      return listFolder(this.root, folder);
    } catch (error) {
      throw asFileError(path, error);
    }
  }

  read(path: string): FileContents | null {
    const file = this.resolve(path);
    this.watch(dirname(file));
    if (!existsSync(file)) return null;
    const bytes = readInput(file);
    return { bytes, version: hashOf(bytes) };
  }

  private versionOf(file: string): string | null {
    return existsSync(file) ? hashInput(file) : null;
  }

  async write(path: string, bytes: Uint8Array, version: string | null): Promise<string | null> {
    const file = this.resolve(path);
    if (this.versionOf(file) !== version) return null;
    await writeOutput(file, bytes, []);
    return hashOf(bytes);
  }

  /** The same file is not stored twice; another of the same name gets a number. */
  async importFile(path: string, bytes: Uint8Array): Promise<string> {
    const { dir, name, ext } = posix.parse(path);
    for (let count = 1; ; count++) {
      const candidate = count === 1 ? path : posix.join(dir, `${name} ${count}${ext}`);
      if (this.versionOf(this.resolve(candidate)) === hashOf(bytes) || (await this.write(candidate, bytes, null)))
        return candidate;
    }
  }

  /** Only plain files stay, since reading anything else might never end. A tab that shows no file stays too. */
  withoutGone(view: FolderView): FolderView {
    const statusOf = (path: string): Stats | undefined => tryOrUndefined(() => statOf(this.resolve(path)));
    return {
      ...view,
      tabs: view.tabs.filter(({ path }) => path === '' || statusOf(path)?.isFile()),
      unfolded: view.unfolded.filter((path) => statusOf(path)?.isDirectory()),
    };
  }

  close(): void {
    clearTimeout(this.timer);
    for (const watcher of this.watchers.values()) watcher.close();
    this.watchers.clear();
  }
}
