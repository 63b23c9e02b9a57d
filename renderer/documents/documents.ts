/** The files that are open. Several tabs may show the same document. */
import { defineStore } from 'pinia';
import { computed, ref, shallowReactive } from 'vue';
import type { UnsavedFile } from '../../main/service/api';
import { useDialogs } from '../base/dialogs';
import { Cancelled } from '../base/errors';
import { isAffected, nameOf } from '../base/paths';
import { onEvent, service } from '../base/service';
import { commitTyping } from '../widgets/typing';
import type { ContentLoader } from './content';
import { OpenDocument } from './open-document';
import { readRecoveryCopy } from './recovery-copy';

export const useDocuments = defineStore('documents', () => {
  const byPath = shallowReactive(new Map<string, OpenDocument>());
  const loading = new Map<string, Promise<OpenDocument>>();
  /** This counts the folders that have been left, so that a slow file cannot arrive in the next one. */
  const foldersLeft = ref(0);
  const dirty = computed(() => [...byPath.values()].filter(({ isDirty }) => isDirty));

  onEvent('files-changed', ({ paths }) => {
    const affected = [...byPath.values()].filter(({ path }) => isAffected(path, paths));
    return Promise.all(affected.map((document) => document.checkDisk()));
  });

  async function read(path: string, loadContent: ContentLoader, unsaved?: UnsavedFile): Promise<OpenDocument> {
    const startedIn = foldersLeft.value;
    const file = await service.read(path);
    const bytes = file?.bytes ?? (unsaved && readRecoveryCopy(unsaved.bytes).shown);
    if (!bytes) throw new Error(`${path}: there is no such file.`);
    const content = await loadContent(path, bytes);
    if (startedIn !== foldersLeft.value) {
      content.dispose();
      throw new Cancelled();
    }
    const document = new OpenDocument(path, content, file?.version ?? null);
    if (unsaved) document.restore(unsaved);
    byPath.set(path, document);
    return document;
  }

  /** Returns the file's document, and reads the file only if it is neither open nor being read. */
  async function load(path: string, loadContent: ContentLoader, unsaved?: UnsavedFile): Promise<OpenDocument> {
    const existing = byPath.get(path) ?? loading.get(path);
    if (existing) return existing;
    const reading = read(path, loadContent, unsaved).finally(() => loading.delete(path));
    loading.set(path, reading);
    return reading;
  }

  function close(document: OpenDocument): Promise<void> {
    byPath.delete(document.path);
    return document.dispose();
  }

  /** Closes every document without asking about unsaved work, and gives up those that are still being read. */
  async function closeAll(): Promise<void> {
    foldersLeft.value++;
    loading.clear();
    await Promise.all([...byPath.values()].map(close));
  }

  /** Saves these documents, or else all that have changes. Resolves to false if the user backs out. */
  async function saveAll(documents?: readonly OpenDocument[]): Promise<boolean> {
    commitTyping();
    for (const document of documents ?? dirty.value) if (!(await document.save())) return false;
    return true;
  }

  /** Offers to save those of these documents that have changes. Resolves to true if they may be closed. */
  async function mayClose(documents: readonly OpenDocument[]): Promise<boolean> {
    commitTyping();
    const unsaved = documents.filter(({ isDirty }) => isDirty);
    if (unsaved.length === 0) return true;
    const title = `Save the changes to ${unsaved.map(({ path }) => nameOf(path)).join(', ')}?`;
    const answer = await useDialogs().ask({ title, buttons: ['Save', "Don't save"] });
    return answer?.button === 'Save' ? saveAll(unsaved) : answer !== undefined;
  }

  return { byPath, dirty, foldersLeft, load, close, closeAll, saveAll, mayClose };
});
