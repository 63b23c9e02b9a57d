import { shallowRef, watch, type ShallowRef } from 'vue';

/** Follows a value once in each animation frame, so that a busy computer skips values instead of falling behind. */
export function useOncePerFrame<T>(read: () => T): Readonly<ShallowRef<T>> {
  const latest = shallowRef(read()) as ShallowRef<T>;
  let isScheduled = false;
  watch(read, () => {
    if (isScheduled) return;
    isScheduled = true;
    requestAnimationFrame(() => {
      isScheduled = false;
      latest.value = read();
    });
  });
  return latest;
}
