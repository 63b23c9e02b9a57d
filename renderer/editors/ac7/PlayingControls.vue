<script setup lang="ts">
/** The rhythm's own switches in the transport. */
import { Circle, Metronome, Piano, Repeat } from 'lucide-vue-next';
import CommandButton from '../../widgets/CommandButton.vue';
import { RHYTHM_COMMANDS } from './commands';
import type { Recorder } from './recorder';
import type { RhythmPlayback } from './rhythm-playback';

defineProps<{ playback: RhythmPlayback; recorder: Recorder }>();
</script>

<template>
  <!-- A click leaves the focus where it is, so that Space still stops and the roll keeps its keys. -->
  <div class="row switches" @mousedown.prevent>
    <CommandButton :command="RHYTHM_COMMANDS.toggleLoop" :icon="Repeat" :aria-pressed="playback.loops.value" />
    <CommandButton
      :command="RHYTHM_COMMANDS.toggleClick"
      :icon="Metronome"
      :aria-pressed="playback.clickSwitch.value"
    />
    <CommandButton :command="RHYTHM_COMMANDS.toggleKeys" :icon="Piano" :aria-pressed="recorder.takesKeys.value" />
    <CommandButton
      class="record"
      :command="RHYTHM_COMMANDS.record"
      :icon="Circle"
      text="Record"
      :aria-pressed="playback.isRecording.value"
    />
  </div>
</template>

<style scoped>
.switches {
  gap: 4px;
}
.record :deep(.lucide) {
  fill: var(--error);
  stroke: none;
}
.button.record[aria-pressed='true']:enabled {
  background: var(--error);
}
.record[aria-pressed='true'] :deep(.lucide) {
  fill: currentColor;
}
</style>
