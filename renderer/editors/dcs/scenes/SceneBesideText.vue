<script setup lang="ts">
/** Shows the scene of a tab as its project mixes it. */
import { watchEffect } from 'vue';
import { provideActions, type Tab } from '../../../documents/tab';
import { useTabs } from '../../../documents/tabs';
import type { DcsProject } from '../project';
import { countAsView, mixOf } from './mix-state';
import SceneControls from './SceneControls.vue';
import SceneView from './SceneView.vue';

const { tab, project } = defineProps<{ tab: Tab; project: DcsProject }>();
const tabs = useTabs();
const { scenes } = mixOf(project);
countAsView(scenes);

watchEffect(() => {
  if (tabs.active === tab) scenes.chosen.value = tab.path;
});
provideActions(tab, { play: () => scenes.play() });
</script>

<template>
  <SceneView :scenes="scenes" is-beside-text />
  <SceneControls :tab="tab" :scenes="scenes" />
</template>
