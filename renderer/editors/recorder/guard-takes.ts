import { watch, watchEffect } from 'vue';
import { useJobs } from '../../base/jobs';

const HARM = 'The takes that you have not added will be lost.';

/**
 * Runs a job for as long as there is something to lose, so that the window asks before it closes or leaves the folder.
 * `onGivenUp` is called if the user chooses to leave all the same.
 */
export function guardTakes(hasUnusedTakes: () => boolean, onGivenUp: () => void): void {
  watch(hasUnusedTakes, (isNeeded, _, onCleanup) => {
    if (!isNeeded) return;
    void useJobs().run(
      'Choosing a take',
      (job) =>
        new Promise<void>((finish) => {
          const stopWatching = watchEffect(() => job.isCancelled && onGivenUp());
          onCleanup(() => {
            stopWatching();
            finish();
          });
        }),
      HARM,
    );
  });
}
