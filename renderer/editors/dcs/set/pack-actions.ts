/** What the explorer's commands for packs and names do. */
import { isZip, readZip } from '../../../../core/base/archives/zip';
import type { Finding } from '../../../../core/base/problems/problem';
import { counted } from '../../../../core/base/text/wording';
import type { PackKind } from '../../../../core/formats/dcs/pack/pack';
import { useDialogs } from '../../../base/dialogs';
import { bytesToSend, chooseFiles, importFiles, type IncomingFile } from '../../../base/incoming-files';
import { useNotices } from '../../../base/notices';
import { freePathBeside, runAsJob, standIn } from '../../../base/operations';
import { offerFile } from '../../../base/outgoing-files';
import { folderOf, nameOf, stemOf } from '../../../base/paths';
import { problemSentence } from '../../../base/problem-sentence';
import { useTabs } from '../../../documents/tabs';
import type { OpenedSet } from './opened-set';

export interface Outcome {
  readonly title: string;
  readonly summary: string;
  readonly findings: readonly Finding[];
  readonly button: string;
  /** This runs once the user has read the rest. */
  readonly next?: () => unknown;
}

const PACK_CHOICES: readonly { label: string; detail: string; kind: PackKind }[] = [
  { label: 'altsound', detail: 'For PinMAME, with altsound.csv', kind: 'altsound' },
  { label: 'g-sound', detail: 'For PinMAME, with g-sound.csv', kind: 'g-sound' },
  { label: 'PinSound', detail: 'Folders, for a PinSound board or PinMAME', kind: 'pinsound' },
];

const isPartOfPack = (path: string): boolean =>
  /(^|\/)(altsound|g-sound)\.csv$|(^|\/)(music|jingle|single|sfx|voice)\/\d{6}[^/]*\//i.test(path);

export async function isPack(files: readonly IncomingFile[]): Promise<boolean> {
  if (files.length > 1 || !/\.zip$/i.test(files[0]!.path)) return files.some(({ path }) => isPartOfPack(path));
  const bytes = await files[0]!.read();
  return isZip(bytes) && readZip(bytes).some(({ name }) => isPartOfPack(name));
}

export const isNameList = (files: readonly IncomingFile[]): boolean =>
  files.length === 1 && /\.(dat|csv)$/i.test(files[0]!.path);

function commonFolderOf(paths: readonly string[]): string {
  let folder = folderOf(paths[0]!);
  while (folder !== '' && !paths.every((path) => path.startsWith(`${folder}/`))) folder = folderOf(folder);
  return folder;
}

/** The pack becomes a project of its own, with a copy of the game, which is then opened. */
export async function importPack(set: OpenedSet, dropped?: readonly IncomingFile[]): Promise<Outcome | undefined> {
  const files = dropped ?? (await chooseFiles({ isFolder: true }));
  if (files.length === 0) return undefined;
  const paths = await importFiles(files, await freePathBeside(set.file, 'pack'));
  const pack = paths.length === 1 ? paths[0]! : commonFolderOf(paths) || '.';
  const output = await freePathBeside(set.file, `${stemOf(set.file)} with ${stemOf(pack)}`);
  const { result, findings } = await runAsJob('Importing the pack', 'dcs import-pack', {
    pack,
    prototype: set.path,
    output,
  });
  return {
    title: 'The pack is imported',
    summary: `The project in "${output}" has new sounds for ${counted(result.replacedCount, 'track')}, and the game's own for ${result.keptCount}.`,
    findings,
    button: 'Open it',
    next: () => useTabs().open(result.game),
  };
}

/** The mod is exported if there is one. */
export async function exportPack(set: OpenedSet): Promise<Outcome | undefined> {
  const project = set.mod.project.value;
  const chosen = await useDialogs().pick(
    `Export ${project ? 'the mod' : 'the set'} as which kind of pack?`,
    PACK_CHOICES,
  );
  if (!chosen) return undefined;
  const output = await freePathBeside(set.file, `${stemOf(set.file)} ${chosen.kind}`);
  const input = { set: [project?.path ?? set.path], as: chosen.kind, output };
  const { result, findings } = await runAsJob('Exporting the pack', 'dcs export-pack', input, {
    standIns: project?.unsavedTexts,
  });
  return {
    title: 'The pack is exported',
    summary: `"${output}" holds ${counted(result.trackCount, 'track')}.`,
    findings,
    button: 'OK',
  };
}

export async function importNames(set: OpenedSet, dropped?: readonly IncomingFile[]): Promise<void> {
  const [file] = dropped ?? (await chooseFiles({ multiple: false }));
  if (!file) return;
  const standIns = standIn(file.path, await bytesToSend(file));
  const read = (game?: string): ReturnType<typeof runAsJob<'dcs read-names'>> =>
    runAsJob(`Reading ${nameOf(file.path)}`, 'dcs read-names', { set: set.path, from: file.path, game }, { standIns });
  let reply = await read();
  const unknownGame = reply.findings.find(({ option }) => option === 'game');
  if (unknownGame) {
    const input = { label: 'Short name', value: stemOf(set.file) };
    const answer = await useDialogs().ask({
      title: 'What does PinMAME call this game?',
      message: unknownGame.remedy,
      input,
      buttons: ['Take its names'],
    });
    if (!answer) return;
    reply = await read(answer.text.trim());
  }
  await set.names.rename('tracks', reply.result);
  useNotices().show(
    [
      `Took ${counted(Object.keys(reply.result).length, 'name')}.`,
      ...reply.findings.slice(0, 2).map(problemSentence),
    ].join(' '),
  );
}

export async function exportNames(set: OpenedSet): Promise<void> {
  const output = `${stemOf(set.file)} tracks.csv`;
  const { outputs } = await runAsJob(
    'Listing the tracks',
    'dcs names',
    { set: set.path, output },
    { returnsOutputs: true },
  );
  await offerFile(output, outputs[0]!.bytes);
}
