<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import { boxOf, constantOf, countOf } from '../../../../core/formats/vircon32/regions/region';
import type { MenuEntry } from '../../../base/commands';
import VirtualList from '../../../widgets/VirtualList.vue';
import type { RegionEditorState } from './region-editor-state';

const { state } = defineProps<{ state: RegionEditorState; menu: readonly MenuEntry[] }>();

const rows = computed(() =>
  state.shown.map((region, index) => {
    const firstId = state.firstIds.value[index]!;
    const { width, height } = boxOf(region);
    const ids = region.grid ? `${firstId}–${firstId + countOf(region) - 1}` : String(firstId);
    return { index, ids, name: constantOf(region), size: `${width} × ${height}` };
  }),
);

/** The list tells only which row was chosen, so the keys that were held are noted first. */
const lastEvent = shallowRef<MouseEvent | KeyboardEvent>();

function choose({ index }: { readonly index: number }): void {
  const { shiftKey, ctrlKey, metaKey } = lastEvent.value ?? {};
  const anchor = state.selected[0] ?? index;
  const direction = Math.sign(index - anchor);
  if (shiftKey) state.select(Array.from({ length: Math.abs(index - anchor) + 1 }, (_, at) => anchor + at * direction));
  else if (ctrlKey || metaKey) state.toggle(index);
  else state.select([index]);
}

/** Without a listener, the list would keep a selection of its own. */
function ignoreListSelection(): void {}

function chooseForMenu({ target }: MouseEvent): void {
  const index = (target as Element).closest<HTMLElement>('[data-index]')?.dataset.index;
  if (index !== undefined && !state.selected.includes(Number(index))) state.select([Number(index)]);
}
</script>

<template>
  <VirtualList
    :model-value="state.selected.at(-1) ?? -1"
    label="Regions"
    is-multiselectable
    :items="rows"
    :row-height="26"
    :attributes-of="({ index }) => ({ 'aria-selected': state.selected.includes(index) })"
    :menu-of="() => menu"
    @click.capture="lastEvent = $event"
    @keydown.capture="lastEvent = $event"
    @contextmenu.capture="chooseForMenu"
    @update:model-value="ignoreListSelection"
    @activate="choose"
    @step="choose"
  >
    <template #empty>No regions yet. Drag on the texture, or double-click a sprite.</template>
    <template #default="{ item }">
      <div class="row entry" :class="{ chosen: state.selected.includes(item.index) }">
        <span class="mono dim ids">{{ item.ids }}</span>
        <span class="grow clip">{{ item.name }}</span>
        <span class="dim">{{ item.size }}</span>
      </div>
    </template>
  </VirtualList>
</template>

<style scoped>
.entry {
  height: 100%;
  padding: 0 10px;
  user-select: none;
}
.ids {
  min-width: 5ch;
  text-align: right;
}
</style>
