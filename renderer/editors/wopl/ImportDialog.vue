<script setup lang="ts">
/** Lets the user browse and hear other files, choose instruments from them, and see where those will go. */
import { computed, nextTick, onUnmounted, ref, shallowRef, watch } from 'vue';
import { counted } from '../../../core/base/text/wording';
import {
  isImported,
  planImport,
  type ImportDestination,
  type ImportPlan,
} from '../../../core/formats/wopl/import-plan';
import { gatherImport } from '../../../core/formats/wopl/import-source';
import { instrumentAt, isEmpty, slotsOf, type Slot } from '../../../core/formats/wopl/model';
import type { BankPlace, PlacedInstrument } from '../../../core/formats/wopl/placement';
import type { MenuEntry } from '../../base/commands';
import PianoKeys from '../../midi/PianoKeys.vue';
import CheckField from '../../widgets/CheckField.vue';
import { menuEntry } from '../../widgets/menu-entries';
import ModalDialog from '../../widgets/ModalDialog.vue';
import type { Audition } from './audition';
import type { EditedBank } from './bank-content';
import BankList from './BankList.vue';
import { isKindUnstated, type ImportReadings } from './import-files';
import { describeOtherSettings, nameFiles, summariseSteps } from './import-wording';
import ImportPlanPane from './ImportPlanPane.vue';
import { bankLabel, instrumentLabel, type BankLabel } from './labels';
import { SlotSelection } from './slot-selection';
import SlotList from './SlotList.vue';

const { readings, file, start, audition } = defineProps<{
  readings: ImportReadings;
  file: EditedBank;
  /** This is the slot that is chosen in the editor. */
  start: Slot;
  audition: Audition;
}>();
const emit = defineEmits<{ import: [plan: ImportPlan]; cancel: [] }>();
const preview = audition.preview;
const kind = ref(start.kind);
const files = computed(() => readings[kind.value]);
const title = `Import from ${nameFiles(files.value)}`;
const hasBanks = files.value.some((each) => 'banks' in each);
const source = computed(() => gatherImport(files.value));
const banks = computed(() => source.value.banks);
const filledSlots = computed(() => slotsOf(banks.value).filter((slot) => !isEmpty(instrumentAt(banks.value, slot)!)));

/** With several files, a bank is named after its file too. */
function labelOf(place: BankPlace): BankLabel {
  const label = bankLabel(banks.value, place);
  const origin = source.value.origins[place.kind][place.bank];
  if (!origin) return { number: '', name: label.name, full: `${label.name}, ${place.kind}` };
  if (files.value.length === 1) return label;
  return { ...label, fileName: origin.fileName, full: `${label.full} in ${origin.fileName}` };
}

// A file that holds one instrument takes the one at the cursor, so there is nothing to tick.
const selection = new SlotSelection(banks, start, { hidesEmpty: true, isChecklist: !file.single, labelOf });
const destination = shallowRef<ImportDestination>({
  rule: hasBanks && !file.single ? 'own banks' : 'sequence',
  start,
  keepsOwn: false,
});
const atCursor = computed((): PlacedInstrument | undefined => {
  const slot = selection.cursor.value;
  const instrument = instrumentAt(banks.value, slot);
  return instrument && { slot, instrument };
});
const plan = computed(() => {
  const cursorOnly = atCursor.value ? [atCursor.value.slot] : [];
  return planImport(file, source.value, file.single ? cursorOnly : selection.slots.value, destination.value);
});
const importedCount = computed(() => plan.value.steps.filter(isImported).length);

function startAfresh(): void {
  selection.set(hasBanks ? [] : filledSlots.value);
  const first = filledSlots.value.find((slot) => slot.kind === start.kind) ?? filledSlots.value[0];
  if (first) selection.goTo(first);
}

async function hear(heard = atCursor.value): Promise<void> {
  preview.value = heard;
  await nextTick();
  audition.tap();
}

watch(kind, startAfresh, { immediate: true, flush: 'sync' });
watch(atCursor, (heard) => (preview.value = heard), { immediate: true });
onUnmounted(() => (preview.value = undefined));

const tickingEntries = (): MenuEntry[] =>
  file.single
    ? []
    : [
        { label: 'Tick All That Are Listed', keys: ['Mod+A'], run: () => selection.selectAll() },
        menuEntry('Tick Every Bank', () => selection.add(filledSlots.value)),
        menuEntry('Tick None', () => selection.set([])),
      ];
const instrumentMenu = (): MenuEntry[] => [menuEntry('Play', () => hear()), null, ...tickingEntries()];
</script>

<template>
  <ModalDialog class="import" :label="title" @cancel="emit('cancel')">
    <div class="column contents">
      <div class="row toolbar">
        <h2 class="grow clip">{{ title }}</h2>
        <CheckField
          v-if="isKindUnstated(readings)"
          label="Read as percussion"
          :value="kind === 'percussion'"
          @change="kind = $event ? 'percussion' : 'melodic'"
        />
      </div>
      <div class="panes grow">
        <div class="column side-pane banks">
          <BankList label="Banks to import from" :selection="selection" :menu="tickingEntries" />
        </div>
        <SlotList
          label="Instruments to import"
          :selection="selection"
          :menu="instrumentMenu"
          @hear="hear()"
          @clear="selection.remove([selection.cursor.value])"
        >
          <template v-if="!file.single" #tools>
            <button class="button plain" @click="selection.selectAll()">Tick these</button>
            <button class="button plain" @click="selection.add(filledSlots)">Tick every bank</button>
            <button class="button plain" @click="selection.set([])">Tick none</button>
          </template>
        </SlotList>
        <ImportPlanPane
          v-if="!file.single"
          v-model="destination"
          :file="file"
          :plan="plan"
          @hear="hear"
          @leave-out="selection.remove([$event])"
        />
      </div>
      <PianoKeys @press="(note, velocity) => audition.press(note, velocity)" @release="audition.release($event)" />
      <div class="row toolbar buttons">
        <span class="grow dim">{{ describeOtherSettings(file, files) }}</span>
        <span v-if="!file.single" role="status">{{ summariseSteps(plan.steps) }}</span>
        <span v-else-if="atCursor" role="status">
          {{ instrumentLabel(atCursor.instrument, atCursor.slot) }} replaces this file's instrument.
        </span>
        <button class="button primary" :disabled="importedCount === 0" @click="emit('import', plan)">
          Import {{ counted(importedCount, 'instrument') }}
        </button>
        <button class="button" @click="emit('cancel')">Cancel</button>
      </div>
    </div>
  </ModalDialog>
</template>

<style scoped>
dialog.import {
  width: min(1400px, 92vw);
  margin-top: 6vh;
}
.contents {
  height: 86vh;
}
.banks {
  width: 22%;
}
.buttons {
  border-top: 1px solid var(--line);
  border-bottom: none;
}
</style>
