/** Follows a drag that Escape cancels. */

/** A press that moves less than this is a click. */
const DRAG_PIXELS = 3;
/** Each frame scrolls by this share of the pointer's distance beyond the edge. */
const SCROLL_SHARE = 0.25;

export interface Drag {
  /** This is called only once the pointer has left the place of the press. */
  move(event: PointerEvent): void;
  finish(event: PointerEvent, hasMoved: boolean): void;
  cancel(): void;
}

/** Ctrl or ⌘ adds to a selection, and makes a drag copy. */
export const hasModifier = ({ ctrlKey, metaKey }: MouseEvent): boolean => ctrlKey || metaKey;

const distanceBeyond = (value: number, low: number, high: number): number =>
  Math.min(0, value - low) + Math.max(0, value - high);

/** `scroller` scrolls while the pointer is beyond its edges. */
export function startDrag(start: PointerEvent, drag: Drag, scroller?: Element): void {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let latest = start;
  let hasMoved = false;

  function move(event: PointerEvent): void {
    latest = event;
    hasMoved ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) >= DRAG_PIXELS;
    if (hasMoved) drag.move(event);
  }

  function scroll(): void {
    if (listening.signal.aborted || !scroller) return;
    const { left, right, top, bottom } = scroller.getBoundingClientRect();
    const across = distanceBeyond(latest.clientX, left, right);
    const down = distanceBeyond(latest.clientY, top, bottom);
    if (hasMoved && (across !== 0 || down !== 0)) {
      scroller.scrollBy(across * SCROLL_SHARE, down * SCROLL_SHARE);
      drag.move(latest);
    }
    requestAnimationFrame(scroll);
  }

  function finish(event: PointerEvent): void {
    listening.abort();
    drag.finish(event, hasMoved);
  }

  function cancel(): void {
    listening.abort();
    drag.cancel();
  }

  function onKey(event: KeyboardEvent): void {
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    cancel();
  }

  window.addEventListener('pointermove', move, options);
  window.addEventListener('pointerup', finish, options);
  window.addEventListener('pointercancel', cancel, options);
  window.addEventListener('keydown', onKey, options);
  requestAnimationFrame(scroll);
}
