<script setup lang="ts">
/** Shows close up how the end of a loop runs into its start. The faint line is how the sound would have gone on. */
import { computed, useTemplateRef } from 'vue';
import { CLICK_DECIBELS, measureClick, positionAtSeam } from '../../../core/audio/seam';
import { envelopeOf, type Loop } from '../../../core/audio/shape';
import { FULL_SCALE } from '../../../core/audio/sound';
import { mixAt } from '../../../core/audio/zero-crossings';
import { useCanvas } from '../canvas';
import { drawLine } from './draw';
import type { WaveformState } from './waveform-state';

/** This many samples are shown on each side of the seam. */
const REACH = 60;
const VIEW = { start: -REACH - 0.5, length: 2 * REACH };

const { state, loop } = defineProps<{ state: WaveformState; loop: Loop }>();
const read = computed(() => {
  const { channels } = state.sound.value;
  const envelope = envelopeOf(state.shape.value);
  return (position: number): number => (mixAt(channels, position) * envelope(position)) / channels.length;
});
const mayClick = computed(() => measureClick(read.value, loop) > CLICK_DECIBELS);

useCanvas(useTemplateRef('canvas'), (surface) => {
  const { context, width, height, theme } = surface;
  const heard = (offset: number): number => read.value(positionAtSeam(loop, offset));
  const levels = Array.from({ length: 2 * REACH }, (_, index) => Math.abs(heard(index - REACH)));
  const scale = (0.9 * FULL_SCALE) / Math.max(1, ...levels);
  context.fillStyle = theme('line');
  context.fillRect(0, height / 2, width, 1);
  context.fillStyle = theme('good');
  context.fillRect(width / 2, 0, 1, height);
  context.strokeStyle = theme('dim');
  context.globalAlpha = 0.6;
  drawLine(
    surface,
    VIEW,
    -1,
    Math.min(REACH, state.length.value - 1 - loop.end),
    (at) => read.value(loop.end + at) * scale,
  );
  context.globalAlpha = 1;
  context.strokeStyle = theme('accent');
  context.lineWidth = 1.5;
  drawLine(surface, VIEW, -REACH, REACH, (at) => heard(at) * scale);
});
</script>

<template>
  <figure>
    <canvas ref="canvas" role="img" aria-label="The loop's end and start, close up" />
    <figcaption :class="mayClick ? 'warning' : 'dim'">
      {{ mayClick ? 'The seam may click' : 'No click at the seam' }}
    </figcaption>
  </figure>
</template>

<style scoped>
figure {
  position: relative;
  flex: none;
  width: 190px;
  min-height: 72px;
  margin: 0;
  border-left: 1px solid var(--line);
}
canvas {
  position: absolute;
  width: 100%;
  height: calc(100% - 17px);
}
figcaption {
  position: absolute;
  bottom: 1px;
  width: 100%;
  font-size: 11px;
  text-align: center;
}
</style>
