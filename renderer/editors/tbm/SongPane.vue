<script setup lang="ts">
/** The chosen song's settings, and the module's. */
import { computed } from 'vue';
import { wholeTextField } from '../../../core/base/binary/fields';
import { encodeText } from '../../../core/base/text/encoding';
import { hex } from '../../../core/base/text/wording';
import { songData, verifyModule } from '../../../core/formats/tbm/describe';
import {
  CUSTOM_SYSTEM,
  MAX_ROWS,
  MAX_SONGS,
  MAX_SPEED,
  MIN_SPEED,
  newSong,
  textOf,
  tickRateOf,
  type Song,
} from '../../../core/formats/tbm/model';
import { atRevision, findLosses } from '../../../core/formats/tbm/write';
import { useDialogs } from '../../base/dialogs';
import ChoiceField from '../../widgets/ChoiceField.vue';
import FindingList from '../../widgets/FindingList.vue';
import NumberField from '../../widgets/NumberField.vue';
import TextArea from '../../widgets/TextArea.vue';
import TextField from '../../widgets/TextField.vue';
import type { TrackerEditorState } from './editor-state';
import TempoField from './TempoField.vue';

const SYSTEMS = ['Game Boy, 59.7 Hz', 'Super Game Boy, 61.1 Hz', 'Custom rate'];
const TEXTS = { title: 'Title', artist: 'Artist', copyright: 'Copyright' } as const;

const { tracker } = defineProps<{ tracker: TrackerEditorState }>();
const song = computed(() => tracker.song);
const module = computed(() => tracker.module);
const rate = computed(() => tickRateOf(module.value, song.value));
const summary = computed(() => {
  const { seconds, loopSeconds } = songData(module.value, song.value);
  const ending = loopSeconds === null ? 'then stops' : `then loops from ${loopSeconds.toFixed(1)} s`;
  return `Its speed is F${hex(song.value.speed, 2)}. It plays for ${seconds.toFixed(1)} s, ${ending}.`;
});
const findings = computed(() => verifyModule(module.value));

function add(added: Song): void {
  tracker.edit({ songs: [...module.value.songs, added] });
  tracker.songIndex.value = module.value.songs.length - 1;
}

function moveUp(): void {
  const at = tracker.songIndex.value;
  tracker.edit({ songs: module.value.songs.toSpliced(at, 1).toSpliced(at - 1, 0, song.value) });
  tracker.songIndex.value = at - 1;
}

/** Going back to a custom rate restores it as it was left. A first custom rate starts from the current rate. */
function setSystem(system: number): void {
  if (module.value.system === CUSTOM_SYSTEM) tracker.formerRates.set('module', module.value.customRate);
  tracker.edit({ system, customRate: tracker.formerRates.get('module') ?? Math.round(rate.value) });
}

function setSongSystem(systemOverride: number): void {
  const index = tracker.songIndex.value;
  if (song.value.systemOverride === CUSTOM_SYSTEM + 1) tracker.formerRates.set(index, song.value.rateOverride);
  tracker.editSong({ systemOverride, rateOverride: tracker.formerRates.get(index) ?? Math.round(rate.value) });
}

async function setRevision(major: number): Promise<void> {
  if (!(await useDialogs().acceptLosses(findLosses(module.value, major), 'Change'))) return;
  tracker.edit(atRevision(module.value, major));
}
</script>

<template>
  <div class="column grow padded" data-area>
    <h2 class="heading">The song</h2>
    <div class="row">
      <TextField label="Song name" :text="textOf(song.name)" @change="tracker.editSong({ name: encodeText($event) })" />
      <button class="button" :disabled="module.songs.length >= MAX_SONGS" @click="add(newSong())">New song</button>
      <button class="button" :disabled="module.songs.length >= MAX_SONGS" @click="add(song)">Duplicate</button>
      <button class="button" :disabled="tracker.songIndex.value === 0" @click="moveUp">Move up</button>
      <button
        class="button"
        :disabled="module.songs.length < 2"
        @click="tracker.edit({ songs: module.songs.toSpliced(tracker.songIndex.value, 1) })"
      >
        Remove
      </button>
    </div>
    <div class="row timing">
      <TempoField :tracker="tracker" />
      <NumberField
        label="Speed"
        title="Sixteenths of a tick for each row"
        :value="song.speed"
        :min="MIN_SPEED"
        :max="MAX_SPEED"
        @change="tracker.editSong({ speed: $event })"
      />
      <NumberField
        label="Rows"
        :value="song.rowsPerTrack"
        :min="1"
        :max="MAX_ROWS"
        @change="tracker.editSong({ rowsPerTrack: $event })"
      />
      <NumberField
        label="Rows a beat"
        :value="song.rowsPerBeat"
        :min="1"
        :max="255"
        @change="tracker.editSong({ rowsPerBeat: $event, rowsPerMeasure: Math.max($event, song.rowsPerMeasure) })"
      />
      <NumberField
        label="Rows a measure"
        :value="song.rowsPerMeasure"
        :min="song.rowsPerBeat"
        :max="255"
        @change="tracker.editSong({ rowsPerMeasure: $event })"
      />
      <template v-if="module.major === 2">
        <ChoiceField
          label="The song's tick rate"
          :value="song.systemOverride"
          :choices="[`The module's rate`, ...SYSTEMS]"
          @choose="setSongSystem"
        />
        <NumberField
          v-if="song.systemOverride === CUSTOM_SYSTEM + 1"
          label="The song's Hz"
          quantity="hertz"
          :value="Math.round(rate)"
          :min="1"
          :max="1024"
          @change="tracker.editSong({ rateOverride: $event })"
        />
      </template>
    </div>
    <p class="dim">{{ summary }}</p>
    <h2 class="heading">The module</h2>
    <div class="row">
      <TextField
        v-for="(label, field) in TEXTS"
        :key="field"
        :label="label"
        maxlength="32"
        :text="textOf(module[field])"
        @change="tracker.edit({ [field]: wholeTextField($event, 32) })"
      />
    </div>
    <div class="row">
      <ChoiceField label="Tick rate" :value="module.system" :choices="SYSTEMS" @choose="setSystem" />
      <NumberField
        v-if="module.system === CUSTOM_SYSTEM"
        label="Hz"
        quantity="hertz"
        :value="Math.round(module.customRate)"
        :min="1"
        :max="1024"
        @change="tracker.edit({ customRate: $event })"
      />
      <ChoiceField
        label="Revision"
        :value="module.major || 1"
        :choices="{ 1: 'Revision 1', 2: 'Revision 2, which TrackerBoy 0.6 cannot open' }"
        @choose="setRevision"
      />
    </div>
    <TextArea
      rows="4"
      label="Comment"
      :text="textOf(module.comment)"
      @change="tracker.edit({ comment: encodeText($event) })"
    />
    <FindingList :findings="findings" />
  </div>
</template>

<style scoped>
.timing {
  flex-wrap: wrap;
}
</style>
