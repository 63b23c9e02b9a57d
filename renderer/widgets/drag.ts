/** Follows a drag that Escape cancels. */

/** A press that moves less than this is a click. */
const DRAG_PIXELS = 3;
/** Each frame scrolls by this share of the pointer's distance beyond the edge. */
const SCROLL_SHARE = 0.25;
const MODIFIER_KEYS = ['Shift', 'Alt', 'Control', 'Meta'];

export interface Drag {
  /** This is called only once the pointer has left the place of the press. */
  move(event: PointerEvent): void;
  finish(event: PointerEvent, hasMoved: boolean): unknown;
  cancel(): void;
  /** `move` is called in each animation frame too, so that it can go on scrolling while the pointer rests. */
  readonly repeatsMove?: boolean;
  /** Any key but a modifier cancels the drag, because the key may edit what the drag started from. */
  readonly isCancelledByAnyKey?: boolean;
}

/** Ctrl or ⌘ adds to a selection, and makes a drag copy. */
export const hasModifier = ({ ctrlKey, metaKey }: MouseEvent): boolean => ctrlKey || metaKey;

const distanceBeyond = (value: number, low: number, high: number): number =>
  Math.min(0, value - low) + Math.max(0, value - high);

/** Returns false if the pointer is not beyond an edge. */
function scrollTowards(scroller: Element, { clientX, clientY }: PointerEvent): boolean {
  const { left, right, top, bottom } = scroller.getBoundingClientRect();
  const across = distanceBeyond(clientX, left, right);
  const down = distanceBeyond(clientY, top, bottom);
  if (across === 0 && down === 0) return false;
  scroller.scrollBy(across * SCROLL_SHARE, down * SCROLL_SHARE);
  return true;
}

/** `scroller` scrolls while the pointer is beyond its edges. Returns a function that cancels the drag. */
export function startDrag(start: PointerEvent, drag: Drag, scroller?: Element): () => void {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let latest = start;
  let hasMoved = false;

  function move(event: PointerEvent): void {
    latest = event;
    hasMoved ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) >= DRAG_PIXELS;
    if (hasMoved) drag.move(event);
  }

  function onFrame(): void {
    if (listening.signal.aborted) return;
    const hasScrolled = hasMoved && scroller !== undefined && scrollTowards(scroller, latest);
    if (hasScrolled || (hasMoved && drag.repeatsMove)) drag.move(latest);
    requestAnimationFrame(onFrame);
  }

  function finish(event: PointerEvent): void {
    listening.abort();
    void drag.finish(event, hasMoved);
  }

  function cancel(): void {
    if (listening.signal.aborted) return;
    listening.abort();
    drag.cancel();
  }

  function onKey(event: KeyboardEvent): void {
    const cancels = drag.isCancelledByAnyKey ? !MODIFIER_KEYS.includes(event.key) : event.key === 'Escape';
    if (!cancels) return;
    event.stopPropagation();
    cancel();
  }

  window.addEventListener('pointermove', move, options);
  window.addEventListener('pointerup', finish, options);
  window.addEventListener('pointercancel', cancel, options);
  window.addEventListener('keydown', onKey, options);
  requestAnimationFrame(onFrame);
  return cancel;
}
