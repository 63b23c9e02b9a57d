<script setup lang="ts">
import {
  describeChipChange,
  describeTrackChange,
  summariseComparison,
  type Comparison,
} from '../../../../core/formats/dcs/mod/compare';
import type { SetNames } from '../../../../core/formats/dcs/mod/names';
import { describeTrackNumber } from '../../../../core/formats/dcs/rom/program';
import type { MenuEntry } from '../../../base/commands';
import { useTabs } from '../../../documents/tabs';
import { copyTextEntry, menuEntry } from '../../../widgets/menu-entries';
import VirtualList from '../../../widgets/VirtualList.vue';

defineProps<{ comparison: Comparison & { other: string }; names: SetNames }>();
const emit = defineEmits<{ show: [id: string] }>();

function menuOf(track: Comparison['tracks'][number] | undefined): MenuEntry[] {
  if (!track) return [];
  const id = describeTrackNumber(track.number);
  return [menuEntry('Show the Track', () => emit('show', id)), copyTextEntry('Copy the Number', id)];
}
</script>

<template>
  <div class="column padded summary">
    <p class="row">
      <span class="grow"
        >What <strong>{{ comparison.other }}</strong> changes of this set</span
      >
      <button class="button" @click="useTabs().open(comparison.other)">Open it</button>
    </p>
    <table class="table" aria-label="Chips">
      <tbody>
        <tr v-for="chip in comparison.chips" :key="chip.socket" :class="{ dim: chip.change === 'same' }">
          <th scope="row">{{ chip.socket }}</th>
          <td>{{ describeChipChange(chip) }}</td>
        </tr>
      </tbody>
    </table>
    <p>{{ summariseComparison(comparison) }}</p>
  </div>
  <VirtualList
    label="Tracks that differ"
    :items="comparison.tracks"
    :row-height="28"
    :menu-of="menuOf"
    @activate="emit('show', describeTrackNumber($event.number))"
  >
    <template #default="{ item }">
      <div class="row item">
        <span class="mono">{{ describeTrackNumber(item.number) }}</span>
        <strong class="grow clip">{{ names.tracks[describeTrackNumber(item.number)] }}</strong>
        <span class="dim">{{ describeTrackChange(item) }}</span>
      </div>
    </template>
  </VirtualList>
</template>

<style scoped>
.summary {
  flex: none;
}
.item {
  height: 100%;
  padding: 0 12px;
}
</style>
