<script setup lang="ts">
import { Download, Repeat, Send, StepForward, Upload } from 'lucide-vue-next';
import { computed, nextTick, useTemplateRef } from 'vue';
import { lowestNoteOf } from '../../../core/formats/tbm/export-notes';
import { textOf, WAVE_CHANNEL, findById } from '../../../core/formats/tbm/model';
import { chooseFiles, type IncomingFile } from '../../base/incoming-files';
import { convertFile } from '../../base/operations';
import { stemOf } from '../../base/paths';
import { handleCommands } from '../../documents/editor-commands';
import HiddenNote from '../../documents/HiddenNote.vue';
import { provideActions, type DocumentTab } from '../../documents/tab';
import TransportControls from '../../documents/TransportControls.vue';
import { onMidiKey } from '../../midi/midi';
import NotesButton from '../../midi/NotesButton.vue';
import PianoKeys from '../../midi/PianoKeys.vue';
import ChoiceField from '../../widgets/ChoiceField.vue';
import CommandButton from '../../widgets/CommandButton.vue';
import TabStrip from '../../widgets/TabStrip.vue';
import { SOUND_COMMANDS } from '../audio/commands';
import { TRACKER_COMMANDS } from './commands';
import { Cursor } from './cursor';
import { PANES, TrackerEditorState, type ModuleContent } from './editor-state';
import { exportAs, IMPORT_KINDS, importFile, writeChosenSong } from './exchange-actions';
import InstrumentPane from './InstrumentPane.vue';
import { keepNotesPlayable } from './note-focus';
import { PatternSearch } from './pattern-search';
import PatternPane from './PatternPane.vue';
import SongPane from './SongPane.vue';
import WaveformPane from './WaveformPane.vue';

const { tab } = defineProps<{ tab: DocumentTab<ModuleContent> }>();
const tracker = new TrackerEditorState(tab.title, tab.content);
const cursor = new Cursor(tracker);
const search = new PatternSearch(tracker, cursor);
const { pane } = tracker;
const root = useTemplateRef('root');
const songs = computed(() => tracker.module.songs.map(({ name }, at) => `${at + 1} ${textOf(name)}`));
const focus = (): void => root.value?.querySelector<HTMLElement>('[role=application]')?.focus();

function previewNote(note: number): void {
  const isWave = pane.value === 'Waveforms';
  const channel = isWave
    ? WAVE_CHANNEL
    : (findById(tracker.module.instruments, tracker.instrumentId.value)?.channel ?? 0);
  tracker.preview(note, channel, note - lowestNoteOf(channel), isWave ? tracker.waveformId.value : undefined);
}

onMidiKey(root, (note, velocity) => {
  if (velocity === 0) tracker.endPreview(note);
  else if (pane.value === 'Pattern') cursor.enterNote(note, note - lowestNoteOf(cursor.channel));
});

const asMidi = async (): Promise<Uint8Array> => (await convertFile(tab.path, writeChosenSong(tracker), '.mid')).bytes;

async function receive(files: readonly IncomingFile[]): Promise<void> {
  for (const file of files) await importFile(tracker, file);
}

async function find(): Promise<void> {
  pane.value = 'Pattern';
  search.open();
  await nextTick();
  const field = root.value!.querySelector<HTMLInputElement>('[role=search] input')!;
  field.focus();
  field.select();
}

keepNotesPlayable(root);
handleCommands(tab, TRACKER_COMMANDS, {
  find,
  previousInstrument: () => tracker.stepInstrument(-1),
  nextInstrument: () => tracker.stepInstrument(1),
  import: async () => receive(await chooseFiles({ kinds: IMPORT_KINDS })),
  export: () => exportAs(tracker, stemOf(tab.path)),
  playFromCursor: () => tracker.play({ order: cursor.order, row: cursor.row }),
  repeatPattern: () => tracker.play({ order: cursor.order, row: 0 }, true),
});
provideActions(tab, {
  receiveFiles: receive,
  play: () => tracker.play(),
  focus,
});
</script>

<template>
  <div ref="root" class="column grow">
    <TransportControls :tab="tab">
      <CommandButton :command="TRACKER_COMMANDS.playFromCursor" :icon="StepForward" />
      <CommandButton :command="TRACKER_COMMANDS.repeatPattern" :icon="Repeat" />
    </TransportControls>
    <div class="row toolbar" role="group" aria-label="Song" data-area>
      <ChoiceField
        class="songs"
        label="Chosen song"
        :value="tracker.songIndex.value"
        :choices="songs"
        @choose="tracker.songIndex.value = $event"
      />
      <TabStrip v-model="pane" class="parts" label="Parts of the module" :names="PANES" />
      <NotesButton :tab="tab" :load="asMidi" loops />
      <CommandButton :command="TRACKER_COMMANDS.import" :icon="Upload" />
      <CommandButton :command="TRACKER_COMMANDS.export" :icon="Download" />
      <CommandButton :command="SOUND_COMMANDS.sendTo" :icon="Send" />
    </div>
    <PatternPane v-if="pane === 'Pattern'" :tab="tab" :tracker="tracker" :cursor="cursor" :search="search" />
    <SongPane v-else-if="pane === 'Song'" :tracker="tracker" />
    <template v-else>
      <component :is="pane === 'Instruments' ? InstrumentPane : WaveformPane" :tracker="tracker" />
      <PianoKeys
        tabindex="-1"
        data-takes-notes
        class="piano-area"
        @press="previewNote"
        @release="tracker.endPreview($event)"
      />
    </template>
    <HiddenNote :content="tab.content" />
  </div>
</template>

<style scoped>
/* In a narrow window the buttons would otherwise cover the last tabs. */
.toolbar {
  flex-wrap: wrap;
}
.piano-area {
  outline: none;
}
.parts {
  flex: 1 0 auto;
}
.songs {
  max-width: 170px;
}
</style>
