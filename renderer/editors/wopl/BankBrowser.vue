<script setup lang="ts">
/** The editor's lists of banks and instruments, with everything that can be done to the selected instruments. */
import { ClipboardPaste, Copy, Eraser } from 'lucide-vue-next';
import { computed, useTemplateRef } from 'vue';
import { counted } from '../../../core/base/text/wording';
import { BANK_SIZE, instrumentAt, isEmpty, LATEST_VERSION } from '../../../core/formats/wopl/model';
import {
  blanksFor,
  placeAtOwnNumbers,
  placeInSequence,
  takeInstruments,
  withInstruments,
  type PlacedInstrument,
} from '../../../core/formats/wopl/placement';
import { runCommand, type MenuEntry } from '../../base/commands';
import { useNotices } from '../../base/notices';
import { handleCommands } from '../../documents/editor-commands';
import type { DocumentTab } from '../../documents/tab';
import { provideClipboardActions } from '../../widgets/clipboard-actions';
import { CLIPBOARD_COMMANDS } from '../../widgets/clipboard-commands';
import CommandButton from '../../widgets/CommandButton.vue';
import { provideKeyHelp, type KeyHelp } from '../../widgets/key-help';
import { menuEntry } from '../../widgets/menu-entries';
import type { BankContent } from './bank-content';
import BankList from './BankList.vue';
import { copiedInstruments } from './clipboard';
import { BANK_COMMANDS, SLOT_COMMANDS } from './commands';
import { useSlotDrag } from './slot-drag';
import type { SlotSelection } from './slot-selection';
import SlotList from './SlotList.vue';

const KEY_HELP: KeyHelp = {
  title: 'The instruments',
  actions: {
    'Shift+click, Shift+arrows': 'Select a range.',
    'Mod+click, Mod+Space': 'Add an instrument to the selection, or take it out.',
    'Mod+arrows': 'Move the cursor, and keep the selection.',
    Escape: 'Select only the instrument at the cursor.',
    Drag: 'Copy the selection to other slots, or onto a bank at the same numbers.',
    'Shift+drag': 'Move the selection within its file.',
  },
};

const { tab, selection } = defineProps<{ tab: DocumentTab<BankContent>; selection: SlotSelection }>();
const emit = defineEmits<{ hear: [] }>();
const { content } = tab;
const file = content.model;
const root = useTemplateRef('root');
const list = useTemplateRef('list');
const hasSelection = computed(() => selection.slots.value.length > 0);
const canPaste = computed(
  () => copiedInstruments.value.length > 0 && instrumentAt(file.value, selection.cursor.value) !== undefined,
);
const canMeasure = computed(
  () => file.value.version >= LATEST_VERSION && instrumentAt(file.value, selection.cursor.value) !== undefined,
);

function put(placed: readonly PlacedInstrument[], vacated: readonly PlacedInstrument[] = []): void {
  const before = withInstruments(file.value, vacated);
  const replaced = placed.filter(({ slot, instrument }) => {
    const old = instrumentAt(before, slot)!;
    return old !== instrument && !isEmpty(old);
  });
  content.edit(withInstruments(file.value, [...vacated, ...placed]));
  selection.reveal(placed.map(({ slot }) => slot));
  const replacedNote = replaced.length > 0 ? `, and replaced ${replaced.length}` : '';
  useNotices().show(`Placed ${counted(placed.length, 'instrument')}${replacedNote}.`);
}

function copy(): void {
  copiedInstruments.value = takeInstruments(file.value, selection.slots.value);
  useNotices().show(`Copied ${counted(copiedInstruments.value.length, 'instrument')}.`);
}

function clear(): void {
  content.edit(withInstruments(file.value, blanksFor(selection.slots.value)));
}

function cut(): void {
  copiedInstruments.value = takeInstruments(file.value, selection.slots.value);
  clear();
}

function paste(): void {
  const start = selection.slots.value[0] ?? selection.cursor.value;
  const count = copiedInstruments.value.length;
  const placed = placeInSequence(copiedInstruments.value, start);
  if (placed) return put(placed);
  const remedy =
    count > BANK_SIZE ? `Copy at most ${BANK_SIZE}.` : `Paste them no later than slot ${BANK_SIZE - count}.`;
  throw new Error(`${counted(count, 'instrument')} do not fit from slot ${start.number}. ${remedy}`);
}

function pasteAtOwnNumbers(): void {
  const placed = placeAtOwnNumbers(copiedInstruments.value, selection.cursor.value);
  if (placed) return put(placed);
  throw new Error('Some of the copied instruments have the same number. Use Paste, which puts them one after another.');
}

const measure = (): Promise<void> =>
  content.measureSlots(hasSelection.value ? selection.slots.value : [selection.cursor.value]);

const drag = useSlotDrag(selection, put);

handleCommands(tab, SLOT_COMMANDS, () => ({
  pasteAtOwnNumbers: canPaste.value ? pasteAtOwnNumbers : undefined,
  clear: hasSelection.value ? clear : undefined,
  search: () => list.value!.focusSearch(),
  measure: canMeasure.value ? measure : undefined,
}));
provideClipboardActions(root, () => ({
  cut: hasSelection.value ? cut : undefined,
  copy: hasSelection.value ? copy : undefined,
  paste: canPaste.value ? paste : undefined,
  selectAll: () => selection.selectAll(),
}));
provideKeyHelp(root, KEY_HELP);

const instrumentMenu = (): MenuEntry[] => [
  menuEntry('Play', () => emit('hear')),
  null,
  CLIPBOARD_COMMANDS.cut,
  CLIPBOARD_COMMANDS.copy,
  CLIPBOARD_COMMANDS.paste,
  SLOT_COMMANDS.pasteAtOwnNumbers,
  SLOT_COMMANDS.clear,
  CLIPBOARD_COMMANDS.selectAll,
  null,
  SLOT_COMMANDS.measure,
  BANK_COMMANDS.import,
  BANK_COMMANDS.export,
];
const bankMenu = (): MenuEntry[] => [
  CLIPBOARD_COMMANDS.selectAll,
  SLOT_COMMANDS.pasteAtOwnNumbers,
  null,
  BANK_COMMANDS.import,
  BANK_COMMANDS.export,
  BANK_COMMANDS.compare,
];
</script>

<template>
  <div ref="root" class="panes side-pane browser" @dragleave="drag.leave">
    <div class="column side-pane banks" data-area>
      <BankList label="Banks" :selection="selection" :menu="bankMenu" @drag-over="drag.over" @drop="drag.drop" />
    </div>
    <SlotList
      ref="list"
      label="Instruments"
      is-draggable
      data-area
      :selection="selection"
      :menu="instrumentMenu"
      :drop-targets="drag.targets.value"
      @hear="emit('hear')"
      @clear="clear"
      @drag-start="drag.start"
      @drag-over="drag.over"
      @drop="drag.drop"
    >
      <template #tools>
        <button class="button plain" aria-label="Copy" title="Copy" :disabled="!hasSelection" @click="copy">
          <Copy />
        </button>
        <button
          class="button plain"
          aria-label="Paste"
          title="Paste"
          :disabled="!canPaste"
          @click="runCommand({ label: 'Paste', run: paste })"
        >
          <ClipboardPaste />
        </button>
        <CommandButton :command="SLOT_COMMANDS.clear" :icon="Eraser" />
      </template>
    </SlotList>
  </div>
</template>

<style scoped>
.browser {
  flex: 1 0 0;
  min-width: 340px;
}
.banks {
  width: min(42%, 270px);
}
</style>
