<script setup lang="ts">
/** An instrument's operators. The commands that copy, paste and swap act on the one that was last used. */
import { computed, nextTick, ref, useTemplateRef } from 'vue';
import { carriersOf, type Instrument, type Operator } from '../../../core/formats/wopl/model';
import type { MenuEntry } from '../../base/commands';
import { useNotices } from '../../base/notices';
import { handleCommands } from '../../documents/editor-commands';
import type { Tab } from '../../documents/tab';
import { provideClipboardActions } from '../../widgets/clipboard-actions';
import { provideKeyHelp, type KeyHelp } from '../../widgets/key-help';
import { commitTyping } from '../../widgets/typing';
import { copiedOperator } from './clipboard';
import { OPERATOR_COMMANDS } from './commands';
import { operatorsInChipOrder } from './connections';
import { withEnvelopeOf, withOperator, withOperatorsSwapped } from './operator-edits';
import OperatorCard from './OperatorCard.vue';

const KEY_HELP: KeyHelp = {
  title: 'The operators',
  actions: { 'Mod+C, Mod+V': 'Copy and paste the operator whose card has the focus.' },
};

const { tab, instrument } = defineProps<{ tab: Tab; instrument: Instrument }>();
const emit = defineEmits<{ change: [instrument: Instrument] }>();
const root = useTemplateRef('root');
const storedIndexes = computed(() => operatorsInChipOrder(instrument));
const lastUsed = ref(0);
/** This counts in the chip's order, from 0. */
const current = computed(() => Math.min(lastUsed.value, storedIndexes.value.length - 1));
const currentIndex = computed(() => storedIndexes.value[current.value]!);

function change(changed: Instrument): void {
  if (changed !== instrument) emit('change', changed);
}

/** A number that is still being typed belongs to the operator, so it is taken before the action runs. */
const afterTyping = (action: () => void) => async (): Promise<void> => {
  commitTyping();
  await nextTick();
  action();
};

const copy = afterTyping(() => {
  copiedOperator.value = instrument.operators[currentIndex.value];
  useNotices().show(`Copied operator ${current.value + 1}.`);
});

function pasteWith(combine: (own: Operator, copied: Operator) => Operator): (() => unknown) | undefined {
  const copied = copiedOperator.value;
  if (!copied) return undefined;
  return afterTyping(() => {
    const own = instrument.operators[currentIndex.value]!;
    change(withOperator(instrument, currentIndex.value, combine(own, copied)));
  });
}

const paste = computed(() => pasteWith((_, copied) => copied));

/** The focus follows the operator, so that the keys can move it further. */
function swapWith(other: number): (() => unknown) | undefined {
  const otherIndex = storedIndexes.value[other];
  if (otherIndex === undefined) return undefined;
  return afterTyping(() => {
    change(withOperatorsSwapped(instrument, currentIndex.value, otherIndex));
    root.value!.querySelectorAll('section')[other]!.focus();
  });
}

function swapEntry(other: number): MenuEntry {
  const { swapWithPrevious, swapWithNext } = OPERATOR_COMMANDS;
  const neighbour = other < current.value ? swapWithPrevious : swapWithNext;
  const keys = Math.abs(other - current.value) === 1 ? neighbour.keys : undefined;
  return { label: `Swap with Operator ${other + 1}`, keys, run: swapWith(other)! };
}

const menu = (): MenuEntry[] => [
  OPERATOR_COMMANDS.copyOperator,
  OPERATOR_COMMANDS.pasteOperator,
  OPERATOR_COMMANDS.pasteEnvelope,
  null,
  ...[...storedIndexes.value.keys()].filter((other) => other !== current.value).map(swapEntry),
];

handleCommands(tab, OPERATOR_COMMANDS, () => ({
  copyOperator: copy,
  pasteOperator: paste.value,
  pasteEnvelope: pasteWith(withEnvelopeOf),
  swapWithPrevious: swapWith(current.value - 1),
  swapWithNext: swapWith(current.value + 1),
}));
provideClipboardActions(root, () => ({ copy, paste: paste.value }));
provideKeyHelp(root, KEY_HELP);
</script>

<template>
  <div ref="root" class="operators" :class="{ four: storedIndexes.length > 2 }">
    <OperatorCard
      v-for="(stored, at) in storedIndexes"
      :key="stored"
      :number="at + 1"
      :operator="instrument.operators[stored]!"
      :is-carrier="carriersOf(instrument).includes(stored)"
      :is-current="at === current"
      :menu="menu"
      @choose="lastUsed = at"
      @change="change(withOperator(instrument, stored, $event))"
    />
  </div>
</template>

<style scoped>
.operators {
  display: grid;
  flex-grow: 1;
  grid-auto-rows: minmax(176px, 1fr);
  gap: 6px;
}
/* Four operators stand two by two where the pane is too low for a column of them. */
@container (min-width: 610px) and (max-height: 830px) {
  .four {
    grid-template-columns: 1fr 1fr;
  }
}
</style>
