<script setup lang="ts">
import { EllipsisVertical } from 'lucide-vue-next';
import { useTemplateRef } from 'vue';
import { fieldOf, withField, type Operator, type OperatorField } from '../../../core/formats/wopl/model';
import type { MenuEntry } from '../../base/commands';
import CheckField from '../../widgets/CheckField.vue';
import ChoiceField from '../../widgets/ChoiceField.vue';
import ContextMenu from '../../widgets/ContextMenu.vue';
import NumberField from '../../widgets/NumberField.vue';
import EnvelopeGraph from './EnvelopeGraph.vue';

const sine = (phase: number): number => Math.sin(phase * 2 * Math.PI);
const WAVEFORMS = Object.entries<(phase: number) => number>({
  Sine: sine,
  'Half sine': (phase) => Math.max(0, sine(phase)),
  'Absolute sine': (phase) => Math.abs(sine(phase)),
  'Pulse sine': (phase) => (phase % 0.5 < 0.25 ? Math.abs(sine(phase)) : 0),
  'Alternating sine': (phase) => (phase < 0.5 ? sine(2 * phase) : 0),
  'Camel sine': (phase) => (phase < 0.5 ? Math.abs(sine(2 * phase)) : 0),
  Square: (phase) => (phase < 0.5 ? 1 : -1),
  'Derived square': (phase) => (phase < 0.5 ? 2 ** (-16 * phase) : -(2 ** (-16 * (1 - phase)))),
}).map(([name, shape]) => ({
  name,
  points: Array.from({ length: 49 }, (_, at) => `${at / 2},${8 - 7 * shape(at / 48)}`).join(' '),
}));
const MULTIPLES = [0.5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 10, 12, 12, 15, 15].map((each) => `× ${each}`);
const KEY_SCALES = ['No key scaling', '3 dB an octave', '1.5 dB an octave', '6 dB an octave'];
const STAGES = { attack: 'Attack', decay: 'Decay', sustain: 'Sustain', release: 'Release' } as const;
const SWITCHES = { sustains: 'Hold', tremolo: 'Tremolo', vibrato: 'Vibrato', scalesRate: 'Rate by key' } as const;
/**
 * The chip stores these fields as attenuations. They are shown subtracted from these maximums, so that more is louder.
 */
const INVERTED_MAXIMUMS: Readonly<Partial<Record<OperatorField, number>>> = { sustain: 15, attenuation: 63 };

const { operator } = defineProps<{
  operator: Operator;
  number: number;
  isCarrier: boolean;
  isCurrent: boolean;
  menu: () => readonly MenuEntry[];
}>();
const emit = defineEmits<{ change: [operator: Operator]; choose: [] }>();
const card = useTemplateRef('card');
const invertIfNeeded = (field: OperatorField, value: number): number =>
  INVERTED_MAXIMUMS[field] ? INVERTED_MAXIMUMS[field] - value : value;
const shownValueOf = (field: OperatorField): number => invertIfNeeded(field, fieldOf(operator, field));
const set = (field: OperatorField, value: number | boolean): void =>
  emit('change', withField(operator, field, invertIfNeeded(field, Number(value))));

/** The button opens the same menu as a right-click does. */
function openMenu({ currentTarget }: MouseEvent): void {
  const { left, bottom } = (currentTarget as Element).getBoundingClientRect();
  card.value!.dispatchEvent(new MouseEvent('contextmenu', { bubbles: true, clientX: left, clientY: bottom }));
}
</script>

<template>
  <div class="column cell">
    <ContextMenu :commands="menu">
      <section
        ref="card"
        class="column grow card"
        :class="{ carrier: isCarrier, current: isCurrent }"
        tabindex="0"
        :aria-label="`Operator ${number}`"
        @focusin="emit('choose')"
        @pointerdown="emit('choose')"
      >
        <div class="row title">
          <strong class="tint">{{ number }} {{ isCarrier ? 'Carrier' : 'Modulator' }}</strong>
          <div class="row waves" role="group" aria-label="Waveform">
            <button
              v-for="({ name, points }, at) in WAVEFORMS"
              :key="name"
              class="button plain"
              :aria-label="name"
              :title="name"
              :aria-pressed="shownValueOf('waveform') === at"
              @click="set('waveform', at)"
            >
              <svg aria-hidden="true" viewBox="0 0 24 16" width="22" height="15"><polyline :points="points" /></svg>
            </button>
          </div>
          <button
            class="button plain more"
            aria-haspopup="menu"
            :aria-label="`Menu of operator ${number}`"
            title="Copy, paste or swap"
            @click="openMenu"
          >
            <EllipsisVertical />
          </button>
        </div>
        <div class="grow envelope">
          <EnvelopeGraph :operator="operator" @change="emit('change', $event)" />
          <NumberField
            v-for="(label, field) in STAGES"
            :key="field"
            :label="label"
            :value="shownValueOf(field)"
            :min="0"
            :max="15"
            @change="set(field, $event)"
          />
        </div>
        <div class="row settings">
          <NumberField
            class="level"
            label="Level"
            has-slider
            :value="shownValueOf('attenuation')"
            :min="0"
            :max="63"
            @change="set('attenuation', $event)"
          />
          <ChoiceField
            label="Frequency multiple"
            :value="shownValueOf('multiple')"
            :choices="MULTIPLES"
            @choose="set('multiple', $event)"
          />
          <ChoiceField
            label="Level by key"
            :value="shownValueOf('keyScale')"
            :choices="KEY_SCALES"
            @choose="set('keyScale', $event)"
          />
          <div class="row">
            <CheckField
              v-for="(label, field) in SWITCHES"
              :key="field"
              :label="label"
              :value="shownValueOf(field)"
              @change="set(field, $event)"
            />
          </div>
        </div></section
    ></ContextMenu>
  </div>
</template>

<style scoped>
.cell {
  container-type: size;
}
.card {
  --tint: var(--source);
  gap: 3px;
  padding: 4px 8px 6px;
  border-radius: 7px;
  background: var(--panel);
  font-size: 12px;
}
.tint {
  color: var(--tint);
}
.carrier {
  --tint: var(--accent);
}
.current {
  box-shadow: inset 0 0 0 1px var(--tint);
}
.title {
  gap: 2px;
  white-space: nowrap;
}
.waves {
  flex: 1;
  gap: 0;
  justify-content: end;
}
.waves .button {
  flex: 0 1 30px;
  min-width: 0;
  padding: 0 1px;
}
.title .more {
  padding: 0;
}
polyline {
  fill: none;
  stroke: currentColor;
  stroke-width: 1.3;
}
.envelope {
  display: grid;
  grid-template-columns: minmax(70px, 1fr) auto auto;
  gap: 3px 6px;
}
.envelope > :first-child {
  grid-row: span 2;
}
.settings {
  flex-wrap: wrap;
  gap: 3px 8px;
}
.level {
  flex: 1 1 230px;
}
/* A tall card gives the envelope its whole width. */
@container (min-height: 250px) {
  .envelope {
    grid-template-rows: 1fr;
    grid-template-columns: repeat(2, 1fr);
  }
  .envelope > :first-child {
    grid-area: 1 / 1 / 2 / -1;
  }
}
@container (min-height: 200px) and (min-width: 480px) {
  .envelope {
    grid-template-rows: 1fr;
    grid-template-columns: repeat(4, auto);
    justify-content: space-between;
  }
  .envelope > :first-child {
    grid-area: 1 / 1 / 2 / -1;
  }
}
</style>
