/** Follows a drag of an item. The script changes only when the button is released. */
import { FRAME_SECONDS } from '../../../../core/formats/dcs/stream/frame';
import {
  adjust,
  followItem,
  frameOf,
  measureLeverage,
  preview,
  type Aspect,
  type Leverage,
  type TracedTracks,
} from '../../../../core/formats/dcs/timeline/adjust';
import type { Change } from '../../../../core/formats/dcs/timeline/step-place';
import { startDrag } from '../../../widgets/drag';
import type { Geometry, Shape } from './geometry';
import { commit, showLine, whyFixed } from './item-actions';
import type { TimelineState } from './timeline-state';

/** The pointer must move this many pixels before a press becomes a drag. */
const THRESHOLD = 4;
const SNAP_DISTANCE = 6;
/** With Shift, the item moves this much more slowly than the pointer. */
const FINE_RATIO = 8;

export interface Drag {
  /** The distances are in pixels from the press. */
  move(right: number, down: number, keys: Pick<PointerEvent, 'shiftKey' | 'altKey'>): void;
  finish(): Promise<void> | void;
  cancel(): void;
}

function aspectOf({ item, part }: Shape, isSideways: boolean): Aspect {
  if (item.kind !== 'level') return 'time';
  if (!isSideways || part === 'curve') return 'level';
  return part === 'fade-end' ? 'fade' : 'time';
}

/** Returns the nearest frame at which something else starts or ends, if that is close, and else a tick of the ruler. */
function snap(frame: number, targets: readonly number[], geometry: Geometry): number {
  const distanceOf = (target: number): number => Math.abs(target - frame) * geometry.pixelsPerFrame;
  const nearest = targets.reduce((best, target) => (distanceOf(target) < distanceOf(best) ? target : best), Infinity);
  if (distanceOf(nearest) <= SNAP_DISTANCE) return nearest;
  const tick = geometry.ticks.minor / FRAME_SECONDS;
  return Math.round(frame / tick) * tick;
}

export class ItemDrag implements Drag {
  private readonly before: TracedTracks;
  private aspect: Aspect | undefined;
  private leverage: Leverage | undefined;
  private amount = 0;
  private change: Change = { edits: [] };

  constructor(
    private readonly state: TimelineState,
    private readonly shape: Shape,
    private readonly geometry: Geometry,
  ) {
    this.before = state.traced.value!;
  }

  move(right: number, down: number, keys: Pick<PointerEvent, 'shiftKey' | 'altKey'>): void {
    const { state, before } = this;
    const { item } = this.shape;
    if (!this.aspect && (Math.hypot(right, down) < THRESHOLD || !this.begin(Math.abs(right) > Math.abs(down)))) return;
    const amount = this.amountFor(right, down, keys);
    if (amount === this.amount) return;
    this.amount = amount;
    const change = adjust(before.script, item, this.aspect!, amount);
    const after = preview(before, change);
    const { error } = after.script;
    state.note.value = error ? `It can go no further: ${error}.` : change.note;
    if (error) return;
    this.change = change;
    state.dragPreview.value = after;
    state.chosenId.value = followItem(item, before, after)?.id;
  }

  async finish(): Promise<void> {
    const { state, change } = this;
    try {
      if (change.edits.length > 0) return await commit(state, this.before, change, this.shape.item);
    } finally {
      state.dragPreview.value = undefined;
    }
    await showLine(state, 'timeline');
  }

  cancel(): void {
    this.state.dragPreview.value = undefined;
    this.state.choose(this.shape.item);
  }

  private begin(isSideways: boolean): boolean {
    const { state, shape, before } = this;
    state.note.value = whyFixed(state, shape.item);
    if (state.note.value) return false;
    this.aspect = aspectOf(shape, isSideways);
    if (this.aspect !== 'level') this.leverage = measureLeverage(before, shape.item, this.aspect);
    // A view that went on fitting the timeline would move under the pointer.
    state.setView(state.view.value);
    state.dragPreview.value = before;
    return true;
  }

  private amountFor(right: number, down: number, keys: Pick<PointerEvent, 'shiftKey' | 'altKey'>): number {
    const { geometry, leverage } = this;
    const { item } = this.shape;
    const speed = keys.shiftKey ? 1 / FINE_RATIO : 1;
    if (!leverage) return Math.round((-down * speed) / geometry.lanes[item.channel]!.pixelsPerLevel);
    const from = frameOf(item, this.aspect!);
    const wanted = from + (right * speed) / geometry.pixelsPerFrame;
    const isFree = keys.altKey || keys.shiftKey;
    return Math.round(
      ((isFree ? wanted : snap(wanted, [from, ...leverage.fixedFrames], geometry)) - from) / leverage.ratio,
    );
  }
}

/** A drag of the background scrolls the view. `onClick` is called if the pointer has stayed in place. */
export function scrollingDrag(state: TimelineState, { view, pixelsPerFrame }: Geometry, onClick?: () => void): Drag {
  let hasMoved = false;
  return {
    move(right) {
      hasMoved ||= Math.abs(right) >= THRESHOLD;
      if (hasMoved) state.setView({ ...view, start: view.start - right / pixelsPerFrame });
    },
    finish: () => (hasMoved ? undefined : onClick?.()),
    cancel: () => state.setView(view),
  };
}

/** Feeds a drag with the pointer's movements until the button is released, or Escape or another key cancels it. */
export function runDrag(start: PointerEvent, drag: Drag): void {
  startDrag(start, {
    isCancelledByAnyKey: true,
    move: (event) => drag.move(event.clientX - start.clientX, event.clientY - start.clientY, event),
    finish: () => drag.finish(),
    cancel: () => drag.cancel(),
  });
}
