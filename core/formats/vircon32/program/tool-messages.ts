/**
 * Reads what Vircon32's tools print.
 *   compile    FILE:LINE:COLUMN: [fatal ]error: TEXT        or warning
 *   assemble   FILE:LINE: STAGE error: TEXT                 or warning
 *   either     TOOL: error: TEXT                            as its last line, when it fails
 */
import type { SourceFile, Span } from '../../../base/problems/source-file';

const PLACED_MESSAGE = /^(.+?):(\d+)(?::(\d+))?: (?:\w+ )?(error|warning): (.*)$/;
const MAX_TEXT_LENGTH = 300;

export interface ToolMessage {
  readonly severity: 'error' | 'warning';
  readonly file: string;
  readonly line: number;
  readonly column?: number;
  readonly text: string;
}

const linesOf = (log: string): string[] => log.split(/\r?\n/).filter((line) => line.trim() !== '');

const plain = (text: string): string =>
  text
    .replace(/\p{Cc}/gu, ' ')
    .trim()
    .replace(/\.$/, '')
    .slice(0, MAX_TEXT_LENGTH);

export function readToolMessages(log: string): ToolMessage[] {
  return linesOf(log).flatMap((logLine) => {
    const [, file, line, column, severity, text] = PLACED_MESSAGE.exec(logLine) ?? [];
    if (file === undefined) return [];
    return {
      severity: severity as ToolMessage['severity'],
      file: file.replace(/^.*[/\\]/, ''),
      line: Number(line),
      column: column === undefined ? undefined : Number(column),
      text: plain(text!),
    };
  });
}

/** Returns the reason that a tool gave for stopping. */
export const lastWordsOf = (log: string): string =>
  plain(
    linesOf(log)
      .at(-1)
      ?.replace(/^\w+: (error: )+/, '') ?? '',
  );

/** Returns the word that a message points at, or the code on its line if it has no column. */
export function spanOfMessage(file: SourceFile, { line, column }: ToolMessage): Span {
  const lineEnd = /\r\n?|\n/g;
  let lineStart = 0;
  for (let count = 1; count < line && lineEnd.test(file.text); count++) lineStart = lineEnd.lastIndex;
  const text = file.lineAt(lineStart);
  if (!column) {
    const indent = text.length - text.trimStart().length;
    return { file, start: lineStart + indent, end: lineStart + text.trimEnd().length };
  }
  const offset = Math.min(column - 1, text.length);
  const start = lineStart + offset;
  return { file, start, end: start + /^\w*/.exec(text.slice(offset))![0].length };
}
