<script setup lang="ts">
/** The timeline below a script, with its toolbar and a line that describes what is chosen. */
import { Layers, Maximize2, Pin, ZoomIn, ZoomOut } from 'lucide-vue-next';
import { computed, useTemplateRef } from 'vue';
import { describeEnding, describeItem, titleOfTrack } from '../../../../core/formats/dcs/timeline/describe-item';
import type { TimelineItem } from '../../../../core/formats/dcs/timeline/items';
import { spanOf } from '../../../../core/formats/dcs/timeline/step-place';
import type { TextContent } from '../../../code-editor/text-content';
import { handleCommands } from '../../../documents/editor-commands';
import type { DocumentTab } from '../../../documents/tab';
import CommandButton from '../../../widgets/CommandButton.vue';
import { TIMELINE_COMMANDS } from '../commands';
import { linkToScript } from './script-link';
import type { TimelineState } from './timeline-state';
import TimelineCanvas from './TimelineCanvas.vue';
import { pickCompanion } from './track-actions';

const ZOOM_STEP = 1.5;

const { state, tab } = defineProps<{ state: TimelineState; tab: DocumentTab<TextContent> }>();
const { shown, chosen, problem, note, isPinned, isInUse } = state;
const lanes = useTemplateRef('lanes');
const caret = linkToScript(state, tab, () => lanes.value?.focus());

const titles = computed(() => shown.value?.numbers.map((number) => titleOfTrack(shown.value!.script, number)) ?? []);

const highlighted = computed(() => {
  const line = caret.value?.line;
  if (!shown.value || !line || problem.value) return new Set<TimelineItem>();
  const { script, timeline } = shown.value;
  const isOnLine = (item: TimelineItem): boolean => {
    const span = spanOf(script, item);
    const range = span?.file.path === tab.path ? script.rangeOf(span) : undefined;
    return range !== undefined && range.line <= line && line <= range.endLine;
  };
  return new Set(timeline.items.filter(isOnLine));
});

const status = computed(() => {
  if (problem.value || !shown.value) return problem.value;
  if (note.value) return note.value;
  return chosen.value ? describeItem(shown.value.script, chosen.value) : describeEnding(shown.value.timeline);
});

const hasTimeline = computed(() => shown.value !== undefined);
handleCommands(tab, TIMELINE_COMMANDS, () => {
  const ifShown = (handler: () => unknown) => (hasTimeline.value ? handler : undefined);
  return {
    zoomIn: ifShown(() => state.zoom(ZOOM_STEP)),
    zoomOut: ifShown(() => state.zoom(1 / ZOOM_STEP)),
    fit: ifShown(() => state.fit()),
    pin: hasTimeline.value || isPinned.value ? () => (isPinned.value = !isPinned.value) : undefined,
    companion: ifShown(() => pickCompanion(state)),
  };
});
</script>

<template>
  <section class="column grow" aria-label="Timeline" data-area @focusin="isInUse = true">
    <div class="row bar">
      <CommandButton :command="TIMELINE_COMMANDS.pin" :icon="Pin" :aria-pressed="isPinned" />
      <strong class="clip">{{ titles.at(-1) }}</strong>
      <span class="grow dim clip">{{ titles.length > 1 ? `with ${titles[0]}` : '' }}</span>
      <CommandButton :command="TIMELINE_COMMANDS.companion" :icon="Layers" />
      <CommandButton :command="TIMELINE_COMMANDS.zoomOut" :icon="ZoomOut" />
      <CommandButton :command="TIMELINE_COMMANDS.zoomIn" :icon="ZoomIn" />
      <CommandButton :command="TIMELINE_COMMANDS.fit" :icon="Maximize2" />
    </div>
    <TimelineCanvas v-if="shown" ref="lanes" :state="state" :traced="shown" :highlighted="highlighted" />
    <div v-else class="grow" />
    <p class="clip summary" :class="problem || note ? 'warning' : 'dim'" :title="status" aria-live="polite">
      {{ status }}
    </p>
  </section>
</template>

<style scoped>
.bar {
  flex: none;
  gap: 4px;
  padding: 1px 6px;
  background: var(--panel);
}
.bar strong {
  font-weight: 600;
}
.summary {
  flex: none;
  padding: 1px 8px;
  border-top: 1px solid var(--line);
  background: var(--panel);
  font-size: 12px;
}
</style>
