<script setup lang="ts">
import { computed } from 'vue';
import { outlineOf } from '../../../core/formats/dcs/assist/outline';
import type { MenuEntry } from '../../base/commands';
import { useTabs } from '../../documents/tabs';
import { copyTextEntry, menuEntry } from '../../widgets/menu-entries';
import VirtualList from '../../widgets/VirtualList.vue';
import type { DcsProject } from './project';

const { project } = defineProps<{ project: DcsProject }>();
const entries = computed(() => (project.model.value ? outlineOf(project.model.value) : []));

type Entry = (typeof entries.value)[number];

const show = ({ range }: Entry): Promise<void> => useTabs().open(range.file, { position: range });
const menuOf = (entry: Entry | undefined): MenuEntry[] =>
  entry ? [menuEntry('Go to Its Line', () => show(entry)), copyTextEntry('Copy the Name', entry.name)] : [];
</script>

<template>
  <VirtualList label="Outline" :items="entries" :row-height="24" :menu-of="menuOf" @activate="show">
    <template #default="{ item }">
      <div class="row entry">
        <span class="grow clip">{{ item.name }}</span><span class="dim">{{ item.detail }}</span>
      </div>
    </template>
    <template #empty>Tracks and names appear here.</template>
  </VirtualList>
</template>

<style scoped>
.entry {
  height: 100%;
  padding: 0 12px;
}
</style>
