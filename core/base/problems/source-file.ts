export interface Position {
  /** Lines and columns count from 1. */
  readonly line: number;
  readonly column: number;
}

export class SourceFile {
  private lineStarts: number[] | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  positionOf(offset: number): Position {
    this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    let low = 0;
    let high = this.lineStarts.length - 1;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.lineStarts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - this.lineStarts[low]! + 1 };
  }

  lineAt(offset: number): string {
    const line = /[^\r\n]*/y;
    line.lastIndex = offset - this.positionOf(offset).column + 1;
    return line.exec(this.text)![0];
  }
}

/** A stretch of a file's text, from the offset `start` up to, but not including, `end`. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

export const textOf = ({ file, start, end }: Span): string => file.text.slice(start, end);

export const joinSpans = (first: Span, last: Span): Span => ({ file: first.file, start: first.start, end: last.end });

export const describeSpan = ({ file, start }: Span): string => `${file.path}:${file.positionOf(start).line}`;
