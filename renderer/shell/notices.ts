import { defineStore } from 'pinia';
import { shallowRef } from 'vue';

const SHOWN_MILLISECONDS = 6000;
const MAX_SHOWN = 4;

export interface Notice {
  readonly text: string;
  readonly isError: boolean;
}

/** Stops a job or a question without being a fault. Monaco names its own the same way. */
export class Cancelled extends Error {
  override name = 'Canceled';
}

export const isCancellation = (error: unknown): boolean => error instanceof Error && error.name === 'Canceled';
export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const useNotices = defineStore('notices', () => {
  const all = shallowRef<readonly Notice[]>([]);

  function dismiss(notice: Notice): void {
    all.value = all.value.filter((each) => each !== notice);
  }

  /** An error stays until it is dismissed. */
  function show(text: string, isError = false): void {
    const notice = { text, isError };
    all.value = [...all.value.filter((each) => each.text !== text), notice].slice(-MAX_SHOWN);
    if (!isError) setTimeout(() => dismiss(notice), SHOWN_MILLISECONDS);
  }

  function report(error: unknown): void {
    if (!isCancellation(error)) show(messageOf(error), true);
  }

  return { all, show, dismiss, report };
});
