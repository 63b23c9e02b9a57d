<script setup lang="ts">
/** Lists the instruments of a bank, or the matches of a search, and lets several be selected. */
import { Square, SquareCheck } from 'lucide-vue-next';
import { computed, useTemplateRef } from 'vue';
import { generalMidiName, isEmpty, modeOf, type Slot } from '../../../core/formats/wopl/model';
import { slotKey } from '../../../core/formats/wopl/placement';
import type { MenuEntry } from '../../base/commands';
import { shortcutOf } from '../../base/shortcuts';
import VirtualList from '../../widgets/VirtualList.vue';
import type { SlotRow, SlotSelection } from './slot-selection';

const ROW_HEIGHT = 24;
/** A match has a second line, which names its bank. */
const MATCH_HEIGHT = 40;
const MATCH_WIDTH = 330;
const COLUMN_WIDTH = 235;
const MODE_LABELS = { '2-op': '2-op', '4-op': '4-op', 'pseudo-4-op': '2+2-op' };

const { selection } = defineProps<{
  label: string;
  selection: SlotSelection;
  menu: () => readonly MenuEntry[];
  isDraggable?: boolean;
  /** These are the keys of the slots that a drop would fill. */
  dropTargets?: ReadonlySet<string>;
}>();
const emit = defineEmits<{
  hear: [];
  clear: [];
  dragStart: [event: DragEvent, slot: Slot];
  dragOver: [event: DragEvent, slot: Slot];
  drop: [event: DragEvent, slot: Slot];
}>();
const root = useTemplateRef('root');
const searchField = useTemplateRef('searchField');
const cursorRow = computed(() => selection.indexOf(selection.cursor.value));
const query = selection.query;
/** The list reports only the row, so this notes how it was reached. */
let gesture = { extends: false, toggles: false };

function noteGesture(event: MouseEvent | KeyboardEvent): void {
  const isTick = (event.target as Element).closest('.tick') || ('key' in event && event.key === ' ');
  const toggles = event.ctrlKey || event.metaKey || (selection.isChecklist && Boolean(isTick));
  gesture = { extends: event.shiftKey, toggles };
}

function activate(row: SlotRow | undefined): void {
  if (!row) return;
  if (gesture.extends) selection.extendTo(row.slot, gesture.toggles);
  else if (gesture.toggles) selection.toggle(row.slot);
  else goAndHear(row.slot);
}

function step({ slot }: SlotRow): void {
  if (gesture.extends) selection.extendTo(slot, gesture.toggles);
  else if (gesture.toggles) selection.moveCursor(slot);
  else goAndHear(slot);
}

function goAndHear(slot: Slot): void {
  selection.goTo(slot);
  emit('hear');
}

/** A right-click inside the selection keeps it, so that the menu acts on all of it. */
function aimMenu({ slot }: SlotRow): void {
  if (selection.has(slot)) selection.moveCursor(slot);
  else selection.goTo(slot);
}

function tickOnDoubleClick({ target }: MouseEvent, { slot }: SlotRow): void {
  if (selection.isChecklist && !(target as Element).closest('.tick')) selection.toggle(slot);
}

function onKey(event: KeyboardEvent): void {
  const shortcut = shortcutOf(event);
  // The window's Select All does not reach into a dialog.
  if (shortcut === 'Mod+A') selection.selectAll();
  else if (shortcut === 'Delete' || shortcut === 'Backspace') emit('clear');
  else if (shortcut === 'Escape' && !selection.isChecklist && selection.slots.value.length > 1)
    selection.goTo(selection.cursor.value);
  else return;
  event.preventDefault();
}

function enterList(): void {
  const [first] = selection.rows.value;
  if (!first) return;
  root.value!.querySelector<HTMLElement>('[role=listbox]')!.focus();
  goAndHear(cursorRow.value < 0 ? first.slot : selection.cursor.value);
}

const attributesOf = ({ slot }: SlotRow): Record<string, unknown> => ({ 'aria-selected': selection.has(slot) });

defineExpose({ focusSearch: (): void => searchField.value!.select() });
</script>

<template>
  <div ref="root" class="column grow slots">
    <div class="row toolbar tools">
      <input
        ref="searchField"
        v-model="query"
        class="field grow"
        type="search"
        aria-label="Search all banks"
        placeholder="Search all banks"
        @keydown.enter.prevent="enterList"
        @keydown.down.prevent="enterList"
      />
      <slot name="tools" />
    </div>
    <VirtualList
      :model-value="cursorRow"
      :label="label"
      is-multiselectable
      :items="selection.rows.value"
      :row-height="selection.isSearching.value ? MATCH_HEIGHT : ROW_HEIGHT"
      :cell-width="selection.isSearching.value ? MATCH_WIDTH : COLUMN_WIDTH"
      :attributes-of="attributesOf"
      :menu-of="menu"
      @update:model-value="() => undefined"
      @click.capture="noteGesture"
      @keydown.capture="noteGesture"
      @keydown="onKey"
      @activate="activate"
      @step="step"
    >
      <template #empty>{{ selection.isSearching.value ? 'No instrument matches.' : 'No instruments.' }}</template>
      <template #default="{ item }">
        <div
          class="row entry"
          :class="{
            chosen: selection.has(item.slot),
            cursor: slotKey(item.slot) === slotKey(selection.cursor.value),
            target: dropTargets?.has(slotKey(item.slot)),
            dim: isEmpty(item.instrument),
          }"
          :title="generalMidiName(item.slot) && `General MIDI: ${generalMidiName(item.slot)}`"
          :draggable="isDraggable"
          @contextmenu="aimMenu(item)"
          @dblclick="tickOnDoubleClick($event, item)"
          @dragstart="emit('dragStart', $event, item.slot)"
          @dragenter="emit('dragOver', $event, item.slot)"
          @dragover="emit('dragOver', $event, item.slot)"
          @drop="emit('drop', $event, item.slot)"
        >
          <span v-if="selection.isChecklist" class="row tick">
            <component :is="selection.has(item.slot) ? SquareCheck : Square" />
          </span>
          <span class="mono dim number">{{ item.slot.number }}</span>
          <span class="column grow">
            <span class="clip"
              >{{ item.name }} <span :class="{ dim: item.name }">{{ item.standardName }}</span></span
            >
            <span v-if="selection.isSearching.value" class="clip dim small">{{ item.bankLabel }}</span>
          </span>
          <span v-if="!isEmpty(item.instrument)" class="dim small">{{ MODE_LABELS[modeOf(item.instrument)] }}</span>
        </div>
      </template>
    </VirtualList>
  </div>
</template>

<style scoped>
.tools {
  gap: 0;
  padding-inline: 6px;
}
.entry {
  gap: 6px;
  height: 100%;
  padding: 0 8px 0 6px;
  white-space: nowrap;
}
.cursor {
  box-shadow: inset 3px 0 var(--accent);
}
.target {
  outline: 1px dashed var(--accent);
  outline-offset: -2px;
}
/* The list would ring every selected row, and only the cursor's should show the focus. */
.slots :deep(.viewport:focus-visible .item[aria-selected]) {
  outline: none;
}
.slots :deep(.viewport:focus-visible .cursor) {
  outline: 2px solid var(--accent);
  outline-offset: -2px;
}
.tick {
  flex: none;
  align-self: stretch;
  margin-right: -6px;
  padding: 0 4px;
}
.number {
  min-width: 3ch;
  text-align: right;
}
.small {
  font-size: 11px;
}
</style>
