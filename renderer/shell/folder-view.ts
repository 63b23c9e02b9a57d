/** Remembers the tabs and the unfolded folders of the open folder, and brings them back when it is opened again. */
import { watch } from 'vue';
import type { FolderView, RememberedTab } from '../../main/service/api';
import { isCancellation, messageOf } from '../base/errors';
import { useNotices } from '../base/notices';
import { service } from '../base/service';
import { editorWithId } from '../documents/editor';
import type { Tab } from '../documents/tab';
import { keyOf, useTabs } from '../documents/tabs';
import { useFileTree } from './file-tree';

const MAX_REMEMBERED_TABS = 50;
/** The start waits this long for the tabs. One that is slower appears when it is ready. */
const PATIENCE_MILLISECONDS = 3000;
/** A window that has run this long with its tabs back has not been hung by one of them. */
const TRIAL_MILLISECONDS = 2000;
const MAX_FAILED_STARTS = 2;

const sleep = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** A tab that shows a part, or no file, can come back only if its editor has an id. */
function remembered(tab: Tab): RememberedTab[] {
  const { path, part, editor } = tab;
  if (editor.id === undefined && (part !== undefined || path === '')) return [];
  return [{ path, part, editor: editor.id, isActive: tab === useTabs().active }];
}

async function reopen({ path, part, editor: id, isActive }: RememberedTab, order: readonly string[]): Promise<void> {
  const tabs = useTabs();
  const editor = id === undefined ? undefined : editorWithId(id);
  if (!editor && (part !== undefined || path === '')) return;
  try {
    await tabs.open(path, { editor, part, inBackground: true });
  } catch (error) {
    if (!isCancellation(error)) useNotices().show(`${path} could not be opened again. ${messageOf(error)}`);
    return;
  }
  tabs.sortBy(order);
  if (isActive && !tabs.active) await tabs.activate(tabs.find(keyOf(path, part)));
}

/** One of these lasts for as long as its folder is open. */
export class FolderViewKeeper {
  private stopWatching: (() => void) | undefined;
  private isStopped = false;
  private failedStarts = 0;
  /** This is true while a tab that is slow to open is still on its way. */
  isReopening = false;

  private view(): FolderView {
    const tabs = useTabs().all.flatMap(remembered).slice(-MAX_REMEMBERED_TABS);
    return { tabs, unfolded: [...useFileTree().unfolded], failedStarts: this.failedStarts };
  }

  private async keep(): Promise<void> {
    if (!this.isStopped) await service.keepView(this.view());
  }

  private async reopenAll(tabs: readonly RememberedTab[]): Promise<void> {
    const order = tabs.map(({ path, part }) => keyOf(path, part));
    this.isReopening = true;
    await Promise.all(tabs.map((tab) => reopen(tab, order)));
    this.isReopening = false;
    await this.showSomeTab();
  }

  private async showSomeTab(): Promise<void> {
    const tabs = useTabs();
    if (!this.isStopped && !this.isReopening && !tabs.active) await tabs.activate(tabs.all.at(-1));
  }

  private async restoreTabs(view: FolderView): Promise<void> {
    if (view.failedStarts >= MAX_FAILED_STARTS)
      return useNotices().show('The tabs were not opened again, because the last two starts with them did not finish.');
    // The start counts as failed until it has proved otherwise, since a window that hangs can record nothing.
    this.failedStarts = view.failedStarts + 1;
    await service.keepView({ ...view, failedStarts: this.failedStarts });
    await Promise.race([this.reopenAll(view.tabs), sleep(PATIENCE_MILLISECONDS)]);
    setTimeout(() => void this.noteSuccess(), TRIAL_MILLISECONDS);
  }

  private noteSuccess(): Promise<void> {
    this.failedStarts = 0;
    return this.keep();
  }

  /** A window that can still answer as it is closed or reloaded has not hung. */
  noteLeaving(): void {
    if (this.stopWatching && this.failedStarts > 0) void this.noteSuccess();
  }

  async restore(): Promise<void> {
    const view = await service.getView();
    await useFileTree().refresh(view.unfolded);
    if (view.tabs.length > 0) await this.restoreTabs(view);
    await this.showSomeTab();
    if (this.isStopped) return;
    this.stopWatching = watch(
      () => JSON.stringify(this.view()),
      () => this.keep(),
      { immediate: true },
    );
  }

  /** This is called before the tabs are closed for leaving, so that they are remembered as they were. */
  async stop(): Promise<void> {
    const kept = this.stopWatching && this.noteSuccess();
    this.stopWatching?.();
    this.isStopped = true;
    await kept;
  }
}
