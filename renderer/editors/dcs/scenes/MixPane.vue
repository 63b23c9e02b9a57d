<script setup lang="ts">
import TabStrip from '../../../widgets/TabStrip.vue';
import type { DcsProject } from '../project';
import BalanceView from './BalanceView.vue';
import { MIX_VIEWS, mixOf } from './mix-state';
import SceneList from './SceneList.vue';
import SceneView from './SceneView.vue';

const { project } = defineProps<{ project: DcsProject }>();
const { view, scenes } = mixOf(project);
</script>

<template>
  <TabStrip v-model="view" class="views" label="Views of the mix" :names="MIX_VIEWS" />
  <div class="column grow" role="tabpanel" :aria-label="view">
    <template v-if="view === 'Scenes'">
      <SceneList :scenes="scenes" />
      <SceneView v-if="scenes.chosen.value" :scenes="scenes" />
    </template>
    <BalanceView v-else :project="project" />
  </div>
</template>

<style scoped>
.views {
  flex: none;
  border-bottom: 1px solid var(--line);
}
</style>
