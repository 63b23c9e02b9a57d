/** Imports MIDI files and styles into a rhythm, and exports the rhythm. */
import { inFile, type Finding } from '../../../core/base/problems/problem';
import { counted } from '../../../core/base/text/wording';
import { CT_X } from '../../../core/devices/casio/ct-x';
import { CTK_4200 } from '../../../core/devices/casio/ctk-4200';
import { withLength } from '../../../core/formats/ac7/edit';
import { countNotes } from '../../../core/formats/ac7/events';
import { DroppedItems, Score } from '../../../core/formats/ac7/excerpt';
import { measuresFor, offeredMetre } from '../../../core/formats/ac7/from-sections';
import { isDrumPart, measuresOf, metreOf, placeOf, ticksIn, ticksInBar } from '../../../core/formats/ac7/model';
import { isMidiFile, readMidiFile } from '../../../core/midi/file';
import { useDialogs } from '../../base/dialogs';
import type { FileKind } from '../../base/file-types';
import { type IncomingFile } from '../../base/incoming-files';
import { convertFile } from '../../base/operations';
import { offerFile } from '../../base/outgoing-files';
import { nameOf } from '../../base/paths';
import { chooseMidiSong } from '../../midi/choose-song';
import { fetchStoredFile } from '../../midi/device-transfer';
import type { RhythmEditorState } from './editor-state';

export const IMPORT_KINDS: readonly FileKind[] = ['style', 'any notes'];

/**
 * Fills the chosen track from a MIDI channel. An element with no other notes takes the file's metre and length; any
 * other can only grow.
 */
async function fillTrack(
  state: RhythmEditorState,
  score: Score,
  channel: number,
  warnings: readonly Finding[],
): Promise<void> {
  const hasNoOtherNotes = countNotes(state.element.tracks) === countNotes([state.track]);
  const metre = hasNoOtherNotes ? offeredMetre(score.firstMetre) : metreOf(state.element);
  const needed = measuresFor(score.end, metre);
  const resized = withLength(state.element, metre, Math.max(needed, hasNoOtherNotes ? 1 : measuresOf(state.element)));
  const stretch = { start: 0, end: needed * ticksInBar(metre) };
  const dropped = new DroppedItems();
  const part = state.part.value;
  const data = score.trackData(channel, stretch, dropped, undefined, ticksIn(resized));
  dropped.add('notes past the last bar', score.notesOn(channel, { start: stretch.end, end: Infinity }).length);
  if (!(await useDialogs().acceptLosses([...warnings, ...dropped.findings()], 'Import'))) return;
  const tone = isDrumPart(part) ? {} : score.mixerOf(channel, stretch);
  state.editTrack(
    { ...state.track, data, uncut: undefined },
    { ...resized, mixer: resized.mixer.with(part, { ...resized.mixer[part]!, ...tone }) },
  );
}

/** Imports a file into the chosen cell, or as the whole rhythm. */
export async function importFile(state: RhythmEditorState, file: IncomingFile, isForCell: boolean): Promise<void> {
  const name = nameOf(file.path);
  const bytes = await chooseMidiSong(name, await file.read());
  if (!bytes) return;
  const warnings: Finding[] = [];
  const onWarning = (finding: Finding): void => void warnings.push(finding);
  const score = isMidiFile(bytes) ? inFile(name, () => new Score(readMidiFile(bytes, { onWarning }))) : undefined;
  const channels = (score?.channelsIn() ?? []).map((channel) => ({
    label: `Channel ${channel + 1} into ${placeOf(state.elementIndex, state.part.value)}`,
    channel,
    detail: counted(score!.notesOn(channel).length, 'note'),
  }));
  const whole = { label: 'The whole rhythm', detail: 'Replaces every element', channel: -1 };
  const chosen =
    isForCell && channels.length === 1 ? channels[0] : await useDialogs().pick(`Import ${name}`, [...channels, whole]);
  if (chosen !== whole) return chosen && fillTrack(state, score!, chosen.channel, warnings);
  const made = await convertFile(name, bytes, '.ac7');
  if (await useDialogs().acceptLosses(made.findings, 'Import')) state.content.replace(made.bytes);
}

export async function exportAs(state: RhythmEditorState, stem: string): Promise<void> {
  const chosen = await useDialogs().pick('Export', [
    { label: 'MIDI', detail: 'Every element, under its marker', extension: '.mid' },
    { label: 'WAV', detail: 'The intro and Variation 1, on the OPL3', extension: '.wav' },
  ]);
  if (!chosen) return;
  const { bytes, findings } = await convertFile(stem, state.content.serialize(), chosen.extension);
  if (await useDialogs().acceptLosses(findings, 'Export')) await offerFile(stem + chosen.extension, bytes);
}

export const fetchFromKeyboard = (): Promise<void> => fetchStoredFile([CT_X, CTK_4200]);
