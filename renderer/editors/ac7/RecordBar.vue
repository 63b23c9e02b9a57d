<script setup lang="ts">
/** The settings for recording. While it is visible, the MIDI input and the computer's keys play the chosen part. */
import { computed, onUnmounted, useTemplateRef } from 'vue';
import { isNoteOff, noteName } from '../../../core/midi/messages';
import { useNotices } from '../../base/notices';
import { onEvent } from '../../base/service';
import { semitoneOfKey } from '../../midi/note-keys';
import PortPicker from '../../midi/PortPicker.vue';
import CheckField from '../../widgets/CheckField.vue';
import ChoiceField from '../../widgets/ChoiceField.vue';
import { provideKeyHelp } from '../../widgets/key-help';
import NumberField from '../../widgets/NumberField.vue';
import type { Recorder } from './recorder';
import type { RhythmPlayback } from './rhythm-playback';
import type { RollState } from './roll-state';

const COUNT_INS = ['No count-in', 'Count in 1 bar', 'Count in 2 bars'];
const TYPING_PLACES = 'input:not([type=checkbox]), textarea, dialog, [role=menu], [role=tree]';

const { recorder, playback, roll } = defineProps<{ recorder: Recorder; playback: RhythmPlayback; roll: RollState }>();
const root = useTemplateRef('root');
/** This maps the code of each key that is down to its note, since the octave may change meanwhile. */
const heldKeys = new Map<string, number>();
const lowestNote = computed(() => (recorder.octave + 1) * 12);
const status = computed(() => {
  if (!playback.isRecording.value) return 'Not recording';
  if (!playback.isPlaying.value) return 'Starting';
  return recorder.beatsToStart.value > 0 ? `Starting in ${recorder.beatsToStart.value}` : 'Recording';
});

/** A busy page handles an event late, but the event knows when it happened. */
const timeOf = (event: Event): number => Date.now() - (performance.now() - event.timeStamp);
const report = (error: unknown): void => useNotices().report(error);

function pressKey(event: KeyboardEvent): void {
  const semitone = semitoneOfKey(event);
  const isTyping = (event.target as Element).closest(TYPING_PLACES);
  if (semitone === undefined || event.shiftKey || isTyping || !root.value?.checkVisibility()) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.repeat) return;
  const note = Math.min(127, lowestNote.value + semitone);
  heldKeys.set(event.code, note);
  recorder.press(note, roll.velocity.value, timeOf(event)).catch(report);
}

function releaseKey(code: string, event: Event): void {
  const note = heldKeys.get(code);
  if (heldKeys.delete(code)) recorder.release(note!, timeOf(event));
}

const listening = new AbortController();
const { signal } = listening;
window.addEventListener('keydown', pressKey, { signal, capture: true });
window.addEventListener('keyup', (event) => releaseKey(event.code, event), { signal });
window.addEventListener('blur', (event) => [...heldKeys.keys()].forEach((code) => releaseKey(code, event)), { signal });
const stopListening = onEvent('midi', ({ traffic }) => {
  for (const { direction, bytes, time } of traffic)
    if (direction === 'in' && (isNoteOff(bytes) || root.value?.checkVisibility()))
      recorder.receive(bytes, time).catch(report);
});
onUnmounted(() => {
  listening.abort();
  stopListening();
});

provideKeyHelp(root, { title: 'Playing the part', actions: { 'Z to M, Q to P': 'Play the notes of two octaves.' } });
</script>

<template>
  <div ref="root" class="row toolbar" role="group" aria-label="Recording" data-area>
    <strong class="status" :class="playback.isRecording.value ? 'error' : 'dim'" role="status">{{ status }}</strong>
    <PortPicker side="input" />
    <ChoiceField
      label="Count-in"
      :value="recorder.countInBars.value"
      :choices="COUNT_INS"
      @choose="recorder.countInBars.value = $event"
    />
    <CheckField
      label="Quantise to the grid"
      :value="recorder.quantises.value"
      @change="recorder.quantises.value = $event"
    />
    <NumberField label="Octave" :value="recorder.octave" :min="0" :max="7" @change="recorder.octave = $event" />
    <span class="dim grow clip">Z to M play from {{ noteName(lowestNote) }}, and Q to P an octave higher.</span>
  </div>
</template>

<style scoped>
.toolbar {
  border-top: 1px solid var(--line);
  border-bottom: none;
  background: var(--panel);
}
.status {
  flex: none;
  width: 110px;
}
</style>
