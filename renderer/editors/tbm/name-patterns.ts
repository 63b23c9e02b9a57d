import { hex, listed } from '../../../core/base/text/wording';

const MAX_NAMED = 4;

/** Returns words such as "patterns 01 and 03". */
export function namePatterns(orders: readonly number[]): string {
  const names = orders.slice(0, MAX_NAMED).map((order) => hex(order, 2));
  if (orders.length > MAX_NAMED) names.push(`${orders.length - MAX_NAMED} more`);
  return `${orders.length === 1 ? 'pattern' : 'patterns'} ${listed(names, 'and')}`;
}
