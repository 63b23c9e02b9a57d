<script setup lang="ts">
/** Draws one channel of a sound, in the colour of its text. The view may reach past the ends of the samples. */
import { useTemplateRef } from 'vue';
import { useCanvas } from '../canvas';
import { drawWaveform, type Envelope } from './draw';
import type { View } from './view';

const { samples, view, envelope } = defineProps<{
  samples: Int16Array;
  view: View;
  label: string;
  envelope?: Envelope;
}>();

useCanvas(useTemplateRef('canvas'), (surface) => drawWaveform(surface, samples, view, envelope ?? (() => 1)));
</script>

<template>
  <div class="lane"><canvas ref="canvas" role="img" :aria-label="`${label}, waveform`" /></div>
</template>

<style scoped>
.lane {
  position: relative;
}
canvas {
  position: absolute;
  width: 100%;
  height: 100%;
}
</style>
