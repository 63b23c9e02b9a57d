<script setup lang="ts">
/** Edits the song's order, which says what track each channel plays in each pattern. */
import { ArrowDown, ArrowUp, Copy, Plus, Repeat2, Trash2 } from 'lucide-vue-next';
import { computed } from 'vue';
import { hex } from '../../../core/base/text/wording';
import { cloneOrder, unusedTracks } from '../../../core/formats/tbm/edit';
import { CHANNEL_NAMES, MAX_ORDERS, type Song } from '../../../core/formats/tbm/model';
import type { MenuEntry } from '../../base/commands';
import { menuEntry } from '../../widgets/menu-entries';
import TextField from '../../widgets/TextField.vue';
import VirtualList from '../../widgets/VirtualList.vue';
import type { Cursor } from './cursor';
import type { TrackerEditorState } from './editor-state';

const { tracker, cursor } = defineProps<{ tracker: TrackerEditorState; cursor: Cursor }>();
const order = computed(() => tracker.song.order);
const position = computed({
  get: () => cursor.order,
  set: (index) => index !== cursor.order && cursor.moveTo({ order: index }),
});
const rows = computed(() => order.value.map((ids, index) => ({ ids, index })));

/** Edits the song, and moves the cursor by this many patterns. */
function change(changes: Partial<Song>, by: number): void {
  const target = position.value + by;
  tracker.editSong(changes);
  cursor.moveTo({ order: target });
}

const insert = (ids: readonly number[]): void =>
  change({ order: order.value.toSpliced(position.value + 1, 0, ids) }, 1);
const move = (by: number): void =>
  change(
    { order: order.value.toSpliced(position.value, 1).toSpliced(position.value + by, 0, order.value[position.value]!) },
    by,
  );
const buttons = computed(() => {
  const hasRoom = order.value.length < MAX_ORDERS;
  return [
    { label: 'Add an empty pattern', icon: Plus, isEnabled: hasRoom, run: () => insert(unusedTracks(tracker.song)) },
    {
      label: 'Repeat this pattern',
      icon: Repeat2,
      isEnabled: hasRoom,
      run: () => insert(order.value[position.value]!),
    },
    {
      label: 'Add a copy of this pattern',
      icon: Copy,
      isEnabled: hasRoom,
      run: () => change(cloneOrder(tracker.song, position.value), 1),
    },
    { label: 'Move up', icon: ArrowUp, isEnabled: position.value > 0, run: () => move(-1) },
    { label: 'Move down', icon: ArrowDown, isEnabled: position.value < order.value.length - 1, run: () => move(1) },
    {
      label: 'Remove from the order',
      icon: Trash2,
      isEnabled: order.value.length > 1,
      run: () => change({ order: order.value.toSpliced(position.value, 1) }, 0),
    },
  ];
});

function setTrack(channel: number, text: string): void {
  if (!/^[\da-f]{1,2}$/i.test(text)) throw new Error(`"${text}" is not a track. Give 00 to FF.`);
  change(
    { order: order.value.with(position.value, order.value[position.value]!.with(channel, parseInt(text, 16))) },
    0,
  );
}

const menuOf = (): MenuEntry[] => buttons.value.map(({ label, run, isEnabled }) => menuEntry(label, run, isEnabled));
</script>

<template>
  <div class="column side-pane orders" data-area>
    <div class="row">
      <button
        v-for="{ label, icon, isEnabled, run } in buttons"
        :key="label"
        class="button plain"
        :aria-label="label"
        :title="label"
        :disabled="!isEnabled"
        @click="run"
      >
        <component :is="icon" />
      </button>
    </div>
    <div class="row mono">
      <span class="dim">{{ hex(position, 2) }}</span>
      <TextField
        v-for="(name, channel) in CHANNEL_NAMES"
        :key="name"
        :label="`Track of ${name}`"
        :text="hex(order[position]![channel]!, 2)"
        @change="setTrack(channel, $event)"
      />
    </div>
    <VirtualList
      v-model="position"
      label="Order"
      :items="rows"
      :row-height="20"
      :menu-of="menuOf"
      @activate="tracker.isPlaying.value && tracker.play({ order: $event.index, row: 0 })"
    >
      <template #default="{ item }">
        <div class="mono line" :class="{ chosen: item.index === position }">
          <span class="dim">{{ hex(item.index, 2) }} </span><span v-for="(id, channel) in item.ids" :key="channel"
            >{{ hex(id, 2) }}
          </span>
        </div>
      </template>
    </VirtualList>
  </div>
</template>

<style scoped>
.orders {
  width: 186px;
}
.row {
  flex: none;
  gap: 0;
  padding: 3px 6px;
}
.row.mono {
  gap: 4px;
}
.field {
  padding: 0;
  text-align: center;
}
.line {
  display: grid;
  grid-template-columns: 18px repeat(4, 1fr);
  height: 100%;
  padding: 0 6px;
  line-height: 20px;
  text-align: center;
}
</style>
