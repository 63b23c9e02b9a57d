<script setup lang="ts">
/** Draws the spectrum of a sound over time. The view may reach past the ends of the samples. */
import { useTemplateRef, watchPostEffect } from 'vue';
import { SpectrumAnalyser } from '../../../core/audio/spectrum';
import { clamp } from '../../../core/base/clamp';
import { useElementSize } from '../element-size';
import type { View } from './view';

const BINS = 256;
const FLOOR_DECIBELS = -100;
/** These are the spectrogram's colours, from silence to full scale. */
const HEAT_COLOURS = [
  [10, 8, 24],
  [58, 16, 104],
  [150, 40, 110],
  [232, 96, 56],
  [250, 190, 60],
  [255, 252, 220],
] as const;
const SHADES = 256;

function colourOf(shade: number): number[] {
  const heat = (shade / SHADES) * (HEAT_COLOURS.length - 1);
  const above = HEAT_COLOURS[Math.floor(heat) + 1]!;
  return [...HEAT_COLOURS[Math.floor(heat)]!.map((below, at) => below + (above[at]! - below) * (heat % 1)), 255];
}

const PALETTE = new Uint32Array(
  Uint8Array.from(Array.from({ length: SHADES }, (_, shade) => colourOf(shade)).flat()).buffer,
);

const { samples, view } = defineProps<{ samples: Int16Array; view: View; label: string }>();
const canvas = useTemplateRef('canvas');
const size = useElementSize(canvas);

function drawSpectrogram(context: CanvasRenderingContext2D, width: number): void {
  const { start, length } = view;
  const analyser = new SpectrumAnalyser(BINS * 2);
  const levels = new Float32Array(BINS);
  const image = context.createImageData(width, BINS);
  const pixels = new Uint32Array(image.data.buffer);
  for (let x = 0; x < width; x++) {
    analyser.measure(samples, Math.floor(start + ((x + 0.5) * length) / width), levels);
    for (let bin = 0; bin < BINS; bin++) {
      const shade = Math.floor((1 - levels[bin]! / FLOOR_DECIBELS) * SHADES);
      pixels[(BINS - 1 - bin) * width + x] = PALETTE[clamp(shade, 0, SHADES - 1)]!;
    }
  }
  context.putImageData(image, 0, 0);
}

watchPostEffect(() => {
  if (!canvas.value || size.width < 1) return;
  canvas.value.width = Math.round(size.width);
  canvas.value.height = BINS;
  drawSpectrogram(canvas.value.getContext('2d')!, canvas.value.width);
});
</script>

<template>
  <div class="frame"><canvas ref="canvas" role="img" :aria-label="`${label}, spectrogram`" /></div>
</template>

<style scoped>
.frame {
  position: relative;
}
canvas {
  position: absolute;
  width: 100%;
  height: 100%;
}
</style>
