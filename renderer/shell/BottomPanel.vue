<script setup lang="ts">
import { X } from 'lucide-vue-next';
import { computed } from 'vue';
import { useJobs } from '../base/jobs';
import TabStrip from '../widgets/TabStrip.vue';
import JobRow from './JobRow.vue';
import { JOBS_PANEL, NOTICES_PANEL, PROBLEMS_PANEL, useLayout } from './layout';
import NoticesPanel from './NoticesPanel.vue';
import ProblemsPanel from './ProblemsPanel.vue';

const layout = useLayout();
const jobs = useJobs();

const panels = computed(() => [PROBLEMS_PANEL, JOBS_PANEL, NOTICES_PANEL, ...layout.extraPanels]);
const openExtraPanel = computed(() => layout.extraPanels.find((panel) => panel === layout.openPanel));
const openName = computed({
  get: () => layout.openPanel?.name ?? '',
  set: (name) => (layout.openPanel = panels.value.find((panel) => panel.name === name)),
});
</script>

<template>
  <section class="column grow panel" aria-label="Panel">
    <div class="row">
      <TabStrip v-model="openName" class="grow" label="Panel" :names="panels.map(({ name }) => name)" />
      <button class="button plain" aria-label="Close the panel" @click="layout.openPanel = undefined"><X /></button>
    </div>
    <div class="column grow" role="tabpanel" :aria-label="openName" data-area>
      <ProblemsPanel v-if="layout.openPanel === PROBLEMS_PANEL" />
      <NoticesPanel v-else-if="layout.openPanel === NOTICES_PANEL" />
      <component :is="openExtraPanel.view" v-else-if="openExtraPanel" />
      <p v-else-if="jobs.running.length === 0" class="empty">Nothing is running.</p>
      <div v-else class="column padded"><JobRow v-for="job in jobs.running" :key="job.id" :job="job" /></div>
    </div>
  </section>
</template>

<style scoped>
.panel {
  background: var(--panel);
}
</style>
