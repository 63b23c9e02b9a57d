/**
 * Gathers the files of a program for the official tools. The tools get copies under plain names, with every path in
 * them rewritten. So they see unsaved texts, find a file however its name was spelt, and open nothing that the job
 * itself could not.
 */
import type { NamedFile } from '../../../base/archives/zip';
import { findFile, type FileFinder } from '../../../base/files/locate';
import type { Reporter } from '../../../base/problems/diagnostics';
import { InputError } from '../../../base/problems/problem';
import { SourceFile, type Span } from '../../../base/problems/source-file';
import { encodeText, readText } from '../../../base/text/encoding';
import { counted } from '../../../base/text/wording';
import type { Language } from '../ids';
import { findSourceReferences, withoutComments, type SourceReference } from './scan-source';

export const MAX_SOURCE_SIZE = 16 << 20;
const MAX_FILES = 1000;
const STAGED_NAME = /staged-\d+/g;
/** A name of this form cannot lead out of the compiler's own folder of headers. */
const LIBRARY_HEADER = /^([\w-]+\/)*[\w-]+\.\w+$/;

export interface SourceReader {
  /** Returns the path of the file that a source names, or undefined if there is none. */
  find(name: string, from: string): string | undefined;
  readSource(path: string): Promise<Uint8Array>;
  readData(path: string): Uint8Array;
}

export interface MissingFile extends Span {
  readonly name: string;
}

export const finderOf =
  (files: FileFinder): SourceReader['find'] =>
  (name, from) =>
    name === '' ? undefined : findFile(files, name, from);

export class StagedSources {
  readonly files: NamedFile[] = [];
  /** This has each text by its staged name. */
  readonly sources = new Map<string, SourceFile>();
  /** A missing file is an error only if a tool asks for it, since a condition may leave its line out. */
  readonly missing: MissingFile[] = [];
  private readonly stagedNames = new Map<string, string>();
  private readonly writtenNames = new Map<string, string>();

  /** The paths of data files start from the folder of `definitionPath`, where the official scripts run the tools. */
  constructor(
    private readonly reader: SourceReader,
    private readonly definitionPath: string,
    private readonly diagnostics: Reporter,
  ) {}

  /** Puts the names that the user wrote back into a tool's message. */
  withWrittenNames(message: string): string {
    return message.replace(STAGED_NAME, (name) => this.writtenNames.get(name) ?? name);
  }

  private newName(written: string): string {
    if (this.writtenNames.size >= MAX_FILES)
      throw new InputError({
        code: 'over-limit',
        problem: `the program names over ${counted(MAX_FILES, 'file')}`,
        remedy: 'Join some of them.',
      });
    const name = `staged-${this.writtenNames.size}`;
    this.writtenNames.set(name, written);
    return name;
  }

  /** Stages a source and all that it names, and returns its staged name. */
  async addSource(path: string, language: Language): Promise<string> {
    const key = `${language} ${path}`;
    const known = this.stagedNames.get(key);
    if (known) return known;
    const name = this.newName(path);
    this.stagedNames.set(key, name);
    const bytes = await this.reader.readSource(path);
    if (bytes.length > MAX_SOURCE_SIZE)
      throw new InputError({
        code: 'over-limit',
        file: path,
        problem: 'a source may have up to 16 MiB',
        remedy: 'Split it, or embed its data as a file.',
      });
    await this.stage(name, path, bytes, language);
    return name;
  }

  /** Stages the assembly that the compiler made of `path`. Its inline assembly may name more files. */
  async addCompiled(path: string, bytes: Uint8Array): Promise<string> {
    const name = this.newName(path);
    await this.stage(name, path, bytes, 'assembly');
    return name;
  }

  private addData(path: string): string {
    const key = `data ${path}`;
    if (!this.stagedNames.has(key)) {
      this.stagedNames.set(key, this.newName(path));
      this.files.push({ name: this.stagedNames.get(key)!, bytes: this.reader.readData(path) });
    }
    return this.stagedNames.get(key)!;
  }

  private async stage(name: string, path: string, bytes: Uint8Array, language: Language): Promise<void> {
    const { text, encoding } = readText(bytes);
    const file = new SourceFile(path, text);
    this.sources.set(name, file);
    const code = withoutComments(text, language);
    const pieces: string[] = [];
    let at = 0;
    for (const reference of findSourceReferences(code, language)) {
      const stagedName = await this.follow(file, reference, language);
      if (stagedName === undefined) continue;
      pieces.push(code.slice(at, reference.start), stagedName);
      at = reference.end;
    }
    const staged = pieces.join('') + code.slice(at);
    // The tools copy a string's bytes, so a legacy file keeps its code page. They cannot read a BOM or UTF-16.
    const isLegacy = encoding.name === 'windows-1252';
    this.files.push({ name, bytes: isLegacy ? encodeText(staged, encoding) : encodeText(staged) });
  }

  /** Returns the name to write in place of a reference's own, or undefined if that stays. */
  private async follow(file: SourceFile, reference: SourceReference, language: Language): Promise<string | undefined> {
    const { role, name, start, end } = reference;
    if (name === undefined) {
      const remedy = role === 'include' ? 'Write it like "video.h".' : 'Write the path itself here, and not a macro.';
      return this.diagnostics.error({ file, start, end }, 'syntax', 'a path in double quotes must follow', remedy);
    }
    if (role === 'data' && this.writtenNames.has(name)) return undefined;
    const besideDefinition = role === 'data' ? this.reader.find(name, this.definitionPath) : undefined;
    const path = besideDefinition ?? this.reader.find(name, file.path);
    if (path !== undefined) return role === 'data' ? this.addData(path) : this.addSource(path, language);
    this.missing.push({ file, start, end, name });
    return role === 'include' && language === 'c' && LIBRARY_HEADER.test(name) ? undefined : this.newName(name);
  }
}
