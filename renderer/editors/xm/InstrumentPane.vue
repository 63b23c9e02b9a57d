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
  type Instrument,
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
import { ClipPlayer, toInt16Samples } from '../../playback/clip-player';
import TextField from '../../widgets/TextField.vue';
import VirtualList from '../../widgets/VirtualList.vue';
import { checkedName } from './names';
import { widenedChannelsOf, type SamplePlace } from './sample-edits';

const { module, path } = defineProps<{ module: XmModule; path: string }>();
const emit = defineEmits<{ edit: [module: XmModule] }>();
/** This is the sample that is open in the waveform editor. */
const opened = defineModel<SamplePlace | undefined>('opened');
const selected = ref(0);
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
const toggleOpened = (at: number): void => {
  opened.value = isOpened(at) ? undefined : { instrument: selected.value, sample: at };
};

watch(selected, () => {
  if (opened.value && instrument.value?.samples.length) opened.value = { instrument: selected.value, sample: 0 };
});

function menuOf(chosen?: Instrument): MenuEntry[] {
  const samples = chosen?.samples ?? [];
  const hasSamples = (): boolean => samples.length > 0;
  return [
    { label: 'Play', isEnabled: hasSamples, run: () => play(samples[0]) },
    {
      label: 'Edit the Sample',
      isEnabled: hasSamples,
      run: () => (opened.value = { instrument: selected.value, sample: 0 }),
    },
    { label: 'Replace the Sample…', isEnabled: hasSamples, run: () => replace(0) },
    { label: 'Export the Samples', isEnabled: hasSamples, run: exportAll },
  ];
}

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
  const folder = joinPath(folderOf(path), `${stemOf(path)} samples`);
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
      :menu-of="menuOf"
      @activate="play($event.samples[0])"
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
    <div v-if="instrument" :key="selected" class="column grow padded samples">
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
      <div v-for="(sample, at) in instrument.samples" :key="at">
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
        <p class="dim">{{ describeSample(sample) }}</p>
      </div>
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
.samples {
  border-top: 1px solid var(--line);
}
</style>
