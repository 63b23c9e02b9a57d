<script setup lang="ts">
/** Edits the song's order, which says what track each channel plays in each pattern. */
import { ArrowDown, ArrowUp, Copy, Plus, Repeat2, Trash2 } from 'lucide-vue-next';
import { computed } from 'vue';
import { hex } from '../../../core/base/text/wording';
import { CHANNEL_NAMES } from '../../../core/formats/tbm/model';
import type { MenuEntry } from '../../base/commands';
import CommandButton from '../../widgets/CommandButton.vue';
import TextField from '../../widgets/TextField.vue';
import VirtualList from '../../widgets/VirtualList.vue';
import { ORDER_COMMANDS } from './commands';
import type { Cursor } from './cursor';
import type { TrackerEditorState } from './editor-state';

const BUTTONS = [
  { command: ORDER_COMMANDS.add, icon: Plus },
  { command: ORDER_COMMANDS.repeat, icon: Repeat2 },
  { command: ORDER_COMMANDS.clone, icon: Copy },
  { command: ORDER_COMMANDS.moveUp, icon: ArrowUp },
  { command: ORDER_COMMANDS.moveDown, icon: ArrowDown },
  { command: ORDER_COMMANDS.remove, icon: Trash2 },
];

const { tracker, cursor } = defineProps<{ tracker: TrackerEditorState; cursor: Cursor }>();
const order = computed(() => tracker.song.order);
const position = computed({
  get: () => cursor.order,
  set: (index) => index !== cursor.order && cursor.moveTo({ order: index }),
});
const rows = computed(() => order.value.map((ids, index) => ({ ids, index })));

function setTrack(channel: number, text: string): void {
  if (!/^[\da-f]{1,2}$/i.test(text)) throw new Error(`"${text}" is not a track. Give 00 to FF.`);
  const ids = order.value[position.value]!.with(channel, parseInt(text, 16));
  tracker.editSong({ order: order.value.with(position.value, ids) });
}

const menuOf = (): MenuEntry[] => [...BUTTONS.map(({ command }) => command), null, ORDER_COMMANDS.unshare];
</script>

<template>
  <div class="column side-pane orders" data-area>
    <div class="row">
      <CommandButton v-for="{ command, icon } in BUTTONS" :key="command.id" :command="command" :icon="icon" />
    </div>
    <div class="row mono">
      <span class="dim">{{ hex(position, 2) }}</span>
      <TextField
        v-for="(name, channel) in CHANNEL_NAMES"
        :key="name"
        data-hex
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
