<script setup lang="ts">
import { Search } from 'lucide-vue-next';
import { computed, useTemplateRef } from 'vue';
import { hex } from '../../../core/base/text/wording';
import { FIELDS_PER_CHANNEL, ordersSharing } from '../../../core/formats/tbm/edit';
import { EFFECTS } from '../../../core/formats/tbm/effects';
import { bpmOf, CHANNEL_NAMES, CHANNELS, rowAt, textOf, tickRateOf } from '../../../core/formats/tbm/model';
import { bpmText, traceSpeeds } from '../../../core/formats/tbm/tempo';
import { fieldTexts } from '../../../core/formats/tbm/text';
import { useDialogs } from '../../base/dialogs';
import { handleCommands } from '../../documents/editor-commands';
import type { Tab } from '../../documents/tab';
import CheckField from '../../widgets/CheckField.vue';
import ChoiceField from '../../widgets/ChoiceField.vue';
import CommandButton from '../../widgets/CommandButton.vue';
import NumberField from '../../widgets/NumberField.vue';
import { BlockActions } from './block-actions';
import ChannelHead from './ChannelHead.vue';
import { BLOCK_COMMANDS, ORDER_COMMANDS, PATTERN_COMMANDS, TRACKER_COMMANDS } from './commands';
import { MAX_OCTAVE, MIN_OCTAVE, type Cursor } from './cursor';
import { NO_INSTRUMENT, type TrackerEditorState } from './editor-state';
import FindBar from './FindBar.vue';
import { channelWidthOf, GUTTER_WIDTH } from './layout';
import { namePatterns } from './name-patterns';
import { orderHandlers } from './order-actions';
import OrderPane from './OrderPane.vue';
import type { PatternSearch } from './pattern-search';
import PatternCanvas from './PatternCanvas.vue';
import TempoField from './TempoField.vue';

/** These explain a note, an instrument and an effect. */
const HELP = [
  'Notes: the rows Z to M and Q to P. 1 cuts. Enter plays from here.',
  'An instrument, in hex.',
  'Type an effect, or choose one.',
];

const { tab, tracker, cursor, search } = defineProps<{
  tab: Tab;
  tracker: TrackerEditorState;
  cursor: Cursor;
  search: PatternSearch;
}>();
const blockActions = new BlockActions(tracker, cursor);
const tempoField = useTemplateRef('tempoField');
const instruments = computed(() => ({
  ...Object.fromEntries(tracker.module.instruments.map(({ id, name }) => [id, `${hex(id, 2)} ${textOf(name)}`])),
  [NO_INSTRUMENT]: 'No instrument',
}));
const headColumns = computed(() => {
  const channels = CHANNELS.map((channel) => `minmax(0, ${channelWidthOf(tracker.song, channel)}fr)`);
  return `${GUTTER_WIDTH}fr ${channels.join(' ')}`;
});
const status = computed(() => {
  const row = rowAt(tracker.song, cursor.order, cursor.channel, cursor.row);
  const field = cursor.stop.field % FIELDS_PER_CHANNEL;
  // A row holds a note, an instrument, and then a type and a parameter for each effect. Type 0 is no effect.
  const effect = field >= 2 ? EFFECTS[row[2 * field - 2]! - 1] : undefined;
  return {
    place: `${CHANNEL_NAMES[cursor.channel]} ${hex(cursor.order, 2)}:${hex(cursor.row, 2)} ${fieldTexts(row)[field]}`,
    help: effect?.join(': ') ?? HELP[Math.min(2, field)],
  };
});
const sharing = computed(() => {
  const others = ordersSharing(tracker.song, cursor.order, [cursor.channel]);
  return others.length > 0 ? `This track is also in ${namePatterns(others)}.` : '';
});
const speedAt = computed(() => traceSpeeds(tracker.song));
/** An Fxx effect overrides the song's tempo, which the field beside this note shows. */
const tempoAtCursor = computed(() => {
  const { module, song } = tracker;
  const speed = speedAt.value(cursor) ?? song.speed;
  if (speed === song.speed) return '';
  return `${bpmText(bpmOf(tickRateOf(module, song), speed, song.rowsPerBeat))} here, by F${hex(speed, 2)}`;
});

