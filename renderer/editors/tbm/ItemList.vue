<script setup lang="ts" generic="Entry extends Item">
/** A module's instruments or its waveforms. */
import { Copy, Plus, Trash2 } from 'lucide-vue-next';
import { computed } from 'vue';
import { hex } from '../../../core/base/text/wording';
import { addItem } from '../../../core/formats/tbm/edit';
import { MAX_ITEMS, textOf, findById, type Item } from '../../../core/formats/tbm/model';
import type { MenuEntry } from '../../base/commands';
import { menuEntry } from '../../widgets/menu-entries';
import VirtualList from '../../widgets/VirtualList.vue';

const { items, noun, make } = defineProps<{ items: readonly Entry[]; noun: string; make: (id: number) => Entry }>();
const emit = defineEmits<{ edit: [items: Entry[]] }>();
const id = defineModel<number>({ required: true });
const chosen = computed(() => findById(items, id.value));
const row = computed({
  get: () => Math.max(0, items.indexOf(chosen.value!)),
  set: (index) => (id.value = items[index]?.id ?? -1),
});

function add(create: (id: number) => Entry): void {
  const added = addItem(items, create);
  emit('edit', added.items);
  id.value = added.id;
}

function remove(): void {
  const rest = items.filter((each) => each !== chosen.value);
  id.value = rest[Math.min(row.value, rest.length - 1)]?.id ?? -1;
  emit('edit', rest);
}

const duplicate = (): void => add((next) => ({ ...chosen.value!, id: next }));

const menuOf = (item: Entry | undefined): MenuEntry[] => [
  menuEntry('New', () => add(make), items.length < MAX_ITEMS),
  menuEntry('Duplicate', duplicate, item !== undefined && items.length < MAX_ITEMS),
  menuEntry('Remove', remove, item !== undefined),
];
</script>

<template>
  <div class="column side-pane list" data-area>
    <div class="row toolbar">
      <button class="button" :aria-label="`New ${noun}`" :disabled="items.length >= MAX_ITEMS" @click="add(make)">
        <Plus />New
      </button>
      <button
        class="button plain"
        :aria-label="`Duplicate the ${noun}`"
        title="Duplicate"
        :disabled="!chosen || items.length >= MAX_ITEMS"
        @click="duplicate"
      >
        <Copy />
      </button>
      <button
        class="button plain"
        :aria-label="`Remove the ${noun}`"
        title="Remove"
        :disabled="!chosen"
        @click="remove"
      >
        <Trash2 />
      </button>
    </div>
    <VirtualList
      v-model="row"
      :label="`${noun}s`"
      :items="items"
      :row-height="24"
      :menu-of="menuOf"
      @activate="id = $event.id"
    >
      <template #empty>No {{ noun }}s yet.</template>
      <template #default="{ item }">
        <div class="row entry" :class="{ chosen: item.id === id }">
          <span class="mono dim">{{ hex(item.id, 2) }}</span> <span class="clip">{{ textOf(item.name) }}</span>
        </div>
      </template>
    </VirtualList>
  </div>
</template>

<style scoped>
.list {
  width: 186px;
}
.entry {
  height: 100%;
  padding: 0 10px;
}
</style>
