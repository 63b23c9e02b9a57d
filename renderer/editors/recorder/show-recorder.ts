import { createApp } from 'vue';
import { useNotices } from '../../base/notices';
import type { Tab } from '../../documents/tab';
import { DESTINATIONS } from './destinations';
import RecordDialog from './RecordDialog.vue';

export type RecordingKind = keyof typeof DESTINATIONS;

let isShown = false;

/** The dialog is mounted by itself, because it serves several editors, and its takes must outlive any of their views. */
export function showRecorder(tab: Tab, kind: RecordingKind): void {
  if (isShown) return;
  isShown = true;
  const container = document.body.appendChild(document.createElement('div'));
  const app = createApp(RecordDialog, { tab, destination: DESTINATIONS[kind], onClose: close });

  function close(): void {
    app.unmount();
    container.remove();
    isShown = false;
    // The menu that opened the dialog has gone, so the focus may have had nowhere to return to.
    if (document.activeElement === document.body) tab.actions.focus?.();
  }

  // Without a prefix, its ids would repeat those of the window.
  app.config.idPrefix = 'recorder';
  app.config.errorHandler = (error) => useNotices().report(error);
  app.mount(container);
}
