/** Deletes files to the trash. Only where there is none, and after a second question, are they deleted for good. */
import { isWithin } from '../../core/base/references/moves';
import { counted } from '../../core/base/text/wording';
import { useDialogs } from '../base/dialogs';
import { nameOf } from '../base/paths';
import { service } from '../base/service';
import { useDocuments } from '../documents/documents';
import { unsavedTexts } from '../documents/follow-moves';
import { useTabs } from '../documents/tabs';
import { commitTyping } from '../widgets/typing';
import { useFileTree } from './file-tree';
import { listPaths } from './move-files';

const CONSENT = 'delete';

const describe = (paths: readonly string[]): string =>
  paths.length === 1 ? nameOf(paths[0]!) : counted(paths.length, 'item');

const isAmong = (paths: readonly string[], path: string): boolean => paths.some((each) => isWithin(each, path));

/** Unsaved changes are saved unless the user says otherwise, so that the trash has them too. */
async function mayTrash(paths: readonly string[]): Promise<boolean> {
  const documents = useDocuments();
  const users = await service.findUsers(paths, unsavedTexts());
  const unsaved = documents.dirty.filter(({ path }) => isAmong(paths, path));
  const sentences = [
    paths.length > 1 && `They are ${listPaths(paths)}.`,
    users.length > 0 && `${listPaths(users)} will be left naming a file that is gone.`,
    unsaved.length > 0 && `There are unsaved changes to ${listPaths(unsaved.map(({ path }) => path))}.`,
  ];
  const answer = await useDialogs().ask({
    title: `Move ${describe(paths)} to the trash?`,
    message: sentences.filter(Boolean).join(' '),
    buttons: unsaved.length > 0 ? ['Save, and move to the trash', 'Drop the changes'] : ['Move to the trash'],
  });
  if (!answer) return false;
  return answer.button === 'Drop the changes' || documents.saveAll(unsaved);
}

/** The user must type a word, so that a second press of Enter cannot answer this question too. */
async function mayDeleteForGood(paths: readonly string[], reason: string): Promise<boolean> {
  function accept(text: string): void {
    if (text.trim().toLowerCase() !== CONSENT) throw new Error(`Type "${CONSENT}", or choose Cancel.`);
  }
  const answer = await useDialogs().ask({
    title: `Delete ${describe(paths)} for good?`,
    message: `There is no trash that takes ${listPaths(paths)}. ${reason} Deleting cannot be undone. To go on, type "${CONSENT}".`,
    input: { label: 'Word', value: '', accept },
    buttons: ['Delete for good'],
  });
  return answer !== undefined;
}

/** Runs `remove`, which resolves to whether the file is gone, and then closes what showed the file. */
async function removeWithTabs(path: string, remove: () => Promise<boolean>): Promise<void> {
  const tabs = useTabs();
  const open = [...useDocuments().byPath.values()].filter((document) => isWithin(path, document.path));
  const releases = await Promise.all(open.map((document) => document.holdDisk()));
  try {
    if (!(await remove())) return;
    const showing = tabs.all.filter((tab) => isWithin(path, tab.path));
    await tabs.discard(showing, open);
    await useFileTree().forget([path]);
  } finally {
    for (const release of releases) release();
  }
}

export async function deleteFiles(paths: readonly string[]): Promise<void> {
  commitTyping();
  if (!(await mayTrash(paths))) return;
  const refusals = new Map<string, string>();
  for (const path of paths) {
    await removeWithTabs(path, async () => {
      const reason = await service.trash(path);
      if (reason !== null) refusals.set(path, reason);
      return reason === null;
    });
  }
  const [reason] = refusals.values();
  if (reason === undefined || !(await mayDeleteForGood([...refusals.keys()], reason))) return;
  for (const path of refusals.keys()) await removeWithTabs(path, () => service.deleteForGood(path).then(() => true));
}
