<script setup lang="ts">
/** The handles that lie over a waveform, and the curve of its fades. */
import { computed, useTemplateRef } from 'vue';
import { envelopeOf } from '../../../core/audio/shape';
import { useCanvas } from '../canvas';
import { dragHandle, nudgeHandle, PIXELS_PER_DECIBEL } from './gestures';
import {
  HANDLE_LABELS,
  handlesOf,
  isFadeHandle,
  positionOf,
  rangeOf,
  valueOf,
  withValue,
  type Handle,
} from './handles';
import { writePosition } from './ruler';
import { percentOf } from './view';
import type { WaveformState } from './waveform-state';

/** A gain of 0 dB stands this far down the waveform. */
const UNITY_TOP = '30%';
/** In a loop that is narrower than this, the flags point outwards, so that neither covers the other. */
const NARROW_LOOP_PIXELS = 30;

const { state } = defineProps<{ state: WaveformState }>();
const area = useTemplateRef('area');
let isNudging = false;

function placeOf(handle: Handle): Record<string, string> {
  const shape = state.shape.value;
  const view = state.view.value;
  if (handle !== 'gain') return { left: percentOf(view, positionOf(shape, handle)) };
  const middle = (Math.max(shape.start, view.start) + Math.min(shape.end, view.start + view.length)) / 2;
  const top = `clamp(10px, ${UNITY_TOP} - ${shape.gain * PIXELS_PER_DECIBEL}px, 100% - 10px)`;
  return { left: `clamp(40px, ${percentOf(view, middle)}, 100% - 40px)`, top };
}

const handles = computed(() =>
  handlesOf(state.shape.value).map((handle) => {
    const value = valueOf(state.shape.value, handle);
    const text = handle === 'gain' ? `${value > 0 ? '+' : ''}${value} dB` : writePosition(value, state.clock.value);
    return { handle, value, text, ...rangeOf(state.shape.value, handle, state.limits.value) };
  }),
);

const isLoopNarrow = computed(() => {
  const { loop } = state.shape.value;
  return loop !== undefined && loop.end - loop.start < NARROW_LOOP_PIXELS * state.samplesPerPixel.value;
});

function onKeyDown(handle: Handle, event: KeyboardEvent): void {
  if (!nudgeHandle(state, handle, event)) return;
  event.preventDefault();
  isNudging = true;
}

/** A key that is held down makes one step of undo. */
async function finishNudging(): Promise<void> {
  if (!isNudging) return;
  isNudging = false;
  await state.commit(state.shape.value);
}

function onFocus(handle: Handle, { target }: FocusEvent): void {
  if (handle !== 'gain' && (target as Element).matches(':focus-visible'))
    state.reveal(positionOf(state.shape.value, handle));
}

async function reset(handle: Handle): Promise<void> {
  if (handle === 'gain' || isFadeHandle(handle))
    await state.commit(withValue(state.shape.value, handle, 0, state.limits.value));
}

useCanvas(useTemplateRef('curve'), ({ context, width, height, theme }) => {
  const { start, length } = state.view.value;
  const envelope = envelopeOf({ ...state.shape.value, gain: 0 });
  context.strokeStyle = theme('text');
  for (let x = 0; x < width; x++) {
    const level = envelope(start + (x * length) / width);
    if (level < 1) context.lineTo(x, (height / 2) * (1 - level));
    else {
      context.stroke();
      context.beginPath();
    }
  }
  context.stroke();
});
</script>

<template>
  <div ref="area" class="handles" :class="{ narrow: isLoopNarrow }">
    <canvas ref="curve" aria-hidden="true" />
    <div
      v-for="{ handle, value, text, min, max } in handles"
      :key="handle"
      class="handle"
      :class="handle"
      role="slider"
      tabindex="0"
      :title="`${HANDLE_LABELS[handle]}: ${text}`"
      :aria-label="`${HANDLE_LABELS[handle]} handle`"
      :aria-orientation="handle === 'gain' ? 'vertical' : undefined"
      :aria-valuenow="value"
      :aria-valuetext="text"
      :aria-valuemin="min"
      :aria-valuemax="max"
      :style="placeOf(handle)"
      @pointerdown.left.stop="dragHandle(state, area!, handle, $event)"
      @dblclick.stop="reset(handle)"
      @keydown="onKeyDown(handle, $event)"
      @keyup="finishNudging"
      @focus="onFocus(handle, $event)"
      @blur="finishNudging"
    >
      {{ handle === 'gain' ? text : '' }}
    </div>
  </div>
</template>

<style scoped>
.handles,
canvas {
  position: absolute;
  z-index: 1;
  width: 100%;
  height: 100%;
  pointer-events: none;
}
.handle {
  position: absolute;
  z-index: 2;
  width: 14px;
  height: 14px;
  outline-color: var(--text);
  outline-offset: 1px;
  cursor: ew-resize;
  pointer-events: auto;
  touch-action: none;
}
.end,
.fadeOut,
.loopEnd {
  translate: -100%;
}
.start,
.end {
  bottom: 0;
  height: 26px;
  border-radius: 0 6px 0 0;
  background: var(--dim);
}
.end {
  border-radius: 6px 0 0;
}
.fadeIn,
.fadeOut {
  top: 1px;
  border: 2px solid var(--text);
  border-radius: 0 50% 50%;
  background: var(--page);
}
.fadeOut {
  border-radius: 50% 0 50% 50%;
}
/* The loop's handles stand in the strip above the ruler. */
.loopStart,
.loopEnd {
  top: -32px;
  border-radius: 0 7px 7px 0;
  background: var(--good);
}
.loopEnd {
  border-radius: 7px 0 0 7px;
}
.narrow .loopStart {
  translate: -100%;
  scale: -1 1;
}
.narrow .loopEnd {
  translate: none;
  scale: -1 1;
}
.gain {
  width: auto;
  height: auto;
  padding: 0 8px;
  border: 1px solid var(--text);
  border-radius: 9px;
  background: var(--page);
  color: var(--text);
  font-size: 11px;
  white-space: nowrap;
  translate: -50% -50%;
  cursor: ns-resize;
}
</style>
