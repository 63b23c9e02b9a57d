/** Parses a file one statement at a time, so that after an edit only the statements that changed are parsed again. */
import { Diagnostics } from '../../../base/problems/diagnostics';
import { SourceFile, type Span } from '../../../base/problems/source-file';
import { parse } from '../script/parser';
import type { Statement } from '../script/syntax';

/** Comments and strings are matched too, so that the braces and semicolons inside them are passed over. */
const PUNCTUATION = /\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)|"[^"\r\n]*"?|[{};]/g;

/** A piece is a statement with the blank space and comments before it. Its spans count from the piece's start. */
interface Piece {
  readonly source: SourceFile;
  readonly statements: readonly Statement[];
  readonly error?: string;
}

function findPieceEnds(text: string): number[] {
  const ends: number[] = [];
  let depth = 0;
  for (const { 0: found, index } of text.matchAll(PUNCTUATION)) {
    if (found === '{') depth++;
    if (found === '}') depth = Math.max(0, depth - 1);
    if (depth === 0 && (found === '}' || found === ';')) ends.push(index + 1);
  }
  return [...ends, text.length];
}

function parsePiece(path: string, text: string): Piece {
  const source = new SourceFile(path, text);
  const diagnostics = new Diagnostics();
  const statements = parse(source, diagnostics);
  return { source, statements, error: diagnostics.errorCount > 0 ? diagnostics.all[0]!.problem : undefined };
}

export class ParsedFile {
  readonly whole: SourceFile;
  readonly statements: Statement[] = [];
  /** This is the first syntax error. */
  readonly error: string | undefined;
  private readonly piecesByText = new Map<string, Piece>();
  private readonly offsets = new Map<SourceFile, number>();

  constructor(path: string, text: string, previous?: ParsedFile) {
    this.whole = new SourceFile(path, text);
    let start = 0;
    for (const end of findPieceEnds(text)) {
      const pieceText = text.slice(start, end);
      // A piece has one offset, so a text that occurs twice is parsed twice.
      const known = this.piecesByText.has(pieceText) ? undefined : previous?.piecesByText.get(pieceText);
      const piece = known ?? parsePiece(path, pieceText);
      this.piecesByText.set(piece.source.text, piece);
      this.offsets.set(piece.source, start);
      for (const statement of piece.statements) this.statements.push(statement);
      this.error ??= piece.error;
      start = end;
    }
  }

  /** Turns a span of one of this file's statements into a span of the whole file. */
  locate({ file, start, end }: Span): Span {
    const offset = this.offsets.get(file)!;
    return { file: this.whole, start: offset + start, end: offset + end };
  }
}
