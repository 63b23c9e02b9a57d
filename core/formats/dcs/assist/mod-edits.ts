/** Edits the text of a mod's script for the set explorer. Whatever else the script holds stays as it was written. */
import { Diagnostics } from '../../../base/problems/diagnostics';
import { SourceFile, type Span } from '../../../base/problems/source-file';
import { describePointer } from '../rom/catalog';
import { describeTrackNumber } from '../rom/program';
import { Evaluator } from '../script/evaluate';
import { parse } from '../script/parser';
import { SymbolTable } from '../script/symbols';
import { statementsOf, type Expression, type Statement, type StatementOf } from '../script/syntax';
import { isText } from '../script/token-reader';
import { identifierFor, quoteString } from './compose';

const MAX_IDENTIFIER_LENGTH = 40;

export type TrackChange =
  /** `file` is the path as the script writes it, and the stream is called after `name`. */
  | { readonly kind: 'replace'; readonly file: string; readonly name: string }
  | { readonly kind: 'shrink'; readonly quality: number }
  | { readonly kind: 'mute' | 'restore' };

export const newModScript = (gameFile: string): string => `Prototype ${quoteString(gameFile)};\nPatch;\nRetime;\n`;

function trackListOf(statement: Statement): readonly Expression[] {
  if (statement.kind === 'stream') return statement.tracks ?? [];
  return statement.kind === 'mute' || statement.kind === 'shrink' ? statement.numbers : [];
}

class ScriptEditor {
  readonly statements: readonly Statement[];
  readonly evaluator: Evaluator;
  private readonly edits: { readonly start: number; readonly end: number; readonly text: string }[] = [];
  private readonly takenNames: Set<string>;
  private readonly addedLines: string[] = [];

  constructor(readonly text: string) {
    const diagnostics = new Diagnostics();
    this.statements = parse(new SourceFile('', text), diagnostics);
    this.evaluator = new Evaluator(new SymbolTable(this.statements, diagnostics), diagnostics);
    this.takenNames = new Set(this.evaluator.symbols.all.map(({ name }) => name.text.toLowerCase()));
  }

  textOf({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  replace({ start, end }: Pick<Span, 'start' | 'end'>, text: string): void {
    this.edits.push({ start, end, text });
  }

  /** A statement that is alone on its line takes the line with it. */
  remove({ span: { start, end } }: Statement): void {
    const [after = '', lineBreak] = /^[ \t]*;?[ \t]*(\r?\n)?/.exec(this.text.slice(end, end + 200))!;
    const startsLine = start === 0 || this.text[start - 1] === '\n';
    this.replace({ start, end: end + after.length }, startsLine ? '' : (lineBreak ?? ''));
  }

  addLine(line: string): void {
    this.addedLines.push(line);
  }

  addStream(name: string, file: string, replaced: string): void {
    const identifier = identifierFor(name.slice(0, MAX_IDENTIFIER_LENGTH), this.takenNames);
    this.addLine(`Stream ${identifier} ${quoteString(file)} replaces ${replaced} (Loudness=match);`);
  }

  get lineBreak(): string {
    return this.text.includes('\r\n') ? '\r\n' : '\n';
  }

  finish(): string {
    const edited = this.edits
      .toSorted((a, b) => b.start - a.start)
      .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), this.text);
    if (this.addedLines.length === 0) return edited;
    const followsLikeLines = /^(Stream|Mute|Shrink)\b.*$(?![^])/im.test(edited.trimEnd());
    return [edited.trimEnd(), ...(followsLikeLines ? [] : ['']), ...this.addedLines, ''].join(this.lineBreak);
  }
}

/** Each change takes the place of whatever the script did to that track. A new file keeps the old one's parameters. */
export function withTracksChanged(text: string, changes: ReadonlyMap<number, TrackChange>): string {
  const editor = new ScriptEditor(text);
  const toAdd = new Map(changes);
  const numberOf = (expression: Expression): number => editor.evaluator.trackNumber(expression) ?? -1;
  for (const statement of editor.statements) {
    const list = trackListOf(statement);
    const kept = list.filter((expression) => !changes.has(numberOf(expression)));
    if (kept.length === list.length) continue;
    const change = changes.get(numberOf(list[0]!));
    if (statement.kind === 'stream' && list.length === 1 && change?.kind === 'replace') {
      editor.replace(statement.file, quoteString(change.file));
      toAdd.delete(numberOf(list[0]!));
    } else if (kept.length === 0) editor.remove(statement);
    else
      editor.replace(
        { start: list[0]!.span.start, end: list.at(-1)!.span.end },
        kept.map(({ span }) => editor.textOf(span)).join(', '),
      );
  }
  for (const [number, change] of toAdd) {
    const track = describeTrackNumber(number);
    if (change.kind === 'mute') editor.addLine(`Mute ${track};`);
    if (change.kind === 'shrink') editor.addLine(`Shrink ${track} (Quality=${change.quality});`);
    if (change.kind === 'replace') editor.addStream(change.name, change.file, `track ${track}`);
  }
  return editor.finish();
}

/** Replaces the game's stream at an address, in every track that plays it. */
export function withStreamReplaced(text: string, pointer: number, file: string, name: string): string {
  const editor = new ScriptEditor(text);
  const earlier = statementsOf(editor.statements, 'stream').find(
    ({ replaces }) => replaces && editor.evaluator.evaluate(replaces)?.value === pointer,
  );
  if (earlier) editor.replace(earlier.file, quoteString(file));
  else editor.addStream(name, file, describePointer(pointer));
  return editor.finish();
}

function withParameterOf(editor: ScriptEditor, statement: StatementOf<'stream'>, name: string, value?: string): string {
  const { parameters, span } = statement;
  const others = parameters
    .filter((each) => !isText(each.name, name))
    .map((each) => `${each.name.text}=${editor.textOf(each.value.span)}`);
  const all = value === undefined ? others : [...others, `${name}=${value}`];
  const tracks = statement.tracks!.map((each) => editor.textOf(each.span)).join(', ');
  const list = all.length > 0 ? ` (${all.join(', ')})` : '';
  editor.replace(
    span,
    `Stream ${statement.name.text} ${editor.textOf(statement.file)} replaces track ${tracks}${list}`,
  );
  return editor.finish();
}

/** Sets or removes a parameter of the stream that replaces a track. Returns undefined if the text has no such stream. */
export function withTrackParameter(text: string, number: number, name: string, value?: string): string | undefined {
  const editor = new ScriptEditor(text);
  const statement = statementsOf(editor.statements, 'stream').find(({ tracks }) =>
    tracks?.some((expression) => editor.evaluator.trackNumber(expression) === number),
  );
  return statement && withParameterOf(editor, statement, name, value);
}

export function withFit(text: string, isOn: boolean): string {
  const editor = new ScriptEditor(text);
  const stated = statementsOf(editor.statements, 'fit');
  const prototype = statementsOf(editor.statements, 'prototype')[0];
  const start = prototype?.span.start ?? 0;
  const afterPrototype = prototype ? text.indexOf('\n', start) + 1 : 0;
  if (!isOn) stated.forEach((statement) => editor.remove(statement));
  else if (stated.length === 0)
    editor.replace({ start: afterPrototype, end: afterPrototype }, `Fit;${editor.lineBreak}`);
  return editor.finish();
}
