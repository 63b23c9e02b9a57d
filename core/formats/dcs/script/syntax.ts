/** The syntax tree of a script. Words keep their tokens, and so their places. */
import type { Token } from './lexer';
import type { Span } from '../../../base/problems/source-file';

export type Expression = { readonly span: Span } & (
  | { readonly kind: 'number'; readonly value: number }
  /** Four hexadecimal digits with no prefix, such as `012C`, which are a number only where a track is meant. */
  | { readonly kind: 'bare-hex'; readonly digits: string }
  | { readonly kind: 'name'; readonly name: Token }
  | { readonly kind: 'string'; readonly text: string; readonly parameters: readonly Parameter[] }
  | { readonly kind: 'star' }
  | { readonly kind: 'unit'; readonly unit: string; readonly operand: Expression }
  | { readonly kind: 'negate'; readonly operand: Expression }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Expression; readonly right: Expression }
);

/** An encoding parameter, such as `BitRate=96000`. */
export interface Parameter {
  readonly name: Token;
  readonly value: Expression;
}

/** An argument of a call, such as `channel 2`, or just `2`. */
export interface Argument {
  readonly keyword?: Token;
  readonly value: Expression;
}

export type WaitClause = { readonly span: Span } & (
  | { readonly kind: 'time'; readonly time: Expression }
  | { readonly kind: 'stream'; readonly offset?: Expression }
  | { readonly kind: 'forever' }
);

export interface Call {
  readonly kind: 'call';
  readonly name: Token;
  readonly args: readonly Argument[];
  readonly span: Span;
}

export interface LoopBlock {
  readonly kind: 'loop';
  readonly count?: Expression;
  readonly body: readonly StepNode[];
  readonly span: Span;
}

/** A wait, an action, or a wait as the prefix of an action. */
export interface StepNode {
  readonly wait?: WaitClause;
  readonly action?: Call | LoopBlock;
}

export type TrackBodyNode =
  | { readonly kind: 'program'; readonly steps: readonly StepNode[]; readonly close: Span; readonly isBroken: boolean }
  | { readonly kind: 'defer'; readonly target: Expression }
  | { readonly kind: 'indirect'; readonly table: Expression; readonly variable: Expression };

export type SymbolKind = 'stream' | 'variable' | 'table' | 'track' | 'constant';

export type Statement = { readonly span: Span } & (
  | { readonly kind: 'signature' | 'prototype' | 'include' | 'board' | 'firmware'; readonly value: Token }
  | { readonly kind: 'fit' | 'patch' | 'repack' | 'retime' }
  | { readonly kind: 'keep' | 'mute'; readonly numbers: readonly Expression[] }
  | { readonly kind: 'shrink'; readonly numbers: readonly Expression[]; readonly parameters: readonly Parameter[] }
  | { readonly kind: 'chips'; readonly sizes: readonly Expression[] }
  | { readonly kind: 'defaults'; readonly parameters: readonly Parameter[] }
  | { readonly kind: 'constant'; readonly name: Token; readonly value: Expression }
  | { readonly kind: 'variable'; readonly name: Token; readonly index?: Expression }
  | {
      readonly kind: 'table';
      readonly name: Token;
      readonly index?: Expression;
      readonly entries: readonly Expression[];
    }
  | {
      readonly kind: 'stream';
      readonly name: Token;
      readonly file: Token;
      /** A stream may replace the game's stream at an address, or the sound of some of its tracks. */
      readonly replaces?: Expression;
      readonly tracks?: readonly Expression[];
      readonly parameters: readonly Parameter[];
    }
  | {
      readonly kind: 'track';
      readonly name?: Token;
      readonly number: Expression;
      readonly channel: Expression;
      readonly body: TrackBodyNode;
    }
  /** A declaration with a syntax error. Its name is kept, so that its uses raise no errors of their own. */
  | { readonly kind: 'broken'; readonly name: Token; readonly declares: SymbolKind }
);

export type StatementOf<Kind extends Statement['kind']> = Statement & { readonly kind: Kind };

export const statementsOf = <Kind extends Statement['kind']>(
  all: readonly Statement[],
  kind: Kind,
): StatementOf<Kind>[] => all.filter((statement): statement is StatementOf<Kind> => statement.kind === kind);

/** Pinball modders usually write the number of a track in this way. */
export const FOUR_HEX_DIGITS = /^[\da-f]{4}$/i;

export const STATEMENT_KEYWORDS = [
  'Track',
  'Stream',
  'Var',
  'Deferred',
  'Const',
  'Default',
  'Signature',
  'Prototype',
  'Board',
  'Firmware',
  'Chips',
  'Fit',
  'Patch',
  'Repack',
  'Retime',
  'Keep',
  'Mute',
  'Shrink',
  'Include',
] as const;

/** An editor treats these units as words of the language. The others in `units.ts` stay free as names. */
export const UNITS = ['sec', 'ms', 'db', 'lufs', 'k', 'm'] as const;
