<script setup lang="ts">
import { Clapperboard, FilePlus } from 'lucide-vue-next';
import { computed } from 'vue';
import { runCommand, type MenuEntry } from '../../../base/commands';
import { stemOf } from '../../../base/paths';
import { useTransport } from '../../../playback/transport';
import CommandButton from '../../../widgets/CommandButton.vue';
import VirtualList from '../../../widgets/VirtualList.vue';
import { MIX_COMMANDS, SCENE_COMMANDS } from './commands';
import { countAsView } from './mix-state';
import type { ScenesState } from './scenes-state';

const ROW_HEIGHT = 26;

const { scenes } = defineProps<{ scenes: ScenesState }>();
const { chosen } = scenes;
const { paths } = scenes.files;
countAsView(scenes);
void scenes.files.refresh();

const index = computed({
  get: () => Math.max(0, paths.value.indexOf(chosen.value ?? '')),
  set: (value) => (chosen.value = paths.value[value]),
});

function menuOf(path: string | undefined): MenuEntry[] {
  const { edit, update, render } = SCENE_COMMANDS;
  const forScene = [{ label: 'Play', run: () => scenes.play(0) }, edit, update, render, null];
  return [...(path ? forScene : []), MIX_COMMANDS.record, MIX_COMMANDS.newScene];
}

function playOrStop(): unknown {
  return scenes.playhead.value === undefined ? scenes.play() : useTransport().stop();
}
</script>

<template>
  <div v-if="paths.length === 0" class="empty column start">
    <p>
      A scene is a run of pads that you can hear again after every edit. Choose Record in the transport, press some
      pads, and choose Stop.
    </p>
    <CommandButton :command="MIX_COMMANDS.newScene" :icon="FilePlus" text="Write one by hand" />
  </div>
  <div v-else class="column list" :style="{ height: `${paths.length * ROW_HEIGHT + 1}px` }">
    <VirtualList
      v-model="index"
      label="Scenes"
      :items="paths"
      :row-height="ROW_HEIGHT"
      :menu-of="menuOf"
      @keydown.space="playOrStop"
      @keydown.enter.exact="runCommand(SCENE_COMMANDS.edit)"
      @dblclick="runCommand(SCENE_COMMANDS.edit)"
    >
      <template #default="{ item }">
        <div class="row scene" :class="{ chosen: item === chosen }" :title="item">
          <Clapperboard class="dim" /><span class="clip">{{ stemOf(item) }}</span>
        </div>
      </template>
    </VirtualList>
  </div>
</template>

<style scoped>
.start {
  gap: 10px;
  align-items: start;
}
.list {
  flex: none;
  max-height: 22%;
  border-bottom: 1px solid var(--line);
}
.scene {
  height: 100%;
  padding: 0 10px;
}
</style>
