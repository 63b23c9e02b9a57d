<script setup lang="ts">
/** A song that could be read: its orders, its pattern or one of its samples, and its instruments. */
import { LocateFixed, Repeat } from 'lucide-vue-next';
import { computed, nextTick, onUnmounted, ref, shallowRef, toRef, useTemplateRef } from 'vue';
import { cellsOf } from '../../../core/formats/xm/cells';
import { renameSong } from '../../../core/formats/xm/edit';
import { SongHeader, textOf, type XmModule } from '../../../core/formats/xm/module';
import { useNotices } from '../../base/notices';
import { handleCommands } from '../../documents/editor-commands';
import { provideActions, type Tab } from '../../documents/tab';
import TransportControls from '../../documents/TransportControls.vue';
import { WorkletPlayer } from '../../playback/worklet-player';
import CommandButton from '../../widgets/CommandButton.vue';
import TextField from '../../widgets/TextField.vue';
import SoundToolbar from '../audio/SoundToolbar.vue';
import { instrumentAt } from './cell-help';
import { SONG_COMMANDS } from './commands';
import InstrumentPane from './InstrumentPane.vue';
import { checkedName } from './names';
import OrderList from './OrderList.vue';
import PatternGrid from './PatternGrid.vue';
import type { SamplePlace } from './sample-edits';
import SampleEditor from './SampleEditor.vue';
import { SONG_PROCESSOR, type SongRequest, type SongState } from './song-messages';
import url from './song-worklet?worker&url';
import SongTime from './SongTime.vue';
import { XmViewState } from './view-state';

const { tab, module } = defineProps<{ tab: Tab; module: XmModule }>();
const emit = defineEmits<{ edit: [module: XmModule] }>();
const player = new WorkletPlayer<SongRequest, SongState>({
  label: tab.title,
  url,
  processor: SONG_PROCESSOR,
  stop: { kind: 'stop' },
});
const song = new XmViewState(
  toRef(() => module),
  player,
);
const { cursor, follows, repeats } = song;
const isPlaying = computed(() => song.playing.value !== undefined);
const selectedInstrument = ref(0);
const openedSample = shallowRef<SamplePlace>();
const sampleEditor = useTemplateRef('sampleEditor');
const grid = useTemplateRef('grid');

function showInstrument(): void {
  const { row, channel } = cursor.value;
  const channels = song.channelCount.value;
  const index = instrumentAt(cellsOf(song.pattern.value, channels), channels, row, channel);
  if (index !== undefined && index < module.instruments.length) selectedInstrument.value = index;
  else useNotices().show(`Channel ${channel + 1} plays no instrument of the song in this pattern, up to the cursor.`);
}

async function closeSample(): Promise<void> {
  openedSample.value = undefined;
  await nextTick();
  grid.value?.focus();
}

handleCommands(tab, SONG_COMMANDS, () => ({
  playFromCursor: () => song.play(),
  playFromStart: () => song.play({ order: 0, row: 0 }),
  toggleRepeat: () => (repeats.value = !repeats.value),
  toggleFollow: () => (follows.value = !follows.value),
  toggleMute: () => song.toggleMute(cursor.value.channel),
  toggleSolo: () => song.toggleSolo(cursor.value.channel),
  unmuteAll: song.muted.value.length > 0 ? () => song.unmuteAll() : undefined,
  previousOrder: () => song.moveOrders(-1),
  nextOrder: () => song.moveOrders(1),
  showInstrument,
}));
provideActions(tab, { play: () => (sampleEditor.value ?? song).play(), focus: () => grid.value?.focus() });
onUnmounted(() => {
  // Stopping gives libopenmpt's memory back, which all open songs share.
  player.post({ kind: 'stop' });
  player.dispose();
});
</script>

<template>
  <SoundToolbar>
    <TextField
      label="Title"
      maxlength="20"
      :text="textOf(module.header, SongHeader.title)"
      @change="emit('edit', renameSong(module, checkedName($event)))"
    />
    <SongTime :song="song" />
  </SoundToolbar>
  <slot />
  <div class="panes grow">
    <OrderList :song="song" />
    <SampleEditor
      v-if="openedSample && module.instruments[openedSample.instrument]?.samples[openedSample.sample]"
      ref="sampleEditor"
      :tab="tab"
      :module="module"
      :place="openedSample"
      @edit="emit('edit', $event)"
      @close="closeSample"
    />
    <template v-else>
      <PatternGrid ref="grid" :song="song" data-area />
      <TransportControls :tab="tab">
        <CommandButton :command="SONG_COMMANDS.toggleFollow" :icon="LocateFixed" :aria-pressed="follows" />
        <CommandButton :command="SONG_COMMANDS.toggleRepeat" :icon="Repeat" :aria-pressed="repeats" />
      </TransportControls>
    </template>
    <InstrumentPane
      v-model:selected="selectedInstrument"
      v-model:opened="openedSample"
      :tab="tab"
      :module="module"
      :is-song-playing="isPlaying"
      @edit="emit('edit', $event)"
    />
  </div>
</template>
