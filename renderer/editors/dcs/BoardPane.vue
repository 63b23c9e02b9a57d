<script setup lang="ts">
import { Clock } from 'lucide-vue-next';
import { computed, ref, useTemplateRef } from 'vue';
import { titleOf } from '../../../core/formats/dcs/assist/outline';
import type { TrackSummary } from '../../../core/formats/dcs/assist/track-model';
import { describeTrackNumber } from '../../../core/formats/dcs/rom/program';
import type { MenuEntry } from '../../base/commands';
import { matchesWords } from '../../base/search';
import { onMidiKey, useMidi } from '../../midi/midi';
import { provideClipboardActions } from '../../widgets/clipboard-actions';
import NumberField from '../../widgets/NumberField.vue';
import VirtualList from '../../widgets/VirtualList.vue';
import { playTrack, sendToBoard } from './actions';
import ChannelStrips from './ChannelStrips.vue';
import DataPort from './DataPort.vue';
import EngineSwitch from './EngineSwitch.vue';
import type { DcsProject } from './project';
import { MIX_COMMANDS } from './scenes/commands';
import RecordingStatus from './scenes/RecordingStatus.vue';
import { copyTrackNumber, trackMenu } from './scenes/track-actions';
import { trackNumberIn } from './typed-input';

const { project } = defineProps<{ project: DcsProject }>();
const query = ref('');
const midi = useMidi();
/** This MIDI note plays the first pad. Most controllers' pads start at 36. */
const firstNote = ref(36);
const tracks = computed(() => {
  const all = [...(project.model.value?.tracks ?? []), ...(project.model.value?.keptTracks ?? [])];
  const wantedNumber = trackNumberIn(query.value);
  return all
    .filter((track) => track.number === wantedNumber || matchesWords(titleOf(track), query.value))
    .sort((a, b) => a.number - b.number);
});
/** The list stays the same object while the same tracks run, so that the pads are not redrawn at every report. */
const runningTracks = computed((old?: string[]) => {
  const numbers = project.board.channels.value.map(({ track }) => String(track));
  return old?.join() === numbers.join() ? old : numbers;
});

const chosenIndex = ref(0);

const menuOf = (track?: TrackSummary): MenuEntry[] => [
  ...(track ? trackMenu(project, track.number) : []),
  null,
  MIX_COMMANDS.record,
];

provideClipboardActions(useTemplateRef('pads'), () => {
  const track = tracks.value[chosenIndex.value];
  return { copy: track && (() => copyTrackNumber(track.number)) };
});

onMidiKey(useTemplateRef('search'), (note, velocity) => {
  const track = velocity > 0 ? tracks.value[note - firstNote.value] : undefined;
  return track && playTrack(project, track.number);
});
</script>

<template>
  <div ref="search" class="row search">
    <input v-model="query" class="field grow" type="search" placeholder="Find a track" aria-label="Find a track" />
    <NumberField
      v-if="midi.status.input"
      label="First pad's note"
      :value="firstNote"
      :min="0"
      :max="127"
      @change="firstNote = $event"
    />
  </div>
  <RecordingStatus :board="project.board" />
  <div ref="pads" class="column grow pads">
    <VirtualList
      v-model="chosenIndex"
      label="Pads"
      :items="tracks"
      :row-height="50"
      :cell-width="124"
      :menu-of="menuOf"
      @activate="playTrack(project, $event.number)"
    >
      <template #default="{ item }">
        <div
          class="pad"
          :class="{ running: runningTracks.includes(String(item.number)) }"
          :title="item.type === 'program' ? item.label : `${item.label} (deferred)`"
        >
          <span class="mono">{{ describeTrackNumber(item.number) }}</span>
          <strong class="clip">{{ item.label || 'no stream' }}</strong>
          <span class="row mono channel"><Clock v-if="item.type !== 'program'" />ch {{ item.channel }}</span>
        </div>
      </template>
      <template #empty>{{ query ? 'No track matches.' : 'Each track of the script gets a pad here.' }}</template>
    </VirtualList>
  </div>
  <ChannelStrips :channels="project.channels.all.value" :count="project.model.value?.firmware?.channelCount ?? 0" />
  <EngineSwitch :board="project.board" :origin="project.model.value?.firmwareOrigin" />
  <DataPort :board="project.board" :send="(bytes) => sendToBoard(project, bytes)" />
</template>

<style scoped>
.search {
  flex: none;
  padding: 8px 10px 5px;
}
.pads {
  min-height: 56px;
  margin: 0 7px 5px;
}
.pad {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  height: 44px;
  margin: 3px;
  padding: 3px 8px;
  border: 1px solid var(--line);
  border-radius: 6px;
  background: var(--raised);
}
.pad .mono {
  color: var(--dim);
  font-size: 11px;
}
.pad svg {
  width: 12px;
  height: 12px;
}
.channel {
  grid-area: 1 / 2;
}
.pad strong {
  grid-column: 1 / 3;
  font-size: 12px;
  font-weight: 500;
}
.pad:active,
.pad.running {
  border-color: var(--accent);
  background: var(--chosen);
}
</style>
