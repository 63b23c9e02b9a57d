<script setup lang="ts">
/** A small picture of a whole sample, with its loop. */
import { computed } from 'vue';
import { grouped } from '../../../core/base/text/wording';
import type { StoredPart } from '../../../core/formats/xm/module';
import { soundOf } from '../../../core/formats/xm/samples';
import WaveformLane from '../../widgets/waveform/WaveformLane.vue';
import { widenedChannelsOf } from './sample-edits';

const { sample } = defineProps<{ sample: StoredPart; label: string }>();
const channels = computed(() => widenedChannelsOf(sample));
const view = computed(() => ({ start: 0, length: channels.value[0]!.length }));
const loop = computed(() => soundOf(sample).loop);
const percent = (samples: number): string => `${(samples / view.value.length) * 100}%`;
</script>

<template>
  <div class="column picture">
    <div v-if="loop" class="loop" :style="{ left: percent(loop.start), width: percent(loop.end - loop.start) }" />
    <template v-if="view.length > 0">
      <WaveformLane
        v-for="(samples, channel) in channels"
        :key="channel"
        class="grow"
        :label="channels.length > 1 ? `${label}, channel ${channel + 1}` : label"
        :samples="samples"
        :view="view"
      />
    </template>
    <span v-if="loop" class="range">
      {{ loop.isPingPong ? 'Ping-pong' : 'Loop' }} {{ grouped(loop.start) }} to {{ grouped(loop.end) }}
    </span>
  </div>
</template>

<style scoped>
.picture {
  position: relative;
  height: 60px;
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: 4px;
  background: var(--page);
  color: var(--accent);
}
.loop {
  position: absolute;
  inset-block: 0;
  border-inline: 1px solid var(--source);
  background: color-mix(in srgb, var(--source) 18%, transparent);
}
.range {
  position: absolute;
  right: 2px;
  bottom: 0;
  padding: 0 4px;
  border-radius: 3px;
  background: var(--page);
  color: var(--source);
  font-size: 10px;
}
</style>
