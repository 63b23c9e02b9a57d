/** Builds a program from C or assembly with Vircon32's own tools, and reports their messages at the user's lines. */
import { locateFile, type FileFinder } from '../../../base/files/locate';
import type { Diagnostics } from '../../../base/problems/diagnostics';
import { InputError, type Finding } from '../../../base/problems/problem';
import type { Span } from '../../../base/problems/source-file';
import type { RunVircon32Tool, Vircon32Tool } from '../../../contracts/vircon32-tools';
import { languageOfProgram } from './scan-source';
import { StagedSources, type SourceReader } from './staged-sources';
import { lastWordsOf, readToolMessages, spanOfMessage, type ToolMessage } from './tool-messages';

const LIBRARY_HEADERS = ['audio.h', 'input.h', 'math.h', 'memcard.h', 'misc.h', 'string.h', 'time.h', 'video.h'];

export interface ProgramBuild {
  readonly path: string;
  /** This is where the definition names the program. A message with no place in a source is reported here. */
  readonly namedAt: Span;
  readonly isBios: boolean;
  readonly reader: SourceReader;
  readonly files: FileFinder;
  readonly runTool: RunVircon32Tool;
  readonly diagnostics: Diagnostics;
}

class ProgramBuilder {
  private readonly staged: StagedSources;
  private readonly errorsBefore: number;
  /** This is the staged name of the compiler's output, whose lines the user has never seen. */
  private compiledName: string | undefined;

  constructor(private readonly job: ProgramBuild) {
    this.staged = new StagedSources(job.reader, job.namedAt.file.path, job.diagnostics);
    this.errorsBefore = job.diagnostics.errorCount;
  }

  private get hasErrors(): boolean {
    return this.job.diagnostics.errorCount > this.errorsBefore;
  }

  async build(): Promise<Uint8Array | undefined> {
    const { path } = this.job;
    const language = languageOfProgram(path)!;
    const main = await this.staged.addSource(path, language);
    if (language === 'assembly') return this.run('assembler', main);
    const assembly = await this.run('compiler', main);
    if (!assembly) return undefined;
    this.compiledName = await this.staged.addCompiled(path, assembly);
    return this.run('assembler', this.compiledName);
  }

  private async run(tool: Vircon32Tool, main: string): Promise<Uint8Array | undefined> {
    if (this.hasErrors) return undefined;
    const { runTool, isBios } = this.job;
    const { output, log } = await runTool({ tool, main, files: this.staged.files, isBios });
    for (const message of readToolMessages(log)) this.report(tool, message);
    if (this.hasErrors) return undefined;
    if (output) return output;
    throw new InputError({
      code: 'malformed',
      problem: `the ${tool} stopped: ${this.staged.withWrittenNames(lastWordsOf(log)) || 'it gave no reason'}`,
      remedy: 'Correct the program, and build it again.',
    });
  }

  private report(tool: Vircon32Tool, message: ToolMessage): void {
    const { namedAt, diagnostics } = this.job;
    const { severity, line } = message;
    const problem = this.staged.withWrittenNames(message.text);
    const remedy = `Vircon32's ${tool} ${severity === 'error' ? 'refuses this' : 'warns of this'}.`;
    const finding: Finding = { severity, code: severity === 'error' ? 'syntax' : 'questionable', problem, remedy };
    const source = this.staged.sources.get(message.file);
    if (!source) return diagnostics.add(namedAt, { ...finding, problem: `${message.file}, line ${line}: ${problem}` });
    const span = spanOfMessage(source, message);
    if (message.file === this.compiledName) {
      const code = source.text.slice(span.start, span.end);
      return diagnostics.add(this.findInlineAssembly(code) ?? namedAt, { ...finding, problem: `${code}: ${problem}` });
    }
    const missing = this.staged.missing.find(
      ({ file, start }) => file === source && file.positionOf(start).line === line,
    );
    // Of a missing data file, the assembler says only that its size is wrong.
    const isAboutMissingFile = missing && severity === 'error' && /\bfile\b/.test(problem);
    if (!isAboutMissingFile || locateFile(this.finderFor(tool), missing.name, missing, diagnostics) !== undefined)
      diagnostics.add(span, finding);
  }

  /** A name that the compiler misses may be a misspelling of one of its own headers. */
  private finderFor(tool: Vircon32Tool): FileFinder {
    const { files } = this.job;
    return {
      locate: (name, from) => files.locate(name, from),
      neighbours: (name, from) => [...(tool === 'compiler' ? LIBRARY_HEADERS : []), ...files.neighbours(name, from)],
      searchHint: { remedy: 'Correct its path. If it is the header of ids, write that first.' },
    };
  }

  /** The compiler passes inline assembly on unchecked, so that is where the assembler's errors mostly come from. */
  private findInlineAssembly(code: string): Span | undefined {
    for (const [name, file] of this.staged.sources) {
      const quote = name === this.compiledName ? -1 : file.text.indexOf(`"${code}"`);
      if (quote >= 0) return { file, start: quote + 1, end: quote + 1 + code.length };
    }
    return undefined;
  }
}

/** Returns the .vbin, or undefined if errors have been reported. */
export const buildProgram = (job: ProgramBuild): Promise<Uint8Array | undefined> => new ProgramBuilder(job).build();
