<script setup lang="ts">
import { ArrowDown, ArrowUp, Repeat } from 'lucide-vue-next';
import { grouped } from '../../../../core/base/text/wording';
import { describeSeconds } from '../../../../core/formats/dcs/describe';
import SeverityIcon from '../../../widgets/SeverityIcon.vue';
import VirtualList from '../../../widgets/VirtualList.vue';
import type { TrackItem } from './opened-set';
import { describeChange, TRACK_COLUMNS, type TrackOrder } from './track-rows';
import TrackWaveform from './TrackWaveform.vue';

const COLUMN_NAMES = Object.keys(TRACK_COLUMNS) as TrackOrder['column'][];
/** These columns hold amounts. They are set to the right, and the largest comes first. */
const AMOUNTS: readonly TrackOrder['column'][] = ['Length', 'Loudness', 'Bytes'];

defineProps<{ tracks: readonly TrackItem[]; emptyText: string }>();
const emit = defineEmits<{ play: [track: TrackItem] }>();
const selected = defineModel<number>('selected', { required: true });
const order = defineModel<TrackOrder>('order', { required: true });

function sortBy(column: TrackOrder['column']): void {
  const first = AMOUNTS.includes(column) ? -1 : 1;
  const isReversed = order.value.column === column && order.value.direction === first;
  order.value = { column, direction: isReversed ? (-first as 1 | -1) : first };
}
</script>

<template>
  <div class="column grow tracks">
    <div class="cells head" role="group" aria-label="Sort the tracks">
      <button
        v-for="column in COLUMN_NAMES"
        :key="column"
        :class="[column.toLowerCase(), { amount: AMOUNTS.includes(column) }]"
        :aria-label="`Sort by ${column.toLowerCase()}`"
        @click="sortBy(column)"
      >
        {{ column }}<component :is="order.direction > 0 ? ArrowUp : ArrowDown" v-if="order.column === column" />
      </button>
    </div>
    <VirtualList
      v-model="selected"
      label="Tracks"
      :items="tracks"
      :row-height="28"
      @activate="emit('play', $event)"
      @step="emit('play', $event)"
    >
      <template #default="{ item }">
        <div class="cells" :class="{ chosen: item === tracks[selected] }">
          <span class="mono">{{ item.id }}</span>
          <span class="row" :title="item.name">
            <SeverityIcon v-if="item.isBroken" severity="error" />
            <strong class="clip">{{ item.name }}</strong>
          </span>
          <span class="dim role">{{ item.state.original.role }}</span>
          <span class="amount">
            <Repeat v-if="item.state.facts.loops" class="dim" role="img" aria-label="loops" />
            {{ item.state.facts.frameCount > 0 ? describeSeconds(item.state.facts.frameCount) : '' }}
          </span>
          <span class="amount" title="LUFS, at the track's own level">{{ item.state.facts.loudness?.toFixed(1) }}</span>
          <span class="amount">{{ item.state.facts.bytes > 0 ? grouped(item.state.facts.bytes) : '' }}</span>
          <TrackWaveform
            class="waveform"
            :levels="item.state.facts.waveform"
            :is-new="item.state.facts !== item.state.original"
          />
          <span class="clip" :class="item.state.change ? 'changed' : 'dim'" :title="item.state.file">{{
            describeChange(item.state)
          }}</span>
        </div>
      </template>
      <template #empty>{{ emptyText }}</template>
    </VirtualList>
  </div>
</template>

<style scoped>
.tracks {
  container-type: inline-size;
}
.tracks :deep([role='listbox']) {
  scrollbar-gutter: stable;
}
.cells {
  display: grid;
  grid-template-columns: 52px minmax(60px, 3fr) 58px 70px 70px 62px 72px minmax(56px, 2fr);
  gap: 8px;
  align-items: center;
  height: 100%;
  padding: 0 10px;
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}
.head {
  flex: none;
  height: 26px;
  overflow: hidden;
  border-bottom: 1px solid var(--line);
  scrollbar-gutter: stable;
}
.head button {
  display: flex;
  align-items: center;
  padding: 0;
  border: 0;
  background: none;
  color: var(--dim);
  font: inherit;
  cursor: pointer;
}
.head button:hover {
  color: var(--text);
}
.head .sound {
  grid-column: span 2;
}
.amount {
  display: flex;
  gap: 3px;
  align-items: center;
  justify-content: end;
}
.cells .lucide {
  width: 12px;
  height: 12px;
}
.changed {
  color: var(--accent);
}
.chosen .changed {
  color: inherit;
}
@container (width < 600px) {
  .cells {
    grid-template-columns: 52px minmax(40px, 3fr) 70px 62px 62px 0 minmax(40px, 2fr);
    gap: 4px;
  }
  .cells .role {
    display: none;
  }
}
</style>
