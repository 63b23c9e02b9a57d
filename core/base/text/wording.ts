/** Formats numbers and lists for messages. */

export const hex = (value: number, digits: number): string => value.toString(16).toUpperCase().padStart(digits, '0');

/** Puts commas between thousands. Intl could do that, but loading it takes longer than a whole cached build. */
export const grouped = (value: number): string => String(value).replace(/\B(?=(\d{3})+$)/g, ',');

/** Returns a count with its noun, such as "1 track" or "2,000 tracks". */
export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Joins items as in "a, b and c". */
export function listed(items: readonly string[], conjunction: 'and' | 'or'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** Writes bytes like "F0 41 10". */
export const hexBytes = (bytes: ArrayLike<number>): string => Array.from(bytes, (byte) => hex(byte, 2)).join(' ');
