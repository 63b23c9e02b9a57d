<script setup lang="ts">
import {
  ChevronsDownUp,
  ChevronsUpDown,
  Download,
  HardDriveDownload,
  HardDriveUpload,
  Send,
  Upload,
} from 'lucide-vue-next';
import { computed, ref } from 'vue';
import { setAtom } from '../../../core/formats/ac7/edit';
import { MIN_TEMPO } from '../../../core/formats/ac7/messages';
import { atom, AtomType, MAX_MEASURES, measuresOf, PARTS, placeOf, tempoOf } from '../../../core/formats/ac7/model';
import { toneListOf, toneName } from '../../../core/formats/ac7/tones';
import { chooseFiles, type IncomingFile } from '../../base/incoming-files';
import { stemOf } from '../../base/paths';
import { handleCommands } from '../../documents/editor-commands';
import HiddenNote from '../../documents/HiddenNote.vue';
import { provideActions, type DocumentTab } from '../../documents/tab';
import TransportControls from '../../documents/TransportControls.vue';
import { sendToDevice } from '../../midi/device-transfer';
import PortPicker from '../../midi/PortPicker.vue';
import CommandButton from '../../widgets/CommandButton.vue';
import NumberField from '../../widgets/NumberField.vue';
import TabStrip from '../../widgets/TabStrip.vue';
import { SOUND_COMMANDS } from '../audio/commands';
import CellGrid from './CellGrid.vue';
import ChordBar from './ChordBar.vue';
import { clipboard } from './clipboard';
import { CELL_COMMANDS, FETCH_RHYTHM, RHYTHM_COMMANDS } from './commands';
import { RhythmEditorState, type RhythmContent } from './editor-state';
import ElementLength from './ElementLength.vue';
import { exportAs, IMPORT_KINDS, importFile } from './exchange-actions';
import { GridState } from './grid-state';
import MixerPane from './MixerPane.vue';
import NoteRoll from './NoteRoll.vue';
import PlayingControls from './PlayingControls.vue';
import RecordBar from './RecordBar.vue';
import { Recorder } from './recorder';
import { RhythmPlayback } from './rhythm-playback';
import RhythmPane from './RhythmPane.vue';
import { RollState } from './roll-state';
import RollTools from './RollTools.vue';
import TracksPane from './TracksPane.vue';

const SETTINGS_PANES = { Tracks: TracksPane, Mixer: MixerPane, Rhythm: RhythmPane };
const PANE_NAMES = ['Notes', 'Tracks', 'Mixer', 'Rhythm'] as const;

const { tab } = defineProps<{ tab: DocumentTab<RhythmContent> }>();
const state = new RhythmEditorState(tab.content);
const playback = new RhythmPlayback(tab.title, state);
const grid = new GridState(state);
const roll = new RollState(state, playback);
const recorder = new Recorder(state, playback, roll);
const pane = ref<(typeof PANE_NAMES)[number]>('Notes');
const tone = computed(() => toneName(toneListOf(state.element), state.element.mixer[state.part.value]!));

/** The grid and the roll both take whatever was copied, whether that is cells or notes. */
const paste = computed(() => {
  const { cells, notes } = clipboard.value;
  if (notes) return () => roll.paste(notes);
  return cells && (() => grid.paste());
});

function record(): Promise<void> {
  pane.value = 'Notes';
  return recorder.toggleRecording();
}

async function receive(files: readonly IncomingFile[], target?: Element): Promise<void> {
  const cell = target?.closest<HTMLElement>('[data-part]')?.dataset;
  if (cell) state.chooseCell(Number(cell.element), Number(cell.part));
  if (files.length > 1) throw new Error('Drop one file at a time, each on its cell.');
  if (files[0]) await importFile(state, files[0], cell !== undefined);
}

