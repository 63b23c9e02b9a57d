<script setup lang="ts">
/** Asks where imported instruments should go, and lists what will happen to each. */
import { computed, ref } from 'vue';
import {
  isImported,
  type ImportDestination,
  type ImportPlan,
  type ImportStep,
} from '../../../core/formats/wopl/import-plan';
import { BANK_SIZE, type BankFile, type Slot } from '../../../core/formats/wopl/model';
import { bankPlacesOf, isSameBank, type PlacedInstrument } from '../../../core/formats/wopl/placement';
import type { MenuEntry } from '../../base/commands';
import CheckField from '../../widgets/CheckField.vue';
import ChoiceField from '../../widgets/ChoiceField.vue';
import { menuEntry } from '../../widgets/menu-entries';
import NumberField from '../../widgets/NumberField.vue';
import VirtualList from '../../widgets/VirtualList.vue';
import { describeOutcome } from './import-wording';
import { bankLabel, instrumentLabel } from './labels';

const RULES: Record<ImportDestination['rule'], string> = {
  'own banks': 'At their own banks and numbers',
  'own numbers': 'At their own numbers, in one bank',
  sequence: 'One after another',
};

const { file, plan } = defineProps<{ file: BankFile; plan: ImportPlan }>();
const emit = defineEmits<{ hear: [heard: PlacedInstrument]; leaveOut: [source: Slot] }>();
const destination = defineModel<ImportDestination>({ required: true });
const row = ref(0);
const places = computed(() => bankPlacesOf(file));

function change(changes: Partial<ImportDestination>): void {
  destination.value = { ...destination.value, ...changes };
}

const changeStart = (changes: Partial<Slot>): void => change({ start: { ...destination.value.start, ...changes } });
const hear = ({ source, instrument }: ImportStep): void => emit('hear', { slot: source, instrument });

function leaveOut(step: ImportStep | undefined): void {
  if (step) emit('leaveOut', step.source);
}

function menuOf(step: ImportStep | undefined): MenuEntry[] {
  if (!step) return [];
  const { target, occupant } = step;
  const hearOccupant = (): void => emit('hear', { slot: target!, instrument: occupant! });
  return [
    menuEntry('Play', () => hear(step)),
    menuEntry('Play What Is in Its Slot', hearOccupant, occupant !== undefined),
    null,
    { label: 'Leave Out', keys: ['Delete'], run: () => leaveOut(step) },
  ];
}
</script>

<template>
  <div class="column plan">
    <div class="column options">
      <ChoiceField
        label="Where they go"
        :value="destination.rule"
        :choices="RULES"
        @choose="change({ rule: $event })"
      />
      <div v-if="destination.rule !== 'own banks'" class="row">
        <ChoiceField
          class="grow"
          label="Into bank"
          :value="places.findIndex((place) => isSameBank(place, destination.start))"
          :choices="places.map((place) => bankLabel(file, place).full)"
          @choose="changeStart(places[$event] ?? {})"
        />
        <NumberField
          v-if="destination.rule === 'sequence'"
          label="From slot"
          :value="destination.start.number"
          :min="0"
          :max="BANK_SIZE - 1"
          @change="changeStart({ number: $event })"
        />
      </div>
      <CheckField label="Fill only empty slots" :value="destination.keepsOwn" @change="change({ keepsOwn: $event })" />
    </div>
    <VirtualList
      v-model="row"
      label="What will happen"
      :items="plan.steps"
      :row-height="56"
      :menu-of="menuOf"
      @activate="hear"
      @step="hear"
      @keydown.delete="leaveOut(plan.steps[row])"
    >
      <template #empty>Click an instrument to hear it. Tick it, or press Space, to import it.</template>
      <template #default="{ item }">
        <div class="column step">
          <span class="clip">{{ instrumentLabel(item.instrument, item.source) }}</span>
          <span v-if="item.target" class="clip dim small">
            To slot {{ item.target.number }} of {{ bankLabel(plan.file, item.target).full }}
          </span>
          <span class="clip small" :class="{ warning: item.outcome === 'replaces', error: !isImported(item) }">
            {{ describeOutcome(item) }}
          </span>
        </div>
      </template>
    </VirtualList>
  </div>
</template>

<style scoped>
.plan {
  flex: none;
  width: 340px;
  border-left: 1px solid var(--line);
}
.options {
  flex: none;
  gap: 6px;
  padding: 6px 10px;
  border-bottom: 1px solid var(--line);
}
.step {
  justify-content: center;
  height: 100%;
  padding: 0 10px;
  border-bottom: 1px solid var(--line);
  line-height: 1.3;
}
.small {
  font-size: 12px;
}
</style>
