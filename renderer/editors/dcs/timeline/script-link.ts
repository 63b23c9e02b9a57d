/** Ties the timeline to the script above it: each follows what is chosen in the other. */
import { onMounted, onUnmounted, shallowRef, watch, watchPostEffect, type ShallowRef } from 'vue';
import { monaco } from '../../../code-editor/monaco';
import type { TextContent } from '../../../code-editor/text-content';
import type { DocumentTab, TextPosition } from '../../../documents/tab';
import { useTabs } from '../../../documents/tabs';
import { toMonacoRange } from '../script-edits';
import type { TimelineState } from './timeline-state';

/** Monaco hands this back with the events that the timeline itself causes. */
const SOURCE = 'timeline';

/** Returns the position of the caret. */
export function linkToScript(
  state: TimelineState,
  tab: DocumentTab<TextContent>,
  focusTimeline: () => void,
): Readonly<ShallowRef<TextPosition | undefined>> {
  const tabs = useTabs();
  const editor = shallowRef<monaco.editor.ICodeEditor>();
  const caret = shallowRef<TextPosition>();
  let listeners: monaco.IDisposable[] = [];
  /** The timeline does not follow a caret that it has placed itself, which may be in a track that the shown one starts. */
  let isCaretToFollow = true;

  function noteCaret(): void {
    const { lineNumber, column } = editor.value!.getPosition()!;
    caret.value = { line: lineNumber, column };
  }

  onMounted(() => {
    const found = monaco.editor.getEditors().find((each) => each.getModel() === tab.content.model)!;
    editor.value = found;
    isCaretToFollow = !state.isInUse.value;
    noteCaret();
    listeners = [
      found.onDidFocusEditorText(() => (state.isInUse.value = false)),
      found.onDidChangeCursorPosition(({ source }) => {
        // An undo from the timeline moves the caret too, while a jump from the outline comes before the focus does.
        isCaretToFollow = source !== SOURCE && (found.hasTextFocus() || source === 'api');
        if (isCaretToFollow) state.choose(undefined);
        noteCaret();
      }),
    ];
  });
  onUnmounted(() => listeners.forEach((listener) => listener.dispose()));

  watch([caret, state.script, state.isPinned], ([position, script, isPinned], [, , wasPinned]) => {
    if (!position || !script || tabs.active !== tab || !(isCaretToFollow || (wasPinned && !isPinned))) return;
    const number = script.error ? undefined : script.trackAt(tab.path, position);
    // The caret is followed once for each move, so that a later build does not take the timeline from a pad.
    isCaretToFollow = script.error !== undefined;
    if (number !== undefined) state.follow(number);
    else if (state.track.value === undefined) {
      const first = [...script.trackStatements].find(([, { span }]) => span.file.path === tab.path);
      if (first) state.follow(first[0]);
    }
  });

  watchPostEffect(() => {
    const request = state.lineRequest.value;
    if (!editor.value || request?.range.file !== tab.path) return;
    const range = toMonacoRange(request.range);
    editor.value.layout();
    editor.value.setSelection(range, SOURCE);
    editor.value.revealRangeInCenterIfOutsideViewport(range, monaco.editor.ScrollType.Immediate);
    state.lineRequest.value = undefined;
    if (request.focus === 'script') editor.value.focus();
    else focusTimeline();
  });
  return caret;
}
