<script setup lang="ts">
/** Draws the volume of a held note over time, as the emulated chip plays it. */
import { computed, useTemplateRef } from 'vue';
import { MAX_VOLUME, traceVolume } from '../../../core/formats/tbm/envelope';
import type { InstrumentSequence } from '../../../core/formats/tbm/model';
import { useCanvas } from '../../widgets/canvas';

const LEFT_AXIS_WIDTH = 42;
const BOTTOM_AXIS_HEIGHT = 17;
const TOP_MARGIN = 8;
const LABELLED_VOLUMES = [0, 5, 10, 15];
const TIME_DIVISIONS = 4;

const { envelope, tickRate } = defineProps<{ envelope: InstrumentSequence; tickRate: number }>();
const trace = computed(() => traceVolume(envelope, tickRate));

useCanvas(useTemplateRef('canvas'), ({ context, width, height, theme }) => {
  const { seconds, volumes } = trace.value;
  const bottom = height - BOTTOM_AXIS_HEIGHT;
  const xOf = (share: number): number => LEFT_AXIS_WIDTH + share * (width - LEFT_AXIS_WIDTH);
  const yOf = (volume: number): number => Math.round(bottom - (volume / MAX_VOLUME) * (bottom - TOP_MARGIN));
  context.font = `10px ${theme('mono')}`;
  context.textBaseline = 'middle';
  context.textAlign = 'right';
  for (const volume of LABELLED_VOLUMES) {
    context.fillStyle = theme('line');
    context.fillRect(LEFT_AXIS_WIDTH, yOf(volume), width, 1);
    context.fillStyle = theme('dim');
    context.fillText(String(volume), LEFT_AXIS_WIDTH - 5, yOf(volume));
  }
  context.textAlign = 'left';
  for (let division = 0; division < TIME_DIVISIONS; division++) {
    const x = Math.round(xOf(division / TIME_DIVISIONS));
    context.fillStyle = theme('line');
    context.fillRect(x, 0, 1, height);
    context.fillStyle = theme('dim');
    context.fillText(`${(seconds * division) / TIME_DIVISIONS} s`, x + 4, bottom + BOTTOM_AXIS_HEIGHT / 2 + 1);
  }
  volumes.forEach((volume, at) => {
    context.lineTo(xOf(at / volumes.length), yOf(volume));
    context.lineTo(xOf((at + 1) / volumes.length), yOf(volume));
  });
  const colour = theme(envelope.data.length > 0 ? 'accent' : 'dim');
  context.strokeStyle = colour;
  context.lineWidth = 1.5;
  context.stroke();
  context.lineTo(width, bottom);
  context.lineTo(LEFT_AXIS_WIDTH, bottom);
  context.fillStyle = colour;
  context.globalAlpha = 0.2;
  context.fill();
});
</script>

<template>
  <canvas ref="canvas" class="grow" role="img" aria-label="Volume of a held note over time" />
</template>

<style scoped>
canvas {
  width: 100%;
  height: 0;
  min-height: 84px;
  border-radius: 4px;
  background: var(--panel);
}
</style>
