<script setup lang="ts">
/** A stream of a script. Letting go of the slider or of a handle writes the stream's parameters into the script. */
import { FileCode } from 'lucide-vue-next';
import { computed } from 'vue';
import type { Shape } from '../../../core/audio/shape';
import { TaskQueue } from '../../../core/base/task-queue';
import type { ScriptModel, StreamModel } from '../../../core/formats/dcs/assist/model';
import { changeParameters, type ParameterChanges } from '../../../core/formats/dcs/assist/parameter-edits';
import { changesForShape } from '../../../core/formats/dcs/assist/shape-edits';
import { MIN_QUALITY } from '../../../core/formats/dcs/stream/encoder/options';
import type { MonoSource } from '../../../core/formats/dcs/stream/source-shape';
import type { TextContent } from '../../code-editor/text-content';
import type { DocumentTab } from '../../documents/tab';
import { useTabs } from '../../documents/tabs';
import { useProject } from './project';
import { toMonacoRange } from './script-edits';
import StreamView from './StreamView.vue';

const { tab } = defineProps<{ tab: DocumentTab<TextContent> }>();
const project = useProject(tab.path);
const findIn = (model?: ScriptModel): StreamModel | undefined =>
  model?.streams.find(({ name, range }) => name === tab.part && range.file === tab.path);
const stream = computed(() => findIn(project.value?.model.value));

/** A stream that follows the set's quality has the one that the last build gave it. */
const job = computed(() => {
  if (!stream.value) return undefined;
  const { path, settings } = stream.value.job;
  const followsSet = settings.quality !== undefined && !stream.value.hasOwnQuality;
  const built = project.value!.set.value?.report.streams.find(({ name }) => name === tab.part);
  const builtQuality = followsSet && built?.quality !== undefined ? Math.max(MIN_QUALITY, built.quality) : undefined;
  return { path, settings: { ...settings, quality: builtQuality ?? settings.quality } };
});

const edits = new TaskQueue();

/** Edits run one at a time, since each one moves the text that the next one replaces. */
function change(changesFor: (stream: StreamModel) => ParameterChanges): Promise<void> {
  return edits.run(async () => {
    const current = findIn(await project.value!.freshModel());
    if (!current) return;
    const range = toMonacoRange(current.parameterSlot.range);
    const oldText = tab.content.model.getValueInRange(range);
    const text = changeParameters(oldText, changesFor(current), current.parameterSlot.inherited);
    if (text !== oldText) tab.content.edit(range, text);
    await project.value!.freshModel();
  });
}

const setQuality = (quality: number): Promise<void> => change(() => ({ Quality: () => String(quality) }));
const reshape = (shape: Shape, source: MonoSource): Promise<void> =>
  change(({ job: { settings } }) => changesForShape(source, settings, shape));
</script>

<template>
  <StreamView v-if="stream && job" :tab="tab" :job="job" @choose="setQuality" @reshape="reshape">
    <button class="button" @click="useTabs().open(tab.path, { position: stream.range })">
      <FileCode />Show in script
    </button>
  </StreamView>
  <p v-else class="empty">
    {{
      project?.model.value ? `The script has no stream ${tab.part} now, or its file is missing.` : 'Reading the script…'
    }}
  </p>
</template>
