<script setup lang="ts">
import { Play, Square } from 'lucide-vue-next';
import { computed } from 'vue';
import { gainToDecibels } from '../../core/audio/sound';
import { clamp } from '../../core/base/clamp';
import { TRANSPORT_CONTROLS_ID, useTransport } from '../playback/transport';
import CommandButton from '../widgets/CommandButton.vue';
import { SHELL_COMMANDS } from './shell-commands';

const FLOOR_DECIBELS = -48;
const transport = useTransport();
const level = computed(() => clamp(gainToDecibels(transport.peak), FLOOR_DECIBELS, 0));
</script>

<template>
  <div class="row" role="group" aria-label="Transport">
    <span class="dim clip">{{ transport.player?.label }}</span>
    <!-- A view's own controls come first, so that Play and Stop are always in the same place. -->
    <div :id="TRANSPORT_CONTROLS_ID" class="row controls" />
    <CommandButton :command="SHELL_COMMANDS.play" :icon="Play" text="Play" :class="{ sounding: transport.player }" />
    <CommandButton :command="SHELL_COMMANDS.stop" :icon="Square" text="Stop" />
    <div
      class="meter"
      role="meter"
      aria-label="Output level"
      :aria-valuemin="FLOOR_DECIBELS"
      aria-valuemax="0"
      :aria-valuenow="Math.round(level)"
    >
      <div :style="{ clipPath: `inset(0 ${(level / FLOOR_DECIBELS) * 100}% 0 0)` }" />
    </div>
    <span class="mono dim reading">{{ level > FLOOR_DECIBELS ? level.toFixed(0) : '–∞' }} dB</span>
  </div>
</template>

<style scoped>
.controls {
  flex: none;
}
.sounding :deep(.lucide) {
  color: var(--good);
  fill: currentColor;
}
.meter {
  flex: none;
  width: 150px;
  height: 10px;
  overflow: hidden;
  border-radius: 3px;
  background: var(--hover);
}
.meter div {
  height: 100%;
  background: linear-gradient(90deg, #46b56c 75%, #e2b93b 75% 94%, #ee5a50 94%);
}
.reading {
  flex: none;
  width: 46px;
  text-align: right;
}
</style>
