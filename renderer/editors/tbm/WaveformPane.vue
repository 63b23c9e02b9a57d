<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import { encodeText } from '../../../core/base/text/encoding';
import { hex } from '../../../core/base/text/wording';
import {
  newWaveform,
  packSamples,
  samplesOf,
  textOf,
  WAVE_SHAPES,
  findById,
  type Waveform,
} from '../../../core/formats/tbm/model';
import BarGraph from '../../widgets/BarGraph.vue';
import { provideClipboardActions } from '../../widgets/clipboard-actions';
import { CLIPBOARD_COMMANDS } from '../../widgets/clipboard-commands';
import ContextMenu from '../../widgets/ContextMenu.vue';
import TextField from '../../widgets/TextField.vue';
import { copiedWaveform } from './clipboards';
import type { TrackerEditorState } from './editor-state';
import ItemList from './ItemList.vue';

const { tracker } = defineProps<{ tracker: TrackerEditorState }>();
const waveform = computed(() => findById(tracker.module.waveforms, tracker.waveformId.value));
const waveformsWith = (changes: Partial<Waveform>): Waveform[] =>
  tracker.module.waveforms.map((each) => (each === waveform.value ? { ...each, ...changes } : each));
const change = (changes: Partial<Waveform>): void => tracker.edit({ waveforms: waveformsWith(changes) });
const audition = (samples: number[] | undefined): void =>
  tracker.audition(samples && { waveforms: waveformsWith({ data: packSamples(samples) }) });

const hexSamples = computed(() => {
  const digits = samplesOf(waveform.value!).map((sample) => hex(sample, 1));
  return digits.join('');
});

function setHexSamples(text: string): void {
  const digits = text.replace(/\s/g, '');
  if (!/^[\da-f]{32}$/i.test(digits)) throw new Error('A waveform is 32 hex digits.');
  change({ data: packSamples([...digits].map((digit) => parseInt(digit, 16))) });
}

provideClipboardActions(useTemplateRef('graphArea'), () => {
  const data = copiedWaveform.value;
  return { copy: () => (copiedWaveform.value = waveform.value!.data), paste: data && (() => change({ data })) };
});
</script>

<template>
  <div class="panes grow">
    <ItemList
      v-model="tracker.waveformId.value"
      noun="waveform"
      :items="tracker.module.waveforms"
      :make="newWaveform"
      @edit="tracker.edit({ waveforms: $event })"
    />
    <div v-if="waveform" :key="waveform.id" class="column grow padded" tabindex="-1" data-area data-takes-notes>
      <div class="row">
        <TextField label="Waveform name" :text="textOf(waveform.name)" @change="change({ name: encodeText($event) })" />
        <button
          v-for="(_, shape) in WAVE_SHAPES"
          :key="shape"
          class="button"
          @click="change({ data: newWaveform(0, shape).data })"
        >
          {{ shape }}
        </button>
      </div>
      <ContextMenu :commands="[CLIPBOARD_COMMANDS.copy, CLIPBOARD_COMMANDS.paste]">
        <div ref="graphArea" class="column grow">
          <BarGraph
            unit="step"
            label="Graph of the waveform"
            :values="samplesOf(waveform)"
            :min="0"
            :max="15"
            @draw="change({ data: packSamples($event) })"
            @draft="audition"
          />
        </div>
      </ContextMenu>
      <div class="row mono">
        <TextField label="Samples" :text="hexSamples" @change="setHexSamples" />
      </div>
    </div>
    <p v-else class="empty">Choose a waveform, or make one.</p>
  </div>
</template>

<style scoped>
.padded {
  outline: none;
}
</style>
