/** What the explorer's commands for a whole set do. None of them changes the set's own files. */
import type { Comparison } from '../../../../core/formats/dcs/mod/compare';
import { useDialogs } from '../../../base/dialogs';
import { isFileOf } from '../../../base/file-types';
import { chooseFiles, type IncomingFile } from '../../../base/incoming-files';
import { useNotices } from '../../../base/notices';
import { runAsJob, freePathBeside } from '../../../base/operations';
import { folderOf, nameOf, stemOf } from '../../../base/paths';
import { problemSentence } from '../../../base/problem-sentence';
import { service } from '../../../base/service';
import { editorsFor } from '../../../documents/editor';
import { useTabs } from '../../../documents/tabs';
import type { OpenedSet } from './opened-set';

export async function extract({ path, file }: OpenedSet): Promise<void> {
  const output = await freePathBeside(file, `${stemOf(file)} project`);
  const { result } = await runAsJob(`Extracting ${nameOf(path)}`, 'dcs extract', { set: [path], output });
  await useTabs().open(result.script);
}

/** A set is a zip, or a loose chip, whose name no editor claims. */
const mayBeSet = (file: string): boolean => isFileOf(file, 'dcs-set') || editorsFor(file)[0]!.isFallback === true;

export async function compare({ path, contents }: OpenedSet): Promise<(Comparison & { other: string }) | undefined> {
  const ownFiles = contents.value!.inputs;
  const candidates = (await service.findFiles()).filter((file) => !ownFiles.includes(file) && mayBeSet(file));
  if (candidates.length === 0) {
    useNotices().show('There is no other set in this folder. Drop one on the files first.');
    return undefined;
  }
  const choices = candidates.map((file) => ({ label: nameOf(file), detail: folderOf(file), file }));
  const chosen = await useDialogs().pick('Compare with a zip, or with the set of a chip', choices);
  if (!chosen) return undefined;
  const { result } = await runAsJob('Comparing', 'dcs compare', { first: path, second: chosen.file });
  return { ...result, other: chosen.file };
}

export async function applyPatch({ path, file: setFile }: OpenedSet, dropped?: readonly IncomingFile[]): Promise<void> {
  const files = dropped ?? (await chooseFiles({ kinds: ['dcs-patch'] }));
  if (files.length === 0) return;
  // A patch from elsewhere may have the name of the set itself.
  const nameOfPatch = (file: IncomingFile): string => (file.path === setFile ? `${file.path} (patch)` : file.path);
  const standIns = await Promise.all(
    files.map(async (file) => ({ name: nameOfPatch(file), bytes: await file.read() })),
  );
  const output = await freePathBeside(setFile, `${stemOf(setFile)} patched`, '.zip');
  const input = { base: path, patches: standIns.map(({ name }) => name), output };
  const { findings } = await runAsJob('Applying the patch', 'dcs apply-patch', input, { standIns });
  if (findings.length > 0) useNotices().show(`${nameOf(output)}: ${findings.map(problemSentence).join(' ')}`);
  await useTabs().open(output);
}
