<script setup lang="ts">
/** Pictures of the waves of one line of a CZ tone: what the line plays, and the eight waves of the panel to choose. */
import { computed } from 'vue';
import { NO_SECOND_WAVE, NO_WINDOW, PANEL_WAVES, RESONANCE, sketchWave } from '../../../core/devices/cz/waves';
import type { PanelWave } from '../../../core/devices/cz/waves';
import type { FormChange, FormControl, FormSection } from '../../widgets/field-controls';

const POINTS_PER_CYCLE = 121;

const { section } = defineProps<{ section: FormSection }>();
const emit = defineEmits<{ change: [changes: FormChange[]] }>();
const controlOf = (name: string): FormControl => section.controls.find(({ field }) => field.name === name)!;
const first = computed(() => controlOf('First wave'));
const second = computed(() => controlOf('Second wave'));
const windowControl = computed(() => controlOf('Window'));

const outlineOf = (levels: readonly number[]): string =>
  levels.map((level, at) => `${(at / (levels.length - 1)).toFixed(3)},${(1 - level).toFixed(3)}`).join(' ');
const PANEL_OUTLINES = PANEL_WAVES.map(({ code, window = NO_WINDOW }) =>
  outlineOf(sketchWave(code, window, POINTS_PER_CYCLE)!),
);

/** A line plays its two waves in turn, a cycle of each. */
const outline = computed(() => {
  const codes = [first.value.value, second.value.value === NO_SECOND_WAVE ? first.value.value : second.value.value];
  const cycles = codes.map((code) => sketchWave(code ?? -1, windowControl.value.value ?? -1, POINTS_PER_CYCLE));
  return cycles.every((cycle) => cycle !== undefined) ? outlineOf(cycles.flat()) : undefined;
});

const isChosen = (control: FormControl, { code, window }: PanelWave): boolean =>
  control.value === code && (window === undefined || window === windowControl.value.value);

function choose(control: FormControl, wave: PanelWave): void {
  const other = control === first.value ? second.value : first.value;
  const turnsOff = control === second.value && isChosen(control, wave);
  const otherWindow = other.value === RESONANCE ? (windowControl.value.value ?? NO_WINDOW) : NO_WINDOW;
  emit('change', [
    [control, turnsOff ? NO_SECOND_WAVE : wave.code],
    [windowControl.value, turnsOff ? otherWindow : (wave.window ?? otherWindow)],
  ]);
}
</script>

<template>
  <svg
    v-if="outline"
    class="played"
    role="img"
    :aria-label="`${section.title}, a sketch of two cycles with the DCW fully open`"
    viewBox="0 0 1 1"
    preserveAspectRatio="none"
  >
    <title>A sketch of two cycles, with the DCW fully open</title>
    <polyline :points="outline" />
  </svg>
  <p v-else class="played dim">No document gives the shape of this window.</p>
  <div v-for="control in [first, second]" :key="control.field.name" class="row waves">
    <span class="dim which">{{ control === first ? '1st' : '2nd' }}</span>
    <button
      v-for="(wave, at) in PANEL_WAVES"
      :key="wave.name"
      class="button grow"
      :title="`${at + 1} ${wave.name}`"
      :aria-label="`${section.title}, ${control.field.name}: ${wave.name}`"
      :aria-pressed="isChosen(control, wave)"
      :disabled="control.part.isLocked"
      @click="choose(control, wave)"
    >
      <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
        <polyline :points="PANEL_OUTLINES[at]" />
      </svg>
    </button>
  </div>
</template>

<style scoped>
svg {
  width: 100%;
  height: 18px;
  overflow: visible;
}
.played {
  height: 60px;
  margin: 0;
  padding: 8px;
  border-radius: 5px;
  background: var(--page);
}
svg.played {
  color: var(--accent);
}
polyline {
  fill: none;
  stroke: currentColor;
  stroke-width: 1.3;
  vector-effect: non-scaling-stroke;
}
.waves {
  gap: 3px;
}
.which {
  flex: none;
  width: 28px;
}
.button {
  flex: 1;
  padding: 4px;
}
</style>