async function chooseEffect(): Promise<void> {
  const chosen = await useDialogs().pick(
    'Effects',
    EFFECTS.map((parts, at) => ({ label: parts.join('  '), type: at + 1 })),
  );
  if (chosen) cursor.enterEffect(chosen.type);
  tab.actions.focus?.();
}

handleCommands(tab, BLOCK_COMMANDS, () => blockActions.handlers);
handleCommands(tab, ORDER_COMMANDS, () => orderHandlers(tracker, cursor));
handleCommands(tab, PATTERN_COMMANDS, () => {
  const canStep = search.shownMatches.value.length > 0;
  const canReplace = search.canReplace.value;
  return {
    findNext: canStep ? () => search.step(1) : undefined,
    findPrevious: canStep ? () => search.step(-1) : undefined,
    replaceOne: canReplace && search.hasCurrent.value ? () => search.replaceCurrent() : undefined,
    replaceAll: canReplace ? () => search.replaceAll() : undefined,
    chooseEffect,
    setTempo: () => tempoField.value!.focus(),
  };
});
</script>

<template>
  <div class="panes grow">
    <OrderPane :tracker="tracker" :cursor="cursor" />
    <div class="column grow">
      <div class="row toolbar settings" data-area>
        <CheckField label="Edit" :value="cursor.isEditing.value" @change="cursor.isEditing.value = $event" />
        <CheckField label="Follow" :value="cursor.follows.value" @change="cursor.follows.value = $event" />
        <NumberField
          label="Octave"
          :value="cursor.octave.value"
          :min="MIN_OCTAVE"
          :max="MAX_OCTAVE"
          @change="cursor.octave.value = $event"
        />
        <NumberField label="Step" :value="cursor.step.value" :min="0" :max="16" @change="cursor.step.value = $event" />
        <ChoiceField
          class="instruments"
          label="Instrument for new notes"
          :value="tracker.instrumentId.value"
          :choices="instruments"
          @choose="tracker.instrumentId.value = $event"
        />
        <CommandButton :command="PATTERN_COMMANDS.chooseEffect" text="Effects…" />
        <CommandButton :command="TRACKER_COMMANDS.find" :icon="Search" />
        <TempoField ref="tempoField" :tracker="tracker" />
        <span class="grow dim clip" :title="tempoAtCursor">{{ tempoAtCursor }}</span>
      </div>
      <FindBar v-if="search.isOpen.value" :search="search" />
      <div class="column grow sheet">
        <div class="heads" :style="{ gridTemplateColumns: headColumns }">
          <span />
          <ChannelHead v-for="channel in CHANNELS" :key="channel" :tracker="tracker" :channel="channel" />
        </div>
        <div class="column grow" data-area @keydown.esc="search.close()">
          <PatternCanvas :tracker="tracker" :cursor="cursor" :search="search" :block-actions="blockActions" />
        </div>
      </div>
      <p class="row status" :role="tracker.isPlaying.value ? undefined : 'status'">
        <span class="mono">{{ status.place }}</span>
        <span class="grow dim clip" :title="status.help">{{ status.help }}</span>
        <span class="dim clip">{{ sharing }}</span>
      </p>
    </div>
  </div>
</template>

<style scoped>
.settings {
  flex-wrap: wrap;
}
.instruments {
  width: 150px;
}
.sheet {
  max-width: 900px;
}
.heads {
  display: grid;
  border-bottom: 1px solid var(--line);
}
.status {
  flex: none;
  padding: 3px 10px;
  border-top: 1px solid var(--line);
}
</style>
