<script setup lang="ts">
/** Draws a whole take, and shades the ends that are cut. */
import { computed } from 'vue';
import type { ClipPlayer } from '../../playback/clip-player';
import WaveformView from '../../widgets/WaveformView.vue';
import { previewOf, wholeOf, type Take } from './take';

const { take } = defineProps<{ take: Take; player: ClipPlayer }>();
const channels = computed(() => previewOf(take));
const length = computed(() => wholeOf(take).end);
const percent = (milliseconds: number): string => `${(milliseconds / length.value) * 100}%`;
</script>

<template>
  <div class="column grow picture">
    <WaveformView :channels="channels" :player="player" />
    <div class="cut" :style="{ left: 0, width: percent(take.kept.start) }" />
    <div class="cut" :style="{ right: 0, width: percent(length - take.kept.end) }" />
  </div>
</template>

<style scoped>
.picture {
  position: relative;
}
.cut {
  position: absolute;
  inset-block: 0;
  background: color-mix(in srgb, var(--hover) 70%, transparent);
  pointer-events: none;
}
</style>
