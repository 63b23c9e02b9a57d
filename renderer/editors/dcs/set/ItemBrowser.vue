<script setup lang="ts">
/** Lists a set's tracks or its streams, with the ways to find one. */
import { computed, ref, watch } from 'vue';
import type { NameKind } from '../../../../core/formats/dcs/mod/names';
import { TRACK_ROLES, type TrackRole } from '../../../../core/formats/dcs/track/set-tracks';
import { matchesWords } from '../../../base/search';
import { SHELL_COMMANDS } from '../../../shell/shell-commands';
import ContextMenu from '../../../widgets/ContextMenu.vue';
import SeverityIcon from '../../../widgets/SeverityIcon.vue';
import VirtualList from '../../../widgets/VirtualList.vue';
import { SET_ITEM_COMMANDS } from '../commands';
import { trackNumberIn } from '../typed-input';
import type { OpenedSet, SetItem, TrackItem } from './opened-set';
import { describeChange, sortTracks, type TrackOrder } from './track-rows';
import TrackTable from './TrackTable.vue';

const { set, kind } = defineProps<{ set: OpenedSet; kind: NameKind }>();
/** The choice is kept by its id, so that it stays on its item when the list is sorted or filtered. */
const chosenId = defineModel<string>({ required: true });
const query = ref('');
const role = ref<TrackRole | ''>('');
const state = ref<'' | 'changed' | 'original'>('');
const order = ref<TrackOrder>({ column: 'Track', direction: 1 });

const isFound = (item: SetItem, ...more: string[]): boolean =>
  matchesWords([item.id, item.name ?? '', item.detail, ...item.related, ...more].join(' '), query.value);

const tracks = computed(() => {
  const wantedNumber = trackNumberIn(query.value);
  const passes = (item: TrackItem): boolean =>
    (role.value === '' || item.state.original.role === role.value) &&
    (state.value === '' || (state.value === 'changed') === (item.state.change !== undefined)) &&
    (item.track.number === wantedNumber || isFound(item, item.state.original.role, describeChange(item.state)));
  return sortTracks(set.items.value.tracks.filter(passes), order.value);
});
const streams = computed(() => set.items.value.streams.filter((item) => isFound(item)));
const shown = computed((): readonly SetItem[] => (kind === 'tracks' ? tracks.value : streams.value));
const selected = computed({
  get: () =>
    Math.max(
      0,
      shown.value.findIndex(({ id }) => id === chosenId.value),
    ),
  set: (index) => (chosenId.value = shown.value[index]?.id ?? ''),
});
watch(
  () => shown.value[selected.value]?.id ?? '',
  (id) => (chosenId.value = id),
  { immediate: true },
);

const emptyText = computed(() => (set.items.value[kind].length > 0 ? 'Nothing matches.' : 'The set has none.'));

function itemAt(target: Element): SetItem | undefined {
  const row = target.closest<HTMLElement>('[data-index]');
  return row ? shown.value[Number(row.dataset.index)] : undefined;
}

function chooseUnderPointer({ target }: MouseEvent): void {
  chosenId.value = itemAt(target as Element)?.id ?? chosenId.value;
}

defineExpose({ itemAt });
</script>

<template>
  <div class="row toolbar">
    <input
      v-model="query"
      class="field grow"
      type="search"
      placeholder="Find by number, address or name"
      :aria-label="`Find in ${kind === 'tracks' ? 'Tracks' : 'Streams'}`"
    />
    <template v-if="kind === 'tracks'">
      <select v-model="role" class="field" aria-label="Role">
        <option value="">Every role</option>
        <option v-for="each in TRACK_ROLES" :key="each">{{ each }}</option>
      </select>
      <select v-model="state" class="field" aria-label="State">
        <option value="">All tracks</option>
        <option value="changed">Changed</option>
        <option value="original">Original</option>
      </select>
    </template>
    <slot />
  </div>
  <ContextMenu :commands="[SHELL_COMMANDS.play, null, ...Object.values(SET_ITEM_COMMANDS)]">
    <div class="column grow" @contextmenu.capture="chooseUnderPointer">
      <TrackTable
        v-if="kind === 'tracks'"
        v-model:selected="selected"
        v-model:order="order"
        :tracks="tracks"
        :empty-text="emptyText"
        @play="set.play($event)"
      />
      <VirtualList
        v-else
        v-model="selected"
        label="Streams"
        :items="streams"
        :row-height="28"
        @activate="set.play($event)"
        @step="set.play($event)"
      >
        <template #default="{ item }">
          <div class="row item" :class="{ chosen: item.id === chosenId }">
            <span class="mono">{{ item.id }}</span>
            <SeverityIcon v-if="item.isBroken" severity="error" />
            <strong class="clip">{{ item.name }}</strong>
            <span class="grow dim clip detail">{{ item.detail }}</span>
          </div>
        </template>
        <template #empty>{{ emptyText }}</template>
      </VirtualList>
    </div>
  </ContextMenu>
</template>

<style scoped>
.item {
  height: 100%;
  padding: 0 12px;
}
.detail {
  text-align: right;
}
</style>
