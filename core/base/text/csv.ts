/** Reads tables as spreadsheets save them, and writes tables that a spreadsheet takes for plain text. */
import Papa from 'papaparse';
import { encodeText } from './encoding';

const DELIMITERS = [',', ';', '\t'];
/** A spreadsheet takes a cell that starts with one of these for a formula, even after spaces. */
const FORMULA_START = /^\s*[=+\-@\t\r]/;

export interface CsvRow {
  /** Rows count from 1, as a spreadsheet shows them. */
  readonly number: number;
  readonly cells: readonly string[];
}

function findDelimiter(line: string): string {
  const unquoted = line.replace(/"[^"]*"/g, '');
  return DELIMITERS.toSorted((a, b) => unquoted.split(b).length - unquoted.split(a).length)[0]!;
}

/** A stray quote mark must not swallow the rows after it, so such a line is only split, and loses its quote marks. */
function parseLine(line: string, delimiter: string): string[] {
  const { data, errors } = Papa.parse<string[]>(line, { delimiter });
  return errors.length === 0 ? (data[0] ?? []) : line.replaceAll('"', '').split(delimiter);
}

/** A spreadsheet that expected another delimiter holds each row in one cell, and saves it like that. */
function splitSingleCell(cells: readonly string[]): readonly string[] {
  const [only = '', ...others] = cells;
  return others.every((cell) => cell === '') && only.split(findDelimiter(only)).length > 2
    ? parseLine(only, findDelimiter(only))
    : cells;
}

/** Returns the rows that are not empty, with their cells trimmed. */
export function readCsv(text: string): CsvRow[] {
  const [hint = '', stated] = /^"?sep=(.)"?\r?\n/i.exec(text) ?? [];
  const body = text.slice(hint.length).replace(/\r\n?/g, '\n');
  const lines = body.split('\n');
  const delimiter = stated ?? findDelimiter(lines.find((line) => /\w/.test(line)) ?? '');
  const whole = Papa.parse<string[]>(body, { delimiter, newline: '\n' });
  // A cell may have a line break in it. Two stray quote marks look the same, but enclose whole rows.
  const holdsRows = (cell: string): boolean => cell.includes('\n') && cell.split(delimiter).length > 3;
  const isSound = whole.errors.length === 0 && !whole.data.some((cells) => cells.some(holdsRows));
  return (isSound ? whole.data : lines.map((line) => parseLine(line, delimiter)))
    .map((cells, at) => ({ number: at + 1, cells: splitSingleCell(cells).map((cell) => cell.trim()) }))
    .filter(({ cells }) => cells.some((cell) => cell !== ''));
}

const needsGuard = (text: string): boolean => FORMULA_START.test(text.replace(/^'+/, ''));

/** Takes off the apostrophe that `writeCsv` puts before text which looks like a formula. */
export const unguardText = (cell: string): string => (cell.startsWith("'") && needsGuard(cell) ? cell.slice(1) : cell);

/** The byte-order mark tells Excel that the file is in UTF-8. */
export function writeCsv(rows: readonly (readonly (string | number)[])[]): Uint8Array {
  const guarded = rows.map((row) =>
    row.map((cell) => (typeof cell === 'string' && needsGuard(cell) ? `'${cell}` : cell)),
  );
  const quotes = (cell: unknown): boolean => typeof cell === 'string' && /[;\t]/.test(cell);
  return encodeText(`${Papa.unparse(guarded, { quotes })}\r\n`, { name: 'utf-8', hasMark: true });
}
