import { onUnmounted, ref, shallowRef, type Ref, type ShallowRef } from 'vue';
import { isCancellation, messageOf } from '../base/errors';
import { useJobs } from '../base/jobs';
import { isAffected } from '../base/paths';
import { onEvent } from '../base/service';
import type { Tab } from './tab';

/** Reads a tab's file in a job, and reads it again whenever that file or one of its `companions` changes. */
export function useFileView<T>(
  tab: Tab,
  read: (job: number) => Promise<T>,
  companions: readonly string[] = [],
): { readonly value: ShallowRef<T | undefined>; readonly failure: Ref<string>; readonly load: () => Promise<void> } {
  const value = shallowRef<T>();
  const failure = ref('');
  async function load(): Promise<void> {
    try {
      value.value = await useJobs().run(`Reading ${tab.title}`, ({ id }) => read(id));
    } catch (error) {
      value.value = undefined;
      failure.value = isCancellation(error) ? 'Cancelled.' : messageOf(error);
    }
  }
  const watchedPaths = [tab.path, ...companions];
  const stopListening = onEvent('files-changed', async ({ paths }) => {
    if (watchedPaths.some((path) => isAffected(path, paths))) await load();
  });
  onUnmounted(stopListening);
  void load();
  return { value, failure, load };
}
