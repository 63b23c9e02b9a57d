import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import type { Finding } from '../../core/base/problems/problem';
import { problemSentence } from './problem-sentence';

export interface Question {
  readonly title: string;
  readonly message?: string;
  /** The first button is the default. The dialog adds Cancel. */
  readonly buttons: readonly string[];
  readonly input?: {
    readonly label: string;
    readonly value: string;
    /** This part of the value starts out selected. Without it, the whole value does. */
    readonly selection?: { readonly start: number; readonly end: number };
    /** This runs before the dialog closes. If it throws, the dialog stays open and shows the reason. */
    readonly accept?: (text: string) => unknown;
  };
}

export interface Answer {
  readonly button: string;
  readonly text: string;
}

export interface Choice {
  readonly label: string;
  readonly detail?: string;
}

interface OpenDialog<Request, Result> {
  readonly request: Request;
  finish(result?: Result): void;
}

/** The dialog that is open. `ask` and `pick` resolve to undefined if the user backs out. */
export const useDialogs = defineStore('dialogs', () => {
  const question = shallowRef<OpenDialog<Question, Answer>>();
  const picker = shallowRef<OpenDialog<{ readonly title: string; readonly choices: readonly Choice[] }, Choice>>();

  function open<Request, Result>(
    slot: { value: OpenDialog<Request, Result> | undefined },
    request: Request,
  ): Promise<Result | undefined> {
    slot.value?.finish();
    return new Promise((resolve) => {
      const finish = (result?: Result): void => {
        slot.value = undefined;
        // The promise resolves only after the dialog has given the focus back, so that the caller can move it.
        setTimeout(() => resolve(result));
      };
      slot.value = { request, finish };
    });
  }

  const ask = (request: Question): Promise<Answer | undefined> => open(question, request);
  const pick = <T extends Choice>(title: string, choices: readonly T[]): Promise<T | undefined> =>
    open(picker, { title, choices }) as Promise<T | undefined>;

  /** Asks whether to go on despite these losses. With no losses, it resolves to true without asking. */
  async function acceptLosses(
    losses: readonly Finding[],
    action: string,
    title = 'Something will be lost',
  ): Promise<boolean> {
    if (losses.length === 0) return true;
    const message = losses.map(problemSentence).join(' ');
    return (await ask({ title, message, buttons: [action] })) !== undefined;
  }

  return { question, picker, ask, pick, acceptLosses };
});
