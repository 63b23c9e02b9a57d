/** Rewrites the parameters of a stream in a script, and keeps the comments, spelling and layout around them. */
import { Diagnostics } from '../../../base/problems/diagnostics';
import { SourceFile } from '../../../base/problems/source-file';
import { tokenize, type Token } from '../script/lexer';
import { PARAMETERS } from '../script/parameters';
import type { FileStream } from '../script/scope';
import { isText } from '../script/token-reader';
import { rangeOf, type Range } from './range';

export interface ParameterSlot {
  /** This covers the stream's list with its parentheses and the space before it. It is empty if there is no list. */
  readonly range: Range;
  /** A `Default encoding parameters` statement gives these parameters a value, so leaving them out does not unset them. */
  readonly inherited: readonly string[];
}

/** Writes a value. It is given the text that it replaces, so that it can keep that text's unit. */
export type ValueWriter = (oldText: string) => string;

/** A parameter whose change is undefined is unset. */
export type ParameterChanges = Readonly<Record<string, ValueWriter | undefined>>;

interface WrittenParameter {
  readonly name: Token;
  readonly valueStart: number;
  readonly end: number;
  readonly comma?: Token;
}

/** A list of parameters is looked for only this many characters around its values. */
const SEARCH_LENGTH = 2000;

const tokensOf = (text: string): Token[] => tokenize(new SourceFile('', text), new Diagnostics());
const isMark = ({ kind, text }: Token, mark: string): boolean => kind === 'mark' && text === mark;

/** Splits the text of a list, from its first name on, into parameters. `end` lies after its closing parenthesis. */
function splitList(tokens: readonly Token[]): { parameters: WrittenParameter[]; end: number } {
  const parameters: WrittenParameter[] = [];
  let first = 0;
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    if (isMark(token, '(')) depth++;
    if (isMark(token, ')')) depth--;
    const isComma = depth === 0 && isMark(token, ',');
    if (!isComma && depth >= 0) continue;
    if (index - first > 2)
      parameters.push({
        name: tokens[first]!,
        valueStart: tokens[first + 2]!.start,
        end: tokens[index - 1]!.end,
        comma: isComma ? token : undefined,
      });
    if (!isComma) return { parameters, end: token.end };
    first = index + 1;
  }
  return { parameters, end: tokens.at(-1)?.end ?? 0 };
}

function findList({ span, writtenParameters, declarationEnd }: FileStream): { start: number; end: number } {
  const { text } = span.file;
  const first = writtenParameters[0]?.name.start;
  if (first === undefined) {
    // An empty `()` is the end of a Stream statement, but lies after the file name in a Play.
    const before = /\s*\(\s*\)$/.exec(text.slice(span.start, declarationEnd))?.[0].length ?? 0;
    const after = /^\s*\(\s*\)/.exec(text.slice(declarationEnd, declarationEnd + SEARCH_LENGTH))?.[0].length ?? 0;
    return { start: declarationEnd - before, end: declarationEnd + after };
  }
  const [beforeList] = tokensOf(text.slice(span.start, first)).slice(-3);
  const nearEnd = text.slice(first, writtenParameters.at(-1)!.value.span.end + SEARCH_LENGTH);
  const toEnd = /^[^()/"]*\)/.exec(nearEnd)?.[0].length ?? splitList(tokensOf(nearEnd)).end;
  return { start: span.start + beforeList!.end, end: first + toEnd };
}

export function findParameterSlot(stream: FileStream): ParameterSlot {
  const inherited = Object.entries(PARAMETERS).flatMap(([name, { field }]) =>
    field && stream.defaults?.[field] !== undefined ? name : [],
  );
  return { range: rangeOf({ file: stream.span.file, ...findList(stream) }), inherited };
}

const parametersIn = (list: string): WrittenParameter[] => splitList(tokensOf(list).slice(1)).parameters;
const spliced = (text: string, start: number, end: number, inserted = ''): string =>
  text.slice(0, start) + inserted + text.slice(end);

function withParameter(list: string, name: string, write: ValueWriter): string {
  const parameters = parametersIn(list);
  const own = parameters.findLast((each) => isText(each.name, name));
  if (own) return spliced(list, own.valueStart, own.end, write(list.slice(own.valueStart, own.end)));
  const added = `${name}=${write('')}`;
  const last = parameters.at(-1);
  if (!last) return list.includes('/') ? spliced(list, list.length - 1, list.length - 1, added) : ` (${added})`;
  // A list that has a line for each parameter gets another line, after any comment on its last one.
  const lineStart = /\r?\n[ \t]*$/.exec(list.slice(0, last.name.start))?.[0];
  if (!lineStart) return spliced(list, last.end, last.end, `, ${added}`);
  const comment = /^[ \t]*\/\/[^\r\n]*/.exec(list.slice(last.end))?.[0] ?? '';
  return spliced(list, last.end, last.end + comment.length, `,${comment}${lineStart}${added}`);
}

function withoutParameter(list: string, name: string): string {
  const parameters = parametersIn(list);
  const index = parameters.findIndex((each) => isText(each.name, name));
  if (index < 0) return list;
  const own = parameters[index]!;
  const comma = own.comma ?? parameters[index - 1]?.comma;
  const cuts = [{ start: own.name.start, end: own.end }, ...(comma ? [comma] : [])].sort((a, b) => b.start - a.start);
  let rest = list;
  for (const { start, end } of cuts) rest = spliced(rest, start, end);
  // The space that stood beside the parameter goes too, unless it is the end of a line with a comment.
  const at = own.name.start - (comma && !own.comma ? 1 : 0);
  const before = rest.slice(0, at);
  if (own.comma) rest = before + rest.slice(at).trimStart();
  else if (!/\/\/[^\r\n]*$/.test(before.trimEnd())) rest = before.trimEnd() + rest.slice(at);
  return /^\s*\(\s*\)$/.test(rest) ? '' : withoutParameter(rest, name);
}

/** Returns the new text of a slot, given its old text. */
export function changeParameters(list: string, changes: ParameterChanges, inherited: readonly string[] = []): string {
  return Object.entries(changes).reduce((text, [name, write]) => {
    if (write) return withParameter(text, name, write);
    return inherited.includes(name) ? withParameter(text, name, () => '*') : withoutParameter(text, name);
  }, list);
}
