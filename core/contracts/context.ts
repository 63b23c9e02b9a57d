/** What an operation works with. It can write only through this, and so nothing that it writes goes unverified. */
import type { NamedFile } from '../base/archives/zip';
import { extensionOf } from '../base/files/file-name';
import type { FileSystem, FolderContents, GrowingFile } from '../base/files/file-system';
import { InputFiles } from '../base/files/input-files';
import { asWarning, inFileAsync, InputError, warning, type Finding } from '../base/problems/problem';
import type { Progress } from '../base/progress';
import {
  type CheckedParts,
  hasExtensionOf,
  type Format,
  type FormatTable,
  type Source,
  type VerifiableType,
} from './format';
import type { PieceServices } from './pieces';
import { anyErrors, verifyOutput, type ToleratesErrors } from './verify-output';
import type { RunVircon32Tool } from './vircon32-tools';

/** What the command line, the window's workers and the library each give an operation. */
export interface Host {
  readonly files: FileSystem;
  readonly pieces?: PieceServices;
  readonly runVircon32Tool?: RunVircon32Tool;
  /** Returns the date to stamp outputs with, if that has been fixed. */
  fixedDate?(): Date | undefined;
  /** `label` says what is being done, like "Encoding". */
  onProgress?(label: string, progress?: Progress): void;
  /** Hears of each error and warning as it is found. */
  onFinding?(finding: Finding): void;
  /** Hears what an operation has to tell while it is still running. */
  onMessage?(text: string): void;
  /** Hears of each file that the operation uses or misses, so that it can be watched. */
  onNeed?(path: string): void;
}

/** An operation stopped because of errors that it had already reported. The first of them is its `details`. */
export class ReportedErrors extends InputError {
  constructor(readonly findings: readonly Finding[]) {
    super(findings.find(({ severity }) => severity === 'error')!);
  }
}

/** This is the result of an operation that writes a folder of like files. */
export interface FolderResult {
  readonly output: string;
  /** These are the files' names within the folder. */
  readonly files: readonly string[];
}

export interface WriteOptions {
  readonly tolerates?: ToleratesErrors;
  readonly checkedParts?: CheckedParts;
  /** Limits the other formats that the output may be converted to, when its extension names one. */
  readonly mayBecome?: (format: Format) => boolean;
  /** A fault in the output is told of this file, which it was made from, and not of the output. */
  readonly blames?: string;
  /** The job is to change this very file, so it may be one of those that were read. */
  readonly isEdit?: boolean;
}

export class Context<Services = unknown> {
  readonly files: InputFiles;
  readonly findings: Finding[] = [];

  /** The table of formats is loaded only when it is needed, since that takes longer than many a whole command. */
  constructor(
    readonly host: Host & Services,
    readonly loadFormats: () => Promise<FormatTable>,
  ) {
    this.files = new InputFiles(host.files, (path) => host.onNeed?.(path));
  }

  /** `file` is named in those findings that do not name one themselves. */
  report(findings: readonly Finding[], file?: string): void {
    for (const found of findings) {
      const finding = file === undefined ? found : { ...found, file: found.file ?? file };
      this.findings.push(finding);
      this.host.onFinding?.(finding);
    }
  }

  /** A file may be read several times in one job, and its reader warns each time. */
  reportOnce(finding: Finding, file: string): void {
    const isKnown = this.findings.some(
      (each) =>
        each.file === (finding.file ?? file) && each.problem === finding.problem && each.place === finding.place,
    );
    if (!isKnown) this.report([finding], file);
  }

  /** Reports the findings, and ends the operation if there is an error among them. */
  reportOrStop(findings: readonly Finding[], file?: string): void {
    this.report(findings, file);
    if (findings.some(({ severity }) => severity === 'error')) throw new ReportedErrors(this.findings);
  }

  progress(label: string, progress?: Progress): void {
    this.host.onProgress?.(label, progress);
  }

