/** Imports and exports. A piece is TrackerBoy's file for a single song, instrument or waveform. */
import { writeZip } from '../../../core/base/archives/zip';
import { inFile } from '../../../core/base/problems/problem';
import { hex } from '../../../core/base/text/wording';
import { addItem } from '../../../core/formats/tbm/edit';
import { MAX_SONGS, textOf, findById, type Module } from '../../../core/formats/tbm/model';
import { pieceKindOf, readPiece, type Piece } from '../../../core/formats/tbm/read';
import { atRevision, findLosses, writeModule, writePiece } from '../../../core/formats/tbm/write';
import { useDialogs } from '../../base/dialogs';
import type { FileKind } from '../../base/file-types';
import { type IncomingFile } from '../../base/incoming-files';
import { useNotices } from '../../base/notices';
import { runAsJob, standIn, convertFile } from '../../base/operations';
import { offerFile } from '../../base/outgoing-files';
import { nameOf } from '../../base/paths';
import { chooseMidiSong } from '../../midi/choose-song';
import type { TrackerEditorState } from './editor-state';

export const IMPORT_KINDS: readonly FileKind[] = ['tbi', 'tbs', 'tbw', 'any notes'];

export async function importFile(tracker: TrackerEditorState, file: IncomingFile): Promise<void> {
  const name = nameOf(file.path);
  const given = await chooseMidiSong(name, await file.read());
  if (!given) return;
  const { bytes, findings } = pieceKindOf(given)
    ? { bytes: given, findings: [] }
    : await convertFile(name, given, '.tbs');
  const piece = inFile(name, () => readPiece(bytes));
  // A module that holds only the piece shows what this module's revision would lose of it.
  const moduleOfPiece: Module = {
    ...atRevision(tracker.module, piece.major),
    instruments: [],
    [`${piece.kind}s`]: [piece.value],
  };
  if (
    !(await useDialogs().acceptLosses([...findings, ...findLosses(moduleOfPiece, tracker.module.major || 1)], 'Import'))
  )
    return;
  const { module } = tracker;
  if (piece.kind === 'song') {
    if (module.songs.length >= MAX_SONGS) throw new Error(`A module holds ${MAX_SONGS} songs. Remove one first.`);
    tracker.edit(atRevision({ ...module, songs: [...module.songs, piece.value] }, module.major));
    tracker.songIndex.value = module.songs.length;
    return useNotices().show(`${name} is now song ${module.songs.length + 1}.`);
  }
  const { items, id } = addItem<typeof piece.value>(module[`${piece.kind}s`], (next) => ({ ...piece.value, id: next }));
  tracker.edit(atRevision({ ...module, [`${piece.kind}s`]: items }, module.major));
  tracker[`${piece.kind}Id`].value = id;
  useNotices().show(`${name} is now ${piece.kind} ${hex(id, 2)}.`);
}

export function writeChosenSong({ module, song }: TrackerEditorState): Uint8Array {
  return writeModule({ ...module, songs: [song] });
}

export async function exportAs(tracker: TrackerEditorState, stem: string): Promise<void> {
  const { module, song } = tracker;
  const converted = (label: string, extension: string): Choice => ({
    label,
    detail: stem + extension,
    make: () => convertFile(stem, writeChosenSong(tracker), extension),
  });
  const piece = (kind: Piece['kind'], value: Piece['value'] | undefined): Choice[] =>
    value
      ? [
          {
            label: `The ${kind} as a piece`,
            detail: `${textOf(value.name) || stem}.tb${kind[0]}`,
            make: () =>
              Promise.resolve({
                bytes: writePiece({ header: module.header, major: module.major, kind, value } as Piece),
                findings: [],
              }),
          },
        ]
      : [];
  const stems = async (): ReturnType<Choice['make']> => {
    const options = { standIns: standIn(stem, writeChosenSong(tracker)), returnsOutputs: true };
    const { outputs } = await runAsJob('Rendering channels', 'tbm stems', { file: stem, output: '.' }, options);
    const entries = outputs.map((each) => ({ ...each, isDense: true }));
    return {
      bytes: writeZip(entries, new Date()),
      findings: [],
    };
  };
  const chosen = await useDialogs().pick('Export', [
    converted('WAV', '.wav'),
    { label: 'WAV for each channel', detail: `${stem}.zip`, make: stems },
    converted('VGM', '.vgm'),
    converted('MIDI', '.mid'),
    ...piece('song', song),
    ...piece('instrument', findById(module.instruments, tracker.instrumentId.value)),
    ...piece('waveform', findById(module.waveforms, tracker.waveformId.value)),
  ]);
  if (!chosen) return;
  const { bytes, findings } = await chosen.make();
  if (await useDialogs().acceptLosses(findings, 'Export')) await offerFile(chosen.detail, bytes);
}

interface Choice {
  readonly label: string;
  readonly detail: string;
  readonly make: () => ReturnType<typeof convertFile>;
}