handleCommands(tab, RHYTHM_COMMANDS, () => ({
  import: async () => receive(await chooseFiles({ kinds: IMPORT_KINDS, multiple: false })),
  export: () => exportAs(state, stemOf(tab.path)),
  send: () => sendToDevice(state.content.serialize(), true),
  record,
  toggleKeys: () => (recorder.takesKeys.value = !recorder.takesKeys.value),
  toggleClick: () => (playback.clickSwitch.value = !playback.clickSwitch.value),
  toggleLoop: () => (playback.loops.value = !playback.loops.value),
  hearAll: playback.silentParts.value.length > 0 ? () => playback.hearAll() : undefined,
  foldGrid: () => (grid.isFolded.value = !grid.isFolded.value),
}));
handleCommands(tab, CELL_COMMANDS, () => ({
  pasteWithoutSound: clipboard.value.cells && (() => grid.paste(false)),
  clear: () => grid.clear(),
  selectPart: () => grid.select({ ...grid.selection.value, elements: grid.columns.value }),
  selectElement: () => grid.select({ ...grid.selection.value, parts: PARTS }),
  double: measuresOf(state.element) * 2 <= MAX_MEASURES ? () => grid.doubleElement() : undefined,
  mute: () => playback.toggleMute(state.part.value),
  solo: () => playback.toggleSolo(state.part.value),
}));
provideActions(tab, {
  receiveFiles: receive,
  play: () => playback.play(),
});
</script>

<template>
  <div class="row toolbar" role="group" aria-label="Rhythm" data-area>
    <PortPicker side="output" />
    <NumberField
      label="Tempo"
      :value="tempoOf(state.rhythm)"
      :min="MIN_TEMPO"
      :max="255"
      @change="state.content.edit(setAtom(state.rhythm, atom(AtomType.Tempo, $event)))"
    />
    <span class="grow" />
    <CommandButton :command="RHYTHM_COMMANDS.import" :icon="Upload" text="Import…" />
    <CommandButton :command="RHYTHM_COMMANDS.export" :icon="Download" text="Export…" />
    <CommandButton :command="FETCH_RHYTHM" :icon="HardDriveDownload" text="From keyboard…" />
    <CommandButton :command="RHYTHM_COMMANDS.send" :icon="HardDriveUpload" text="To keyboard…" />
    <CommandButton :command="SOUND_COMMANDS.sendTo" :icon="Send" />
  </div>
  <ChordBar :playback="playback" :ignores-input="recorder.takesKeys.value" />
  <CellGrid :state="state" :grid="grid" :playback="playback" :paste="paste">
    <CommandButton
      class="fold"
      :command="RHYTHM_COMMANDS.foldGrid"
      :icon="grid.isFolded.value ? ChevronsUpDown : ChevronsDownUp"
    />
  </CellGrid>
  <div class="row toolbar panes-bar" data-area>
    <TabStrip v-model="pane" label="What to edit" :names="PANE_NAMES" />
    <span class="grow clip" :title="tone">
      <strong>{{ placeOf(state.elementIndex, state.part.value) }}</strong> <span class="dim tone">{{ tone }}</span>
    </span>
    <RollTools v-if="pane === 'Notes'" :state="state" :roll="roll" />
    <ElementLength :state="state" />
  </div>
  <NoteRoll v-if="pane === 'Notes'" :tab="tab" :roll="roll" :recorder="recorder" :paste="paste" />
  <component :is="SETTINGS_PANES[pane]" v-else :state="state" />
  <RecordBar v-if="recorder.takesKeys.value" :recorder="recorder" :playback="playback" :roll="roll" />
  <TransportControls :tab="tab"><PlayingControls :playback="playback" :recorder="recorder" /></TransportControls>
  <HiddenNote :content="state.content" />
</template>

<style scoped>
.fold {
  display: flex;
  min-height: 20px;
}
.panes-bar {
  flex-wrap: wrap;
  gap: 2px 8px;
  min-height: 34px;
  padding: 1px 10px 1px 0;
}
.tone {
  font-size: 11px;
}
</style>
