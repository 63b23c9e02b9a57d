<script setup lang="ts">
/** Edits one value of the volume envelope of a pulse or noise instrument, beside a picture of the whole envelope. */
import { computed } from 'vue';
import { hex } from '../../../core/base/text/wording';
import {
  decodeEnvelope,
  describeEnvelope,
  disableEnvelope,
  enableEnvelope,
  encodeEnvelope,
  MAX_ENVELOPE_RATE,
  MAX_VOLUME,
  withEnvelopeValue,
  type Envelope,
} from '../../../core/formats/tbm/envelope';
import { DEFAULT_ENVELOPE, MAX_SEQUENCE, tickRateOf, type Instrument } from '../../../core/formats/tbm/model';
import CheckField from '../../widgets/CheckField.vue';
import ChoiceField from '../../widgets/ChoiceField.vue';
import NumberField from '../../widgets/NumberField.vue';
import type { TrackerEditorState } from './editor-state';
import EnvelopePicture from './EnvelopePicture.vue';

const { tracker, instrument, tick } = defineProps<{
  tracker: TrackerEditorState;
  instrument: Instrument;
  /** This is the index of the value to edit. */
  tick: number;
}>();
const length = computed(() => instrument.envelope.data.length);
const byte = computed(() => instrument.envelope.data[tick] ?? DEFAULT_ENVELOPE);
const envelope = computed(() => decodeEnvelope(byte.value));
const summary = computed(() => {
  if (length.value === 0) return "Notes use the channel's last Exx effect, or else hold full volume.";
  const value = `E${hex(byte.value, 2)}`;
  if (tick < length.value - 1 || instrument.envelope.loops)
    return `Tick ${tick} is ${value}. Each change restarts the volume.`;
  return `${length.value > 1 ? `Tick ${tick} is ${value}.` : `As an effect: ${value}.`} ${describeEnvelope(byte.value)}`;
});

function change(changes: Partial<Envelope>): void {
  const changed = encodeEnvelope({ ...envelope.value, ...changes });
  tracker.editInstrument({ ...instrument, envelope: withEnvelopeValue(instrument, tick, changed) });
}

function setEnabled(isOn: boolean): void {
  const maxLength = tracker.module.major === 2 ? MAX_SEQUENCE : 1;
  tracker.editInstrument(isOn ? enableEnvelope(instrument, maxLength) : disableEnvelope(instrument));
}
</script>

<template>
  <div class="envelope" role="group" aria-label="Volume envelope" tabindex="-1" data-takes-notes>
    <div class="column settings">
      <CheckField class="title" label="Envelope" :value="length > 0" @change="setEnabled" />
      <NumberField
        label="Volume"
        has-slider
        :value="envelope.volume"
        :min="0"
        :max="MAX_VOLUME"
        @change="change({ volume: $event })"
      />
      <div class="row">
        <span class="dim" aria-hidden="true">Direction</span>
        <ChoiceField
          class="grow"
          label="Direction"
          :value="Number(envelope.rises)"
          :choices="['Falls', 'Rises']"
          @choose="change({ rises: $event === 1 })"
        />
      </div>
      <NumberField
        label="Rate"
        title="1 is the quickest and 7 the slowest. 0 holds the volume."
        has-slider
        :value="envelope.rate"
        :min="0"
        :max="MAX_ENVELOPE_RATE"
        @change="change({ rate: $event })"
      />
    </div>
    <div class="column grow picture">
      <p class="dim clip" :title="summary">{{ summary }}</p>
      <EnvelopePicture :envelope="instrument.envelope" :tick-rate="tickRateOf(tracker.module, tracker.song)" />
    </div>
  </div>
</template>

<style scoped>
.envelope {
  display: flex;
  gap: 14px;
  outline: none;
}
.settings {
  flex: none;
  gap: 4px;
  width: 220px;
}
.settings .row {
  gap: 6px;
}
.settings :deep(.dim) {
  flex: none;
  width: 62px;
}
.settings :deep(.field[role='spinbutton']) {
  min-width: 6ch;
}
.title {
  font-weight: bold;
}
.picture {
  gap: 4px;
}
</style>
