/**
 * Assembles single tracks of a script as it is being typed, with the parser, the resolver and the timing of a build.
 * Only the tracks that are asked for are resolved, so the cost hardly grows with the project.
 */
import { Diagnostics } from '../../../base/problems/diagnostics';
import { tryOrUndefined } from '../../../base/problems/problem';
import type { Position, Span } from '../../../base/problems/source-file';
import { rangeOf, type Range, type TextEdit } from '../assist/range';
import type { SpanEdit } from '../assist/rewrite-number';
import { streamKey } from '../assist/stream-key';
import { chainTrack, type StreamPart } from '../rom/chain';
import type { Firmware } from '../rom/firmware';
import { mapStreams, streamsOf, type Track } from '../rom/program';
import { toInstructions, type Step } from '../rom/steps';
import { Evaluator } from '../script/evaluate';
import { resolveTrack } from '../script/resolve';
import { Scope } from '../script/scope';
import { SymbolTable } from '../script/symbols';
import { statementsOf, type Expression, type StatementOf } from '../script/syntax';
import { timeProgram } from '../script/timing';
import { ParsedFile } from './parsed-file';
import type { StreamCatalog, TimelineStream } from './stream-catalog';

/** The span belongs to a statement of the script that the edit was made for. */
/** Takes streams from the catalog, where a build would look for their files. */
class CatalogScope extends Scope {
  readonly played: TimelineStream[] = [];
  /** This names a stream that has not been encoded yet. */
  unmeasured: string | undefined;

  constructor(
    evaluator: Evaluator,
    private readonly catalog: StreamCatalog,
  ) {
    super(evaluator, catalog.model.firmware!, { locate: (name) => name, neighbours: () => [] }, catalog.keptContents);
  }

  override stream(expression: Expression): number | undefined {
    const { catalog, evaluator } = this;
    const { symbols } = evaluator;
    if (expression.kind === 'string') {
      const name = `"${expression.text}"`;
      return this.add(name, catalog.byKey(streamKey(name, expression.parameters)));
    }
    if (expression.kind === 'name') {
      const { name } = expression;
      const isAddress = !symbols.has('stream', name) && symbols.has('constant', name);
      if (!isAddress) return symbols.use('stream', name) && this.add(name.text, catalog.byKey(streamKey(name.text)));
    }
    const address = evaluator.integer(expression, 'an address', 0, 0xffffff);
    return address === undefined ? undefined : this.add('a stream of the game', catalog.byAddress(address));
  }

  /** Returns the stream's operand. One that is not known yet stands in as a single frame. */
  add(name: string, stream: TimelineStream | undefined): number {
    if (!stream) this.unmeasured ??= name;
    return this.played.push(stream ?? { name, frameCount: 1, isDeclared: false, parts: [] }) - 1;
  }
}

export class LiveScript {
  readonly firmware: Firmware;
  readonly evaluator: Evaluator;
  /** These are the script's own tracks by their numbers, in the order of the text. */
  readonly trackStatements = new Map<number, StatementOf<'track'>>();
  private readonly files = new Map<string, ParsedFile>();
  private readonly diagnostics = new Diagnostics();
  private readonly scope: CatalogScope;
  private readonly tables: readonly StatementOf<'table'>[];
  private readonly tracks = new Map<number, Track | undefined>();
  private readonly waitLengths = new Map<object, number>();

  /** `texts` holds the main script and all that it includes, by path. The catalog's model must have a firmware. */
  constructor(
    readonly texts: ReadonlyMap<string, string>,
    readonly catalog: StreamCatalog,
    previous?: LiveScript,
  ) {
    for (const [path, text] of texts) {
      const old = previous?.files.get(path);
      this.files.set(path, old?.whole.text === text ? old : new ParsedFile(path, text, old));
    }
    const statements = [...this.files.values()].flatMap((file) => file.statements);
    this.evaluator = new Evaluator(new SymbolTable(statements, this.diagnostics), this.diagnostics);
    this.scope = new CatalogScope(this.evaluator, catalog);
    this.firmware = this.scope.firmware;
    this.tables = statementsOf(statements, 'table');
    this.scope.declareAll([...statementsOf(statements, 'variable'), ...this.tables]);
    for (const statement of statementsOf(statements, 'track')) {
      const number = this.scope.trackNumber(statement.number);
      if (number !== undefined && !this.trackStatements.has(number)) this.trackStatements.set(number, statement);
    }
  }

