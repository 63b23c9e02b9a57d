/** Gives an expression another value, in the form in which it was written. Names stay, since others may use them. */
import { textOf, type Span } from '../../../base/problems/source-file';
import { hex } from '../../../base/text/wording';
import type { Evaluator } from '../script/evaluate';
import type { Expression } from '../script/syntax';
import { UNIT_VALUES } from '../script/units';

const LAST_TERM = /^\s*[+-][\s\w$.]+$/;
const MAX_DECIMALS = 6;
/** A time that is longer than this many frames, about a second, reads better in seconds. */
const LONGEST_IN_MILLISECONDS = 130;

export interface SpanEdit {
  readonly span: Span;
  readonly text: string;
}

export function isLiteral(expression: Expression): boolean {
  if (expression.kind === 'negate' || expression.kind === 'unit') return isLiteral(expression.operand);
  return expression.kind === 'number';
}

/** `unit` includes any space before it, and `hexPrefix` is `$` or `0x`. */
export interface NumberForm {
  readonly unit?: string;
  readonly hexPrefix?: string;
}

export function formOf(literal: Expression): NumberForm {
  if (literal.kind === 'negate') return formOf(literal.operand);
  const text = textOf(literal.span);
  if (literal.kind === 'unit') return { unit: /\s*[a-z]+(?=[\s)]*$)/i.exec(text)?.[0] };
  return { hexPrefix: /\$|0x/i.exec(text)?.[0] };
}

export const timeFormFor = (frames: number): NumberForm => ({
  unit: Math.abs(frames) > LONGEST_IN_MILLISECONDS ? ' sec' : ' ms',
});

/** Writes the size of the number that must be added to `base` to give `wanted`, with no more digits than that needs. */
export function writeMagnitude(wanted: number, { unit, hexPrefix }: NumberForm, base = 0): string {
  const size = Math.abs(wanted - base);
  const scale = unit && UNIT_VALUES[unit.trim().toLowerCase()]?.value;
  if (!scale) return hexPrefix ? hexPrefix + hex(Math.round(size), 2) : String(Math.round(size));
  // Milliseconds are tried in hundreds and tens first, so that 13 frames become 100 ms.
  const candidates = Array.from({ length: MAX_DECIMALS + 3 }, (_, index) => {
    const step = 10 ** (2 - index);
    return Number((Math.round(size / scale / step) * step).toFixed(MAX_DECIMALS));
  });
  // The margin keeps the number clear of the halves, where rounding could go either way.
  return `${candidates.find((each) => Math.abs(each * scale - size) < 0.49) ?? candidates.at(-1)}${unit}`;
}

/** Writes a term such as " + 4", or nothing if `base` already rounds to `wanted`. */
export function writeTerm(wanted: number, form: NumberForm, base = 0): string {
  if (Math.abs(wanted - base) < 0.49) return '';
  return ` ${wanted < base ? '-' : '+'} ${writeMagnitude(wanted, form, base)}`;
}

/** `wanted` is a whole number: a level, or a time in frames. */
export function rewriteNumber(expression: Expression, wanted: number, evaluator: Evaluator): SpanEdit {
  const { span } = expression;
  if (isLiteral(expression)) {
    const form = formOf(expression);
    // A hexadecimal number with a minus sign is hard to read.
    return {
      span,
      text: wanted < 0 ? `-${writeMagnitude(wanted, { unit: form.unit })}` : writeMagnitude(wanted, form),
    };
  }
  if (expression.kind === 'binary' && isLiteral(expression.right)) {
    const { left, right } = expression;
    const tail = { file: span.file, start: left.span.end, end: span.end };
    // A last term is replaced, unless a comment or a bracket would go with it.
    if (LAST_TERM.test(textOf(tail)))
      return { span: tail, text: writeTerm(wanted, formOf(right), evaluator.evaluate(left)!.value) };
  }
  const { value, dimension } = evaluator.evaluate(expression)!;
  const term = writeTerm(wanted, dimension === 'time' ? timeFormFor(wanted - value) : {}, value);
  return { span: { file: span.file, start: span.end, end: span.end }, text: term };
}

/** Returns the first name in an expression. */
export function nameIn(expression: Expression): string | undefined {
  if (expression.kind === 'name') return expression.name.text;
  if (expression.kind === 'binary') return nameIn(expression.left) ?? nameIn(expression.right);
  return 'operand' in expression ? nameIn(expression.operand) : undefined;
}
