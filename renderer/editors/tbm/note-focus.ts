/**
 * Keeps the tracker's controls from swallowing notes. A control that is used with the pointer gives the focus back at
 * once, and so does a field on Enter or Escape. A control that is used with the keyboard keeps the focus until a note
 * is typed, and passes that note on.
 */
import { onUnmounted, type Ref } from 'vue';
import { semitoneOfKey } from '../../midi/note-keys';
import { asTextInput, hasTyping, type TextInput } from '../../widgets/typing';

const CLICKED_CONTROLS = 'button:not([role=menuitem]), [role=option], [type=checkbox], .steppers';
const POPUPS = 'dialog, [role=menu]';
/** The transport and the menus act on the tracker too, though they lie outside it. */
const SHELL_CONTROLS = '[role=group][aria-label=Transport], [role=menubar]';

/** A field for a number keeps only the letters that can be part of one. Any other field keeps them all. */
function isPartOfText(field: TextInput, key: string): boolean {
  if (!/^\p{L}$/u.test(key)) return true;
  if (field.dataset.hex !== undefined) return /[a-f]/i.test(key);
  if (field.role !== 'spinbutton') return true;
  const text = (field.value + key).toLowerCase();
  const isUnit = field.dataset.unit?.startsWith(text.replace(/^[\d.\s]+/, '')) ?? false;
  return (hasTyping(field) || text === '0x') && (isUnit || /^(\$|0x)[\da-f]*$/.test(text));
}

export function keepNotesPlayable(root: Readonly<Ref<HTMLElement | null>>): void {
  const listening = new AbortController();
  /** A drop-down changes with each arrow key too, and must keep the focus then. */
  let isUsingPointer = false;

  const patternOf = (): HTMLElement | null => root.value!.querySelector('[role=application]');
  /** Beside the piano, each group of controls can hold the focus itself, so that Tab goes on from there. */
  const noteTakerOf = (target: Element): HTMLElement | null =>
    patternOf() ?? target.closest('[data-takes-notes]') ?? root.value!.querySelector('[data-takes-notes]');

  function listen<Type extends keyof WindowEventMap>(
    type: Type,
    capture: boolean,
    handle: (event: WindowEventMap[Type], target: Element) => void,
  ): void {
    const filter = (event: WindowEventMap[Type]): void => {
      const { target } = event;
      if (!(target instanceof Element) || !root.value?.checkVisibility() || target.closest(POPUPS)) return;
      // The path is used because a handler may already have removed the target.
      const isOurs = event.composedPath().includes(root.value) || target.closest(SHELL_CONTROLS) !== null;
      if (isOurs || target === document.body) handle(event, target);
    };
    window.addEventListener(type, filter, { capture, signal: listening.signal });
  }

  function passNoteOn(event: KeyboardEvent, target: Element): void {
    isUsingPointer = false;
    const taker = noteTakerOf(target);
    const isCharacter = /^\S$/u.test(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey;
    if (!taker || taker === target || !(isCharacter || semitoneOfKey(event) !== undefined)) return;
    const field = asTextInput(target);
    if (field && isPartOfText(field, event.key)) return;
    // The piano hears keys by itself, unless they go to a field or a drop-down.
    if (taker !== patternOf() && !target.matches('input, select')) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    taker.focus();
    taker.dispatchEvent(new KeyboardEvent(event.type, event));
  }

  function leaveField({ key, isComposing }: KeyboardEvent, target: Element): void {
    const isDone = !isComposing && (key === 'Escape' || (key === 'Enter' && asTextInput(target) !== undefined));
    if (!isDone || target.ariaInvalid === 'true') return;
    (asTextInput(target) ? noteTakerOf(target) : patternOf())?.focus();
  }

  listen('keydown', true, passNoteOn);
  listen('keydown', false, leaveField);
  listen('pointerdown', true, () => (isUsingPointer = true));
  // The focus moves before the control acts, so that a dialog which it opens gives the focus back to the pattern.
  listen('click', true, (_, target) => isUsingPointer && target.closest(CLICKED_CONTROLS) && patternOf()?.focus());
  listen('change', false, (_, target) => isUsingPointer && target.matches('select') && noteTakerOf(target)?.focus());
  onUnmounted(() => listening.abort());
}
