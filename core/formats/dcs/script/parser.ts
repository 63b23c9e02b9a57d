/** Parses one file. After an error it finds the next step or statement and goes on, so one run reports them all. */
import type { Diagnostics } from '../../../base/problems/diagnostics';
import { suggest } from '../../../base/text/suggest';
import { tokenize, type Token } from './lexer';
import { parseExpression, parseParameters } from './parse-expression';
import { isAtStatement, parseBlock } from './parse-program';
import type { SourceFile } from '../../../base/problems/source-file';
import {
  STATEMENT_KEYWORDS,
  type Expression,
  type Parameter,
  type Statement,
  type SymbolKind,
  type TrackBodyNode,
} from './syntax';
import { isText, TokenReader } from './token-reader';

type Keyword = (typeof STATEMENT_KEYWORDS)[number];

export const STATEMENT_EXAMPLES: Readonly<Record<Keyword, string>> = {
  Track: 'Track $0001 channel 0 { ... }',
  Stream: 'Stream Theme "theme.wav";',
  Var: 'Var Stage;',
  Deferred: 'Deferred Indirect table Endings ($0010, $0011);',
  Const: 'Const Loud = $70;',
  Default: 'Default encoding parameters (Quality=60);',
  Signature: 'Signature "My game, <date>";',
  Prototype: 'Prototype "game.zip";',
  Board: 'Board 1995;',
  Firmware: 'Firmware romsmith;',
  Chips: 'Chips 512K, 1M, 1M;',
  Fit: 'Fit;',
  Patch: 'Patch;',
  Repack: 'Repack;',
  Retime: 'Retime;',
  Keep: 'Keep $0012, $0013;',
  Mute: 'Mute $0012, $0013;',
  Shrink: 'Shrink $0001, $0002 (Quality=50);',
  Include: 'Include "music.dcsrom";',
};

class Parser {
  readonly statements: Statement[] = [];
  /** This shows the current statement written correctly, for use in errors. */
  private example = '';
  private nameBeingDeclared: { name: Token; declares: SymbolKind } | undefined;

  constructor(private readonly reader: TokenReader) {}

  parseFile(): void {
    const { reader } = this;
    while (!reader.isAtEnd) {
      if (reader.accept(';')) continue;
      const first = reader.next();
      this.nameBeingDeclared = undefined;
      if (!reader.tryParse(() => this.parseStatement(first))) this.recover(first);
    }
  }

  /** Skips the rest of a statement that has a syntax error. */
  private recover(first: Token): void {
    const { reader } = this;
    if (this.nameBeingDeclared) this.statements.push({ kind: 'broken', ...this.nameBeingDeclared, span: first });
    let depth = 0;
    while (!reader.isAtEnd && !isAtStatement(reader)) {
      if (reader.is('{')) depth++;
      if (reader.is('}')) depth--;
      const endsStatement = depth === 0 && reader.is(';');
      reader.next();
      if (endsStatement && STATEMENT_KEYWORDS.some((keyword) => reader.is(keyword))) return;
    }
  }

  private expect(...texts: string[]): void {
    for (const text of texts) this.reader.expect(text, this.example);
  }

  private parseName(declares: SymbolKind): Token {
    const name = this.reader.expectKind('word', this.example);
    this.nameBeingDeclared = { name, declares };
    return name;
  }

  /** Parses `text` and the expression after it, if `text` comes next. */
  private parseOptionalClause(text: string): Expression | undefined {
    return this.reader.accept(text) && parseExpression(this.reader);
  }

  private parseList(): Expression[] {
    const items = [parseExpression(this.reader)];
    while (this.reader.accept(',')) items.push(parseExpression(this.reader));
    return items;
  }

  private parseOptionalParameters(): Parameter[] | undefined {
    return this.reader.is('(') ? parseParameters(this.reader) : undefined;
  }

  private parseReplaced(): { replaces: Expression } | { tracks: Expression[] } | undefined {
    const { reader } = this;
    if (!reader.accept('replaces')) return undefined;
    // A constant may be named Track too, but no number or name follows that.
    const namesTracks = (reader.is('track') || reader.is('tracks')) && ['number', 'word'].includes(reader.peek(1).kind);
    if (!namesTracks) return { replaces: parseExpression(reader) };
    reader.next();
    return { tracks: this.parseList() };
  }

