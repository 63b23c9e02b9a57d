/** The files that an operation works on: those on a disk, in the app's open folder, or in memory. */
import type { NamedFile } from '../archives/zip';
import type { SearchHint } from './locate';
import type { RangedFile } from './ranged';

/** This is the part of Node's `path` module that core needs. */
export interface PathRules {
  dirname(path: string): string;
  basename(path: string): string;
  /** Joins the parts, and resolves any `.` and `..` in them. */
  join(...parts: string[]): string;
  isAbsolute(path: string): boolean;
}

export interface FileStatus {
  readonly kind: 'file' | 'folder' | 'other';
  readonly size: number;
}

/** An output that is written in pieces, and that has its name only once it is whole. */
export interface GrowingFile {
  /** Appends the bytes, unless an offset is given. */
  write(bytes: Uint8Array, offset?: number): Promise<void>;
  /** Appends the first `size` bytes of another file. It may go on in the background. */
  copy(path: string, size: number): void;
  /** Waits for the writes, throws if any of them failed, and opens what has been written. */
  settle(): Promise<RangedFile>;
  /** Gives the settled file its name, but never in place of one of the `inputs` that it was made from. */
  finish(inputs: Iterable<string>): Promise<void>;
  /** Removes what has been written. It does nothing after `finish`. */
  discard(): Promise<void>;
}

export type FolderContents = Iterable<NamedFile> | AsyncIterable<NamedFile>;

export interface DecodedMedia {
  readonly wav: Uint8Array;
  /** This is the decoder's name for the codec, such as "aac". */
  readonly codec: string;
  readonly isLossless: boolean;
  /** This is the first fault that the decoder met and went on from. */
  readonly complaint?: string;
}

/** Decodes the first sound of a file in the named container. It resolves to undefined if no decoder is installed. */
export type MediaDecoder = (bytes: Uint8Array, demuxer: string) => Promise<DecodedMedia | undefined>;

/** Every method that fails throws an InputError that names the file. */
export interface FileSystem {
  readonly paths: PathRules;
  /** Where the system has limits of its own, this is the remedy for a file that is not found. */
  readonly searchHint?: SearchHint;
  /** A system that can run other programs has this, for the formats that Romsmith does not read itself. */
  readonly decodeMedia?: MediaDecoder;
  /** Returns undefined if nothing is there, or if it may not be reached. Links are followed. */
  status(path: string): FileStatus | undefined;
  isLink(path: string): boolean;
  /** Returns a text that changes whenever the file does. */
  stamp(path: string): string;
  /** Returns the spelling by which this system's user knows a file. */
  canonical(path: string): string;
  list(folder: string): string[];
  /** Of a file that is larger than `limit`, it may read only enough to show that. */
  read(path: string, limit?: number): Uint8Array;
  openRanged(path: string): RangedFile;
  /** The file appears whole or not at all, and never in place of one of the `inputs` that it was made from. */
  write(path: string, bytes: Uint8Array, inputs: Iterable<string>): Promise<void>;
  /** The folder appears whole or not at all, and only where there is none or an empty one. */
  writeFolder(path: string, files: FolderContents): Promise<void>;
  startFile(path: string): GrowingFile;
}
