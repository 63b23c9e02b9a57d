<script setup lang="ts">
/** Plays a song's notes on the chosen output. `load` gives them as a MIDI file. */
import { Cable } from 'lucide-vue-next';
import { readMidiFile } from '../../core/midi/file';
import { timelineOf, withoutSysEx } from '../../core/midi/sequence';
import { chooseMidiSong } from './choose-song';
import { NoteOutput } from './note-output';
import PortPicker from './PortPicker.vue';

const { label, load } = defineProps<{ label: string; load: () => Promise<Uint8Array>; loops?: boolean }>();
const output = new NoteOutput(label);

async function play(loops: boolean): Promise<void> {
  const song = await chooseMidiSong(label, await load());
  if (!song) return;
  const timeline = withoutSysEx(timelineOf(readMidiFile(song), true));
  await output.request({ kind: 'play', timeline, from: 0, loops });
}
</script>

<template>
  <button class="button" title="Play its notes on this output" @click="play(loops)"><Cable />Play on</button>
  <PortPicker side="output" />
</template>
