<script setup lang="ts">
/** The song's tempo in BPM. It takes any tempo, and then shows the one that the nearest speed really gives. */
import { computed, useTemplateRef } from 'vue';
import { clamp } from '../../../core/base/clamp';
import { hex } from '../../../core/base/text/wording';
import { bpmOf, MAX_SPEED, MIN_SPEED, SPEED_UNIT, tickRateOf } from '../../../core/formats/tbm/model';
import { bpmText, parseTempo } from '../../../core/formats/tbm/tempo';
import { useTextEntry } from '../../widgets/text-entry';
import type { TrackerEditorState } from './editor-state';

const { tracker } = defineProps<{ tracker: TrackerEditorState }>();
const field = useTemplateRef('field');
const tickRate = computed(() => tickRateOf(tracker.module, tracker.song));
const bpmAt = (speed: number): string => bpmText(bpmOf(tickRate.value, speed, tracker.song.rowsPerBeat));
const shown = computed(() => bpmAt(tracker.song.speed));
const help = computed(() => {
  const { speed } = tracker.song;
  const uneven = speed % SPEED_UNIT === 0 ? '' : ', so rows differ in length by a tick';
  return `Speed F${hex(speed, 2)}: ${speed / SPEED_UNIT} ticks a row${uneven}. Up and Down go to the next tempo.`;
});

function setSpeed(speed: number): void {
  if (speed !== tracker.song.speed) tracker.editSong({ speed });
}

const step = (by: number): void => setSpeed(clamp(tracker.song.speed + by, MIN_SPEED, MAX_SPEED));
const listeners = useTextEntry(
  field,
  () => shown.value,
  (text) => setSpeed(parseTempo(text, tickRate.value, tracker.song.rowsPerBeat)),
);

function focus(): void {
  field.value!.focus();
  field.value!.select();
}

defineExpose({ focus });
</script>

<template>
  <label class="row tempo" :title="help">
    <span class="dim">BPM</span>
    <input
      ref="field"
      class="field"
      role="spinbutton"
      aria-label="BPM"
      autocomplete="off"
      data-unit="bpm"
      :aria-valuenow="shown"
      :aria-valuemin="bpmAt(MAX_SPEED)"
      :aria-valuemax="bpmAt(MIN_SPEED)"
      v-on="listeners"
      @keydown.up.exact.prevent="step(-1)"
      @keydown.down.exact.prevent="step(1)"
    />
  </label>
</template>

<style scoped>
.tempo {
  flex: none;
  gap: 6px;
}
.field {
  width: 8ch;
  padding: 2px 6px;
}
</style>
