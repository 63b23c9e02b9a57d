/** Moves files, and takes their documents and tabs along with any unsaved changes. */
import type { NamedFile } from '../../core/base/archives/zip';
import { extensionOf } from '../../core/base/files/file-name';
import { isWithin, pathAfter, type Move } from '../../core/base/references/moves';
import { listed } from '../../core/base/text/wording';
import type { FilesMoved, UnsavedFile } from '../../main/service/api';
import { useDialogs } from '../base/dialogs';
import { typeNamedBy } from '../base/file-types';
import { useNotices } from '../base/notices';
import { nameOf } from '../base/paths';
import { service } from '../base/service';
import { commitTyping } from '../widgets/typing';
import { useDocuments } from './documents';
import type { OpenDocument } from './open-document';
import type { Tab } from './tab';
import { useTabs, type OpenOptions } from './tabs';

/** A file in a binary format names no other file, and may be large. */
export const mayNameFiles = (path: string): boolean => !typeNamedBy(path)?.isVerifiedByName;

export const unsavedTexts = (): NamedFile[] =>
  useDocuments()
    .dirty.filter(({ path }) => mayNameFiles(path))
    .map(({ path, content }) => ({ name: path, bytes: content.serialize() }));

/** A document whose file has gone from the disk holds the only copy, so its path is taken too. */
export function refuseOpenPath(path: string): void {
  const lost = [...useDocuments().byPath.values()].find(
    (document) => isWithin(path, document.path) && document.onDisk.value === 'deleted',
  );
  if (lost) throw new Error(`${lost.path} is open in a tab. Close that tab, or give another name.`);
}

/** Returns how to open a tab again at another path. Another extension may call for another editor. */
export function reopeningOf(tab: Tab, path: string, unsaved?: UnsavedFile): OpenOptions {
  const isSameKind = extensionOf(path) === extensionOf(tab.path);
  return {
    editor: isSameKind || unsaved || tab.part !== undefined ? tab.editor : undefined,
    part: tab.document ? tab.part : tab.part?.replace(nameOf(tab.path), () => nameOf(path)),
    unsaved,
  };
}

/** Unsaved changes cannot follow a file into an editor of another kind. */
async function mayChangeKinds(moves: readonly Move[]): Promise<boolean> {
  const stranded = useTabs().all.flatMap(({ path, editor, document }) => {
    const next = pathAfter(moves, path);
    const changesKind = extensionOf(next) !== extensionOf(path) && editor.accepts?.(next) === false;
    return changesKind && document?.isDirty ? document : [];
  });
  if (stranded.length === 0) return true;
  const names = stranded.map(({ path }) => nameOf(path));
  const answer = await useDialogs().ask({
    title: `Save the changes to ${listed(names, 'and')} first?`,
    message: 'With its new extension, the file will open in another editor.',
    buttons: ['Save'],
  });
  return answer !== undefined && useDocuments().saveAll(stranded);
}

/** Moves the unsaved work that belongs to no document, such as the edits of a sound. */
async function moveOtherUnsavedWork(moves: readonly Move[]): Promise<void> {
  for (const unsaved of await service.listUnsaved()) {
    const path = pathAfter(moves, unsaved.path);
    if (path === unsaved.path || useDocuments().byPath.has(unsaved.path)) continue;
    await service.keepUnsaved({ ...unsaved, path });
    await service.dropUnsaved(unsaved.path);
  }
}

async function follow(result: FilesMoved, revisions: ReadonlyMap<OpenDocument, number>): Promise<void> {
  const documents = useDocuments();
  const tabs = useTabs();
  await moveOtherUnsavedWork(result.moves);
  const leaving: OpenDocument[] = [];
  const carried = new Map<string, UnsavedFile>();
  for (const document of documents.byPath.values()) {
    const path = pathAfter(result.moves, document.path);
    const rewritten = result.rewritten.find((each) => each.path === path);
    const mended = result.unsaved.find((each) => each.path === document.path);
    const wasEdited = document.isDirty && document.content.revision.value !== revisions.get(document);
    if (wasEdited && (mended ?? rewritten))
      useNotices().show(`${path} was edited while files were moved. Check the paths in it.`, true);
    if (document.isDirty) document.takeMending(wasEdited ? undefined : mended?.bytes, rewritten);
    else if (rewritten && path === document.path) await document.reload();
    if (path === document.path) continue;
    leaving.push(document);
    if (!document.isDirty) continue;
    // The recovery copy has its new path before the old one is dropped, so that a crash in between loses nothing.
    const unsaved = { ...document.recoveryCopy(), path };
    await service.keepUnsaved(unsaved);
    carried.set(path, unsaved);
  }
  // A view of a part of a project knows the main script by its path, so it must start again when that changes.
  const affected = tabs.all.filter(({ path }) => pathAfter(result.moves, path) !== path || result.parts.includes(path));
  const reopenings = affected.map((tab) => {
    const path = pathAfter(result.moves, tab.path);
    return { tab, path, options: reopeningOf(tab, path, carried.get(path)) };
  });
  await tabs.reopen(reopenings, leaving);
}

/** Resolves to undefined if the user backs out. */
export async function moveWithDocuments(moves: readonly Move[]): Promise<FilesMoved | undefined> {
  commitTyping();
  for (const { to } of moves) refuseOpenPath(to);
  if (!(await mayChangeKinds(moves))) return undefined;
  const documents = useDocuments();
  for (const { path, content } of documents.dirty) if (pathAfter(moves, path) !== path) await content.prepareToSave?.();
  const open = [...documents.byPath.values()];
  const releases = await Promise.all(open.map((document) => document.holdDisk()));
  try {
    const revisions = new Map(open.map((document) => [document, document.content.revision.value]));
    const moved = await service.move(moves, unsavedTexts());
    // The tree may know a file by a way through a link, which the service's own moves leave out.
    const result = { ...moved, moves: [...moves, ...moved.moves] };
    await follow(result, revisions);
    return result;
  } finally {
    for (const release of releases) release();
  }
}
