/** Files in memory: the library's own, or those that stand in for the unsaved files of the app. */
import type { NamedFile } from '../archives/zip';
import { joinBytes } from '../binary/join';
import { InputError } from '../problems/problem';
import type { FileStatus, FileSystem, FolderContents, GrowingFile, MediaDecoder, PathRules } from './file-system';
import type { SearchHint } from './locate';
import { PORTABLE_PATHS } from './portable-paths';
import { inMemory, type RangedFile } from './ranged';

let lastStamp = 0;

function refuseMissing(file: string): never {
  throw new InputError({ code: 'file-missing', file, problem: 'there is no such file', remedy: 'Check the path.' });
}

/** What it is given to write is kept in `outputs`, unless `writesThrough` hands it on to the system underneath. */
export class MemoryFileSystem implements FileSystem {
  readonly paths: PathRules;
  readonly searchHint?: SearchHint;
  readonly decodeMedia?: MediaDecoder;
  readonly outputs: NamedFile[] = [];
  /** These are the files by their normalised paths. Each keeps the name that it was given. */
  private readonly files = new Map<string, NamedFile>();
  private readonly folders = new Map<string, Set<string>>();
  private readonly ownStamp = `memory ${Date.now()} ${++lastStamp}`;

  /** A file that is not among `files` is looked for in the system `underneath`. */
  constructor(
    files: readonly NamedFile[],
    private readonly underneath?: FileSystem,
    private readonly writesThrough = false,
  ) {
    this.paths = underneath?.paths ?? PORTABLE_PATHS;
    this.searchHint = underneath?.searchHint;
    this.decodeMedia = underneath?.decodeMedia;
    for (const file of files) this.add(file);
  }

  private keyOf(path: string): string {
    return this.paths.join(this.underneath?.canonical(path) ?? path);
  }

  private add(file: NamedFile): void {
    const { paths } = this;
    const key = this.keyOf(file.name);
    this.files.set(key, file);
    for (let path = key; paths.dirname(path) !== path; path = paths.dirname(path)) {
      const names = this.folders.get(paths.dirname(path)) ?? new Set<string>();
      this.folders.set(paths.dirname(path), names.add(paths.basename(path)));
    }
  }

  private find(path: string): NamedFile | undefined {
    return this.files.get(this.keyOf(path));
  }

  status(path: string): FileStatus | undefined {
    const file = this.find(path);
    if (file) return { kind: 'file', size: file.bytes.length };
    return this.folders.has(this.keyOf(path)) ? { kind: 'folder', size: 0 } : this.underneath?.status(path);
  }

  isLink(path: string): boolean {
    return !this.find(path) && (this.underneath?.isLink(path) ?? false);
  }

  stamp(path: string): string {
    return this.underneath && !this.find(path) ? this.underneath.stamp(path) : this.ownStamp;
  }

  canonical(path: string): string {
    return this.find(path)?.name ?? this.underneath?.canonical(path) ?? path;
  }

  list(folder: string): string[] {
    const own = this.folders.get(this.keyOf(folder));
    if (!own) return this.underneath?.list(folder) ?? refuseMissing(folder);
    const others = this.underneath?.status(folder) ? this.underneath.list(folder) : [];
    return [...new Set([...own, ...others])];
  }

  read(path: string, limit?: number): Uint8Array {
    return this.find(path)?.bytes ?? this.underneath?.read(path, limit) ?? refuseMissing(path);
  }

  openRanged(path: string): RangedFile {
    return this.underneath && !this.find(path) ? this.underneath.openRanged(path) : inMemory(this.read(path));
  }

  write(path: string, bytes: Uint8Array, inputs: Iterable<string> = []): Promise<void> {
    if (this.writesThrough) return this.underneath!.write(path, bytes, inputs);
    this.outputs.push({ name: path, bytes });
    return Promise.resolve();
  }

  async writeFolder(path: string, files: FolderContents): Promise<void> {
    if (this.writesThrough) return this.underneath!.writeFolder(path, files);
    const made: NamedFile[] = [];
    for await (const { name, bytes } of files) made.push({ name: this.paths.join(path, name), bytes });
    this.outputs.push(...made);
  }

  startFile(path: string): GrowingFile {
    return this.writesThrough ? this.underneath!.startFile(path) : new GrowingInMemory(this, path);
  }
}

class GrowingInMemory implements GrowingFile {
  private pieces: Uint8Array[] = [];

  constructor(
    private readonly system: MemoryFileSystem,
    private readonly path: string,
  ) {}

  private joined(): Uint8Array {
    if (this.pieces.length !== 1) this.pieces = [joinBytes(this.pieces)];
    return this.pieces[0]!;
  }

  write(bytes: Uint8Array, offset?: number): Promise<void> {
    if (offset === undefined) this.pieces.push(bytes);
    else this.joined().set(bytes, offset);
    return Promise.resolve();
  }

  copy(path: string, size: number): void {
    void this.write(this.system.read(path).subarray(0, size));
  }

  settle(): Promise<RangedFile> {
    return Promise.resolve(inMemory(this.joined()));
  }

  finish(): Promise<void> {
    return this.system.write(this.path, this.joined());
  }

  discard(): Promise<void> {
    this.pieces = [];
    return Promise.resolve();
  }
}
