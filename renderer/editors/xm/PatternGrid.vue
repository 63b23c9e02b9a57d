<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue';
import { hex } from '../../../core/base/text/wording';
import { CELL_SIZE, cellsOf, describeCell } from '../../../core/formats/xm/cells';
import type { Pattern } from '../../../core/formats/xm/module';
import type { MenuEntry } from '../../base/commands';
import ContextMenu from '../../widgets/ContextMenu.vue';
import { copyTextEntry, menuEntry } from '../../widgets/menu-entries';

const { pattern, channels, row } = defineProps<{ pattern: Pattern; channels: number; row: number }>();
const emit = defineEmits<{ seek: [row: number]; play: [row: number] }>();
const muted = defineModel<readonly number[]>({ required: true });
defineOptions({ inheritAttrs: false });
const grid = useTemplateRef('grid');

/** Each row is a single text, which keeps a change of pattern quick. */
const lines = computed(() => {
  const cells = cellsOf(pattern, channels);
  const cellAt = (index: number): string => describeCell(cells.subarray(index * CELL_SIZE, (index + 1) * CELL_SIZE));
  return Array.from({ length: pattern.rows }, (_, row) => {
    const rowCells = Array.from({ length: channels }, (_, channel) => cellAt(row * channels + channel));
    return [hex(row, 2).padStart(3), ...rowCells].join('  ');
  });
});

function toggle(channel: number): void {
  muted.value = muted.value.includes(channel)
    ? muted.value.filter((each) => each !== channel)
    : [...muted.value, channel];
}

/** These are the channel's heading or the row that the context menu was opened on. */
let clicked: DOMStringMap = {};

function noteClicked({ target }: MouseEvent): void {
  clicked = (target as HTMLElement).dataset;
}

function menu(): MenuEntry[] {
  const unmuteAll = menuEntry('Unmute All Channels', () => (muted.value = []), muted.value.length > 0);
  if (clicked.channel === undefined) {
    const from = Number(clicked.row ?? Math.max(0, row));
    const copy = copyTextEntry('Copy the Pattern as Text', lines.value.join('\n'));
    return [menuEntry('Play from Here', () => emit('play', from)), copy, null, unmuteAll];
  }
  const channel = Number(clicked.channel);
  const others = Array.from({ length: channels }, (_, each) => each).filter((each) => each !== channel);
  return [
    menuEntry(muted.value.includes(channel) ? 'Unmute' : 'Mute', () => toggle(channel)),
    menuEntry('Solo', () => (muted.value = others)),
    unmuteAll,
  ];
}

watch(
  () => [row, pattern],
  () => {
    const line = grid.value!.querySelector<HTMLElement>('[aria-current=true]');
    if (line) grid.value!.scrollTop = line.offsetTop - grid.value!.clientHeight / 2;
  },
  { flush: 'post' },
);
</script>

<template>
  <ContextMenu :commands="menu">
    <div
      ref="grid"
      v-bind="$attrs"
      class="grow grid mono"
      tabindex="0"
      role="region"
      aria-label="Pattern"
      @contextmenu.capture="noteClicked"
      @keydown.down.prevent="emit('seek', row + 1)"
      @keydown.up.prevent="emit('seek', row - 1)"
    >
      <div class="heads">
        <button
          v-for="channel in channels"
          :key="channel"
          class="button"
          :data-channel="channel - 1"
          :aria-label="`Mute channel ${channel}`"
          :aria-pressed="muted.includes(channel - 1)"
          @click="toggle(channel - 1)"
        >
          {{ channel }}{{ muted.includes(channel - 1) ? ' muted' : '' }}
        </button>
      </div>
      <div
        v-for="(line, at) in lines"
        :key="at"
        class="line"
        :class="{ dim: at % 4 && at !== row }"
        :data-row="at"
        :aria-current="at === row"
        @click="emit('seek', at)"
        v-text="line"
      />
    </div>
  </ContextMenu>
</template>

<style scoped>
.grid {
  position: relative;
  overflow: auto;
  font-size: 12px;
}
.heads,
.line {
  width: max-content;
  min-width: 100%;
}
.heads {
  position: sticky;
  top: 0;
  display: flex;
  gap: 2ch;
  padding: 4px 1ch 4px 5ch;
  background: var(--panel);
}
.heads button {
  justify-content: center;
  width: 13ch;
  font: inherit;
}
.line {
  white-space: pre;
}
.line[aria-current='true'] {
  background: var(--chosen);
}
</style>
