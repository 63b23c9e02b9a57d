<script setup lang="ts">
/** Draws a track's level over time, on a scale of decibels that all tracks share. */
import { computed } from 'vue';
import { gainToDecibels } from '../../../../core/audio/sound';
import { clamp } from '../../../../core/base/clamp';

const FLOOR_DECIBELS = -54;

const { levels = [] } = defineProps<{ levels?: readonly number[]; isNew: boolean }>();

const outline = computed(() => {
  const heights = levels.map((level) => clamp(1 - gainToDecibels(level) / FLOOR_DECIBELS, 0.02, 1).toFixed(2));
  const top = heights.map((height, at) => `${at},-${height}`);
  const bottom = heights.map((height, at) => `${at},${height}`).reverse();
  return [...top, ...bottom].join(' ');
});
</script>

<template>
  <svg :viewBox="`0 -1 ${Math.max(1, levels.length - 1)} 2`" preserveAspectRatio="none" aria-hidden="true">
    <polygon :points="outline" :class="{ new: isNew }" />
  </svg>
</template>

<style scoped>
svg {
  width: 100%;
  height: 22px;
}
polygon {
  fill: var(--source);
}
polygon.new {
  fill: var(--accent);
}
</style>
