/** Lets Escape cancel a drag of a form's slider or point. */
import { currentGesture } from './gesture';

export interface CancellableDrag {
  /** This listens to `pointerdown` on the form, in the capturing phase. */
  readonly begin: (event: PointerEvent) => void;
  /** The form makes no changes while this is true. */
  readonly isCancelled: () => boolean;
  /** The form calls this whenever it changes something. */
  readonly noteChange: () => void;
}

let drag: { hasChanged: boolean; isCancelled: boolean } | undefined;

/** A key ends an ordinary gesture, but a drag in a form stays one step of undo while the user plays notes. */
export const currentFormGesture = (): object | undefined => drag ?? currentGesture();

/** A drag is one step of undo, so `undo` is called once if the cancelled drag has changed anything. */
export function cancellableDrag(undo: () => void): CancellableDrag {
  function begin({ target }: PointerEvent): void {
    if (!(target instanceof Element) || !target.matches('[type=range], .handle')) return;
    const state = { hasChanged: false, isCancelled: false };
    const slider = target instanceof HTMLInputElement ? target : undefined;
    const startValue = slider?.value ?? '';
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };

    function cancel(event: KeyboardEvent): void {
      if (event.key !== 'Escape' || state.isCancelled) return;
      state.isCancelled = true;
      if (state.hasChanged) undo();
    }
    // The browser goes on moving a slider for as long as the button is down.
    function holdSlider(): void {
      if (slider && state.isCancelled) slider.value = startValue;
    }
    function finish(): void {
      listening.abort();
      drag = undefined;
    }

    drag = state;
    window.addEventListener('keydown', cancel, options);
    window.addEventListener('input', holdSlider, options);
    for (const type of ['pointerup', 'pointercancel']) window.addEventListener(type, finish, options);
  }

  function noteChange(): void {
    if (drag) drag.hasChanged = true;
  }

  return { begin, noteChange, isCancelled: () => drag?.isCancelled ?? false };
}
