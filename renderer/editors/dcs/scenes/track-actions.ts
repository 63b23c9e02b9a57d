/** What can be done with a track wherever it is shown: on a pad, in a scene, or in the balance. */
import type { TextEdit } from '../../../../core/formats/dcs/assist/range';
import { describeTrackNumber } from '../../../../core/formats/dcs/rom/program';
import type { MenuEntry } from '../../../base/commands';
import type { TextContent } from '../../../code-editor/text-content';
import { useTabs } from '../../../documents/tabs';
import { playTrack } from '../actions';
import type { DcsProject } from '../project';
import { toMonacoRange } from '../script-edits';

/** A track that is kept from the prototype has no line. */
export const isInScript = (project: DcsProject, number: number): boolean =>
  project.model.value?.tracks.some((track) => track.number === number) ?? false;

export async function goToTrack(project: DcsProject, number: number): Promise<void> {
  const range = (await project.freshModel()).tracks.find((track) => track.number === number)?.range;
  if (range) await useTabs().open(range.file, { position: range });
}

export const copyTrackNumber = (number: number): Promise<void> =>
  navigator.clipboard.writeText(describeTrackNumber(number));

export const goToEntry = (project: DcsProject, number: number, label: string): MenuEntry => ({
  label,
  isEnabled: () => isInScript(project, number),
  run: () => goToTrack(project, number),
});

export function trackMenu(project: DcsProject, number: number): MenuEntry[] {
  const { tracks = [], keptTracks = [] } = project.model.value ?? {};
  const name = [...tracks, ...keptTracks].find((track) => track.number === number)?.name;
  return [
    { label: 'Play', run: () => playTrack(project, number) },
    goToEntry(project, number, 'Go to Its Line'),
    null,
    { label: 'Copy Its Number', keys: ['Mod+C'], run: () => copyTrackNumber(number) },
    { label: 'Copy Its Name', isEnabled: () => name !== undefined, run: () => navigator.clipboard.writeText(name!) },
  ];
}

/** Makes the edits as one step of undo. */
export function applyEdits({ model }: TextContent, edits: readonly TextEdit[]): void {
  const operations = edits.map(({ range, text }) => ({ range: toMonacoRange(range), text }));
  model.pushStackElement();
  model.pushEditOperations([], operations, () => null);
  model.pushStackElement();
}
