<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../../../core/base/text/wording';
import { FRAME_SECONDS } from '../../../../core/formats/dcs/stream/frame';
import type { LiveBoard } from '../live-board';

const { board } = defineProps<{ board: LiveBoard }>();
const progress = computed(() => {
  const { frame = 0, commandCount = 0 } = board.recording.value ?? {};
  if (commandCount === 0) return 'The scene starts with the first pad.';
  return `${(frame * FRAME_SECONDS).toFixed(1)} s, ${counted(commandCount, 'command')}. Stop ends it.`;
});
</script>

<template>
  <p v-if="board.recording.value" class="row recording">
    <strong class="error" role="status">Recording</strong><span class="clip">{{ progress }}</span>
  </p>
</template>

<style scoped>
.recording {
  flex: none;
  padding: 0 10px 3px;
  font-variant-numeric: tabular-nums;
}
</style>
