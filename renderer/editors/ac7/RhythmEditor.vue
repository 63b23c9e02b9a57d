<script setup lang="ts">
import { Download, HardDriveDownload, HardDriveUpload, Send, Upload } from 'lucide-vue-next';
import { ref } from 'vue';
import { setAtom } from '../../../core/formats/ac7/edit';
import { MIN_TEMPO } from '../../../core/formats/ac7/messages';
import { atom, AtomType, placeOf, tempoOf } from '../../../core/formats/ac7/model';
import { chooseFiles, type IncomingFile } from '../../base/incoming-files';
import { stemOf } from '../../base/paths';
import { handleCommands } from '../../documents/editor-commands';
import HiddenNote from '../../documents/HiddenNote.vue';
import { provideActions, type DocumentTab } from '../../documents/tab';
import { sendToDevice } from '../../midi/device-transfer';
import PortPicker from '../../midi/PortPicker.vue';
import CommandButton from '../../widgets/CommandButton.vue';
import NumberField from '../../widgets/NumberField.vue';
import TabStrip from '../../widgets/TabStrip.vue';
import { SOUND_COMMANDS } from '../audio/commands';
import CellGrid from './CellGrid.vue';
import ChordBar from './ChordBar.vue';
import { FETCH_RHYTHM, RHYTHM_COMMANDS } from './commands';
import { RhythmEditorState, type RhythmContent } from './editor-state';
import ElementLength from './ElementLength.vue';
import { exportAs, IMPORT_KINDS, importFile } from './exchange-actions';
import MixerPane from './MixerPane.vue';
import NoteRoll from './NoteRoll.vue';
import RhythmPane from './RhythmPane.vue';
import TracksPane from './TracksPane.vue';

const PANES = { Notes: NoteRoll, Tracks: TracksPane, Mixer: MixerPane, Rhythm: RhythmPane };

const { tab } = defineProps<{ tab: DocumentTab<RhythmContent> }>();
const state = new RhythmEditorState(tab.title, tab.content);
const pane = ref<keyof typeof PANES>('Notes');
const names = Object.keys(PANES) as (keyof typeof PANES)[];

async function receive(files: readonly IncomingFile[], target?: Element): Promise<void> {
  const cell = target?.closest<HTMLElement>('[data-part]')?.dataset;
  if (cell) state.chooseCell(Number(cell.element), Number(cell.part));
  if (files.length > 1) throw new Error('Drop one file at a time, each on its cell.');
  if (files[0]) await importFile(state, files[0], cell !== undefined);
}

handleCommands(tab, RHYTHM_COMMANDS, {
  import: async () => receive(await chooseFiles({ kinds: IMPORT_KINDS, multiple: false })),
  export: () => exportAs(state, stemOf(tab.path)),
  send: () => sendToDevice(state.content.serialize(), true),
});
provideActions(tab, {
  receiveFiles: receive,
  play: () => state.play(),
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
  <ChordBar :state="state" />
  <CellGrid :state="state" />
  <div class="row toolbar" data-area>
    <TabStrip v-model="pane" label="What to edit" :names="names" />
    <strong class="grow clip">{{ placeOf(state.elementIndex, state.part.value) }}</strong>
    <ElementLength :state="state" />
  </div>
  <component :is="PANES[pane]" :state="state" />
  <HiddenNote :content="state.content" />
</template>
