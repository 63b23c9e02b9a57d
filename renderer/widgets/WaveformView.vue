<script setup lang="ts">
/** Shows a whole sound that cannot be edited, with the playing position. A click moves the position. */
import { computed } from 'vue';
import type { ClipPlayer } from '../playback/clip-player';
import WaveformLane from './waveform/WaveformLane.vue';

const { channels, player } = defineProps<{
  channels: readonly Int16Array[];
  player: ClipPlayer;
}>();
const length = computed(() => channels[0]!.length);
const view = computed(() => ({ start: 0, length: length.value }));
const percent = (sample: number): string => `${(sample / length.value) * 100}%`;

function seek({ clientX, currentTarget }: MouseEvent): void {
  const { left, width } = (currentTarget as Element).getBoundingClientRect();
  player.seek(((clientX - left) / width) * length.value);
}
</script>

<template>
  <div class="column grow waves" @click="seek">
    <WaveformLane
      v-for="(samples, at) in channels"
      :key="at"
      class="grow"
      :label="`Channel ${at + 1}`"
      :samples="samples"
      :view="view"
    />
    <div class="playhead" :style="{ left: percent(player.position.value) }" />
  </div>
</template>

<style scoped>
.waves {
  position: relative;
  overflow: hidden;
  border-bottom: 1px solid var(--line);
  color: var(--accent);
}
.playhead {
  position: absolute;
  inset-block: 0;
  border-left: 1px solid var(--good);
}
</style>
