/** Finds an item's step in the script, and adds or removes text there without disturbing the layout around it. */
import { Diagnostics } from '../../../base/problems/diagnostics';
import type { Span } from '../../../base/problems/source-file';
import type { SpanEdit } from '../assist/rewrite-number';
import { tokenize } from '../script/lexer';
import type { Call, StepNode } from '../script/syntax';
import { isText } from '../script/token-reader';
import type { TimelineItem } from './items';
import type { LiveScript } from './live-script';

/** At the end of a block, the index is that after its last step. */
export interface StepPlace {
  readonly block: readonly StepNode[];
  readonly index: number;
}

/** An edit, with anything about it that the user might not expect. */
export interface Change {
  readonly edits: readonly SpanEdit[];
  readonly note?: string;
}

function findOrigin(block: readonly StepNode[], origin: Span): StepPlace | undefined {
  for (const [index, { wait, action }] of block.entries()) {
    if (wait?.span === origin || action?.span === origin) return { block, index };
    const inner = action?.kind === 'loop' ? findOrigin(action.body, origin) : undefined;
    if (inner) return inner;
  }
  return undefined;
}

/** Returns undefined for an item that no step of the script makes. */
export function placeOf(script: LiveScript, item: TimelineItem): StepPlace | undefined {
  const body = script.trackStatements.get(item.track)?.body;
  const type = item.kind === 'mark' ? item.type : undefined;
  if (body?.kind !== 'program' || type === 'timer') return undefined;
  if (!item.origin) return type === 'end' ? { block: body.steps, index: body.steps.length } : undefined;
  const place = findOrigin(body.steps, item.origin);
  const action = place?.block[place.index]!.action;
  return type === 'loop-end' && action?.kind === 'loop' ? { block: action.body, index: action.body.length } : place;
}

/** Returns the text that an item stands for. That of an implied End is its track's closing brace. */
export function spanOf(script: LiveScript, item: TimelineItem): Span | undefined {
  const body = script.trackStatements.get(item.track)?.body;
  return item.origin ?? (body?.kind === 'program' ? body.close : undefined);
}

export function callOf(node: StepNode | undefined, name: string): Call | undefined {
  return node?.action?.kind === 'call' && isText(node.action.name, name) ? node.action : undefined;
}

export const spanAt = ({ file }: Span, start: number, end = start): Span => ({ file, start, end });

/** Returns the span of a whole step, with its semicolon or its body. */
export function extentOf({ wait, action }: StepNode): Span {
  const first = (wait ?? action)!.span;
  const last = (action ?? wait)!.span;
  const following = tokenize(last.file, new Diagnostics()).filter(({ start }) => start >= last.end);
  if (action?.kind !== 'loop')
    return spanAt(first, first.start, isText(following[0]!, ';') ? following[0]!.end : last.end);
  let depth = 0;
  const close = following.find((token) => (depth += Number(isText(token, '{')) - Number(isText(token, '}'))) === 0);
  return spanAt(first, first.start, close!.end);
}

/** Returns the line end and the indentation before a span, if it is the first thing on its line. */
const lineStartOf = ({ file, start }: Span): string | undefined => /\r?\n[ \t]*$/.exec(file.text.slice(0, start))?.[0];

/** Removes text, and its line too if nothing else is on it. */
export function removal(span: Span): SpanEdit {
  const rest = span.file.text.slice(span.end);
  const spaces = /^[ \t]*/.exec(rest)![0].length;
  const endsLine = /^[\r\n]/.test(rest.slice(spaces));
  const before = endsLine ? (lineStartOf(span) ?? /[ \t]*$/.exec(span.file.text.slice(0, span.start))![0]) : '';
  return { span: spanAt(span, span.start - before.length, span.end + spaces), text: '' };
}

/** Adds a step before a place, on a line of its own if its neighbour has one. An empty block takes none. */
export function insertion({ block, index }: StepPlace, step: string): SpanEdit[] {
  const neighbour = block[index] ?? block.at(-1);
  if (!neighbour) return [];
  const extent = extentOf(neighbour);
  const lineStart = lineStartOf(extent);
  if (index < block.length) return [{ span: spanAt(extent, extent.start), text: step + (lineStart ?? ' ') }];
  // A comment at the end of the last step's line stays with that step.
  const comment = lineStart ? (/^[ \t]*\/\/[^\r\n]*/.exec(extent.file.text.slice(extent.end))?.[0] ?? '') : '';
  // A Wait may stand before a closing brace without its semicolon, but before a step it would become its prefix.
  const semicolon = /[;}]/.test(extent.file.text[extent.end - 1]!) || comment ? '' : ';';
  return [{ span: spanAt(extent, extent.end + comment.length), text: semicolon + (lineStart ?? ' ') + step }];
}
