<script setup lang="ts">
import { AudioWaveform, Download, Replace } from 'lucide-vue-next';
import { computed, onUnmounted, ref, watch } from 'vue';
import { counted, hex } from '../../../core/base/text/wording';
import { describeSample } from '../../../core/formats/xm/describe';
import { editSample, renameInstrument, renameSample } from '../../../core/formats/xm/edit';
import { exportSamples } from '../../../core/formats/xm/export-samples';
import {
  InstrumentHeader,
  SampleHeader,
  textOf,
  type StoredPart,
  type XmModule,
} from '../../../core/formats/xm/module';
import { replaceAudio, soundOf } from '../../../core/formats/xm/samples';
import type { MenuEntry } from '../../base/commands';
import { chooseFiles } from '../../base/incoming-files';
import { useNotices } from '../../base/notices';
import { runAsJob, standIn } from '../../base/operations';
import { folderOf, joinPath, stemOf } from '../../base/paths';
import { service } from '../../base/service';
import { handleCommands } from '../../documents/editor-commands';
import type { Tab } from '../../documents/tab';
import { ClipPlayer, toInt16Samples } from '../../playback/clip-player';
import ContextMenu from '../../widgets/ContextMenu.vue';
import TextField from '../../widgets/TextField.vue';
import VirtualList from '../../widgets/VirtualList.vue';
import { INSTRUMENT_COMMANDS } from './commands';
import EnvelopeGraph from './EnvelopeGraph.vue';
import { checkedName } from './names';
import { widenedChannelsOf, type SamplePlace } from './sample-edits';
import SamplePicture from './SamplePicture.vue';

const { tab, module, isSongPlaying } = defineProps<{ tab: Tab; module: XmModule; isSongPlaying: boolean }>();
const emit = defineEmits<{ edit: [module: XmModule] }>();
/** This is the sample that is open in the waveform editor. */
const opened = defineModel<SamplePlace | undefined>('opened');
const selected = defineModel<number>('selected', { required: true });
/** The commands act on this sample of the instrument, which is the one that was last touched. */
const currentSample = ref(0);
const instrument = computed(() => module.instruments[selected.value]);
const player = new ClipPlayer('Sample');
onUnmounted(() => player.stop());

function play(sample?: StoredPart): void {
  if (!sample || soundOf(sample).length === 0) return;
  player.load(widenedChannelsOf(sample), soundOf(sample).sampleRate);
  player.seek(0);
  player.play();
}

const isOpened = (at: number): boolean => opened.value?.instrument === selected.value && opened.value.sample === at;
const open = (at: number): void => {
  opened.value = { instrument: selected.value, sample: at };
};

function toggleOpened(at: number): void {
  if (isOpened(at)) opened.value = undefined;
  else open(at);
}

/** Choosing an instrument must not stop the song, and only one thing sounds at a time. */
function audition(sample?: StoredPart): void {
  if (!isSongPlaying) play(sample);
}

watch(selected, () => {
  currentSample.value = 0;
  if (opened.value && instrument.value?.samples.length) open(0);
});

const menu: readonly MenuEntry[] = Object.values(INSTRUMENT_COMMANDS);

handleCommands(tab, INSTRUMENT_COMMANDS, () => {
  const at = currentSample.value;
  const sample = instrument.value?.samples[at];
  const hasAudio = sample !== undefined && sample.data.length > 0;
  return {
    playSample: hasAudio ? () => play(sample) : undefined,
    editSample: hasAudio ? () => open(at) : undefined,
    replaceSample: sample && (() => replace(at)),
    exportSamples: sample && exportAll,
  };
});

