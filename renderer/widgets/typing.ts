/** Tracks typing that a field has not yet handed to its owner, so that Undo and Save can deal with it first. */

export type TextInput = HTMLInputElement | HTMLTextAreaElement;

const TEXT_FIELDS = 'input:is([type=text],  [type=search], :not([type])), textarea';

/** This holds each field's text from before the typing that is now in it. */
const committedTexts = new WeakMap<TextInput, string>();
/** These fields say for themselves when their text is committed, because their owners may refuse it. */
const ownedFields = new WeakSet<TextInput>();
let undoneTyping: { readonly field: TextInput; readonly text: string } | undefined;

/** Monaco's fields are left out, because it keeps its own history. */
export function asTextInput(target: EventTarget | null): TextInput | undefined {
  const isField = target instanceof Element && target.matches(TEXT_FIELDS) && !target.closest('.monaco-editor');
  return isField ? (target as TextInput) : undefined;
}

function commitPlainField({ target }: Event): void {
  const field = asTextInput(target);
  if (field && !ownedFields.has(field)) committedTexts.set(field, field.value);
}

for (const type of ['focusin', 'change']) window.addEventListener(type, commitPlainField, { capture: true });
for (const type of ['focusout', 'input'])
  window.addEventListener(type, () => (undoneTyping = undefined), { capture: true });

export function setCommittedText(field: TextInput, text: string): void {
  ownedFields.add(field);
  committedTexts.set(field, text);
}

export const hasTyping = (field: TextInput): boolean => field.value !== (committedTexts.get(field) ?? field.value);

function setTypedText(field: TextInput, text: string): void {
  field.value = text;
  field.dispatchEvent(new Event('input', { bubbles: true }));
}

/** Takes back the typing in the focused field. Returns false if it has none, so that Undo is the document's. */
export function undoTyping(): boolean {
  const field = asTextInput(document.activeElement);
  undoneTyping = undefined;
  if (!field || !hasTyping(field)) return false;
  const text = field.value;
  setTypedText(field, committedTexts.get(field) ?? '');
  undoneTyping = { field, text };
  return true;
}

/** Puts back what `undoTyping` has just taken. Returns false if Redo is the document's. */
export function redoTyping(): boolean {
  const field = asTextInput(document.activeElement);
  if (!field) return false;
  if (undoneTyping?.field !== field) return hasTyping(field);
  setTypedText(field, undoneTyping.text);
  return true;
}

/** Makes the focused field hand its typing to its owner, by taking the focus away for a moment. */
export function commitTyping(): void {
  const field = asTextInput(document.activeElement);
  if (!field || !hasTyping(field)) return;
  field.blur();
  field.focus();
}
