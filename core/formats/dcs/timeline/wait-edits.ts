/** Moves a step in time, by changing the waits before it. */
import { textOf } from '../../../base/problems/source-file';
import {
  formOf,
  isLiteral,
  nameIn,
  rewriteNumber,
  timeFormFor,
  writeMagnitude,
  writeTerm,
  type SpanEdit,
} from '../assist/rewrite-number';
import type { StepNode, WaitClause } from '../script/syntax';
import type { LiveScript } from './live-script';
import { callOf, extentOf, insertion, removal, spanAt, type Change, type StepPlace } from './step-place';

export const writeTime = (frames: number): string => writeMagnitude(frames, timeFormFor(frames));

/** Returns the note for an edit of an expression, if that has a name in it. */
export const noteOnName = (name: string | undefined): string | undefined =>
  name && `${name} itself stays as it is, for the other steps that use it.`;

function shiftStreamWait(script: LiveScript, wait: WaitClause & { kind: 'stream' }, frames: number): SpanEdit {
  const { offset, span } = wait;
  const old = offset ? script.evaluator.evaluate(offset)!.value : 0;
  const wanted = Math.sign(old) * Math.round(Math.abs(old)) + frames;
  if (offset && !isLiteral(offset)) return rewriteNumber(offset, wanted, script.evaluator);
  const keyword = /\(\s*stream/i.exec(textOf(span));
  const start = keyword ? span.start + keyword.index + keyword[0].length : span.end - 1;
  const form = offset ? formOf(offset) : timeFormFor(wanted);
  return { span: spanAt(span, start, offset?.span.end ?? start), text: writeTerm(wanted, form) };
}

export function removeWait(node: StepNode): SpanEdit {
  return removal(node.action ? node.wait!.span : extentOf(node));
}

function lengthenWait(script: LiveScript, node: StepNode, frames: number): Change {
  const wait = node.wait!;
  if (wait.kind === 'forever') return { edits: [] };
  if (wait.kind === 'stream')
    return { edits: [shiftStreamWait(script, wait, frames)], note: noteOnName(wait.offset && nameIn(wait.offset)) };
  const wanted = script.framesOfWait(wait.span) + frames;
  if (wanted === 0) return { edits: [removeWait(node)] };
  return { edits: [rewriteNumber(wait.time, wanted, script.evaluator)], note: noteOnName(nameIn(wait.time)) };
}

function delay(script: LiveScript, place: StepPlace, frames: number): Change {
  const node = place.block[place.index];
  const previous = place.block[place.index - 1];
  if (node?.wait) return lengthenWait(script, node, frames);
  if (previous && !previous.action) return lengthenWait(script, previous, frames);
  const wait = `Wait(${writeTime(frames)})`;
  // As a prefix, the wait would be repeated for each channel that `Stop(*)` stops.
  const action = callOf(node, 'Stop') || node?.action?.kind === 'loop' ? undefined : node?.action;
  if (!action) return { edits: insertion(place, `${wait};`) };
  return { edits: [{ span: spanAt(action.span, action.span.start), text: `${wait} ` }] };
}

/** Takes time from the nearest waits of the block first. */
function advance(script: LiveScript, { block, index }: StepPlace, frames: number): Change {
  const changes: Change[] = [];
  let left = frames;
  for (let at = Math.min(index, block.length - 1); at >= 0 && left > 0; at--) {
    const node = block[at]!;
    if (at < index && node.action?.kind === 'loop') break;
    if (!node.wait) continue;
    const taken = Math.min(left, script.framesOfWait(node.wait.span));
    if (taken > 0) changes.push(lengthenWait(script, node, -taken));
    left -= taken;
    // A wait for the stream would only make up for any time that was taken before it.
    if (node.wait.kind !== 'time') break;
  }
  const note = left > 0 ? 'There is no more waiting before it to take away.' : changes.find((each) => each.note)?.note;
  return { edits: changes.flatMap(({ edits }) => edits), note };
}

/** Makes the step at a place come later, or with negative `frames` earlier. The steps after it move with it. */
export function moveStep(script: LiveScript, place: StepPlace, frames: number): Change {
  if (frames === 0) return { edits: [] };
  return frames > 0 ? delay(script, place, frames) : advance(script, place, -frames);
}
