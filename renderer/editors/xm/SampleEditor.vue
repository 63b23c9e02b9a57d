<script setup lang="ts">
/** One sample of a song in the waveform editor. */
import { ArrowLeft } from 'lucide-vue-next';
import { computed, ref, useTemplateRef } from 'vue';
import type { Shape } from '../../../core/audio/shape';
import { hex } from '../../../core/base/text/wording';
import { editSample } from '../../../core/formats/xm/edit';
import { SampleHeader, textOf, type XmModule } from '../../../core/formats/xm/module';
import { soundOf } from '../../../core/formats/xm/samples';
import { shapeOfSample, withSampleShape } from '../../../core/formats/xm/shape';
import type { Tab } from '../../documents/tab';
import WaveformPane from '../audio/WaveformPane.vue';
import { recallSample, rememberSample, widenedChannelsOf, type SamplePlace } from './sample-edits';

const { tab, module, place } = defineProps<{ tab: Tab; module: XmModule; place: SamplePlace }>();
const emit = defineEmits<{ edit: [module: XmModule]; close: [] }>();
const pane = useTemplateRef('pane');
/** An edit may leave the song's bytes as they were, and must be shown all the same. */
const editCount = ref(0);
const sample = computed(() => module.instruments[place.instrument]!.samples[place.sample]!);
const origin = computed(() => {
  void editCount.value;
  return recallSample(tab, place, sample.value) ?? { original: sample.value, shape: shapeOfSample(sample.value) };
});
const original = computed(() => origin.value.original);
const channels = computed(() => widenedChannelsOf(original.value));
const sampleRate = computed(() => soundOf(original.value).sampleRate);
const sound = computed(() => ({
  channels: channels.value,
  sampleRate: sampleRate.value,
  shape: origin.value.shape,
  allowsPingPong: true,
}));

function reshape(shape: Shape): void {
  const edited = editSample(module, place.instrument, place.sample, (current) => {
    const result = withSampleShape(current, original.value, shape);
    rememberSample(tab, place, result, { original: original.value, shape });
    return result;
  });
  editCount.value++;
  emit('edit', edited);
}

defineExpose({ play: () => pane.value?.play() });
</script>

<template>
  <div class="column grow">
    <div class="row toolbar">
      <button class="button" @click="emit('close')"><ArrowLeft />Patterns</button>
      <span class="grow clip">
        Instrument {{ hex(place.instrument + 1, 2) }}, sample {{ place.sample + 1 }}
        <span class="dim">{{ textOf(sample.header, SampleHeader.name) }}</span>
      </span>
    </div>
    <WaveformPane
      v-if="channels[0]!.length > 0"
      ref="pane"
      class="grow"
      unit="samples"
      leaves-play-to-owner
      :tab="tab"
      :sound="sound"
      @change="reshape"
    />
    <p v-else class="empty">The sample holds no audio.</p>
  </div>
</template>
