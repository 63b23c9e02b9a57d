/** The requests that concern the files of the open folder. */
import type { NamedFile } from '../../core/base/archives/zip';
import type { Move } from '../../core/base/references/moves';
import { isInside, relativePath } from '../host/confine';
import { statOf } from '../host/files';
import type { FileContents, FilesMoved, FolderEntry, FolderView, UnsavedFile } from './api';
import type { FileWork } from './file-work';
import type { TaskRunner } from './task-runner';
import type { UserState } from './user-state';
import type { Workspace } from './workspace';

export abstract class FolderService {
  protected abstract readonly workspace: Workspace;
  protected abstract readonly files: FileWork;
  protected abstract readonly editing: TaskRunner;

  constructor(private readonly state: UserState) {}

  async list(folder: string): Promise<FolderEntry[]> {
    return this.workspace.list(folder);
  }

  async findFiles(): Promise<string[]> {
    return (await this.editing.run('walk', this.workspace.root)).flatMap(({ name, isFolder }) =>
      isFolder ? [] : [name],
    );
  }

  async findFolders(): Promise<string[]> {
    const entries = await this.editing.run('walk', this.workspace.root);
    return entries.filter(({ isFolder }) => isFolder).map(({ name }) => name);
  }

  async isFile(path: string): Promise<boolean> {
    return statOf(this.workspace.resolve(path))?.isFile() ?? false;
  }

  async read(path: string): Promise<FileContents | null> {
    return this.workspace.read(path);
  }

  async sizeOf(path: string): Promise<number> {
    return statOf(this.workspace.resolve(path))?.size ?? 0;
  }

  write(path: string, bytes: Uint8Array, version: string | null): Promise<string | null> {
    return this.workspace.write(path, bytes, version);
  }

  importFile(path: string, bytes: Uint8Array): Promise<string> {
    return this.workspace.importFile(path, bytes);
  }

  async checkPath(path: string, movedFrom: string | null): Promise<void> {
    this.files.checkPath(path, movedFrom);
  }

  async makeFolder(path: string): Promise<void> {
    this.files.makeFolder(path);
  }

  move(moves: readonly Move[], unsaved: readonly NamedFile[]): Promise<FilesMoved> {
    return this.files.move(moves, unsaved, false);
  }

  copy(moves: readonly Move[]): Promise<FilesMoved> {
    return this.files.move(moves, [], true);
  }

  saveAs(from: string, to: string, bytes: Uint8Array): Promise<FilesMoved> {
    return this.files.saveAs(from, to, bytes);
  }

  findUsers(paths: readonly string[], unsaved: readonly NamedFile[]): Promise<string[]> {
    return this.files.findUsers(paths, unsaved);
  }

  trash(path: string): Promise<string | null> {
    return this.files.trash(path);
  }

  deleteForGood(path: string): Promise<void> {
    return this.files.deleteForGood(path);
  }

  reveal(path: string): Promise<void> {
    return this.files.reveal(path);
  }

  keepView(view: FolderView): Promise<void> {
    // A home folder that cannot be written is no reason to trouble the user at every change of tab.
    return this.state.keepView(this.workspace.root, view).catch(() => undefined);
  }

  async getView(): Promise<FolderView> {
    const { workspace } = this;
    return workspace.withoutGone(await this.state.readView(workspace.root));
  }

  keepUnsaved({ path, bytes, version }: UnsavedFile): Promise<void> {
    return this.state.keepUnsaved({ file: this.workspace.resolve(path), fileVersion: version, bytes });
  }

  dropUnsaved(path: string): Promise<void> {
    return this.state.dropUnsaved(this.workspace.resolve(path));
  }

  async listUnsaved(): Promise<UnsavedFile[]> {
    const { root } = this.workspace;
    const unsavedFiles = this.state.listUnsaved().filter(({ file }) => isInside(root, file));
    return unsavedFiles.map(({ file, fileVersion, bytes }) => ({
      path: relativePath(root, file),
      version: fileVersion,
      bytes,
    }));
  }
}