async function replace(at: number): Promise<void> {
  const index = selected.value;
  const [file] = await chooseFiles({ kinds: ['any sound'], multiple: false });
  if (!file) return;
  const standIns = standIn(file.path, await file.read());
  const { result: sound } = await runAsJob(`Reading ${file.path}`, 'sound decode', { file: file.path }, { standIns });
  const [left, right = left] = sound.channels.map(toInt16Samples) as [Int16Array, Int16Array?];
  const mono = left.map((value, i) => (value + right[i]!) >> 1);
  const edited = editSample(module, index, at, (sample) => replaceAudio(sample, mono, sound));
  emit('edit', edited);
}

function setSampleName(at: number, name: string): void {
  const edited = editSample(module, selected.value, at, (sample) => renameSample(sample, checkedName(name)));
  emit('edit', edited);
}

async function exportAll(): Promise<void> {
  const folder = joinPath(folderOf(tab.path), `${stemOf(tab.path)} samples`);
  const files = exportSamples(module, selected.value);
  for (const { name, bytes } of files) await service.importFile(joinPath(folder, name), bytes);
  useNotices().show(`Saved ${counted(files.length, 'sample')} in ${folder}.`);
}
</script>

<template>
  <div class="column side" data-area>
    <VirtualList
      v-model="selected"
      label="Instruments"
      :items="module.instruments"
      :row-height="24"
      :menu-of="() => menu"
      class="instruments"
      @activate="audition($event.samples[0])"
    >
      <template #default="{ item }">
        <div class="row entry" :class="{ chosen: item === module.instruments[selected] }">
          <span class="mono dim">{{ hex(module.instruments.indexOf(item) + 1, 2) }}</span>
          <span class="grow clip">{{ textOf(item.header, InstrumentHeader.name) }}</span>
          <span class="dim">{{ item.samples.length > 0 ? counted(item.samples.length, 'sample') : '' }}</span>
        </div>
      </template>
      <template #empty>The song has no instruments.</template>
    </VirtualList>
    <div v-if="instrument" :key="selected" class="column padded samples">
      <div class="row">
        <TextField
          label="Instrument name"
          maxlength="22"
          :text="textOf(instrument.header, InstrumentHeader.name)"
          @change="emit('edit', renameInstrument(module, selected, checkedName($event)))"
        />
        <button class="button" :disabled="instrument.samples.length === 0" @click="exportAll">
          <Download />Export samples
        </button>
      </div>
      <div
        v-for="(sample, at) in instrument.samples"
        :key="at"
        class="column sample"
        @focusin="currentSample = at"
        @pointerdown="currentSample = at"
      >
        <div class="row">
          <TextField
            :label="`Name of sample ${at + 1}`"
            maxlength="22"
            :text="textOf(sample.header, SampleHeader.name)"
            @change="setSampleName(at, $event)"
          />
          <button
            class="button"
            title="Edit"
            :aria-label="`Edit sample ${at + 1}`"
            :aria-pressed="isOpened(at)"
            :disabled="sample.data.length === 0"
            @click="toggleOpened(at)"
          >
            <AudioWaveform />
          </button>
          <button class="button" title="Replace…" :aria-label="`Replace sample ${at + 1}`" @click="replace(at)">
            <Replace />
          </button>
        </div>
        <ContextMenu :commands="menu">
          <SamplePicture :sample="sample" :label="`Sample ${at + 1}`" @dblclick="open(at)" />
        </ContextMenu>
        <p class="dim">{{ describeSample(sample) }}</p>
      </div>
      <template v-if="instrument.samples.length > 0">
        <EnvelopeGraph :instrument="instrument" kind="volume" />
        <EnvelopeGraph :instrument="instrument" kind="panning" />
      </template>
    </div>
  </div>
</template>

<style scoped>
.side {
  flex: none;
  width: 340px;
  border-left: 1px solid var(--line);
  background: var(--panel);
}
.entry {
  height: 100%;
  padding: 0 12px;
}
.instruments {
  flex: 1 1 120px;
  min-height: 96px;
}
.sample {
  gap: 4px;
}
.samples {
  flex: 0 1 auto;
  gap: 8px;
  height: max(420px, 55%);
  border-top: 1px solid var(--line);
}
</style>
