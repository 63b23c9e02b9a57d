/** Adds, copies and deletes whole steps. */
import { textOf } from '../../../base/problems/source-file';
import type { SpanEdit } from '../assist/rewrite-number';
import { FRAME_SECONDS } from '../stream/frame';
import type { TimelineItem } from './items';
import type { LiveScript } from './live-script';
import { callOf, extentOf, insertion, placeOf, removal, spanAt, type Change, type StepPlace } from './step-place';
import { removeWait, writeTime } from './wait-edits';

/** A wait or a fade that is added from a menu lasts a quarter of a second. */
export const NEW_TIME_FRAMES = Math.round(0.25 / FRAME_SECONDS);

/** Returns the text of an item's step without any wait prefix, or undefined if the item is no step of its own. */
export function stepTextOf(script: LiveScript, item: TimelineItem): string | undefined {
  const place = placeOf(script, item);
  const node = place?.block[place.index];
  if (!node) return undefined;
  return item.kind === 'wait' ? `${textOf(node.wait!.span)};` : textOf(extentOf({ action: node.action }));
}

/** Once a Play is gone, the waits for its stream are given as times, so that the later steps stay where they are. */
function fixStreamWaits(script: LiveScript, { block, index }: StepPlace): SpanEdit[] {
  const edits: SpanEdit[] = [];
  for (const node of block.slice(index + 1)) {
    if (node.wait?.kind === 'stream') {
      const frames = script.framesOfWait(node.wait.span);
      edits.push(frames > 0 ? { span: node.wait.span, text: `Wait(${writeTime(frames)})` } : removeWait(node));
    }
    if (callOf(node, 'Play')) break;
  }
  return edits;
}

/** Deletes an item's step. A wait that was its prefix stays. */
export function deleteStep(script: LiveScript, item: TimelineItem, place: StepPlace): Change {
  const node = place.block[place.index]!;
  if (item.kind === 'wait') return { edits: [removeWait(node)] };
  const extent = extentOf({ action: node.action });
  const gap = node.wait && spanAt(extent, node.wait.span.end, extent.start);
  const start = gap && textOf(gap).trim() === '' ? gap.start : extent.start;
  const deletion = gap ? { span: spanAt(extent, start, extent.end), text: ';' } : removal(extent);
  const waits = item.kind === 'stream' ? fixStreamWaits(script, place) : [];
  return {
    edits: [deletion, ...waits],
    note: waits.length > 0 ? 'Its waits for the stream are now times.' : undefined,
  };
}

/** Adds a step that runs right after the one at a place, or else at the end of that place's block. */
export function addStepAfter({ block, index }: StepPlace, step: string): Change {
  return { edits: insertion({ block, index: Math.min(index + 1, block.length) }, step) };
}

/** Adds a fade to level 0 that ends with the stream, if a wait for that follows, and otherwise begins with it. */
export function addFadeOut(script: LiveScript, item: TimelineItem & { kind: 'stream' }, place: StepPlace): Change {
  const ownChannel = script.track(item.track)!.channel;
  const channel = item.channel === ownChannel ? '' : `channel ${item.channel}, `;
  const time = writeTime(Math.min(NEW_TIME_FRAMES, item.stream.frameCount));
  const { block, index } = place;
  const nextPlay = block.findIndex((node, at) => at > index && callOf(node, 'Play'));
  const wait = block.findIndex((node, at) => at > index && node.wait?.kind === 'stream' && !node.wait.offset);
  const fade = `SetMixingLevel(${channel}level 0, steps ${time});`;
  if (wait < 0 || (nextPlay >= 0 && nextPlay < wait)) return addStepAfter(place, fade);
  return { edits: insertion({ block, index: wait }, `Wait(stream - ${time}) ${fade}`) };
}
