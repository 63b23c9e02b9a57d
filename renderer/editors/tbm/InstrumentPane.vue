<script setup lang="ts">
import { computed, ref } from 'vue';
import { clamp } from '../../../core/base/clamp';
import { encodeText } from '../../../core/base/text/encoding';
import { CHANNEL_NAMES, newInstrument, textOf, WAVE_CHANNEL, findById } from '../../../core/formats/tbm/model';
import ChoiceField from '../../widgets/ChoiceField.vue';
import TextField from '../../widgets/TextField.vue';
import type { TrackerEditorState } from './editor-state';
import EnvelopeEditor from './EnvelopeEditor.vue';
import ItemList from './ItemList.vue';
import SequenceLane from './SequenceLane.vue';
import WaveformPicker from './WaveformPicker.vue';

const PITCH_LANES = ['arpeggio', 'pitch'] as const;
const OTHER_LANES = ['timbre', 'panning'] as const;

const { tracker } = defineProps<{ tracker: TrackerEditorState }>();
const instrument = computed(() => findById(tracker.module.instruments, tracker.instrumentId.value));
/** Only revision 2 stores an envelope as a sequence. Earlier revisions store one value. */
const hasEnvelopeSequence = computed(() => tracker.module.major === 2);
const chosenTick = ref(0);
const envelopeTick = computed(() =>
  clamp(chosenTick.value, 0, Math.max(0, instrument.value!.envelope.data.length - 1)),
);
</script>

<template>
  <div class="panes grow">
    <ItemList
      v-model="tracker.instrumentId.value"
      noun="instrument"
      :items="tracker.module.instruments"
      :make="(id) => newInstrument(id, 'New instrument')"
      @edit="tracker.edit({ instruments: $event })"
    />
    <div v-if="instrument" :key="instrument.id" class="grow padded sheet" data-area>
      <div class="row naming" tabindex="-1" data-takes-notes>
        <TextField
          label="Instrument name"
          :text="textOf(instrument.name)"
          @change="tracker.editInstrument({ ...instrument, name: encodeText($event) })"
        />
        <span class="dim" aria-hidden="true">Made for</span>
        <ChoiceField
          label="Channel that it is made for"
          :value="instrument.channel"
          :choices="CHANNEL_NAMES"
          @choose="tracker.editInstrument({ ...instrument, channel: $event })"
        />
      </div>
      <component
        :is="instrument.channel === WAVE_CHANNEL ? WaveformPicker : EnvelopeEditor"
        :tracker="tracker"
        :instrument="instrument"
        :tick="envelopeTick"
      />
      <div class="lanes">
        <SequenceLane
          v-for="kind in PITCH_LANES"
          :key="kind"
          :kind="kind"
          :tracker="tracker"
          :instrument="instrument"
        />
      </div>
      <div class="lanes">
        <SequenceLane
          v-if="hasEnvelopeSequence"
          v-model:tick="chosenTick"
          kind="envelope"
          :tracker="tracker"
          :instrument="instrument"
        />
        <SequenceLane
          v-for="kind in OTHER_LANES"
          :key="kind"
          :kind="kind"
          :tracker="tracker"
          :instrument="instrument"
        />
      </div>
    </div>
    <p v-else class="empty">Choose an instrument, or make one.</p>
  </div>
</template>

<style scoped>
.sheet {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  grid-template-rows: auto minmax(116px, 0.7fr) minmax(116px, 1.4fr) minmax(116px, 1fr);
  gap: 10px;
  padding: 10px 12px;
}
.naming {
  min-height: 26px;
  outline: none;
}
.lanes {
  display: grid;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  gap: 16px;
}
</style>
