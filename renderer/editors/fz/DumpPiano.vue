<script setup lang="ts">
/** A piano that plays one voice or bank of a dump on the computer, and says what it played. */
import { onUnmounted, ref, watch } from 'vue';
import { listed } from '../../../core/base/text/wording';
import { voicesOf, type Dump } from '../../../core/formats/fz/dump';
import { voicesForKey, type Playable, type PlayedVoice } from '../../../core/formats/fz/playing';
import { readVoice } from '../../../core/formats/fz/voice';
import { noteName } from '../../../core/midi/messages';
import PianoKeys from '../../midi/PianoKeys.vue';
import { KeyPlayer } from './key-player';

const { dump, playable, label } = defineProps<{ dump: Dump; playable: Playable; label: string }>();
const player = new KeyPlayer(label);
const lastPlayed = ref('');

const describeVoice = ({ voice }: PlayedVoice): string => `${voice + 1} ${readVoice(voicesOf(dump)[voice]!).name}`;

function press(key: number, velocity: number): void {
  const voices = voicesForKey(dump, playable, key, velocity);
  player.press(dump, key, voices);
  const played = voices.length > 0 ? listed(voices.map(describeVoice), 'and') : 'nothing';
  lastPlayed.value = `${noteName(key)} at velocity ${velocity} plays ${played}.`;
}

watch(
  () => `${playable.kind} ${playable.index}`,
  () => {
    player.releaseAll();
    lastPlayed.value = '';
  },
);
onUnmounted(() => player.releaseAll());
</script>

<template>
  <div class="row dim about">
    <span class="grow">You hear the pitch, tuning and one loop, but not the envelopes, filter, LFO or levels.</span>
    <span class="clip played">{{ lastPlayed }}</span>
  </div>
  <PianoKeys @press="press" @release="player.release($event)" />
</template>

<style scoped>
.about {
  flex: none;
  padding: 2px 10px;
  border-top: 1px solid var(--line);
  font-size: 12px;
}
.played {
  max-width: 40%;
}
</style>
