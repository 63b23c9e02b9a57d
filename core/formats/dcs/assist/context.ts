/**
 * Finds where in the grammar a caret stands. It goes by the text before the caret, which is seldom a whole statement.
 */
import { Diagnostics } from '../../../base/problems/diagnostics';
import { tokenize } from '../script/lexer';
import { SourceFile } from '../../../base/problems/source-file';

export type CaretContext =
  | { readonly kind: 'comment' | 'statement' | 'step' | 'parameter' | 'board' | 'firmware' | 'other' }
  /** `keyword` is the statement's first word in lower case, and `typed` is the string so far. */
  | { readonly kind: 'string'; readonly keyword: string; readonly typed: string }
  /**
   * `call` is the word before the parenthesis, and `previous` is the token before the caret. Both are in lower case.
   */
  | { readonly kind: 'argument'; readonly call: string; readonly previous: string }
  | { readonly kind: 'parameter-value'; readonly name: string };

/** In these statements a parenthesis may follow a name or a number, which says nothing of what it holds. */
const CALL_OF_STATEMENT: Readonly<Record<string, string>> = {
  deferred: 'deferred',
  stream: 'parameters',
  shrink: 'parameters',
};

/** `before` ends where the word being typed starts. */
export function contextAt(before: string): CaretContext {
  // No statement that is open at the caret began before the last Track at the start of a line.
  const start = Math.max(0, before.toLowerCase().lastIndexOf('\ntrack '));
  const mayBeInBlockComment = before.lastIndexOf('/*') > before.lastIndexOf('*/');
  const file = new SourceFile('', before.slice(mayBeInBlockComment ? 0 : start));
  const tokens = tokenize(file, new Diagnostics()).slice(0, -1);
  const last = tokens.at(-1);
  if (/\/\/[^\r\n]*$|\/\*(?![^]*\*\/)/.test(file.text.slice(last?.end ?? 0))) return { kind: 'comment' };

  const openCalls: string[] = [];
  let depth = 0;
  let keyword = '';
  let previous = ';';
  for (const token of tokens) {
    const text = token.kind === 'string' ? '"' : token.text.toLowerCase();
    if (';{}'.includes(previous)) keyword = text;
    if (text === '[') openCalls.push(text);
    if (text === '(') openCalls.push(CALL_OF_STATEMENT[keyword] ?? previous);
    if (text === ')' || text === ']') openCalls.pop();
    if (';{}'.includes(text)) openCalls.length = 0;
    if (text === '{') depth++;
    if (text === '}' && depth > 0) depth--;
    previous = text;
  }
  const isInOpenString = last?.kind === 'string' && file.text.slice(last.start).split('"').length % 2 === 0;
  if (isInOpenString) return { kind: 'string', keyword, typed: last.text };

  const call = openCalls.at(-1);
  if (call === '"' || call === 'parameters') {
    return '(,'.includes(previous)
      ? { kind: 'parameter' }
      : { kind: 'parameter-value', name: tokens.at(-2)!.text.toLowerCase() };
  }
  if (call !== undefined) return { kind: 'argument', call, previous };
  if (depth > 0) return { kind: 'step' };
  if (';}'.includes(previous)) return { kind: 'statement' };
  if (keyword === 'firmware' && previous === keyword) return { kind: 'firmware' };
  return { kind: previous === 'board' ? 'board' : 'other' };
}
