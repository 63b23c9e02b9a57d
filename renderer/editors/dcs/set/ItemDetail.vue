<script setup lang="ts">
import { Minimize2, Replace, Undo2, VolumeX } from 'lucide-vue-next';
import { computed } from 'vue';
import { grouped } from '../../../../core/base/text/wording';
import { describeSeconds } from '../../../../core/formats/dcs/describe';
import { describeTrackNumber } from '../../../../core/formats/dcs/rom/program';
import { describeLoudness } from '../../../../core/formats/dcs/track/track-facts';
import CommandButton from '../../../widgets/CommandButton.vue';
import NumberField from '../../../widgets/NumberField.vue';
import TextField from '../../../widgets/TextField.vue';
import { SET_ITEM_COMMANDS } from '../commands';
import { setGain } from './mod-actions';
import type { OpenedSet, SetItem } from './opened-set';
import { describeChange, type TrackFacts } from './track-rows';

const MAX_GAIN = 24;

const { set, item } = defineProps<{ set: OpenedSet; item: SetItem }>();
const emit = defineEmits<{ show: [id: string] }>();
const otherNames = computed(() => set.names.all.value[item.kind === 'tracks' ? 'streams' : 'tracks']);
const runningLine = computed(() => {
  if (item.kind !== 'tracks' || !set.runsOwnProgram(item.track.number)) return undefined;
  const running = set.board.channels.value.find(({ track }) => track === item.track.number);
  return running && item.track.lineOf[running.step!];
});

const describeFacts = ({ frameCount, loudness, bytes }: TrackFacts): string =>
  frameCount === 0
    ? 'no sound'
    : `${describeSeconds(frameCount)} · ${describeLoudness(loudness)} · ${grouped(bytes)} bytes`;
</script>

<template>
  <div class="column grow padded pane">
    <div class="row">
      <strong class="mono">{{ item.id }}</strong>
      <TextField
        :key="item.id"
        label="Name"
        maxlength="80"
        :text="item.name ?? ''"
        @change="set.names.rename(item.kind, { [item.id]: $event })"
      />
    </div>
    <div class="row wraps">
      <CommandButton :command="SET_ITEM_COMMANDS.replaceStream" :icon="Replace" text="Replace…" />
      <template v-if="item.kind === 'tracks'">
        <CommandButton :command="SET_ITEM_COMMANDS.shrinkTrack" :icon="Minimize2" text="Shrink…" />
        <CommandButton :command="SET_ITEM_COMMANDS.muteTrack" :icon="VolumeX" text="Mute" />
      </template>
      <span v-else class="dim">This changes every track that plays it.</span>
    </div>
    <template v-if="item.kind === 'tracks'">
      <dl>
        <dt>Original</dt>
        <dd>{{ describeFacts(item.state.original) }}</dd>
        <template v-if="item.state.original.ownBytes < item.state.original.bytes">
          <dt>Shared</dt>
          <dd>{{ grouped(item.state.original.bytes - item.state.original.ownBytes) }} bytes, with other tracks</dd>
        </template>
        <template v-if="item.state.change">
          <dt>Mod</dt>
          <dd>
            <div class="row">
              <span class="grow clip">{{ describeChange(item.state) }}</span>
              <CommandButton :command="SET_ITEM_COMMANDS.restoreTrack" :icon="Undo2" text="Restore" />
            </div>
            <div v-if="item.state.facts !== item.state.original">{{ describeFacts(item.state.facts) }}</div>
          </dd>
        </template>
        <template v-if="item.state.gain !== undefined">
          <dt>Gain, dB</dt>
          <dd>
            <NumberField
              label="Gain in dB"
              hides-label
              :value="item.state.gain"
              :min="-MAX_GAIN"
              :max="MAX_GAIN"
              @change="setGain(set, item, $event)"
            />
          </dd>
        </template>
        <template v-if="item.state.original.leadsTo !== undefined">
          <dt>Leads to</dt>
          <dd>
            <button class="button mono" @click="emit('show', describeTrackNumber(item.state.original.leadsTo))">
              {{ describeTrackNumber(item.state.original.leadsTo) }}
            </button>
          </dd>
        </template>
      </dl>
      <div class="mono listing" role="region" aria-label="Program" tabindex="0">
        <div v-for="(line, at) in item.track.lines" :key="at" :class="{ good: at === runningLine }">{{ line }}</div>
      </div>
    </template>
    <div v-if="item.related.length > 0" class="row wraps">
      <span class="dim">{{ item.kind === 'tracks' ? 'Plays' : 'Played by' }}</span>
      <button v-for="id in item.related" :key="id" class="button" @click="emit('show', id)">
        <span class="mono">{{ id }}</span> {{ otherNames[id] }}
      </button>
    </div>
  </div>
</template>

<style scoped>
.pane {
  min-height: 190px;
  gap: 10px;
}
dl {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  gap: 2px 10px;
  align-items: baseline;
  margin: 0;
}
dt {
  color: var(--dim);
}
dd {
  margin: 0;
  overflow-wrap: anywhere;
}
.listing {
  overflow-x: auto;
  font-size: 12px;
  white-space: pre;
}
.wraps {
  flex-wrap: wrap;
  gap: 6px;
}
</style>
