<script setup lang="ts">
/** Carries out the commands for the scene that a tab shows, and puts Loop into the transport. */
import { Repeat } from 'lucide-vue-next';
import { handleCommands } from '../../../documents/editor-commands';
import type { Tab } from '../../../documents/tab';
import TransportControls from '../../../documents/TransportControls.vue';
import CommandButton from '../../../widgets/CommandButton.vue';
import { SCENE_COMMANDS } from './commands';
import { editScene, playNextOverflow, renderScene, updateScene } from './scene-actions';
import type { ScenesState } from './scenes-state';

const { tab, scenes } = defineProps<{ tab: Tab; scenes: ScenesState }>();
const { loops, chosen, scene, mix } = scenes;

handleCommands(tab, SCENE_COMMANDS, () => ({
  loop: () => (loops.value = !loops.value),
  nextOverflow: mix.value?.overflows.length ? () => playNextOverflow(scenes) : undefined,
  edit: chosen.value && chosen.value !== tab.path ? () => editScene(scenes) : undefined,
  update: scene.value?.updates.length ? () => updateScene(scenes) : undefined,
  render: chosen.value ? () => renderScene(scenes) : undefined,
}));
</script>

<template>
  <TransportControls :tab="tab">
    <CommandButton :command="SCENE_COMMANDS.loop" :icon="Repeat" :aria-pressed="loops" />
  </TransportControls>
</template>
