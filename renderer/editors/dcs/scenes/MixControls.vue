<script setup lang="ts">
/** Gives the studio its commands for scenes and balance, and puts Record into the transport. */
import { Circle } from 'lucide-vue-next';
import { handleCommands } from '../../../documents/editor-commands';
import type { Tab } from '../../../documents/tab';
import TransportControls from '../../../documents/TransportControls.vue';
import { useTransport } from '../../../playback/transport';
import CommandButton from '../../../widgets/CommandButton.vue';
import type { DcsProject } from '../project';
import { BALANCE_COMMANDS, MIX_COMMANDS } from './commands';
import { mixOf, type MixState } from './mix-state';
import { newScene, recordScene } from './scene-actions';
import SceneControls from './SceneControls.vue';

const { tab, project, showsMix } = defineProps<{ tab: Tab; project: DcsProject; showsMix: boolean }>();
const emit = defineEmits<{ show: [pane: 'Board' | 'Mix'] }>();
const { view, scenes, balance } = mixOf(project);

function show(name: MixState['view']['value']): void {
  view.value = name;
  emit('show', 'Mix');
}

async function toggleRecording(): Promise<void> {
  if (scenes.isRecording.value) return useTransport().stop();
  emit('show', 'Board');
  if (await recordScene(scenes)) show('Scenes');
}

handleCommands(tab, MIX_COMMANDS, {
  record: toggleRecording,
  newScene: () => newScene(scenes),
  showScenes: () => show('Scenes'),
  showBalance: () => show('Balance'),
});
handleCommands(tab, BALANCE_COMMANDS, () => {
  if (!showsMix || view.value !== 'Balance') return undefined;
  const track = balance.chosen.value;
  return { match: track && balance.canMatch(track) ? () => balance.match(track) : undefined };
});
</script>

<template>
  <TransportControls :tab="tab">
    <CommandButton
      class="record"
      :command="MIX_COMMANDS.record"
      :icon="Circle"
      :aria-pressed="scenes.isRecording.value"
    />
  </TransportControls>
  <SceneControls v-if="showsMix && view === 'Scenes'" :tab="tab" :scenes="scenes" />
</template>

<style scoped>
.record :deep(svg) {
  fill: currentColor;
}
.record[aria-pressed='false'] {
  color: var(--error);
}
</style>
