<script setup lang="ts">
import { Download, ListMusic, Upload } from 'lucide-vue-next';
import { computed, nextTick, ref, shallowRef, watch } from 'vue';
import { kindOfFile } from '../../../core/formats/wopl/exchange';
import { instrumentAt, withInstrument, type BankFile, type Slot } from '../../../core/formats/wopl/model';
import { isFileOf } from '../../base/file-types';
import { chooseFiles, type IncomingFile } from '../../base/incoming-files';
import { stemOf } from '../../base/paths';
import { handleCommands } from '../../documents/editor-commands';
import HiddenNote from '../../documents/HiddenNote.vue';
import { provideActions, type DocumentTab } from '../../documents/tab';
import PianoKeys from '../../midi/PianoKeys.vue';
import CheckField from '../../widgets/CheckField.vue';
import CommandButton from '../../widgets/CommandButton.vue';
import TabStrip from '../../widgets/TabStrip.vue';
import { Audition } from './audition';
import type { BankContent } from './bank-content';
import { BANK_COMMANDS } from './commands';
import { compareWith, exportAs, importFile } from './exchange-actions';
import { OPL_KINDS, INSTRUMENT_KINDS } from './file-kinds';
import InstrumentPane from './InstrumentPane.vue';
import SettingsPane from './SettingsPane.vue';
import SlotList from './SlotList.vue';

const MEASURE_MILLISECONDS = 600;

const { tab } = defineProps<{ tab: DocumentTab<BankContent> }>();
const { content } = tab;
const file = content.model;
const slot = shallowRef<Slot>({
  kind: file.value.single ? kindOfFile(file.value.single) : 'melodic',
  bank: 0,
  number: 0,
});
const instrument = computed(() => instrumentAt(file.value, slot.value));
const pane = ref<'Instrument' | 'Banks'>('Instrument');
const audition = new Audition(tab.title, content, slot);
const isSongPlaying = computed(() => audition.synth.state.value?.isPlaying);
const edit = (edited: BankFile): void => content.edit(edited);

async function receive(files: readonly IncomingFile[]): Promise<void> {
  const lastNumber = file.value.single ? 0 : 127;
  let number = slot.value.number;
  for (const each of files) {
    if (isFileOf(each.path, 'midi')) {
      await audition.openSong(each);
      continue;
    }
    if (number > lastNumber) throw new Error(`There is no slot left for ${each.path}.`);
    await importFile(content, { ...slot.value, number }, each);
    // Several single instruments fill one slot after another.
    if (isFileOf(each.path, ...INSTRUMENT_KINDS)) number++;
  }
}

handleCommands(tab, BANK_COMMANDS, {
  import: async () => receive(await chooseFiles({ kinds: OPL_KINDS })),
  export: () => exportAs(content, slot.value, stemOf(tab.path)),
  compare: async () => (slot.value = (await compareWith(file.value, slot.value)) ?? slot.value),
  playSong: async () => receive(await chooseFiles({ kinds: ['midi'], multiple: false })),
});
provideActions(tab, {
  receiveFiles: receive,
  play: () => (audition.song.value ? audition.playSong() : audition.tap()),
});
watch(file, (_, __, onCleanup) => {
  const timer = setTimeout(() => void content.prepareToSave(), MEASURE_MILLISECONDS);
  onCleanup(() => clearTimeout(timer));
});
</script>

<template>
  <div class="row toolbar" role="group" aria-label="Bank" data-area>
    <template v-if="!file.single">
      <TabStrip v-model="pane" label="What to edit" :names="['Instrument', 'Banks']" />
      <CommandButton :command="BANK_COMMANDS.playSong" :icon="ListMusic" text="MIDI file…" />
      <span v-if="audition.song.value" class="dim clip">
        {{ audition.song.value.name }}
        <span v-if="isSongPlaying" class="mono">{{ audition.synth.state.value?.seconds.toFixed(0) }} s</span>
      </span>
    </template>
    <span class="grow" />
    <CheckField
      label="Sound each change"
      :value="audition.soundsChanges.value"
      @change="audition.soundsChanges.value = $event"
    />
    <CommandButton :command="BANK_COMMANDS.import" :icon="Upload" text="Import…" />
    <CommandButton :command="BANK_COMMANDS.export" :icon="Download" text="Export…" />
  </div>
  <div class="panes grow">
    <SlotList v-if="!file.single" v-model="slot" :file="file" @edit="edit" @hear="nextTick(() => audition.tap())" />
    <SettingsPane v-if="pane === 'Banks'" v-model="slot" :file="file" @edit="edit" />
    <InstrumentPane
      v-else-if="instrument"
      :instrument="instrument"
      :durations="file.single || file.version < 3 ? null : content.durationsOf(instrument)"
      @change="edit(withInstrument(file, slot, $event))"
    />
    <p v-else class="empty">Choose a bank, or add one under Banks.</p>
  </div>
  <PianoKeys @press="(note, velocity) => audition.press(note, velocity)" @release="audition.release($event)" />
  <HiddenNote :content="content" />
</template>
