<script setup lang="ts">
/** An audio file that is opened by itself, to hear what the board would make of it. It shares the sound view's edits. */
import { Download } from 'lucide-vue-next';
import { computed, ref } from 'vue';
import { fitShape, isSameLoop, type Shape } from '../../../core/audio/shape';
import { editsForShape } from '../../../core/formats/dcs/assist/shape-edits';
import type { StreamJob } from '../../../core/formats/dcs/project/host';
import { readStreamFile } from '../../../core/formats/dcs/stream/file';
import { STREAM_FORMATS, type StreamFormat } from '../../../core/formats/dcs/stream/frame';
import { shapeOfStream, type MonoSource } from '../../../core/formats/dcs/stream/source-shape';
import { isFileOf } from '../../base/file-types';
import { offerFile } from '../../base/outgoing-files';
import { stemOf } from '../../base/paths';
import { service } from '../../base/service';
import type { Tab } from '../../documents/tab';
import EditsNote from '../audio/EditsNote.vue';
import { useSoundEditsIn } from '../audio/use-sound-edits';
import StreamView from './StreamView.vue';

const { tab } = defineProps<{ tab: Tab }>();
const format = ref<StreamFormat>();
const edits = useSoundEditsIn(tab);

/** The sound plays once, unless the user has given it a loop. */
const job = computed((): StreamJob | undefined => {
  if (!format.value) return undefined;
  const song = edits.song.value > 1 ? { song: edits.song.value } : undefined;
  const edited = edits.edited.value;
  const repeats = edited?.shape.loop !== undefined && !isSameLoop(edited.shape.loop, edited.fileLoop);
  const looping = repeats ? ({ loop: 'yes', section: 'loop' } as const) : {};
  const settings = { format: format.value, song, edits: edited && editsForShape(edited, repeats), ...looping };
  return { path: tab.path, settings };
});

/** Takes over only what has changed, since a stream shows neither the file's own loop nor what follows a loop. */
function reshape(next: Shape, source: MonoSource): Promise<void> {
  const facts = { sampleRate: source.sampleRate, length: source.samples.length, fileLoop: source.loop };
  const shown = shapeOfStream(source, job.value!.settings);
  const stored = edits.shapeFor(facts);
  const merged = { ...stored, loop: isSameLoop(shown.loop, next.loop) ? stored.loop : next.loop };
  for (const name of ['start', 'end', 'fadeIn', 'fadeOut', 'gain'] as const)
    if (next[name] !== shown[name]) merged[name] = next[name];
  if (next.fadeOut !== shown.fadeOut) merged.end = next.end;
  return edits.reshape(facts, fitShape(merged, facts.length));
}

/** A stream starts out in its own format. If it cannot be read, the view says why. */
async function findFormat(): Promise<StreamFormat> {
  return isFileOf(tab.path, 'dcs-stream') ? readStreamFile((await service.read(tab.path))!.bytes).format : '1994';
}

findFormat().then(
  (found) => (format.value = found),
  () => (format.value = '1994'),
);
</script>

<template>
  <StreamView v-if="job" v-slot="{ preview }" :tab="tab" :job="job" @reshape="reshape">
    <EditsNote class="note" :edits="edits" />
    <select v-model="format" class="field" aria-label="Stream format">
      <option v-for="each in STREAM_FORMATS" :key="each" :value="each">{{ each }} format</option>
    </select>
    <button
      class="button"
      :disabled="!preview?.file"
      :title="
        preview && !preview.file
          ? 'A .dcs file holds one stream, so it can have no intro, and lasts 503 s at most.'
          : undefined
      "
      @click="offerFile(`${stemOf(tab.path)}.dcs`, preview!.file!)"
    >
      <Download />Export .dcs
    </button>
  </StreamView>
</template>

<style scoped>
.note {
  flex: 0 1 auto;
}
</style>
