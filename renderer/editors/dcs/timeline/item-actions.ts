/** What can be done to the chosen item. Each change is one edit of the script. */
import { shallowRef } from 'vue';
import type { TextEdit } from '../../../../core/formats/dcs/assist/range';
import {
  adjust,
  followItem,
  frameOf,
  preview,
  refusalOf,
  type Aspect,
  type TracedTracks,
} from '../../../../core/formats/dcs/timeline/adjust';
import { titleOfTrack } from '../../../../core/formats/dcs/timeline/describe-item';
import type { TimelineItem } from '../../../../core/formats/dcs/timeline/items';
import {
  addFadeOut,
  addStepAfter,
  deleteStep,
  NEW_TIME_FRAMES,
  stepTextOf,
} from '../../../../core/formats/dcs/timeline/step-edits';
import { placeOf, spanOf, type Change } from '../../../../core/formats/dcs/timeline/step-place';
import type { MenuEntry } from '../../../base/commands';
import { useTabs } from '../../../documents/tabs';
import type { ClipboardActions } from '../../../widgets/clipboard-actions';
import { CLIPBOARD_COMMANDS } from '../../../widgets/clipboard-commands';
import { showStream } from '../actions';
import { scriptContent, toMonacoRange } from '../script-edits';
import type { LineRequest, TimelineState } from './timeline-state';

type Action = (() => unknown) | undefined;

/** This is the text of the step that was last cut or copied in any timeline. */
const copiedStep = shallowRef<string>();

/** Selects the chosen item's step in the script, in the tab of its file. */
export async function showLine(state: TimelineState, focus: LineRequest['focus']): Promise<void> {
  const item = state.chosen.value;
  const script = state.traced.value?.script;
  // The places of a timeline that is out of date are not those of the text.
  const span = item && script && script === state.script.value ? spanOf(script, item) : undefined;
  if (!span) return;
  const range = script!.rangeOf(span);
  if (useTabs().active?.path !== range.file) await useTabs().open(range.file);
  state.lineRequest.value = { range, focus };
}

const withoutReturns = (text: string): string => text.replace(/\r\n?/g, '\n');

/** Returns false if the file is no longer the text that the edits were made for. */
async function editScript(edits: readonly TextEdit[], expectedText: string): Promise<boolean> {
  const { model } = await scriptContent(edits[0]!.range.file);
  if (withoutReturns(model.getValue()) !== withoutReturns(expectedText)) return false;
  const operations = edits.map(({ range, text }) => ({ range: toMonacoRange(range), text }));
  model.pushStackElement();
  model.pushEditOperations([], operations, () => null);
  model.pushStackElement();
  return true;
}

/** Makes a change, unless it would give the script an error. `item` stays chosen, if it is given. */
export async function commit(
  state: TimelineState,
  before: TracedTracks,
  change: Change,
  item?: TimelineItem,
): Promise<void> {
  const { script } = before;
  const after = preview(before, change);
  state.note.value = after.script.error ? `That cannot be done: ${after.script.error}.` : change.note;
  if (after.script.error || change.edits.length === 0) return;
  const edits = script.toTextEdits(change.edits);
  const { file } = edits[0]!.range;
  if (!(await editScript(edits, script.texts.get(file)!))) {
    state.note.value = 'The script changed in the meantime, so nothing was done.';
    return;
  }
  state.note.value = change.note;
  state.dragPreview.value = undefined;
  state.chosenId.value = item && followItem(item, before, after)?.id;
  // Undo works on the active tab, so that must be the file that has changed.
  if (state.chosen.value) await showLine(state, 'timeline');
  else if (useTabs().active?.path !== file) await useTabs().open(file, { position: edits[0]!.range });
}

/** Says why the item cannot be changed now, if it cannot. */
export const whyFixed = (state: TimelineState, item: TimelineItem): string | undefined =>
  state.problem.value ?? refusalOf(state.traced.value!.script, item);

