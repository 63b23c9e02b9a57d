<script setup lang="ts">
/**
 * A piano that is played with the pointer. While it is visible, the MIDI input and the computer's keyboard play it too.
 */
import { onUnmounted, ref, shallowReactive, useTemplateRef } from 'vue';
import { noteName } from '../../core/midi/messages';
import { provideKeyHelp, type KeyHelp } from '../widgets/key-help';
import NumberField from '../widgets/NumberField.vue';
import { onMidiKey } from './midi';
import { isBlackKey, semitoneOfKey } from './note-keys';

const LOWEST_NOTE = 24;
const HIGHEST_NOTE = 108;
const NOTES = Array.from({ length: HIGHEST_NOTE - LOWEST_NOTE + 1 }, (_, at) => LOWEST_NOTE + at);
const WHITE_NOTES = NOTES.filter((note) => !isBlackKey(note));
const KEY_HELP: KeyHelp = { title: 'The piano', actions: { 'Z to M, Q to P': 'Play the notes of two octaves.' } };

const emit = defineEmits<{ press: [note: number, velocity: number, isFromInput: boolean]; release: [note: number] }>();
const root = useTemplateRef('root');
const octave = ref(3);
const velocity = ref(100);
/** This maps whatever holds a key down (the pointer, a key's code, or a MIDI note) to its note. */
const held = shallowReactive(new Map<string, number>());

function release(holder: string): void {
  const note = held.get(holder);
  held.delete(holder);
  if (note !== undefined && ![...held.values()].includes(note)) emit('release', note);
}

function press(holder: string, note: number, noteVelocity = velocity.value): void {
  if (held.get(holder) === note) return;
  release(holder);
  held.set(holder, note);
  emit('press', note, noteVelocity, holder.startsWith('MIDI'));
}

function onKey(event: KeyboardEvent): void {
  const semitone = semitoneOfKey(event);
  const target = event.target as Element;
  const isTyping = target.closest('input:not([type=range], [type=checkbox]), select, textarea, [role=menu]');
  if (semitone === undefined || isTyping || !root.value?.checkVisibility()) return;
  // Keys that are pressed in a dialog play only a piano of that dialog.
  if (target.closest('dialog') !== root.value.closest('dialog')) return;
  event.preventDefault();
  if (!event.repeat) press(event.code, Math.min(127, (octave.value + 1) * 12 + semitone));
}

const listening = new AbortController();
const options = { signal: listening.signal };
const releaseAll = (): void => [...held.keys()].forEach(release);
window.addEventListener('keydown', onKey, options);
window.addEventListener('keyup', ({ code }) => release(code), options);
window.addEventListener('pointerup', () => release('pointer'), options);
window.addEventListener('blur', releaseAll, options);
onUnmounted(() => listening.abort());
onMidiKey(root, (note, noteVelocity) =>
  noteVelocity > 0 ? press(`MIDI ${note}`, note, noteVelocity) : release(`MIDI ${note}`),
);

provideKeyHelp(root, KEY_HELP);

function leftOf(note: number): string {
  const whiteIndex = WHITE_NOTES.findLastIndex((each) => each <= note);
  const blackOffset = isBlackKey(note) ? 0.7 : 0;
  return `${((whiteIndex + blackOffset) / WHITE_NOTES.length) * 100}%`;
}
</script>

<template>
  <div ref="root" class="row piano" role="group" aria-label="Piano" data-area>
    <div class="column settings">
      <NumberField label="Octave" :value="octave" :min="0" :max="7" @change="octave = $event" />
      <NumberField label="Velocity" :value="velocity" :min="1" :max="127" @change="velocity = $event" />
    </div>
    <div
      class="grow keys"
      title="Play with the rows Z to M and Q to P"
      :style="{ '--key': `${100 / WHITE_NOTES.length}%` }"
    >
      <div
        v-for="note in NOTES"
        :key="note"
        :data-note="noteName(note)"
        :class="{ black: isBlackKey(note), down: [...held.values()].includes(note) }"
        :style="{ left: leftOf(note) }"
        @pointerdown.left="press('pointer', note)"
        @pointerenter="held.has('pointer') && press('pointer', note)"
      >
        {{ note % 12 === 0 ? noteName(note) : '' }}
      </div>
    </div>
  </div>
</template>

<style scoped>
.piano {
  flex: none;
  padding: 6px 10px;
  border-top: 1px solid var(--line);
}
.settings {
  flex: none;
  gap: 3px;
}
.keys {
  position: relative;
  align-self: stretch;
  user-select: none;
}
.keys div {
  position: absolute;
  display: grid;
  place-items: end center;
  width: var(--key);
  height: 100%;
  border: 1px solid #8a8f98;
  border-radius: 0 0 3px 3px;
  background: #f0f1f3;
  color: #33373e;
  font-size: 9px;
  cursor: pointer;
}
.keys .black {
  z-index: 1;
  width: calc(var(--key) * 0.6);
  height: 60%;
  border-color: #000;
  background: #24272d;
}
.keys .down {
  background: var(--accent);
}
</style>
