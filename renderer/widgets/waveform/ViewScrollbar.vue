<script setup lang="ts">
/** Scrolls the waveform. A browser's own scrollbar cannot, since no box can be as wide as a long sound's samples. */
import { computed, useTemplateRef } from 'vue';
import { startDrag } from '../drag';
import type { WaveformState } from './waveform-state';

const MIN_THUMB_PIXELS = 24;

const { state } = defineProps<{ state: WaveformState; controls: string }>();
const track = useTemplateRef('track');
const hidden = computed(() => state.length.value - state.view.value.length);
const share = computed(() => (hidden.value > 0 ? state.view.value.start / hidden.value : 0));
const thumbWidth = computed(() =>
  Math.max(MIN_THUMB_PIXELS, (state.width.value * state.view.value.length) / state.length.value),
);
const travel = computed(() => state.width.value - thumbWidth.value);

function drag(press: PointerEvent): void {
  const first = state.view.value;
  const samplesPerPixel = hidden.value / Math.max(1, travel.value);
  startDrag(press, {
    move: ({ clientX }) => state.show({ ...first, start: first.start + (clientX - press.clientX) * samplesPerPixel }),
    finish: () => undefined,
    cancel: () => state.show(first),
  });
}

function turnPage({ clientX }: PointerEvent): void {
  const thumbLeft = track.value!.getBoundingClientRect().left + share.value * travel.value;
  state.scroll(Math.sign(clientX - thumbLeft) * state.view.value.length);
}
</script>

<template>
  <div
    ref="track"
    class="track"
    role="scrollbar"
    aria-label="Scroll the waveform"
    aria-orientation="horizontal"
    :aria-controls="controls"
    :aria-valuenow="Math.round(share * 100)"
    @pointerdown.left.self="turnPage"
  >
    <div
      v-if="hidden > 0"
      class="thumb"
      :style="{ left: `${share * travel}px`, width: `${thumbWidth}px` }"
      @pointerdown.left.prevent="drag"
    />
  </div>
</template>

<style scoped>
.track {
  position: relative;
  flex: none;
  height: 13px;
  border-block: 1px solid var(--line);
  background: var(--panel);
}
.thumb {
  position: absolute;
  inset-block: 1px;
  border-radius: 5px;
  background: color-mix(in srgb, var(--dim) 60%, transparent);
  touch-action: none;
}
.thumb:hover {
  background: var(--dim);
}
</style>