export async function nudge(state: TimelineState, item: TimelineItem, aspect: Aspect, amount: number): Promise<void> {
  state.note.value = whyFixed(state, item);
  if (state.note.value) return;
  const traced = state.traced.value!;
  await commit(state, traced, adjust(traced.script, item, aspect, amount), item);
  if (state.chosen.value) state.scrollTo(frameOf(state.chosen.value, aspect));
}

/** An action is undefined while it does not apply to the chosen item. */
export interface ItemActions extends ClipboardActions {
  readonly goToLine?: Action;
  readonly openStream?: Action;
  readonly addWait?: Action;
  readonly addFade?: Action;
  readonly removeFade?: Action;
  readonly remove?: Action;
}

export function actionsOf(state: TimelineState): ItemActions {
  const item = state.chosen.value;
  const traced = state.traced.value;
  if (!item || !traced || state.dragPreview.value) return {};
  const { script } = traced;
  const openStream =
    item.kind === 'stream' && item.stream.isDeclared ? () => showStream(state.project, item.stream.name) : undefined;
  const goToLine = script === state.script.value && spanOf(script, item) ? () => showLine(state, 'script') : undefined;
  const place = state.problem.value ? undefined : placeOf(script, item);
  if (!place) return { goToLine, openStream };

  const text = stepTextOf(script, item);
  const pasted = copiedStep.value;
  const copy = (): void => {
    copiedStep.value = text;
    // The system's clipboard lets the step be pasted into the script too. A browser may refuse it.
    navigator.clipboard.writeText(text!).catch(() => undefined);
  };
  const remove = (): Promise<void> => commit(state, traced, deleteStep(script, item, place));
  const cut = (): Promise<void> => {
    copy();
    return remove();
  };
  const isFade = item.kind === 'level' && item.end > item.start;
  let addFade: Action;
  if (item.kind === 'stream') addFade = () => commit(state, traced, addFadeOut(script, item, place), item);
  if (item.kind === 'level' && !isFade) addFade = () => nudge(state, item, 'fade', NEW_TIME_FRAMES);
  return {
    goToLine,
    openStream,
    addFade,
    addWait: item.kind === 'wait' ? undefined : () => nudge(state, item, 'time', NEW_TIME_FRAMES),
    removeFade: isFade ? () => nudge(state, item, 'fade', item.start - item.end) : undefined,
    remove: text ? remove : undefined,
    copy: text ? copy : undefined,
    cut: text ? cut : undefined,
    paste: pasted ? () => commit(state, traced, addStepAfter(place, pasted), item) : undefined,
  };
}

/** Returns the entries of the context menu for the chosen item. */
export function menuOf(state: TimelineState): MenuEntry[] {
  const item = state.chosen.value;
  if (!item) return [];
  const actions = actionsOf(state);
  const entry = (label: string, run: Action, keys?: string[]): MenuEntry =>
    run ? { label, run, keys } : { label, run: () => undefined, isOffered: () => false };
  const isOtherTrack = item.track !== state.track.value;
  const title = titleOfTrack(state.traced.value!.script, item.track);
  return [
    entry('Go to Its Line', actions.goToLine, ['Enter']),
    entry('Make Play Start Here', () => state.setStart(item.start), ['S']),
    entry('Open the Stream', actions.openStream),
    entry(`Show ${title}`, isOtherTrack ? () => state.show(item.track) : undefined),
    null,
    entry('Add a Wait Before It', actions.addWait),
    entry(item.kind === 'stream' ? 'Add a Fade Out' : 'Add a Fade', actions.addFade),
    entry('Remove the Fade', actions.removeFade),
    null,
    CLIPBOARD_COMMANDS.cut,
    CLIPBOARD_COMMANDS.copy,
    CLIPBOARD_COMMANDS.paste,
    entry('Delete the Step', actions.remove, ['Delete']),
  ];
}
