<script setup lang="ts">
/** The song's orders, with their patterns. The one at the cursor is shaded, and the one that is playing has an arrow. */
import { Play } from 'lucide-vue-next';
import { computed } from 'vue';
import { hex } from '../../../core/base/text/wording';
import { runCommand, type MenuEntry } from '../../base/commands';
import { SHELL_COMMANDS } from '../../shell/shell-commands';
import { menuEntry } from '../../widgets/menu-entries';
import VirtualList from '../../widgets/VirtualList.vue';
import { SONG_COMMANDS } from './commands';
import type { XmViewState } from './view-state';

interface Order {
  readonly order: number;
  readonly pattern: number;
}

const { song } = defineProps<{ song: XmViewState }>();
const orders = computed(() => song.orders.value.map((pattern, order) => ({ order, pattern })));
const shownOrder = computed(() => song.cursor.value.order);
const playingOrder = computed(() => song.playing.value?.order);

const playFrom = (order: number): void => song.play({ order, row: 0 });

/** The list has already moved the cursor. A right-click does that too, and must not take the song along. */
function goTo({ order }: Order): void {
  song.setCursor({ order, row: 0 });
  if (song.isFollowing.value) playFrom(order);
}

const attributesOf = ({ order, pattern }: Order): Record<string, unknown> => ({
  'aria-description': `Order ${hex(order, 2)}, pattern ${hex(pattern, 2)}`,
  'aria-current': order === playingOrder.value,
  onDblclick: () => playFrom(order),
});

const menuOf = (item?: Order): MenuEntry[] => [
  menuEntry('Play from Here', () => playFrom(item?.order ?? shownOrder.value)),
  SONG_COMMANDS.playFromStart,
  SONG_COMMANDS.toggleFollow,
];
</script>

<template>
  <div class="column side-pane orders" data-area>
    <span class="heading">Orders</span>
    <VirtualList
      :model-value="shownOrder"
      label="Orders"
      :items="orders"
      :row-height="24"
      :menu-of="menuOf"
      :attributes-of="attributesOf"
      @update:model-value="song.setCursor({ order: $event, row: 0 })"
      @activate="goTo"
      @step="goTo"
      @keydown.space.exact.capture.stop.prevent="runCommand(SHELL_COMMANDS.togglePlaying)"
      @keydown.enter.exact.capture.stop="playFrom(shownOrder)"
    >
      <template #default="{ item }">
        <div class="row mono order" :class="{ chosen: item.order === shownOrder }">
          <Play :class="{ unseen: item.order !== playingOrder }" />
          <span class="dim">{{ hex(item.order, 2) }}</span> {{ hex(item.pattern, 2) }}
        </div>
      </template>
    </VirtualList>
  </div>
</template>

<style scoped>
.orders {
  width: 92px;
}
.orders > .heading {
  padding: 8px 10px;
}
.order {
  height: 100%;
  padding: 0 6px;
}
.order .lucide {
  width: 11px;
  color: var(--accent);
  fill: currentColor;
}
.unseen {
  visibility: hidden;
}
</style>
