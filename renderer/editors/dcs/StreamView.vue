<script setup lang="ts">
/**
 * Shows a sound in the waveform editor above its encoding, and encodes it again as the slider or a handle moves. The
 * owner decides what to do with a chosen quality or shape.
 */
import { computed, ref, watch } from 'vue';
import { plainShape, type Shape } from '../../../core/audio/shape';
import { tryOrUndefined } from '../../../core/base/problems/problem';
import { grouped } from '../../../core/base/text/wording';
import { describeSeconds } from '../../../core/formats/dcs/describe';
import type { StreamJob } from '../../../core/formats/dcs/project/host';
import { DEFAULT_QUALITY, MAX_QUALITY, MIN_QUALITY } from '../../../core/formats/dcs/stream/encoder/options';
import { FRAME_LENGTH, SAMPLE_RATE } from '../../../core/formats/dcs/stream/frame';
import { gradeOf } from '../../../core/formats/dcs/stream/quality';
import { shapeOfStream, type MonoSource } from '../../../core/formats/dcs/stream/source-shape';
import type { Tab } from '../../documents/tab';
import type { Route } from '../../widgets/waveform/route';
import type { Performance } from '../../widgets/waveform/route-player';
import type { WaveformSound } from '../../widgets/waveform/waveform-state';
import WaveformPane from '../audio/WaveformPane.vue';
import { describeBitRate } from './stream-facts';
import { useStreamPreview, type Encoding } from './stream-preview';
import StreamLanes from './StreamLanes.vue';

/** Each mix gives the gain of the source, and then that of the encoding. */
const MIXES = { Source: [1, 0], Encoded: [0, 1], Difference: [1, -1] } as const;

const { tab, job, onReshape } = defineProps<{
  tab: Tab;
  job: StreamJob;
  /** The listener for `@reshape` is a prop so that the editor can wait for it. */
  onReshape: (shape: Shape, source: MonoSource) => unknown;
}>();
const emit = defineEmits<{ choose: [quality: number] }>();
const mix = ref<keyof typeof MIXES>('Encoded');
/** This is the slider's quality, until the `job` prop has caught up with it. */
const sliderQuality = ref<number>();
const {
  source,
  encoding: preview,
  failure,
  isBusy,
} = useStreamPreview(tab.title, () => ({
  ...job,
  settings: { ...job.settings, quality: sliderQuality.value ?? job.settings.quality },
}));
const quality = computed(
  () => sliderQuality.value ?? job.settings.quality ?? preview.value?.quality ?? DEFAULT_QUALITY,
);
const isCopied = computed(() => preview.value !== undefined && preview.value.quality === undefined);
const decibels = (value?: number): string => (value === undefined ? '–' : `${value.toFixed(1)} dB`);

const size = computed(() => preview.value!.size + preview.value!.layout.introSize);
const frameCount = computed(() => preview.value!.frameCount + preview.value!.layout.introLength / FRAME_LENGTH);

function perform({ source, decoded, timing }: Encoding, wanted: Route): Performance | undefined {
  const route = timing.routeOf(wanted);
  return route && { versions: [[source], [decoded]], sampleRate: SAMPLE_RATE, route, toDrawn: timing.toSource };
}

const sound = computed((): WaveformSound | undefined => {
  const mono = source.value;
  const encoding = preview.value;
  if (!mono || (!encoding && !failure.value)) return undefined;
  return {
    channels: mono.channels,
    sampleRate: mono.sampleRate,
    // Settings that leave nothing of the sound are reported by the encoding, and the handles can then mend them.
    shape: tryOrUndefined(() => shapeOfStream(mono, job.settings)) ?? plainShape(mono.samples.length),
    levelling: encoding?.layout.levelling,
    loopPlace: job.settings.section ? 'last' : 'whole',
    perform: (route) => encoding && perform(encoding, route),
  };
});

watch(
  () => job.settings.quality,
  () => (sliderQuality.value = undefined),
);
</script>

<template>
  <div class="column grow" data-area>
    <div class="row toolbar">
      <div class="row switch" role="group" aria-label="What is heard">
        <button v-for="(_, each) in MIXES" :key="each" class="button" :aria-pressed="each === mix" @click="mix = each">
          {{ each }}
        </button>
      </div>
      <span class="grow dim clip">{{ job.path }}</span>
      <slot :preview="isBusy || failure ? undefined : preview" />
    </div>
    <div class="row toolbar figures">
      <label class="row quality">
        Quality
        <input
          class="grow"
          type="range"
          :min="MIN_QUALITY"
          :max="MAX_QUALITY"
          :value="quality"
          :disabled="isCopied"
          @input="sliderQuality = ($event.target as HTMLInputElement).valueAsNumber"
          @change="emit('choose', quality)"
        />
        <strong class="mono">{{ isCopied ? '–' : Math.round(quality) }}</strong>
        <span v-if="!isCopied" class="grade">{{ gradeOf(quality) }}</span>
      </label>
      <dl v-if="preview" class="row grow" :class="{ dim: isBusy }" :aria-busy="isBusy">
        <div>
          <dt>Bytes</dt>
          <dd>{{ grouped(size) }}</dd>
        </div>
        <div>
          <dt>Rate</dt>
          <dd>{{ describeBitRate(size, frameCount) }}</dd>
        </div>
        <div title="Signal to noise: higher is better">
          <dt>SNR</dt>
          <dd>{{ decibels(preview.snr) }}</dd>
        </div>
        <div title="Noise to mask: lower is better, and below 0 is hard to hear">
          <dt>NMR</dt>
          <dd>{{ decibels(preview.nmr) }}</dd>
        </div>
        <div>
          <dt>Length</dt>
          <dd>{{ describeSeconds(frameCount) }}</dd>
        </div>
        <div class="grow">
          <dt>Kind</dt>
          <dd class="clip" :title="preview.notes.join('; ')">
            {{ [preview.kind, ...(isCopied ? ['used as it is'] : []), ...preview.notes].join('; ') }}
          </dd>
        </div>
      </dl>
    </div>
    <p v-if="failure" class="empty error" role="alert">{{ failure }}</p>
    <WaveformPane
      v-if="sound"
      class="grow"
      :tab="tab"
      :sound="sound"
      :gains="MIXES[mix]"
      @change="onReshape($event, source!)"
    >
      <template #lanes="{ view }"><StreamLanes v-if="preview" :encoding="preview" :view="view" /></template>
    </WaveformPane>
    <p v-else-if="!failure" class="empty">Encoding…</p>
  </div>
</template>

<style scoped>
.switch {
  flex: none;
  gap: 2px;
}
.figures,
dl {
  gap: 22px;
}
.quality {
  flex: 0 1 330px;
}
.grade {
  flex: none;
  width: 58px;
}
.quality strong {
  width: 26px;
}
dl,
dd {
  margin: 0;
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}
dt {
  color: var(--dim);
  font-size: 11px;
}
</style>
