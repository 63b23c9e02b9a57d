<script setup lang="ts">
/** Says that a sound has edits which its file does not, and offers the two ways to settle that. */
import { Save, Undo2 } from 'lucide-vue-next';
import { nameOf } from '../../base/paths';
import CommandButton from '../../widgets/CommandButton.vue';
import type { SoundEdits } from './sound-edits';
import { EDITED_SOUND_COMMANDS } from './waveform-commands';

defineProps<{ edits: SoundEdits }>();
</script>

<template>
  <div class="row grow">
    <template v-if="edits.edited.value">
      <CommandButton :command="EDITED_SOUND_COMMANDS.saveCopy" :icon="Save" text="Save a copy" />
      <CommandButton :command="EDITED_SOUND_COMMANDS.discardEdits" :icon="Undo2" text="Discard" />
      <span class="dim clip" role="status">
        {{
          edits.survivesRestart
            ? `Edited. ${nameOf(edits.path)} stays as it is.`
            : 'Edits last until the window closes.'
        }}
      </span>
    </template>
  </div>
</template>
