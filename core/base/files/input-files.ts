/** Reads the files of one job, and remembers them so that no output replaces one. */
import type { Finding } from '../problems/problem';
import { extensionOf } from './file-name';
import type { FileSystem, MediaDecoder, PathRules } from './file-system';
import type { RangedFile } from './ranged';

/** A file's contents, with what belongs to it. */
export interface Input {
  readonly bytes: Uint8Array;
  /** The file's name, for formats that are known or named by it. */
  readonly name?: string;
  /** The .wvc beside a WavPack file. */
  readonly correction?: Uint8Array;
  /** This is set for a file that may be too large to hold. `bytes` is then only its start. */
  readonly whole?: RangedFile;
  readonly decodeMedia?: MediaDecoder;
  /** A reader tells this what it had to mend, assume or leave out in order to read the file. */
  readonly onWarning?: (finding: Finding) => void;
}

export class InputFiles {
  readonly paths: PathRules;
  /** These are the files that the job's result is made from. */
  readonly used = new Set<string>();

  /** `onNeed` hears of every file that the job uses or misses, before it is read, so that it can be watched. */
  constructor(
    readonly system: FileSystem,
    readonly onNeed: (path: string) => void = () => undefined,
  ) {
    this.paths = system.paths;
  }

  use(path: string): void {
    this.onNeed(path);
    this.used.add(path);
  }

  exists(path: string): boolean {
    return this.system.status(path) !== undefined;
  }

  isFile(path: string): boolean {
    return this.system.status(path)?.kind === 'file';
  }

  isFolder(path: string): boolean {
    return this.system.status(path)?.kind === 'folder';
  }

  read(path: string, limit?: number): Uint8Array {
    this.use(path);
    return this.system.read(path, limit);
  }

  openRanged(path: string): RangedFile {
    this.use(path);
    return this.system.openRanged(path);
  }

  /** Finds the correction file of a WavPack file. A link is passed over, since nobody named it and it could lead anywhere. */
  findCorrection(path: string): string | undefined {
    const candidates = extensionOf(path) === '.wv' ? [`${path}c`, `${path}C`] : [];
    return candidates.find((each) => this.isFile(each) && !this.system.isLink(each));
  }

  /** Reads a file of any format, with its correction file if it has one. */
  readInput(path: string, bytes = this.read(path)): Input {
    const correction = this.findCorrection(path);
    return {
      bytes,
      name: this.paths.basename(path),
      correction: correction === undefined ? undefined : this.read(correction),
      decodeMedia: this.system.decodeMedia,
    };
  }
}
