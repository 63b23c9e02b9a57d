<script lang="ts">
import { shallowRef } from 'vue';
import type { Instrument } from '../../../core/formats/wopl/model';

/** All open banks share these, so that an instrument can be copied or dragged from one file to another. */
const copied = shallowRef<Instrument>();
let dragged: Instrument | undefined;
</script>

<script setup lang="ts">
/**
 * Lists a file's banks, and the instruments of the chosen bank. During a search it lists the matches from all banks.
 */
import { ClipboardPaste, Copy, Eraser } from 'lucide-vue-next';
import { computed, ref, useTemplateRef } from 'vue';
import {
  BANK_KINDS,
  blankInstrument,
  generalMidiName,
  instrumentAt,
  isEmpty,
  modeOf,
  slotsOf,
  textOf,
} from '../../../core/formats/wopl/model';
import { withInstrument, type BankFile, type Slot } from '../../../core/formats/wopl/model';
import type { MenuEntry } from '../../base/commands';
import { matchesWords } from '../../base/search';
import { provideClipboardActions } from '../../widgets/clipboard-actions';
import { CLIPBOARD_COMMANDS } from '../../widgets/clipboard-commands';
import { menuEntry } from '../../widgets/menu-entries';
import VirtualList from '../../widgets/VirtualList.vue';
import { BANK_COMMANDS } from './commands';

const { file } = defineProps<{ file: BankFile }>();
const emit = defineEmits<{ edit: [file: BankFile]; hear: [] }>();
const slot = defineModel<Slot>({ required: true });
const query = ref('');

const banks = computed(() => BANK_KINDS.flatMap((kind) => file[kind].map((each, bank) => ({ ...each, kind, bank }))));
const isChosenBank = ({ kind, bank }: Omit<Slot, 'number'>): boolean =>
  kind === slot.value.kind && bank === slot.value.bank;
function chooseBank({ kind, bank }: Omit<Slot, 'number'>): void {
  slot.value = { kind, bank, number: slot.value.number };
}
const bankRow = computed({
  get: () => Math.max(0, banks.value.findIndex(isChosenBank)),
  set: (index) => banks.value[index] && chooseBank(banks.value[index]),
});

const rows = computed(() =>
  slotsOf(file)
    .filter((each) => query.value || isChosenBank(each))
    .map((each) => ({ slot: each, instrument: instrumentAt(file, each)!, standardName: generalMidiName(each) }))
    .filter(
      ({ slot: { number }, instrument, standardName }) =>
        !query.value ||
        (!isEmpty(instrument) && matchesWords(`${number} ${textOf(instrument.name)} ${standardName}`, query.value)),
    ),
);
const isChosen = (other: Slot): boolean => isChosenBank(other) && other.number === slot.value.number;
const row = computed({
  get: () =>
    Math.max(
      0,
      rows.value.findIndex((each) => isChosen(each.slot)),
    ),
  set: (index) => rows.value[index] && (slot.value = rows.value[index].slot),
});

const chosen = computed(() => instrumentAt(file, slot.value));

function put(target: Slot, instrument: Instrument | undefined): void {
  if (!instrument || !instrumentAt(file, target)) return;
  emit('edit', withInstrument(file, target, instrument));
  slot.value = target;
}

const clear = (): void => put(slot.value, blankInstrument(slot.value.kind));

provideClipboardActions(useTemplateRef('root'), () => {
  if (!chosen.value) return {};
  return {
    cut() {
      copied.value = chosen.value;
      clear();
    },
    copy: () => (copied.value = chosen.value),
    paste: copied.value && (() => put(slot.value, copied.value)),
  };
});

const instrumentMenu = (): MenuEntry[] => [
  menuEntry('Play', () => emit('hear')),
  null,
  CLIPBOARD_COMMANDS.cut,
  CLIPBOARD_COMMANDS.copy,
  CLIPBOARD_COMMANDS.paste,
  { label: 'Clear', keys: ['Delete'], run: clear },
  null,
  BANK_COMMANDS.import,
  BANK_COMMANDS.export,
];
const bankMenu = (): MenuEntry[] => [BANK_COMMANDS.import, BANK_COMMANDS.export, BANK_COMMANDS.compare];

function setDragged(instrument: Instrument | undefined): void {
  dragged = instrument;
}

function drop(target: Slot): void {
  put(target, dragged);
  setDragged(undefined);
}

function dragOverBank(bank: Omit<Slot, 'number'>): void {
  if (dragged) chooseBank(bank);
}

function chooseAndHear(target: Slot): void {
  slot.value = target;
  emit('hear');
}
</script>

<template>
  <div ref="root" class="column side-pane slots" data-area>
    <div class="column banks" :style="{ height: `${Math.min(5.5, Math.max(2, banks.length)) * 24}px` }">
      <VirtualList
        v-model="bankRow"
        label="Banks"
        :items="banks"
        :row-height="24"
        :menu-of="bankMenu"
        @activate="chooseBank"
      >
        <template #default="{ item }">
          <div
            class="row entry"
            :class="{ chosen: isChosenBank(item) }"
            @dragenter="dragOverBank(item)"
            @dragover.prevent
            @drop="drop({ ...slot, kind: item.kind, bank: item.bank })"
          >
            <span class="mono dim">{{ item.msb }}:{{ item.lsb }}</span>
            <span class="grow clip"
              >{{ item.kind === 'melodic' ? 'Melodic' : 'Percussion' }}
              <span class="dim">{{ textOf(item.name) }}</span></span
            >
          </div>
        </template>
      </VirtualList>
    </div>
    <div class="row toolbar tools">
      <input
        v-model="query"
        class="field grow"
        type="search"
        aria-label="Search all banks"
        placeholder="Search all banks"
      />
      <button class="button plain" aria-label="Copy" title="Copy" :disabled="!chosen" @click="copied = chosen">
        <Copy />
      </button>
      <button
        class="button plain"
        aria-label="Paste"
        title="Paste"
        :disabled="!copied || !chosen"
        @click="put(slot, copied)"
      >
        <ClipboardPaste />
      </button>
      <button class="button plain" aria-label="Clear" title="Clear" :disabled="!chosen" @click="clear">
        <Eraser />
      </button>
    </div>
    <VirtualList
      v-model="row"
      label="Instruments"
      :items="rows"
      :row-height="24"
      :menu-of="instrumentMenu"
      @activate="chooseAndHear($event.slot)"
      @keydown.delete="clear"
    >
      <template #empty>No instruments.</template>
      <template #default="{ item }">
        <div
          class="row entry"
          :class="{ chosen: isChosen(item.slot), dim: isEmpty(item.instrument) }"
          :title="item.standardName"
          draggable="true"
          @dragstart="setDragged(item.instrument)"
          @dragend="setDragged(undefined)"
          @dragover.prevent
          @drop="drop(item.slot)"
        >
          <span class="mono dim number">{{ item.slot.number }}</span>
          <span class="grow clip"
            >{{ textOf(item.instrument.name) }}
            <span :class="{ dim: textOf(item.instrument.name) }">{{ item.standardName }}</span></span
          >
          <span class="dim">{{
            isEmpty(item.instrument) ? '' : modeOf(item.instrument).replace('pseudo-4', '2+2')
          }}</span>
        </div>
      </template>
    </VirtualList>
  </div>
</template>

<style scoped>
.slots {
  width: 250px;
}
.banks {
  flex: none;
}
.tools {
  gap: 0;
  border-top: 1px solid var(--line);
}
.entry {
  height: 100%;
  padding: 0 10px;
  white-space: nowrap;
}
.number {
  min-width: 3ch;
  text-align: right;
}
</style>
