<script setup lang="ts">
import { ChartGantt, Download, FolderPlus, Hammer, Mic, Plus } from 'lucide-vue-next';
import { computed, ref, shallowRef, useTemplateRef } from 'vue';
import { counted } from '../../../core/base/text/wording';
import { trackAt } from '../../../core/formats/dcs/assist/navigation';
import { boardOf } from '../../../core/formats/dcs/rom/firmware';
import { isFileOf } from '../../base/file-types';
import { chooseFiles, type IncomingFile } from '../../base/incoming-files';
import CodeEditor from '../../code-editor/CodeEditor.vue';
import type { TextContent } from '../../code-editor/text-content';
import { handleCommands } from '../../documents/editor-commands';
import { provideActions, type DocumentTab } from '../../documents/tab';
import CommandButton from '../../widgets/CommandButton.vue';
import SplitPanes from '../../widgets/SplitPanes.vue';
import TabStrip from '../../widgets/TabStrip.vue';
import { RECORD_COMMANDS } from '../recorder/commands';
import {
  buildAndSave,
  chooseChips,
  choosePrototype,
  exportPatch,
  exportSet,
  pickTrack,
  playTrack,
  showStream,
  toggleFit,
} from './actions';
import AddSoundsDialog from './AddSoundsDialog.vue';
import { STUDIO_COMMANDS } from './commands';
import { PANES, type PaneName } from './panes';
import { useProject, type DcsProject } from './project';
import { playInMix } from './scenes/mix-state';
import MixControls from './scenes/MixControls.vue';
import { isTimelineShown, timelineOf, timelineSize } from './timeline/timeline-state';
import TimelinePane from './timeline/TimelinePane.vue';
import { playShown } from './timeline/track-actions';
import './language';

const { tab } = defineProps<{ tab: DocumentTab<TextContent> }>();
const project = useProject(tab.path);
const code = useTemplateRef('code');
const pane = ref<PaneName>('Board');
const timeline = computed(() => project.value && timelineOf(project.value));

const incoming = shallowRef<readonly IncomingFile[]>([]);

const summary = computed(() => {
  const model = project.value?.model.value;
  if (!model?.firmware) return '';
  const partOf = project.value!.path === tab.path ? [] : [`Part of ${project.value!.path}`];
  const firmware = `${boardOf(model.firmware).name}, ${model.firmware.family} firmware`;
  return [
    ...partOf,
    firmware,
    counted(model.tracks.length + model.keptTracks.length, 'track'),
    counted(model.streams.length, 'stream'),
  ].join(' · ');
});

/** The list stays the same object while the same lines run, so that the editor is not redrawn at every report. */
const runningLines = computed((old?: number[]) => {
  const channels = project.value?.channels.all.value ?? [];
  const lines = channels.flatMap(({ place }) => (place?.file === tab.path ? [place.line] : []));
  return old?.join() === lines.join() ? old : lines;
});

/** Returns a handler that first shows the pane in which the action's result appears. */
const inPane = (name: PaneName, action: () => unknown) => (): unknown => {
  pane.value = name;
  return action();
};

function toggleTimeline(): void {
  isTimelineShown.value = !isTimelineShown.value;
  // The focus may have been in the timeline.
  if (!isTimelineShown.value) tab.actions.focus?.();
}

handleCommands(tab, STUDIO_COMMANDS, () => {
  const current = project.value;
  if (!current) return undefined;
  return {
    addSounds: async () => (incoming.value = await chooseFiles({ kinds: ['any sound'] })),
    addFolder: async () => (incoming.value = await chooseFiles({ isFolder: true })),
    showStream: () => showStream(current),
    playTrack: () => pickTrack(current),
    toggleTimeline,
    choosePrototype: inPane('Build', () => choosePrototype(current)),
    chooseChips: inPane('Chips', () => chooseChips(current)),
    toggleFit: inPane('Chips', () => toggleFit(current)),
    build: inPane('Build', () => buildAndSave(current)),
    exportPatch: inPane('Build', () => exportPatch(current)),
    export: inPane('Build', () => exportSet(current)),
  };
});

async function playAtCaret(current: DcsProject): Promise<void> {
  if (pane.value === 'Mix' && (await playInMix(current))) return;
  const { line, column } = code.value!.caret();
  const track = trackAt(await current.freshModel(), tab.path, line, column);
  await (track ? playTrack(current, track.number) : pickTrack(current));
}

function play(): Promise<void> {
  const state = timeline.value!;
  const playsTimeline = isTimelineShown.value && state.isInUse.value && state.traced.value;
  return playsTimeline ? playShown(state) : playAtCaret(state.project);
}

async function receiveFiles(files: readonly IncomingFile[]): Promise<void> {
  const isOneZip = files.length === 1 && isFileOf(files[0]!.path, 'dcs-set');
  if (project.value && isOneZip) await choosePrototype(project.value, files[0]);
  else incoming.value = files;
}

// Files are taken before the project has loaded, so that the shell does not open an early drop as files of their own.
provideActions(tab, { receiveFiles });
provideActions(tab, () => project.value && { play });
</script>

<template>
  <div class="row toolbar" role="group" aria-label="Project" data-area>
    <CommandButton :command="STUDIO_COMMANDS.addSounds" :icon="Plus" text="Add sounds" />
    <CommandButton :command="STUDIO_COMMANDS.addFolder" :icon="FolderPlus" />
    <CommandButton :command="RECORD_COMMANDS.callout" :icon="Mic" />
    <span class="grow dim clip">{{ summary }}</span>
    <CommandButton :command="STUDIO_COMMANDS.toggleTimeline" :icon="ChartGantt" :aria-expanded="isTimelineShown" />
    <CommandButton :command="STUDIO_COMMANDS.build" :icon="Hammer" text="Build" class="primary" />
    <CommandButton :command="STUDIO_COMMANDS.export" :icon="Download" text="Export" />
  </div>
  <SplitPanes side="right" label="Width of the side pane" unit="%" :size="38" :min="30" :max="65">
    <SplitPanes
      v-model:size="timelineSize"
      side="bottom"
      label="Height of the timeline"
      unit="%"
      :min="20"
      :max="80"
      :hides-side="!isTimelineShown"
    >
      <CodeEditor ref="code" :tab="tab" :running-lines="runningLines" has-language-features />
      <template #side><TimelinePane v-if="timeline" :state="timeline" :tab="tab" /></template>
    </SplitPanes>
    <template #side>
      <div class="column grow side" data-area>
        <TabStrip v-model="pane" label="Views of the set" :names="Object.keys(PANES) as PaneName[]" />
        <div v-if="project" class="column grow" role="tabpanel" :aria-label="pane">
          <component :is="PANES[pane]" :project="project" />
        </div>
      </div>
    </template>
  </SplitPanes>
  <MixControls v-if="project" :tab="tab" :project="project" :shows-mix="pane === 'Mix'" @show="pane = $event" />
  <AddSoundsDialog
    v-if="project && incoming.length > 0"
    :project="project"
    :script="tab.path"
    :files="incoming"
    @close="incoming = []"
  />
</template>

<style scoped>
.side {
  background: var(--panel);
}
.side > [role='tabpanel'] {
  overflow-y: auto;
  border-top: 1px solid var(--line);
}
</style>
