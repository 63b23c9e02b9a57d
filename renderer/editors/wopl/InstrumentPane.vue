<script setup lang="ts">
import { computed } from 'vue';
import { wholeTextField } from '../../../core/base/binary/fields';
import {
  fieldOf,
  Flag,
  isEmpty,
  MODE_FLAGS,
  modeOf,
  MODES,
  NAME_SIZE,
  RHYTHM_SHIFT,
  rhythmOf,
  RHYTHMS,
  textOf,
  type Instrument,
} from '../../../core/formats/wopl/model';
import type { Tab } from '../../documents/tab';
import CheckField from '../../widgets/CheckField.vue';
import ChoiceField from '../../widgets/ChoiceField.vue';
import CommandButton from '../../widgets/CommandButton.vue';
import NumberField from '../../widgets/NumberField.vue';
import TextField from '../../widgets/TextField.vue';
import AlgorithmDiagram from './AlgorithmDiagram.vue';
import type { KnownDurations } from './bank-content';
import { SLOT_COMMANDS } from './commands';
import { ADDITIVE_BIT, feedbackOf, withFeedback } from './connections';
import { describeDurations } from './labels';
import OperatorCards from './OperatorCards.vue';

const MODE_MASK = 0x03;
const ALGORITHMS = {
  '2-op': ['FM', 'Additive'],
  '4-op': ['FM, FM', 'AM, FM', 'FM, AM', 'AM, AM'],
  'pseudo-4-op': ['FM + FM', 'AM + FM', 'FM + AM', 'AM + AM'],
};

/** `durations` is null if the file's format has no place for them, and undefined while they are being measured. */
const { instrument, durations } = defineProps<{
  tab: Tab;
  instrument: Instrument;
  durations?: KnownDurations | null;
}>();
const emit = defineEmits<{ change: [instrument: Instrument] }>();
const mode = computed(() => modeOf(instrument));
const voices = computed(() => (mode.value === 'pseudo-4-op' ? [0, 1] : [0]));
/** Bit 0 is set if the first pair is additive, and bit 1 if the second is. */
const algorithm = computed(() => {
  const [first = 0, second = 0] = instrument.connections.map((connection) => connection & ADDITIVE_BIT);
  return mode.value === '2-op' ? first : first + 2 * second;
});
const hasIdleOperators = computed(
  () => mode.value === '2-op' && instrument.operators.slice(2).some((operator) => fieldOf(operator, 'attack') > 0),
);

const change = (changes: Partial<Instrument>): void => emit('change', { ...instrument, ...changes });
const setFlags = (mask: number, value: number): void => change({ flags: (instrument.flags & ~mask) | value });
const setAlgorithm = (index: number): void =>
  change({
    connections: instrument.connections.map((old, pair) =>
      pair === 1 && mode.value === '2-op' ? old : (old & ~ADDITIVE_BIT) | ((index >> pair) & ADDITIVE_BIT),
    ),
  });
const setFeedback = (pair: number, value: number): void =>
  change({ connections: instrument.connections.with(pair, withFeedback(instrument.connections[pair]!, value)) });
</script>

<template>
  <div class="column grow padded" data-area>
    <div class="row identity">
      <TextField
        class="name"
        label="Instrument name"
        maxlength="32"
        :text="textOf(instrument.name)"
        @change="change({ name: wholeTextField($event, NAME_SIZE) })"
      />
      <ChoiceField
        label="Mode"
        :value="MODES.indexOf(mode)"
        :choices="MODES"
        @choose="setFlags(MODE_MASK, MODE_FLAGS[MODES[$event]!])"
      />
      <ChoiceField
        label="Rhythm mode"
        :value="rhythmOf(instrument)"
        :choices="['No rhythm mode', ...RHYTHMS.slice(1)]"
        @choose="setFlags(Flag.Rhythm, $event << RHYTHM_SHIFT)"
      />
      <CheckField
        label="Fixed note"
        :value="instrument.flags & Flag.FixedNote"
        @change="setFlags(Flag.FixedNote, $event ? Flag.FixedNote : 0)"
      />
      <CheckField
        label="Blank"
        :value="instrument.flags & Flag.Blank"
        @change="setFlags(Flag.Blank, $event ? Flag.Blank : 0)"
      />
    </div>
    <div class="row">
      <AlgorithmDiagram :instrument="instrument" />
      <div class="row grow numbers">
        <ChoiceField label="Algorithm" :value="algorithm" :choices="ALGORITHMS[mode]" @choose="setAlgorithm" />
        <template v-for="voice in voices" :key="voice">
          <NumberField
            :label="voice ? 'Feedback 2' : 'Feedback'"
            :value="feedbackOf(instrument.connections[voice]!)"
            :min="0"
            :max="7"
            @change="setFeedback(voice, $event)"
          />
          <NumberField
            :label="voice ? 'Offset 2' : 'Note offset'"
            :value="instrument.noteOffsets[voice]!"
            :min="-128"
            :max="127"
            @change="change({ noteOffsets: instrument.noteOffsets.with(voice, $event) })"
          />
        </template>
        <NumberField
          v-if="voices.length > 1"
          label="Detune"
          title="64 is a semitone"
          :value="instrument.detune"
          :min="-128"
          :max="127"
          @change="change({ detune: $event })"
        />
        <NumberField
          label="Velocity offset"
          :value="instrument.velocityOffset"
          :min="-128"
          :max="127"
          @change="change({ velocityOffset: $event })"
        />
        <NumberField
          label="Key"
          title="The note of a drum or a fixed note; 0 is as played"
          :value="instrument.key"
          :min="0"
          :max="255"
          @change="change({ key: $event })"
        />
      </div>
    </div>
    <OperatorCards :tab="tab" :instrument="instrument" @change="emit('change', $event)" />
    <p v-if="hasIdleOperators" class="dim">
      Operators 3 and 4 are hidden in this mode. They are saved, and the other modes bring them back.
    </p>
    <div v-if="durations !== null" class="row durations">
      <template v-if="!isEmpty(instrument)">
        <span class="dim clip" role="status">{{ describeDurations(durations) }}</span>
        <CommandButton v-if="durations?.isMeasured === false" :command="SLOT_COMMANDS.measure" text="Measure" />
      </template>
    </div>
  </div>
</template>

<style scoped>
.padded {
  gap: 5px;
  padding: 6px 8px;
  container-type: size;
}
.identity,
.numbers {
  flex-wrap: wrap;
  gap: 3px 8px;
  font-size: 12px;
}
.identity .name {
  flex: 1 1 120px;
  width: 120px;
}
.durations {
  height: 22px;
  font-size: 12px;
}
.durations .button {
  min-height: 22px;
  padding-block: 0;
}
</style>
