<script setup lang="ts">
/** The toolbar for any source of sound: hear it as a DCS stream, convert it, or send it to a project. */
import { Cpu, FileOutput, Send } from 'lucide-vue-next';
import { SHELL_COMMANDS } from '../../shell/shell-commands';
import CommandButton from '../../widgets/CommandButton.vue';
import { SOUND_COMMANDS } from './commands';
</script>

<template>
  <div class="row toolbar" role="group" aria-label="Sound" data-area>
    <div class="row grow"><slot /></div>
    <CommandButton :command="SOUND_COMMANDS.hearAsStream" :icon="Cpu" text="As DCS" />
    <CommandButton :command="SHELL_COMMANDS.convert" :icon="FileOutput" text="Convert…" />
    <CommandButton :command="SOUND_COMMANDS.sendTo" :icon="Send" text="Send to…" />
  </div>
</template>
