<script setup lang="ts">
/** One sequence of an instrument, as a graph and as text. */
import { computed, useTemplateRef } from 'vue';
import { resizeSequence } from '../../../core/formats/tbm/hidden';
import { MAX_SEQUENCE, NO_SEQUENCE } from '../../../core/formats/tbm/model';
import type { Instrument, InstrumentSequence, SequenceKind } from '../../../core/formats/tbm/model';
import { loopOf, parseSequence, sequenceOf, sequenceText } from '../../../core/formats/tbm/text';
import type { MenuEntry } from '../../base/commands';
import BarGraph from '../../widgets/BarGraph.vue';
import { provideClipboardActions } from '../../widgets/clipboard-actions';
import { CLIPBOARD_COMMANDS } from '../../widgets/clipboard-commands';
import ContextMenu from '../../widgets/ContextMenu.vue';
import { provideKeyHelp } from '../../widgets/key-help';
import { menuEntry } from '../../widgets/menu-entries';
import NumberField from '../../widgets/NumberField.vue';
import TextField from '../../widgets/TextField.vue';
import { copiedSequence } from './clipboards';
import type { TrackerEditorState } from './editor-state';
import { SEQUENCE_KEY_HELP } from './key-help';
import { drawnSequence, graphOf } from './sequence-graph';

const EXAMPLES: Readonly<Record<SequenceKind, string>> = {
  arpeggio: '| 0 4 7',
  panning: '| 1 1 2 2',
  pitch: '| 2 -2 -2 2',
  timbre: '0 1 2',
  envelope: 'F1 F1 82',
};

const { tracker, instrument, kind } = defineProps<{
  tracker: TrackerEditorState;
  instrument: Instrument;
  kind: SequenceKind;
}>();
const tick = defineModel<number>('tick', { default: 0 });
const graphArea = useTemplateRef('graphArea');
const title = computed(() => kind[0]!.toUpperCase() + kind.slice(1));
const sequence = computed(() => instrument[kind]);
const graph = computed(() => graphOf(instrument, kind));

const withSequence = (changed: InstrumentSequence): Instrument => ({ ...instrument, [kind]: changed });
const set = (changed: InstrumentSequence): void => tracker.editInstrument(withSequence(changed));
/** Replaces the visible values, and keeps those that a shorter length has hidden. */
const setShown = (shown: InstrumentSequence): void => set({ ...shown, hidden: sequence.value.hidden });
const setText = (text: string): void => setShown(parseSequence(text, kind));
const resize = (length: number): void => set(resizeSequence(instrument, kind, length));
const clear = (): void => set(NO_SEQUENCE);

function toggleLoop(at: number): void {
  const { data } = sequence.value;
  if (at < data.length) setShown(sequenceOf(data, at === loopOf(sequence.value) ? undefined : at));
}

function audition(bars: number[] | undefined): void {
  const drawn = bars && withSequence(drawnSequence(instrument, kind, bars));
  tracker.audition(drawn && { instruments: tracker.instrumentsWith(drawn) });
}

function menu(): MenuEntry[] {
  const { length } = sequence.value.data;
  const at = tick.value;
  return [
    CLIPBOARD_COMMANDS.cut,
    CLIPBOARD_COMMANDS.copy,
    CLIPBOARD_COMMANDS.paste,
    menuEntry('Clear', clear, length > 0),
    null,
    menuEntry(
      at === loopOf(sequence.value) ? 'Do Not Loop' : `Loop from Tick ${at}`,
      () => toggleLoop(at),
      at < length,
    ),
    menuEntry(`End after Tick ${at}`, () => resize(at + 1), at + 1 !== length),
  ];
}

provideClipboardActions(graphArea, () => {
  const copied = copiedSequence.value;
  const paste = copied === undefined ? undefined : () => set(parseSequence(copied, kind));
  if (sequence.value.data.length === 0) return { paste };
  const copy = (): void => {
    copiedSequence.value = sequenceText(sequence.value, kind);
  };
  const cut = (): void => {
    copy();
    clear();
  };
  return { cut, copy, paste };
});
provideKeyHelp(graphArea, SEQUENCE_KEY_HELP);
</script>

<template>
  <div class="column lane" role="group" :aria-label="`${title} sequence`" tabindex="-1" data-takes-notes>
    <div class="row">
      <strong :title="graph.meaning">{{ title }}</strong>
      <span class="dim clip aside">{{ graph.meaning }}</span>
      <TextField
        class="mono"
        :label="`${title} values`"
        :placeholder="`Such as ${EXAMPLES[kind]}`"
        title="A value for each tick. A | marks the loop point."
        :text="sequenceText(sequence, kind)"
        @change="setText"
      />
      <NumberField
        :label="`${title} length`"
        title="Length, in ticks"
        hides-label
        :value="sequence.data.length"
        :min="0"
        :max="MAX_SEQUENCE"
        @change="resize"
      />
      <span class="dim aside" aria-hidden="true">ticks</span>
    </div>
    <ContextMenu :commands="menu">
      <div
        ref="graphArea"
        class="column grow"
        @keydown.enter="toggleLoop(tick)"
        @keydown.delete="sequence.data.length > 0 && clear()"
      >
        <BarGraph
          v-model:chosen="tick"
          :label="`Graph of the ${kind}`"
          unit="tick"
          :values="graph.values"
          :tail="graph.tail"
          :min="graph.min"
          :max="graph.max"
          :name-of="graph.nameOf"
          :loop="loopOf(sequence)"
          :marks-chosen="kind === 'envelope' && sequence.data.length > 1"
          @draw="set(drawnSequence(instrument, kind, $event))"
          @draft="audition"
          @click-axis="toggleLoop"
        />
      </div>
    </ContextMenu>
  </div>
</template>

<style scoped>
.lane {
  gap: 4px;
  container-type: inline-size;
  outline: none;
}
.lane > .row {
  flex: none;
}
@container (width < 380px) {
  .aside {
    display: none;
  }
}
</style>
