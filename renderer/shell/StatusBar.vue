<script setup lang="ts">
import { CircleAlert, Moon, Sun, TriangleAlert } from 'lucide-vue-next';
import { computed } from 'vue';
import { counted } from '../../core/base/text/wording';
import { useJobs } from '../base/jobs';
import { isDarkTheme } from '../base/theme';
import CommandButton from '../widgets/CommandButton.vue';
import JobRow from './JobRow.vue';
import { JOBS_PANEL, PROBLEMS_PANEL, useLayout } from './layout';
import { useProblems } from './problems';
import { useSession } from './session';
import { SHELL_COMMANDS } from './shell-commands';
import StatusNotice from './StatusNotice.vue';

const problems = useProblems();
const jobs = useJobs();
const layout = useLayout();
const session = useSession();
const warningCount = computed(() => problems.all.length - problems.errorCount);
</script>

<template>
  <footer class="row" data-area>
    <button class="button plain" title="Problems" @click="layout.togglePanel(PROBLEMS_PANEL)">
      <CircleAlert :class="problems.errorCount > 0 ? 'error' : 'dim'" />{{ counted(problems.errorCount, 'error') }}
      <TriangleAlert :class="warningCount > 0 ? 'warning' : 'dim'" />{{ counted(warningCount, 'warning') }}
    </button>
    <JobRow v-if="jobs.running[0]" :job="jobs.running[0]" />
    <button v-if="jobs.running.length > 1" class="button plain" @click="layout.togglePanel(JOBS_PANEL)">
      and {{ jobs.running.length - 1 }} more
    </button>
    <StatusNotice />
    <button
      v-for="panel in layout.extraPanels"
      :key="panel.name"
      class="button plain"
      :title="panel.tooltip"
      @click="layout.togglePanel(panel)"
    >
      <component :is="panel.icon" />{{ panel.name }}
    </button>
    <CommandButton
      v-if="session.current"
      :command="isDarkTheme ? SHELL_COMMANDS.lightTheme : SHELL_COMMANDS.darkTheme"
      :icon="isDarkTheme ? Sun : Moon"
    />
  </footer>
</template>

<style scoped>
footer {
  flex: none;
  height: 28px;
  padding: 0 6px;
  border-top: 1px solid var(--line);
  background: var(--panel);
  font-size: 12px;
}
</style>
