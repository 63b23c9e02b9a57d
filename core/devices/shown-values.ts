/** Converts between a field's values and the texts that a user reads and types, such as "1.0 ms", "L12" or "Silent". */
import { isAllowedValue, showValue, type ValueRange } from '../base/binary/fields';
import { MINUS_SIGNS } from '../base/text/typed-numbers';

/** A text is looked up among all of a field's values, so a wider field takes only its stored numbers. */
const MAX_SEARCHED_VALUES = 65_536;
const MILLISECONDS_IN: Readonly<Record<string, number>> = { ms: 1, s: 1000 };
const AMOUNT = /^([+-]?(?:\d+\.?\d*|\.\d+))\s*([a-z%°]*)$/i;

interface Amount {
  readonly number: number;
  readonly unit: string;
}

export const labelsOf = (scale: ValueRange): ValueRange['choices'] => scale.choices ?? scale.display?.labels;

/** Tells whether some of a field's values are shown as anything but their numbers. */
export const hasOwnTexts = (scale: ValueRange): boolean => (scale.display?.show ?? scale.show) !== undefined;

export function shownText(scale: ValueRange, value: number | undefined): string {
  if (value === undefined) return showValue(scale, value);
  const text = labelsOf(scale)?.[value] ?? scale.display?.show?.(value) ?? showValue(scale, value);
  return text.replace(/^-(?=0\.0+\b)/, '');
}

/** Splits a value's text into what goes in a box, and the unit that stands beside the box. */
export function shownParts(scale: ValueRange, value: number): { readonly text: string; readonly unit: string } {
  const text = shownText(scale, value);
  const [, number, unit] = AMOUNT.exec(text) ?? [];
  return { text: number ?? text, unit: unit ?? '' };
}

function amountIn(text: string): Amount | undefined {
  const [, number, unit] = AMOUNT.exec(text) ?? [];
  return number === undefined ? undefined : { number: Number(number), unit: unit!.toLowerCase() };
}

/** Returns a typed amount in a field's unit, or NaN if its own unit measures something else. */
function convert(typed: Amount, unit: string): number {
  if (['', unit, unit.replace(/s$/, '')].includes(typed.unit)) return typed.number;
  return (typed.number * (MILLISECONDS_IN[typed.unit] ?? NaN)) / (MILLISECONDS_IN[unit] ?? NaN);
}

function valuesOf(scale: ValueRange): number[] {
  const labels = labelsOf(scale);
  if (labels) return Object.keys(labels).map(Number);
  const count = scale.max - scale.min + 1;
  return count > MAX_SEARCHED_VALUES ? [] : Array.from({ length: count }, (_, at) => scale.min + at);
}

/** Several values may round to one text, and then the middle one is nearest to what that text says. */
const middleOf = (values: readonly number[]): number | undefined => values[values.length >> 1];

/**
 * Returns the value that a typed text stands for, or undefined if there is none. A number is in the field's unit, and
 * goes to the nearest step. Where all values have names, as notes do, a number is the stored one.
 */
export function parseShownValue(scale: ValueRange, typed: string): number | undefined {
  const text = typed.trim().replace(MINUS_SIGNS, '-');
  const shown = valuesOf(scale).map((value) => ({ value, text: shownText(scale, value) }));
  const amount = amountIn(text);
  if (!amount) return shown.find((each) => each.text.toLowerCase() === text.toLowerCase())?.value;
  const steps = shown.flatMap((each) => {
    const own = amountIn(each.text);
    return own ? { value: each.value, excess: own.number - convert(amount, own.unit) } : [];
  });
  if (steps.length === 0) return amount.unit === '' && isAllowedValue(scale, amount.number) ? amount.number : undefined;
  const isInRange = steps.some(({ excess }) => excess <= 0) && steps.some(({ excess }) => excess >= 0);
  if (!isInRange) return undefined;
  const nearest = steps.reduce((best, each) => (Math.abs(each.excess) < Math.abs(best.excess) ? each : best));
  const alike = steps.filter(({ excess }) => excess === nearest.excess);
  return middleOf(alike.map(({ value }) => value));
}

/** Returns the nearest value in a direction that reads differently, or the end of the range. */
export function nextShownValue(scale: ValueRange, value: number, direction: 1 | -1): number {
  const text = shownText(scale, value);
  let next = Math.min(scale.max, Math.max(scale.min, value));
  while (shownText(scale, next) === text && isAllowedValue(scale, next + direction)) next += direction;
  return next;
}