  tell(text: string): void {
    this.host.onMessage?.(text);
  }

  /** Opens a file of any format. */
  async openSource(path: string): Promise<Source> {
    const formats = await this.loadFormats();
    const onWarning = (finding: Finding): void => this.reportOnce(finding, path);
    return inFileAsync(path, () => formats.openFile(path, this.files, onWarning));
  }

  /**
   * Verifies a file of the given type, and writes it. If the path's extension names another format that it can become,
   * it is converted to that. Any other extension gets a warning. Returns the size of what was written.
   */
  async write(path: string, bytes: Uint8Array, type: VerifiableType, options: WriteOptions = {}): Promise<number> {
    const name = this.files.paths.basename(path);
    await inFileAsync(options.blames ?? path, () =>
      verifyOutput(type, { bytes, name }, options.tolerates, options.checkedParts),
    );
    // An edit never changes a file's format, whatever its name.
    const written =
      !options.isEdit && isMisnamed(path, type) ? await this.convertFor(path, bytes, type, options) : bytes;
    await this.host.files.write(path, written, options.isEdit ? [] : this.files.used);
    return written.length;
  }

  private async convertFor(
    path: string,
    bytes: Uint8Array,
    type: VerifiableType,
    { mayBecome = () => true }: WriteOptions,
  ): Promise<Uint8Array> {
    const formats = await this.loadFormats();
    const input = { bytes, name: this.files.paths.basename(path) };
    const own = formats.forPath(`output${type.extensions[0]}`);
    const wanted = formats.forPath(path);
    if (own !== type || !wanted?.writer?.accepts(own) || !mayBecome(wanted)) {
      this.warnOfExtension(path, type);
      return bytes;
    }
    const converted = await inFileAsync(path, () => formats.convert(input, wanted));
    this.report(converted.findings, path);
    return converted.bytes;
  }

  private warnOfExtension(path: string, type: VerifiableType): void {
    const problem = `Romsmith cannot write this as ${extensionOf(path)}, so the file's format is ${type.title}`;
    this.report([warning('wrong-format', problem, `Give it the extension ${type.extensions[0]}.`)], path);
  }

  /** Writes a file that may be too large to hold. Nothing is written unless `fill` returns and the result verifies. */
  async writeInPieces<T>(path: string, type: VerifiableType, fill: (file: GrowingFile) => Promise<T>): Promise<T> {
    const file = this.host.files.startFile(path);
    try {
      const result = await fill(file);
      const whole = await file.settle();
      await inFileAsync(path, () => verifyOutput(type, { bytes: new Uint8Array(0), whole }));
      await file.finish(this.files.used);
      if (isMisnamed(path, type)) this.warnOfExtension(path, type);
      return result;
    } finally {
      await file.discard();
    }
  }

  /**
   * Writes what has been taken out of another file. Each part is verified by the format that its extension names. A
   * faulty part gets a warning and is still written, since the user may be taking the file apart in order to mend it.
   */
  async writeFolder(path: string, files: FolderContents): Promise<void> {
    await this.host.files.writeFolder(path, this.verifyEach(path, files, await this.loadFormats()));
  }

  /** Writes a folder of like files, and lists them. */
  async writeFiles(output: string, files: readonly NamedFile[]): Promise<FolderResult> {
    await this.writeFolder(output, files);
    return { output, files: files.map(({ name }) => name) };
  }

  private async *verifyEach(folder: string, files: FolderContents, formats: FormatTable): AsyncGenerator<NamedFile> {
    for await (const file of files) {
      const format = formats.forPath(file.name);
      const errors = format ? await verifyOutput(format, file, anyErrors) : [];
      this.report(errors.map(asWarning), this.files.paths.join(folder, file.name));
      yield file;
    }
  }
}

const isMisnamed = (path: string, type: VerifiableType): boolean =>
  extensionOf(path) !== '' && !hasExtensionOf(type, path);