  /** This is the first error in the syntax, the declarations, or the tracks that have been asked for. */
  get error(): string | undefined {
    const syntaxError = [...this.files.values()].find(({ error }) => error)?.error;
    return syntaxError ?? this.diagnostics.all.find(({ severity }) => severity === 'error')?.problem;
  }

  /** This names a stream of those tracks whose length is not known yet. */
  get unmeasuredStream(): string | undefined {
    return this.scope.unmeasured;
  }

  /** Returns a track as a build would write it. Its stream operands are for `streamOf`. */
  track(number: number): Track | undefined {
    if (!this.tracks.has(number)) this.tracks.set(number, this.assemble(number));
    return this.tracks.get(number);
  }

  streamOf(operand: number): TimelineStream {
    return this.scope.played[operand]!;
  }

  /** Returns -1, which is no track, for an entry that the table lacks. */
  tableEntry(table: number, index: number): number {
    const statement = this.tables.find((each) => this.scope.indexOf(each) === table);
    if (!statement) return tryOrUndefined(() => this.catalog.rom?.tableEntry(table, index)) ?? -1;
    const entry = statement.entries[index];
    return (entry && this.scope.trackNumber(entry)) ?? -1;
  }

  /** Returns the frames that a Wait of an assembled track lasts. */
  framesOfWait(span: Span): number {
    return this.waitLengths.get(span) ?? 0;
  }

  rangeOf(span: Span): Range {
    return rangeOf(this.locate(span));
  }

  /** Returns the number of the track whose statement is on this line. Of several, it takes the one at the column. */
  trackAt(path: string, { line, column }: Position): number | undefined {
    let found: number | undefined;
    for (const [number, { span }] of this.trackStatements) {
      if (span.file.path !== path) continue;
      const range = this.rangeOf(span);
      if (range.line > line) break;
      if (range.endLine >= line && (found === undefined || range.column <= column)) found = number;
    }
    return found;
  }

  toTextEdits(edits: readonly SpanEdit[]): TextEdit[] {
    return edits.map(({ span, text }) => ({ range: this.rangeOf(span), text }));
  }

  /** Returns the script as it would be after these edits, which must not overlap. */
  withEdits(edits: readonly SpanEdit[]): LiveScript {
    const texts = new Map(this.texts);
    const located = edits.map(({ span, text }) => ({ ...this.locate(span), text }));
    for (const { file, start, end, text } of located.sort((a, b) => b.start - a.start)) {
      const old = texts.get(file.path)!;
      texts.set(file.path, old.slice(0, start) + text + old.slice(end));
    }
    return new LiveScript(texts, this.catalog, this);
  }

  private locate(span: Span): Span {
    return this.files.get(span.file.path)!.locate(span);
  }

  private assemble(number: number): Track | undefined {
    const { scope, catalog } = this;
    const statement = this.trackStatements.get(number);
    if (!statement) {
      const kept = catalog.keptContents.tracks.find((track) => track.number === number);
      if (catalog.model.keptTracks.some((track) => track.number === number) && !catalog.rom)
        scope.unmeasured ??= "the game's streams";
      return kept && mapStreams(kept, (pointer) => scope.add('a stream of the game', catalog.byPointer(pointer)));
    }
    const track = resolveTrack(statement, scope);
    if (track?.type !== 'script') return track;
    const lengthOf = (stream: number): number => this.streamOf(stream).frameCount;
    const steps = track.isBroken ? [] : timeProgram(track, lengthOf, new Set(), this.diagnostics.errorsOnly());
    this.noteWaits(steps);
    const { channel, origin } = track;
    return this.withIntros({ type: 'program', number, channel, origin, instructions: toInstructions(steps) });
  }

  private noteWaits(steps: readonly Step[]): void {
    for (const step of steps) {
      if (step.kind === 'wait') this.waitLengths.set(step.origin!, step.frames);
      if (step.kind === 'loop') this.noteWaits(step.body);
    }
  }

  private withIntros(track: Track): Track {
    if (!streamsOf(track).some((id) => this.streamOf(id).intro)) return track;
    const partsOf = (id: number): StreamPart[] => {
      const { intro, frameCount } = this.streamOf(id);
      if (!intro) return [{ id, frameCount }];
      const first = { id: this.scope.add(intro.name, intro), frameCount: intro.frameCount };
      return [first, { id, frameCount, isEndless: true }];
    };
    // The build reports a track that cannot be rewritten.
    return tryOrUndefined(() => chainTrack(track, partsOf)) ?? track;
  }
}
