<script setup lang="ts">
import { computed, onUnmounted, ref, shallowRef } from 'vue';
import { describeSound } from '../../../core/audio/describe';
import type { DecodedSound } from '../../../main/service/api';
import { useJobs } from '../../shell/jobs';
import { isCancellation, messageOf } from '../../shell/notices';
import { isAffected } from '../../shell/paths';
import { onEvent, service } from '../../shell/service';
import type { Tab } from '../../shell/tab';
import { ClipPlayer, stepsOf } from '../../widgets/clip-player';
import SoundPicture from '../../widgets/SoundPicture.vue';
import SoundToolbar from './SoundToolbar.vue';

const { tab } = defineProps<{ tab: Tab }>();
const player = new ClipPlayer(tab.title);
const sound = shallowRef<Omit<DecodedSound, 'channels'> & { channels: Int16Array[]; length: number }>();
const failure = ref('');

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
const percent = (sample: number): string => `${(sample / sound.value!.length) * 100}%`;

async function load(): Promise<void> {
  try {
    const decoded = await useJobs().run(`Reading ${tab.title}`, ({ id }) => service.decodeSound(id, tab.path, null));
    const channels = decoded.channels.map(stepsOf);
    sound.value = { ...decoded, channels, length: channels[0]!.length };
    player.load(channels, decoded.sampleRate);
  } catch (error) {
    [sound.value, failure.value] = [undefined, isCancellation(error) ? 'Cancelled.' : messageOf(error)];
  }
}

function seek({ clientX, currentTarget }: MouseEvent): void {
  const { left, width } = (currentTarget as Element).getBoundingClientRect();
  player.seek(((clientX - left) / width) * sound.value!.length);
}

Object.assign(tab.actions, { play: () => player.play() });
onUnmounted(
  onEvent('files-changed', ({ paths }) => [tab.path, `${tab.path}c`].some((path) => isAffected(path, paths)) && load()),
);
onUnmounted(() => player.dispose());
void load();
</script>

<template>
  <SoundToolbar :player="player" :is-ready="sound !== undefined">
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
    </template>
  </SoundToolbar>
  <p v-if="!sound" class="empty" :class="{ error: failure }">{{ failure || 'Reading…' }}</p>
  <template v-else>
    <div class="column grow waves" @click="seek">
      <div
        v-if="sound.loop"
        class="loop"
        :style="{ left: percent(sound.loop.start), width: percent(sound.loop.end - sound.loop.start) }"
      />
      <SoundPicture
        v-for="(samples, at) in sound.channels"
        :key="at"
        class="grow"
        kind="waveform"
        :label="`Channel ${at + 1}`"
        :samples="samples"
        :start="0"
        :length="sound.length"
      />
      <div class="playhead" :style="{ left: percent(player.position.value) }" />
    </div>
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
.waves {
  position: relative;
  overflow: hidden;
  border-bottom: 1px solid var(--line);
  color: var(--accent);
}
.loop,
.playhead {
  position: absolute;
  inset-block: 0;
}
.loop {
  background: color-mix(in srgb, var(--good) 12%, transparent);
}
.playhead {
  border-left: 1px solid var(--good);
}
th {
  width: 160px;
}
</style>
