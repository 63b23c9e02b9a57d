<script setup lang="ts">
/** The source's spectrum and the encoding, each under the samples of the file that it was made from. */
import { computed } from 'vue';
import SpectrogramLane from '../../widgets/waveform/SpectrogramLane.vue';
import type { View } from '../../widgets/waveform/view';
import WaveformLane from '../../widgets/waveform/WaveformLane.vue';
import type { Encoding } from './stream-preview';

const { encoding, view } = defineProps<{ encoding: Encoding; view: View }>();
const source = computed(() => encoding.source.subarray(0, encoding.timing.drawnLength));
const decoded = computed(() => encoding.decoded.subarray(0, encoding.timing.drawnLength));
const previewView = computed(() => encoding.timing.viewOf(view));
</script>

<template>
  <div class="spectrum">
    <SpectrogramLane class="grow" label="Source" :samples="source" :view="previewView" />
    <span class="axis">Source, to 15.6 kHz</span>
  </div>
  <div class="encoded">
    <WaveformLane class="grow" label="Encoded" :samples="decoded" :view="previewView" />
    <span class="heading">Encoded</span>
  </div>
  <div class="spectrum">
    <SpectrogramLane class="grow" label="Encoded" :samples="decoded" :view="previewView" />
    <span class="axis">Encoded, to 15.6 kHz</span>
  </div>
</template>

<style scoped>
.spectrum,
.encoded {
  position: relative;
  display: flex;
  flex: 3 1 0;
}
.encoded {
  flex-grow: 2;
  color: var(--accent);
}
span {
  position: absolute;
  z-index: 1;
  top: 4px;
  left: 6px;
  padding: 0 5px;
  border-radius: 3px;
  background: var(--page);
}
.axis {
  background: #000;
  color: #ddd;
  font-size: 10px;
}
</style>
