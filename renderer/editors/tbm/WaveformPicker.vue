<script setup lang="ts">
/** Chooses the waveform of a wave instrument, which is stored in the place of its envelope. */
import { Pencil, Plus } from 'lucide-vue-next';
import { computed, useId } from 'vue';
import { hex } from '../../../core/base/text/wording';
import { addItem } from '../../../core/formats/tbm/edit';
import { disableEnvelope, withEnvelopeValue } from '../../../core/formats/tbm/envelope';
import { findById, MAX_ITEMS, newWaveform, samplesOf, textOf } from '../../../core/formats/tbm/model';
import type { Instrument, Waveform } from '../../../core/formats/tbm/model';
import type { MenuEntry } from '../../base/commands';
import ContextMenu from '../../widgets/ContextMenu.vue';
import { menuEntry } from '../../widgets/menu-entries';
import type { TrackerEditorState } from './editor-state';

const { tracker, instrument, tick } = defineProps<{
  tracker: TrackerEditorState;
  instrument: Instrument;
  /** This is the index of the value to edit. */
  tick: number;
}>();
const groupName = useId();
const waveforms = computed(() => tracker.module.waveforms);
const chosenId = computed(() => instrument.envelope.data[tick]);
const chosen = computed(() => findById(waveforms.value, chosenId.value ?? -1));
const hasRoom = computed(() => waveforms.value.length < MAX_ITEMS);

const withWaveform = (id: number): Instrument => ({ ...instrument, envelope: withEnvelopeValue(instrument, tick, id) });
const outlineOf = (waveform: Waveform): string =>
  samplesOf(waveform)
    .map((sample, at) => `${at},${15 - sample} ${at + 1},${15 - sample}`)
    .join(' ');

function draw(id: number): void {
  tracker.waveformId.value = id;
  tracker.pane.value = 'Waveforms';
}

function add(): void {
  const { items, id } = addItem(waveforms.value, newWaveform);
  tracker.edit({ waveforms: items, instruments: tracker.instrumentsWith(withWaveform(id)) });
  draw(id);
}

const menu = (): MenuEntry[] => [
  menuEntry('Edit the Chosen Waveform', () => draw(chosenId.value!), chosen.value !== undefined),
  menuEntry('New Waveform', add, hasRoom.value),
];
</script>

<template>
  <div class="column picker" tabindex="-1" data-takes-notes>
    <div class="row">
      <strong>Waveform</strong>
      <span v-if="chosenId !== undefined && !chosen" class="grow warning clip" role="status">
        There is no waveform {{ hex(chosenId, 2) }}, so the channel keeps the one that it has. Choose one.
      </span>
      <span v-else class="grow dim clip">
        {{ instrument.envelope.data.length > 1 ? `For tick ${tick}.` : '' }} Timbre sets this channel's volume.
      </span>
      <button class="button" :disabled="!chosen" @click="draw(chosenId!)"><Pencil />Edit the waveform</button>
      <button class="button" :disabled="!hasRoom" @click="add"><Plus />New waveform</button>
    </div>
    <ContextMenu :commands="menu">
      <div class="choices grow" role="radiogroup" aria-label="Waveform">
        <label class="column choice" title="Notes use the channel's last Exx effect, or else waveform 00.">
          <input
            type="radio"
            :name="groupName"
            :checked="chosenId === undefined"
            @change="tracker.editInstrument(disableEnvelope(instrument))"
          />
          <span class="grow dim">Leaves it to Exx effects</span>
          <span>None</span>
        </label>
        <label v-for="waveform in waveforms" :key="waveform.id" class="column choice" @dblclick="draw(waveform.id)">
          <input
            type="radio"
            :name="groupName"
            :checked="chosenId === waveform.id"
            @change="tracker.editInstrument(withWaveform(waveform.id))"
          />
          <svg class="grow" viewBox="0 -1 32 17" preserveAspectRatio="none" aria-hidden="true">
            <polyline :points="outlineOf(waveform)" />
          </svg>
          <span class="clip">{{ hex(waveform.id, 2) }} {{ textOf(waveform.name) }}</span>
        </label>
      </div>
    </ContextMenu>
  </div>
</template>

<style scoped>
.picker {
  gap: 4px;
  outline: none;
}
.choices {
  display: flex;
  flex: 1 1 0;
  flex-wrap: wrap;
  gap: 6px;
  align-content: start;
  min-height: 80px;
  overflow-y: auto;
}
.choice {
  position: relative;
  width: 112px;
  height: 78px;
  padding: 5px 7px 3px;
  border: 1px solid var(--line);
  border-radius: 5px;
  background: var(--panel);
  font-size: 12px;
  cursor: pointer;
}
.choice:has(:checked) {
  border-color: var(--accent);
  background: var(--chosen);
}
.choice:has(:focus-visible) {
  outline: 2px solid var(--accent);
  outline-offset: -2px;
}
input {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  margin: 0;
  opacity: 0;
  cursor: inherit;
}
polyline {
  fill: none;
  stroke: var(--accent);
  stroke-width: 1.5;
  vector-effect: non-scaling-stroke;
}
</style>
