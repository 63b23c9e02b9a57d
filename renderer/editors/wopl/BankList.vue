<script setup lang="ts">
/** Lists a file's banks, each with the number of instruments that it holds. */
import { Drum, Piano } from 'lucide-vue-next';
import { computed } from 'vue';
import { bankPlacesOf, countInstruments, isSameBank, type BankPlace } from '../../../core/formats/wopl/placement';
import type { MenuEntry } from '../../base/commands';
import VirtualList from '../../widgets/VirtualList.vue';
import type { SlotSelection } from './slot-selection';

const { selection } = defineProps<{ label: string; selection: SlotSelection; menu: () => readonly MenuEntry[] }>();
const emit = defineEmits<{
  dragOver: [event: DragEvent, bank: BankPlace];
  drop: [event: DragEvent, bank: BankPlace];
}>();
const places = computed(() => bankPlacesOf(selection.file.value));
const isShown = (place: BankPlace): boolean => isSameBank(place, selection.cursor.value);
const cursorRow = computed(() => Math.max(0, places.value.findIndex(isShown)));
const namesFiles = computed(() => places.value.some((place) => selection.labelOf(place).fileName));
const countOf = ({ kind, bank }: BankPlace): number => countInstruments(selection.file.value[kind][bank]!);

const attributesOf = (place: BankPlace): Record<string, unknown> => ({ title: selection.labelOf(place).full });

function showRow(index: number): void {
  const place = places.value[index];
  if (place) selection.showBank(place);
}
</script>

<template>
  <VirtualList
    :model-value="cursorRow"
    :label="label"
    :items="places"
    :row-height="namesFiles ? 40 : 24"
    :attributes-of="attributesOf"
    :menu-of="menu"
    @update:model-value="showRow"
    @activate="selection.showBank($event)"
  >
    <template #empty>No banks.</template>
    <template #default="{ item }">
      <div
        class="row entry"
        :class="{ chosen: isShown(item) }"
        @dragenter="emit('dragOver', $event, item)"
        @dragover="emit('dragOver', $event, item)"
        @drop="emit('drop', $event, item)"
      >
        <component :is="item.kind === 'melodic' ? Piano : Drum" class="dim" />
        <span class="mono dim number">{{ selection.labelOf(item).number }}</span>
        <span class="column grow"
          ><span class="clip">{{ selection.labelOf(item).name }}</span
          ><span v-if="namesFiles" class="clip dim small">{{ selection.labelOf(item).fileName }}</span></span
        >
        <span class="dim small">{{ countOf(item) }}</span>
      </div>
    </template>
  </VirtualList>
</template>

<style scoped>
.entry {
  gap: 5px;
  height: 100%;
  padding: 0 6px;
  white-space: nowrap;
}
.number {
  min-width: 4ch;
  text-align: right;
}
.small {
  font-size: 11px;
}
</style>
