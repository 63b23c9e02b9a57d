<script setup lang="ts">
import { useTemplateRef } from 'vue';
import { useCanvas } from '../canvas';
import { ticksOf, type Clock } from './ruler';
import { shareOf, type View } from './view';

const { view, clock } = defineProps<{ view: View; clock: Clock }>();

useCanvas(useTemplateRef('canvas'), ({ context, width, height, theme }) => {
  context.fillStyle = theme('dim');
  context.font = `10px ${theme('mono')}`;
  for (const { position, label } of ticksOf(view, width, clock)) {
    const x = Math.round(shareOf(view, position) * width);
    const length = label ? height : 3;
    context.fillRect(x, height - length, 1, length);
    if (label && x + 4 + context.measureText(label).width <= width) context.fillText(label, x + 4, height - 6);
  }
});
</script>

<template>
  <canvas ref="canvas" role="img" :aria-label="`Ruler, in ${clock.unit}`" />
</template>

<style scoped>
canvas {
  flex: none;
  width: 100%;
  height: 18px;
  border-bottom: 1px solid var(--line);
  background: var(--panel);
}
</style>
