<script setup lang="ts">
import type { MenuEntry } from '../base/commands';
import { commandOfRemedy, remedyInApp } from '../base/remedies';
import { useTabs } from '../documents/tabs';
import { copyTextEntry, menuEntry } from '../widgets/menu-entries';
import SeverityIcon from '../widgets/SeverityIcon.vue';
import VirtualList from '../widgets/VirtualList.vue';
import { useProblems, type ListedProblem } from './problems';

const problems = useProblems();
const tabs = useTabs();

const placeOf = ({ path, position }: ListedProblem): string => (position ? `${path}:${position.line}` : path);
const asText = (problem: ListedProblem): string =>
  `${placeOf(problem)}: ${problem.severity}: ${problem.message}. ${problem.remedy}`;
const show = ({ path, position }: ListedProblem): Promise<void> => tabs.open(path, { position });

function menuOf(problem: ListedProblem | undefined): MenuEntry[] {
  if (!problem) return [];
  return [
    menuEntry('Go to It', () => show(problem)),
    commandOfRemedy(problem) ?? null,
    null,
    copyTextEntry('Copy the Problem', asText(problem)),
    copyTextEntry('Copy All Problems', problems.all.map(asText).join('\n')),
  ];
}
</script>

<template>
  <VirtualList label="Problems" :items="problems.all" :row-height="24" :menu-of="menuOf" @activate="show">
    <template #default="{ item }">
      <div class="row problem" :title="`${item.message}. ${remedyInApp(item)}`">
        <SeverityIcon :severity="item.severity" />
        <span class="grow clip"
          >{{ item.message }}. <span class="dim">{{ remedyInApp(item) }}</span></span
        >
        <span class="dim mono">{{ placeOf(item) }}</span>
      </div>
    </template>
    <template #empty>No problems.</template>
  </VirtualList>
</template>

<style scoped>
.problem {
  height: 100%;
  padding: 0 12px;
}
</style>
