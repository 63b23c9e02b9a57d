<script setup lang="ts">
import { Download, ListMusic, Upload } from 'lucide-vue-next';
import { computed, nextTick, ref, shallowRef, watch } from 'vue';
import { kindOfFile } from '../../../core/formats/wopl/exchange';
import { isImported, type ImportPlan } from '../../../core/formats/wopl/import-plan';
import { instrumentAt, withInstrument, type BankFile } from '../../../core/formats/wopl/model';
import { placeInSequence, withInstruments } from '../../../core/formats/wopl/placement';
import { isFileOf } from '../../base/file-types';
import { chooseFiles, type IncomingFile } from '../../base/incoming-files';
import { useNotices } from '../../base/notices';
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
import BankBrowser from './BankBrowser.vue';
import { BANK_COMMANDS } from './commands';
import { compareWith, exportAs } from './exchange-actions';
import { OPL_KINDS } from './file-kinds';
import { readImport, type ImportReadings } from './import-files';
import { summariseSteps } from './import-wording';
import ImportDialog from './ImportDialog.vue';
import InstrumentPane from './InstrumentPane.vue';
import SettingsPane from './SettingsPane.vue';
import { SlotSelection } from './slot-selection';

const MEASURE_MILLISECONDS = 600;

const { tab } = defineProps<{ tab: DocumentTab<BankContent> }>();
const { content } = tab;
const file = content.model;
const selection = new SlotSelection(file, {
  kind: file.value.single ? kindOfFile(file.value.single) : 'melodic',
  bank: 0,
  number: 0,
});
const slot = computed({ get: () => selection.cursor.value, set: (chosen) => selection.reveal([chosen]) });
const instrument = computed(() => instrumentAt(file.value, slot.value));
const pane = ref<'Instrument' | 'Banks'>('Instrument');
const audition = new Audition(tab.title, content, slot);
const isSongPlaying = computed(() => audition.synth.state.value?.isPlaying);
const edit = (edited: BankFile): void => content.edit(edited);
/** The import dialog is open while this is set. */
const importing = shallowRef<ImportReadings>();

async function startImport(): Promise<void> {
  const files = await chooseFiles({ kinds: OPL_KINDS });
  if (files.length > 0) importing.value = await readImport(files);
}

function finishImport({ file: imported, steps }: ImportPlan): void {
  importing.value = undefined;
  edit(imported);
  selection.reveal(steps.filter(isImported).map(({ target }) => target!));
  useNotices().show(`Imported: ${summariseSteps(steps)}.`);
}

/** Single instruments that fit go straight into the slots from the chosen one. Anything else opens the dialog. */
async function receive(files: readonly IncomingFile[]): Promise<void> {
  if (importing.value) throw new Error('An import is open. Finish or cancel it, and then drop the files again.');
  const songs = files.filter(({ path }) => isFileOf(path, 'midi'));
  for (const song of songs) await audition.openSong(song);
  if (songs.length === files.length) return;
  const readings = await readImport(files.filter((each) => !songs.includes(each)));
  const singles = readings.melodic.flatMap((each) =>
    'instrument' in each ? { slot: slot.value, instrument: each.instrument } : [],
  );
  const areAllSingle = singles.length === readings.melodic.length;
  const hasRoom = file.value.single ? singles.length === 1 : instrument.value !== undefined;
  const placed = areAllSingle && hasRoom ? placeInSequence(singles, slot.value) : undefined;
  if (!placed) {
    importing.value = readings;
    return;
  }
  edit(withInstruments(file.value, placed));
  selection.reveal(placed.map((each) => each.slot));
}

handleCommands(tab, BANK_COMMANDS, {
  import: startImport,
  export: () => exportAs(content, slot.value, selection.slots.value, stemOf(tab.path)),
  async compare() {
    const picked = await compareWith(file.value, slot.value);
    if (picked) slot.value = picked;
  },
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
    <BankBrowser v-if="!file.single" :tab="tab" :selection="selection" @hear="nextTick(() => audition.tap())" />
    <div class="column details" :class="{ grow: file.single }">
      <SettingsPane v-if="pane === 'Banks'" v-model="slot" :file="file" @edit="edit" />
      <InstrumentPane
        v-else-if="instrument"
        :tab="tab"
        :instrument="instrument"
        :durations="file.single || file.version < 3 ? null : content.durationsOf(instrument)"
        @change="edit(withInstrument(file, slot, $event))"
      />
      <p v-else class="empty">Choose a bank, or add one under Banks.</p>
    </div>
  </div>
  <PianoKeys
    v-show="!importing"
    @press="(note, velocity) => audition.press(note, velocity)"
    @release="audition.release($event)"
  />
  <HiddenNote :content="content" />
  <ImportDialog
    v-if="importing"
    :readings="importing"
    :file="file"
    :start="slot"
    :audition="audition"
    @import="finishImport"
    @cancel="importing = undefined"
  />
</template>

<style scoped>
/* The lists take all the width that the operators do not need. */
.details:not(.grow) {
  flex: 0 1 max(640px, 42%);
}
</style>
