<script setup lang="ts">
/** The line that shows where the element is playing. It is a component so that its movement redraws nothing else. */
import { computed, watch } from 'vue';
import type { RollState } from './roll-state';
import type { RollView } from './roll-view';

const { roll, view, follows } = defineProps<{ roll: RollState; view: RollView; follows: boolean }>();
const tick = computed(() => {
  const playing = roll.playback.playing.value;
  return playing?.element === roll.state.elementIndex ? playing.tick : undefined;
});

watch(tick, (now, before) => {
  if (!follows || now === undefined) return;
  // A user who has scrolled away from the playhead is left there.
  const wasInSight = before === undefined || (view.xOf(before) >= -1 && view.xOf(before) <= view.size.width);
  if (wasInSight) view.follow(now);
});
</script>

<template>
  <div
    v-if="tick !== undefined"
    class="playhead"
    :class="roll.playback.isRecording.value ? 'error' : 'good'"
    :style="{ translate: `${view.xOf(tick)}px` }"
  />
</template>

<style scoped>
.playhead {
  position: absolute;
  width: 2px;
  height: 100%;
  background: currentColor;
}
</style>
