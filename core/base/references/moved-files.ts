import type { FileStatus, FileSystem } from '../files/file-system';
import { MemoryFileSystem } from '../files/memory-file-system';
import { tryOrUndefined } from '../problems/problem';
import { isWithin, pathAfter, reversed, type Move } from './moves';

/** Shows which files and folders there will be once some have been moved or copied. It is only for finding them. */
export class MovedFiles extends MemoryFileSystem {
  private readonly movesBack: readonly Move[];

  constructor(
    private readonly before: FileSystem,
    private readonly moves: readonly Move[],
    private readonly keepsOriginals: boolean,
  ) {
    super([], before);
    this.movesBack = reversed(moves);
  }

  /** Returns the path that a file has now, or undefined for a place that the moves leave empty. */
  originOf(path: string): string | undefined {
    const canonical = this.before.canonical(path);
    const origin = pathAfter(this.movesBack, canonical);
    const isVacated = !this.keepsOriginals && pathAfter(this.moves, origin) !== canonical;
    return isVacated ? undefined : origin;
  }

  /** Returns the names that the moves add to a folder. */
  private arrivalsIn(folder: string): string[] {
    const canonical = this.before.canonical(folder);
    const prefix = canonical === '.' ? '' : `${canonical}/`;
    const arriving = this.moves.filter(({ to }) => to.startsWith(prefix));
    return arriving.map(({ to }) => to.slice(prefix.length).split('/')[0]!);
  }

  override status(path: string): FileStatus | undefined {
    const canonical = this.before.canonical(path);
    if (this.moves.some(({ to }) => to !== canonical && isWithin(canonical, to))) return { kind: 'folder', size: 0 };
    const origin = this.originOf(path);
    return origin === undefined ? undefined : this.before.status(origin);
  }

  override list(folder: string): string[] {
    const origin = this.originOf(folder);
    const names = origin === undefined ? [] : (tryOrUndefined(() => this.before.list(origin)) ?? []);
    const staying = names.filter((name) => this.originOf(this.paths.join(folder, name)) !== undefined);
    return [...new Set([...staying, ...this.arrivalsIn(folder)])];
  }
}
