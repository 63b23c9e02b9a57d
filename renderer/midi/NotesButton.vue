<script setup lang="ts">
/** Adds a button to the transport that asks for a MIDI output, and plays a song's notes on it. */
import { Cable } from 'lucide-vue-next';
import { readMidiFile } from '../../core/midi/file';
import { timelineOf, withoutSysEx } from '../../core/midi/sequence';
import { useDialogs } from '../base/dialogs';
import { handleCommands } from '../documents/editor-commands';
import type { Tab } from '../documents/tab';
import TransportControls from '../documents/TransportControls.vue';
import CommandButton from '../widgets/CommandButton.vue';
import { chooseMidiSong } from './choose-song';
import { NOTES_COMMANDS } from './commands';
import { BUILT_IN_OUTPUT, useMidi } from './midi';
import { NoteOutput } from './note-output';

const { tab, load, loops } = defineProps<{
  tab: Tab;
  /** Gives the notes as a MIDI file. */
  load: () => Promise<Uint8Array>;
  loops?: boolean;
}>();
const output = new NoteOutput(tab.title);
const midi = useMidi();

/** The present output comes first, so that Enter keeps it. Resolves to false if the user backs out. */
async function chooseOutput(): Promise<boolean> {
  const ports = [...new Set([midi.status.output, ...midi.status.outputs, ''])];
  const choices = ports.map((port) => ({ label: port || BUILT_IN_OUTPUT, port }));
  const chosen = await useDialogs().pick('Play the notes on', choices);
  if (chosen && chosen.port !== midi.status.output) await midi.chooseOutput(chosen.port);
  return chosen !== undefined;
}

async function playOnOutput(): Promise<void> {
  if (!(await chooseOutput())) return;
  const song = await chooseMidiSong(tab.title, await load());
  if (!song) return;
  const timeline = withoutSysEx(timelineOf(readMidiFile(song), true));
  await output.request({ kind: 'play', timeline, from: 0, loops });
}

handleCommands(tab, NOTES_COMMANDS, { playOnOutput });
</script>

<template>
  <TransportControls :tab="tab">
    <CommandButton :command="NOTES_COMMANDS.playOnOutput" :icon="Cable" />
  </TransportControls>
</template>
