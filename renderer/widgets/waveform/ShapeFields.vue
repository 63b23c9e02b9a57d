<script setup lang="ts">
/** The selection and every handle as a value that can be typed. */
import { computed } from 'vue';
import { parseNumber } from '../../../core/base/text/typed-numbers';
import CheckField from '../CheckField.vue';
import TextField from '../TextField.vue';
import { HANDLE_LABELS, handlesOf, rangeOf, valueOf, withValue, type Handle } from './handles';
import { readPosition, writePosition } from './ruler';
import type { WaveformState } from './waveform-state';

const { state } = defineProps<{ state: WaveformState }>();
const shape = computed(() => state.shape.value);
const marked = computed(() => state.selection.value ?? { start: state.cursor.value, end: state.cursor.value });
const written = (position: number): string => writePosition(position, state.clock.value);

function positionIn(text: string, min: number, max: number): number {
  const position = readPosition(text, state.clock.value);
  if (position >= min && position <= max) return position;
  throw new Error(
    `Give ${written(min)} to ${written(max)} ${state.unit.value}, or a time such as 250 ms or 1200 samples.`,
  );
}

function gainIn(text: string, min: number, max: number): number {
  const gain = parseNumber(text.replace(/\s*db$/i, ''));
  if (gain >= min && gain <= max) return Number(gain.toFixed(2)) + 0;
  throw new Error(`Give a gain from ${min} to ${max} dB.`);
}

function setValue(handle: Handle, text: string): Promise<void> {
  const { min, max } = rangeOf(shape.value, handle, state.limits.value);
  const value = handle === 'gain' ? gainIn(text, min, max) : positionIn(text, min, max);
  return state.commit(withValue(shape.value, handle, value, state.limits.value));
}

function selectFrom(text: string): void {
  const start = positionIn(text, 0, state.length.value);
  state.select(Math.max(start, state.selection.value?.end ?? 0), start);
}

function selectTo(text: string): void {
  const end = positionIn(text, 0, state.length.value);
  state.select(Math.min(end, marked.value.start), end);
}
</script>

<template>
  <div class="row grow fields">
    <label>
      <span class="dim">Selection</span>
      <TextField label="Selection start" :text="written(marked.start)" @change="selectFrom" />
    </label>
    <label class="last">
      <span class="dim">to</span>
      <TextField label="Selection end" :text="written(marked.end)" @change="selectTo" />
    </label>
    <label v-for="handle in handlesOf(shape)" :key="handle">
      <span class="dim">{{ HANDLE_LABELS[handle] }}</span>
      <TextField
        :label="HANDLE_LABELS[handle]"
        :text="handle === 'gain' ? `${shape.gain} dB` : written(valueOf(shape, handle))"
        @change="setValue(handle, $event)"
      />
    </label>
    <CheckField
      v-if="shape.loop && state.sound.value.allowsPingPong"
      class="direction"
      label="Ping-pong"
      :value="shape.loop.isPingPong ?? false"
      @change="state.commit({ ...shape, loop: { ...shape.loop!, isPingPong: $event } })"
    />
  </div>
</template>

<style scoped>
.fields {
  flex-wrap: wrap;
  gap: 2px 3px;
  align-content: center;
  align-items: end;
  padding: 4px 10px 6px;
}
label:not(.direction) {
  display: grid;
  width: 70px;
  font-size: 11px;
}
label :deep(.field) {
  padding-inline: 3px;
  font: 11px var(--mono);
}
.last {
  margin-right: 8px;
}
.direction {
  height: 26px;
}
</style>
