<script setup lang="ts">
/** What can be done with any source of sound. */
import { Cpu, FileOutput, Play, Send, Square } from 'lucide-vue-next';
import CommandButton from '../../shell/CommandButton.vue';
import type { ClipPlayer } from '../../widgets/clip-player';

defineProps<{ player: ClipPlayer; isReady: boolean }>();
</script>

<template>
  <div class="row toolbar" role="group" aria-label="Sound" data-area>
    <button class="button primary" :disabled="!isReady" @click="player.toggle()">
      <component :is="player.isPlaying.value ? Square : Play" />{{ player.isPlaying.value ? 'Pause' : 'Listen' }}
    </button>
    <div class="row grow"><slot /></div>
    <CommandButton command="sound.asStream" :icon="Cpu" text="As DCS" />
    <CommandButton command="sound.convert" :icon="FileOutput" text="Convert…" />
    <CommandButton command="sound.sendTo" :icon="Send" text="Send to…" />
  </div>
</template>
