/** Tells the user what has happened. A notice goes when its cause does, and the panel of notices still has it. */
import { defineStore } from 'pinia';
import { effectScope, shallowRef, watchEffect } from 'vue';
import { isCancellation, isLasting, messageOf } from './errors';

const SHOWN_MILLISECONDS = 6000;
const MAX_SHOWN = 4;
const MAX_REMEMBERED = 100;

export interface Notice {
  readonly text: string;
  readonly isError: boolean;
  readonly time: Date;
  /** The notice says that an action failed, and names that action if it was a command. */
  readonly failure?: { readonly action?: string };
}

export const useNotices = defineStore('notices', () => {
  /** These are on show, with the newest last. */
  const all = shallowRef<readonly Notice[]>([]);
  /** The newest comes first. */
  const history = shallowRef<readonly Notice[]>([]);

  function dismiss(notice: Notice): void {
    all.value = all.value.filter((each) => each !== notice);
  }

  function add(details: Omit<Notice, 'time'>): Notice {
    const notice = { ...details, time: new Date() };
    const others = all.value.filter(({ text }) => text !== notice.text);
    // A run of ordinary notices must not push an error out.
    const oldestOfKind = others.filter(({ isError }) => isError === notice.isError).at(-MAX_SHOWN);
    all.value = [...others.filter((each) => each !== oldestOfKind), notice];
    history.value = [notice, ...history.value].slice(0, MAX_REMEMBERED);
    return notice;
  }

  /** Shows a notice for a few seconds. An error stays until the user dismisses it. */
  function show(text: string, isError = false): void {
    const notice = add({ text, isError });
    if (!isError) setTimeout(() => dismiss(notice), SHOWN_MILLISECONDS);
  }

  /** Shows a notice for as long as `isStillTrue`, which must read reactive state, returns true. */
  function showWhile(isStillTrue: () => boolean, text: string, isError = false): void {
    const notice = add({ text, isError });
    const scope = effectScope(true);
    scope.run(() =>
      watchEffect(() => {
        if (all.value.includes(notice) && isStillTrue()) return;
        scope.stop();
        dismiss(notice);
      }),
    );
  }

  /** Shows why an action has failed. */
  function report(error: unknown, action?: string): void {
    if (isCancellation(error)) return;
    add({ text: messageOf(error), isError: true, failure: isLasting(error) ? undefined : { action } });
  }

  /** Takes back the failure of an action that is being tried again. */
  function withdrawFailureOf(action: string): void {
    all.value.filter(({ failure }) => failure?.action === action).forEach(dismiss);
  }

  /** Takes back every failure, since the user has moved on. One that is new stays until there was time to read it. */
  function withdrawFailures(): void {
    for (const notice of all.value.filter(({ failure }) => failure)) {
      const timeLeft = notice.time.getTime() + SHOWN_MILLISECONDS - Date.now();
      setTimeout(() => dismiss(notice), timeLeft);
    }
  }

  return { all, history, show, showWhile, dismiss, report, withdrawFailureOf, withdrawFailures };
});
