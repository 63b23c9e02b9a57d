import { defineStore } from 'pinia';
import { computed, shallowReactive, shallowRef } from 'vue';
import { useDialogs } from './dialogs';
import { Cancelled, markAsLasting } from './errors';
import { useNotices } from './notices';
import { onEvent, service } from './service';

const WAITING_NOTICE = 'Romsmith will go on as soon as that has finished.';

export interface Job {
  readonly id: number;
  readonly title: string;
  /** This sentence says what stopping the job would do. A job that has one is never stopped without asking. */
  readonly harmOfStopping?: string;
  done: number;
  /** This is 0 while the amount of work is unknown. */
  total: number;
  isCancelled: boolean;
}

export const useJobs = defineStore('jobs', () => {
  const running = shallowRef<readonly Job[]>([]);
  /** This tells for each job whether it succeeded. */
  const outcomes = new WeakMap<Job, Promise<boolean>>();
  const harmfulToStop = computed(() => running.value.filter(({ harmOfStopping }) => harmOfStopping));
  let lastId = 0;

  onEvent('progress', ({ job: id, done, total }) => {
    const job = running.value.find((each) => each.id === id);
    if (job) Object.assign(job, { done, total });
  });

  /**
   * Runs work as a job. It rejects with `Cancelled` if the user stops it. Work that runs in the page should check
   * `isCancelled`.
   */
  async function run<T>(title: string, work: (job: Job) => Promise<T>, harmOfStopping?: string): Promise<T> {
    const job = shallowReactive({ id: ++lastId, title, harmOfStopping, done: 0, total: 0, isCancelled: false });
    running.value = [...running.value, job];
    try {
      const result = work(job);
      const hasSucceeded = result.then(
        () => true,
        () => false,
      );
      outcomes.set(job, hasSucceeded);
      return await result;
    } catch (error) {
      if (harmOfStopping) markAsLasting(error);
      throw job.isCancelled ? new Cancelled() : error;
    } finally {
      running.value = running.value.filter((each) => each !== job);
    }
  }

  function stop(job: Job): Promise<void> {
    job.isCancelled = true;
    return service.cancel(job.id);
  }

  async function cancel(job: Job): Promise<void> {
    const question = {
      title: `${job.title} is not finished`,
      message: job.harmOfStopping,
      buttons: ['Go on', 'Stop it'],
    };
    if (!job.harmOfStopping || (await useDialogs().ask(question))?.button === 'Stop it') await stop(job);
  }

  /**
   * Asks about the jobs that leaving would cut short, and waits for them to end. Resolves to false if the user should
   * stay.
   */
  async function mayLeave(): Promise<boolean> {
    for (const job of harmfulToStop.value) {
      if (!running.value.includes(job)) continue;
      const answer = await useDialogs().ask({
        title: `${job.title} is not finished`,
        message: job.harmOfStopping,
        buttons: ['Wait for it', 'Stop it'],
      });
      if (!answer) return false;
      if (answer.button === 'Stop it') await stop(job);
      else useNotices().showWhile(() => running.value.includes(job), WAITING_NOTICE);
      // If the transfer failed, the window stays so that the user can read why.
      if (!(await outcomes.get(job)) && !job.isCancelled) return false;
    }
    return true;
  }

  return { running, harmfulToStop, run, cancel, mayLeave };
});
