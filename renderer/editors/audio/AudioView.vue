<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { describeSound } from '../../../core/audio/describe';
import { MIDI } from '../../../core/formats/midi-file/formats';
import { coalesce } from '../../base/coalesce';
import { inWorkspace } from '../../base/incoming-files';
import { useNotices } from '../../base/notices';
import { runOperation } from '../../base/operations';
import { problemSentence } from '../../base/problem-sentence';
import { useFileView } from '../../documents/file-view';
import type { Tab } from '../../documents/tab';
import NotesButton from '../../midi/NotesButton.vue';
import { toInt16Samples } from '../../playback/clip-player';
import ChoiceField from '../../widgets/ChoiceField.vue';
import { standInsForSound } from './edited-file';
import EditsNote from './EditsNote.vue';
import SoundToolbar from './SoundToolbar.vue';
import { useSoundEditsIn } from './use-sound-edits';
import WaveformPane from './WaveformPane.vue';

const { tab } = defineProps<{ tab: Tab }>();
const edits = useSoundEditsIn(tab);
/** This outlives a song that cannot be read, so that another can still be chosen. */
const songCount = ref(1);
const {
  value: sound,
  failure,
  load,
} = useFileView(
  tab,
  async (job) => {
    const standIns = await standInsForSound(tab.path);
    const { result: decoded, findings } = await runOperation(
      'sound decode',
      { file: tab.path, song: edits.song.value },
      { job, standIns },
    );
    if (findings.length > 0) useNotices().show(`${tab.title}: ${findings.map(problemSentence).join(' ')}`);
    songCount.value = decoded.songCount;
    const channels = decoded.channels.map(toInt16Samples);
    return { ...decoded, channels, length: channels[0]!.length, fileLoop: decoded.loop };
  },
  // A WavPack file may have a correction file, whose extension is .wvc.
  [`${tab.path}c`],
);

const facts = computed(() => {
  const { title, tags, loudness, peak } = sound.value!;
  const level = (value: number | undefined, unit: string): string =>
    value === undefined ? 'silent' : `${value.toFixed(1)} ${unit}`;
  return [
    ['Format', title],
    ...describeSound(sound.value!, {}).facts,
    ['Loudness in mono', level(loudness, 'LUFS')],
    ['Peak', level(peak, 'dBFS')],
    ...Object.entries(tags),
  ];
});

const songs = computed(() =>
  Object.fromEntries(Array.from({ length: songCount.value }, (_, index) => [index + 1, `Song ${index + 1}`])),
);
const shown = computed(() => {
  if (!sound.value) return undefined;
  const { channels, sampleRate } = sound.value;
  return { channels, sampleRate, shape: edits.shapeFor(sound.value), allowsPingPong: true };
});

watch(edits.song, coalesce(load));
</script>

<template>
  <SoundToolbar>
    <ChoiceField
      v-if="songCount > 1 || edits.song.value > 1"
      label="Song"
      :value="edits.song.value"
      :choices="songs"
      @choose="edits.chooseSong($event)"
    />
    <NotesButton v-if="sound?.title === MIDI.title" :tab="tab" :load="inWorkspace(tab.path).read" />
    <EditsNote :edits="edits" />
  </SoundToolbar>
  <p v-if="!sound || !shown" class="empty" :class="{ error: failure }">{{ failure || 'Reading…' }}</p>
  <template v-else>
    <WaveformPane class="waveform" :tab="tab" :sound="shown" @change="edits.reshape(sound, $event)" />
    <div class="column padded facts" tabindex="0" role="region" aria-label="Facts">
      <table class="table">
        <tbody>
          <tr v-for="([label, value], at) in facts" :key="at">
            <th scope="row">{{ label }}</th>
            <td>{{ value }}</td>
          </tr>
        </tbody>
      </table>
    </div>
  </template>
</template>

<style scoped>
.waveform {
  flex: 1 0 340px;
}
.facts {
  flex: 0 1 auto;
  max-height: 30%;
  border-top: 1px solid var(--line);
}
th {
  width: 160px;
}
</style>