  private parseStatement(first: Token): void {
    const { reader } = this;
    const keyword = STATEMENT_KEYWORDS.find((each) => isText(first, each));
    if (!keyword) {
      const fallback = isText(first, '}') ? 'Remove it, or add the { that it closes.' : undefined;
      return reader.fail(
        first,
        'syntax',
        `a statement cannot start with "${first.text}"`,
        suggest(first.text, STATEMENT_KEYWORDS, fallback),
      );
    }
    this.example = STATEMENT_EXAMPLES[keyword];
    const takesList = keyword === 'Var' || keyword === 'Const';
    do {
      const statement = this.parseBody(keyword, first);
      this.statements.push({ ...statement, span: reader.spanFrom(first) });
      this.nameBeingDeclared = undefined;
      if (statement.kind === 'track' && statement.body.kind === 'program') return;
    } while (takesList && reader.accept(','));
    reader.endStatement();
  }

  private parseBody(keyword: Keyword, span: Token): Statement {
    const { reader, example } = this;
    switch (keyword) {
      case 'Signature':
      case 'Prototype':
      case 'Include':
        return {
          kind: keyword.toLowerCase() as Lowercase<typeof keyword>,
          value: reader.expectKind('string', example),
          span,
        };
      case 'Board':
        return { kind: 'board', value: this.parseFamily(), span };
      case 'Firmware':
        return { kind: 'firmware', value: reader.expectKind('word', example), span };
      case 'Fit':
      case 'Patch':
      case 'Repack':
      case 'Retime':
        return { kind: keyword.toLowerCase() as Lowercase<typeof keyword>, span };
      case 'Chips':
        return { kind: 'chips', sizes: this.parseList(), span };
      case 'Keep':
        return { kind: 'keep', numbers: this.parseList(), span };
      case 'Mute':
        return { kind: 'mute', numbers: this.parseList(), span };
      case 'Shrink':
        return { kind: 'shrink', numbers: this.parseList(), parameters: this.parseOptionalParameters() ?? [], span };
      case 'Default':
        this.expect('encoding', 'parameters');
        return { kind: 'defaults', parameters: parseParameters(reader), span };
      case 'Const': {
        const name = this.parseName('constant');
        this.expect('=');
        const value = parseExpression(reader);
        reader.refuseDecimalComma();
        return { kind: 'constant', name, value, span };
      }
      case 'Var':
        return { kind: 'variable', name: this.parseName('variable'), index: this.parseOptionalClause(':'), span };
      case 'Deferred': {
        this.expect('Indirect', 'table');
        const name = this.parseName('table');
        const index = this.parseOptionalClause(':');
        return { kind: 'table', name, index, entries: reader.list(example, () => parseExpression(reader)), span };
      }
      case 'Stream': {
        const name = this.parseName('stream');
        let replaced = this.parseReplaced();
        const file = reader.expectKind('string', example);
        let parameters = this.parseOptionalParameters();
        replaced ??= this.parseReplaced();
        parameters ??= this.parseOptionalParameters();
        return { kind: 'stream', name, file, ...replaced, parameters: parameters ?? [], span };
      }
      case 'Track': {
        const name = reader.is(':', 1) ? this.parseName('track') : undefined;
        if (name) reader.next();
        const number = parseExpression(reader);
        this.expect('channel');
        return { kind: 'track', name, number, channel: parseExpression(reader), body: this.parseTrackBody(), span };
      }
    }
  }

  /** The lexer reads `1993a` as a number and a word, so this joins them again. */
  private parseFamily(): Token {
    const { reader } = this;
    if (reader.peek().kind === 'mark' || reader.isAtEnd)
      reader.expected('a firmware family', `Write it like ${this.example}`);
    const first = reader.next();
    const letter = reader.peek().kind === 'word' && reader.peek().start === first.end ? reader.next().text : '';
    return { ...first, ...reader.spanFrom(first), text: first.text + letter };
  }

  private parseTrackBody(): TrackBodyNode {
    const { reader } = this;
    if (reader.is('{')) {
      const errorsBefore = reader.diagnostics.errorCount;
      return { kind: 'program', ...parseBlock(reader), isBroken: reader.diagnostics.errorCount > errorsBefore };
    }
    if (!reader.accept('defer')) reader.expected('"{" or "Defer"', `Write it like ${this.example}`);
    const isIndirect = reader.accept('indirect');
    this.example = isIndirect ? 'Defer Indirect(Endings[Stage]);' : 'Defer($0010);';
    this.expect('(');
    const target = parseExpression(reader);
    if (!isIndirect) {
      this.expect(')');
      return { kind: 'defer', target };
    }
    this.expect('[');
    const variable = parseExpression(reader);
    this.expect(']', ')');
    return { kind: 'indirect', table: target, variable };
  }
}

export function parse(file: SourceFile, diagnostics: Diagnostics): Statement[] {
  const parser = new Parser(new TokenReader(tokenize(file, diagnostics), diagnostics));
  parser.parseFile();
  return parser.statements;
}
