<script setup lang="ts">
/** A scene as text, with its mix beside it. */
import { computed, shallowRef, watch } from 'vue';
import { filesOf, typeNamedBy } from '../../../base/file-types';
import { runOperation } from '../../../base/operations';
import { service } from '../../../base/service';
import CodeEditor from '../../../code-editor/CodeEditor.vue';
import type { TextContent } from '../../../code-editor/text-content';
import type { DocumentTab } from '../../../documents/tab';
import SplitPanes from '../../../widgets/SplitPanes.vue';
import { holdProject, projectOf, type DcsProject } from '../project';
import SceneBesideText from './SceneBesideText.vue';
import { findNamedScript, findNearestScript, projectNamedIn } from './scene-paths';

const { tab } = defineProps<{ tab: DocumentTab<TextContent> }>();
/** The script is null if there is none, and undefined until that is known. */
const script = shallowRef<string | null>();
const project = shallowRef<DcsProject>();

const namedProject = computed(() => {
  // Reading the revision makes this follow the edits.
  void tab.content.revision.value;
  return projectNamedIn(tab.content.model.getValue());
});

async function findScript(named: string | undefined): Promise<string | null> {
  const candidates = (await service.findFiles()).filter(filesOf('dcs-project'));
  // Any .txt file might be a script, so one counts only if it is named or is open as a script.
  const certain = candidates.filter((path) => typeNamedBy(path)?.id === 'dcs-project' || projectOf(path));
  const found = findNamedScript(tab.path, named, candidates) ?? findNearestScript(tab.path, certain);
  if (found === undefined) return null;
  return projectOf(found)?.path ?? (await runOperation('dcs find-main', { script: found, candidates })).result;
}

watch(
  namedProject,
  async (named) => {
    const found = await findScript(named);
    if (named === namedProject.value) script.value = found;
  },
  { immediate: true },
);
watch(script, (path, _, onCleanup) => {
  const held = path ? holdProject(path) : undefined;
  project.value = held?.project;
  onCleanup(() => held?.release());
});
</script>

<template>
  <SplitPanes side="right" label="Width of the side pane" unit="%" :size="50" :min="30" :max="75">
    <CodeEditor :tab="tab" />
    <template #side>
      <div class="column grow side" data-area>
        <SceneBesideText v-if="project" :key="project.path" :tab="tab" :project="project" />
        <p v-else-if="script === null" class="empty">
          No script was found for this scene. Name one with a line like Project "../project.dcsrom".
        </p>
      </div>
    </template>
  </SplitPanes>
</template>

<style scoped>
.side {
  background: var(--panel);
}
</style>
