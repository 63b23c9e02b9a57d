<script setup lang="ts">
import { computed, onUnmounted, ref } from 'vue';
import { describeSound } from '../../../core/audio/describe';
import { MIDI } from '../../../core/formats/midi-file/formats';
import { needsBrowser } from '../../base/browser-decoding';
import { asReadableSound, inWorkspace } from '../../base/incoming-files';
import { useNotices } from '../../base/notices';
import { runOperation, standIn } from '../../base/operations';
import { problemSentence } from '../../base/problem-sentence';
import { useFileView } from '../../documents/file-view';
import { provideActions, type Tab } from '../../documents/tab';
import NotesButton from '../../midi/NotesButton.vue';
import { ClipPlayer, toInt16Samples } from '../../playback/clip-player';
import WaveformView from '../../widgets/WaveformView.vue';
import SoundToolbar from './SoundToolbar.vue';

const { tab } = defineProps<{ tab: Tab }>();
const player = new ClipPlayer(tab.title);
const song = ref(1);
/** This outlives a song that cannot be read, so that another can still be chosen. */
const songCount = ref(1);
const {
  value: sound,
  failure,
  load,
} = useFileView(
  tab,
  async (job) => {
    const standIns = needsBrowser(tab.path)
      ? standIn(tab.path, await asReadableSound(inWorkspace(tab.path)).read())
      : [];
    const { result: decoded, findings } = await runOperation(
      'sound decode',
      { file: tab.path, song: song.value },
      { job, standIns },
    );
    if (findings.length > 0) useNotices().show(`${tab.title}: ${findings.map(problemSentence).join(' ')}`);
    songCount.value = decoded.songCount;
    const channels = decoded.channels.map(toInt16Samples);
    player.load(channels, decoded.sampleRate);
    return { ...decoded, channels, length: channels[0]!.length };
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

provideActions(tab, { play: () => player.play() });
onUnmounted(() => player.stop());
</script>

<template>
  <SoundToolbar :player="player" :is-ready="sound !== undefined">
    <select v-if="songCount > 1" v-model="song" class="field" aria-label="Song" @change="load">
      <option v-for="number in songCount" :key="number" :value="number">Song {{ number }}</option>
    </select>
    <template v-if="sound">
      <input
        class="grow"
        type="range"
        aria-label="Position"
        min="0"
        :max="sound.length / sound.sampleRate"
        step="0.01"
        :value="player.position.value / sound.sampleRate"
        @input="player.seek(($event.target as HTMLInputElement).valueAsNumber * sound.sampleRate)"
      />
      <span class="mono">{{ (player.position.value / sound.sampleRate).toFixed(2) }} s</span>
      <NotesButton v-if="sound.title === MIDI.title" :label="tab.title" :load="inWorkspace(tab.path).read" />
    </template>
  </SoundToolbar>
  <p v-if="!sound" class="empty" :class="{ error: failure }">{{ failure || 'Reading…' }}</p>
  <template v-else>
    <WaveformView :channels="sound.channels" :loop="sound.loop" :player="player" />
    <div class="column grow padded" tabindex="0" role="region" aria-label="Facts">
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
th {
  width: 160px;
}
</style>
