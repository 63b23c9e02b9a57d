/** Puts "Play" and its length above each track of a script. */
import { watch } from 'vue';
import type { ScriptModel } from '../../../core/formats/dcs/assist/model';
import { FOREVER } from '../../../core/formats/dcs/assist/track-model';
import { describeSeconds } from '../../../core/formats/dcs/describe';
import { monaco, pathOf } from '../../code-editor/monaco';
import { playTrack } from './actions';
import { openProjects, projectOf } from './project';
import { toMonacoRange } from './script-edits';

const PLAY_COMMAND = 'dcs.playFromLens';
/** Monaco lays out every lens at every key, so a long script has them only within this many lines of the view. */
const NEAR_LINES = 300;

type Text = monaco.editor.ITextModel;

/** Each text's lenses were last made around this line. */
const centres = new WeakMap<Text, number>();

function firstVisibleLine(text: Text): number {
  const editor = monaco.editor.getEditors().find((each) => each.getModel() === text);
  return editor?.getVisibleRanges()[0]?.startLineNumber ?? 1;
}

function describeTrackLength(frames: number | undefined): string {
  if (!frames) return '';
  return frames === FOREVER ? ' · endless' : ` · ${describeSeconds(frames)}`;
}

function lensesOf(text: Text, model: ScriptModel | undefined): monaco.languages.CodeLens[] {
  const path = pathOf(text.uri);
  const centre = firstVisibleLine(text);
  centres.set(text, centre);
  const near =
    model?.tracks.filter(({ range }) => range.file === path && Math.abs(range.line - centre) < NEAR_LINES) ?? [];
  return near.map(({ number, range, frames }) => ({
    range: toMonacoRange({ ...range, endLine: range.line }),
    command: { id: PLAY_COMMAND, title: `$(play) Play${describeTrackLength(frames)}`, arguments: [path, number] },
  }));
}

function followScrolling(editor: monaco.editor.ICodeEditor, refresh: () => void): void {
  editor.onDidScrollChange(() => {
    const text = editor.getModel();
    const centre = text && centres.get(text);
    if (text && centre && Math.abs(firstVisibleLine(text) - centre) > NEAR_LINES / 2) refresh();
  });
}

export function registerLenses(language: string, modelOf: (text: Text) => Promise<ScriptModel | undefined>): void {
  const changed = new monaco.Emitter<monaco.languages.CodeLensProvider>();
  const provider: monaco.languages.CodeLensProvider = {
    onDidChange: changed.event,
    provideCodeLenses: async (text) => ({ lenses: lensesOf(text, await modelOf(text)) }),
  };
  const refresh = (): void => changed.fire(provider);
  monaco.languages.registerCodeLensProvider(language, provider);
  monaco.editor.registerCommand(
    PLAY_COMMAND,
    (_, path: string, number: number) => void playTrack(projectOf(path)!, number),
  );
  monaco.editor.onDidCreateEditor((editor) => followScrolling(editor, refresh));
  watch(() => openProjects.value.map(({ model }) => model.value), refresh);
}
