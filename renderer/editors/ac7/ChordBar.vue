<script setup lang="ts">
/** Sets the chord that the rhythm plays over. It can be clicked, typed, or played on the MIDI input. */
import { computed, ref, useTemplateRef } from 'vue';
import { CHORD_TYPES, chordOfKeys, typeName, type Chord } from '../../../core/formats/ac7/chords';
import { PITCH_NAMES } from '../../../core/midi/messages';
import { onMidiKey } from '../../midi/midi';
import ChoiceField from '../../widgets/ChoiceField.vue';
import TextField from '../../widgets/TextField.vue';
import type { RhythmPlayback } from './rhythm-playback';

const TYPES = Object.fromEntries(Object.keys(CHORD_TYPES).map((type) => [type, typeName(type) || 'major']));

const { playback, ignoresInput } = defineProps<{ playback: RhythmPlayback; ignoresInput: boolean }>();
const chord = ref<Chord>({ root: 0, type: '' });
const playingChord = computed(() => playback.playing.value?.chord);
const heldKeys = new Set<number>();

function choose(changes: Partial<Chord>): void {
  chord.value = { ...chord.value, ...changes };
  playback.heldChord.value = chord.value;
}

/** Pressing the chord that is held lets go of it. */
function pressRoot(root: number): void {
  if (playback.heldChord.value?.root === root) playback.heldChord.value = undefined;
  else choose({ root });
}

// The chord stays when its keys are let go, as on a keyboard.
onMidiKey(useTemplateRef('root'), (note, velocity) => {
  if (velocity === 0) {
    heldKeys.delete(note);
    return;
  }
  if (ignoresInput) return;
  heldKeys.add(note);
  const heldChord = chordOfKeys([...heldKeys]);
  if (heldChord) choose(heldChord);
});
</script>

<template>
  <div ref="root" class="row toolbar" role="group" aria-label="Chords" data-area>
    <div class="row roots">
      <button
        v-for="(name, at) in PITCH_NAMES"
        :key="name"
        class="button"
        :aria-pressed="playback.heldChord.value?.root === at"
        @click="pressRoot(at)"
      >
        {{ name }}
      </button>
    </div>
    <ChoiceField label="Chord type" :value="chord.type" :choices="TYPES" @choose="choose({ type: $event })" />
    <button
      class="button"
      title="Play the typed progression, in place of one chord"
      :aria-pressed="!playback.heldChord.value"
      @click="playback.heldChord.value = undefined"
    >
      Progression
    </button>
    <TextField
      class="grow"
      label="Progression"
      title="A chord to a bar, as in C Am F G, or several between bar lines, as in C | Dm7 G7"
      :text="playback.progression.value"
      @change="playback.setProgression($event)"
    />
    <output class="mono now" aria-label="Chord that is playing">{{ playingChord }}</output>
  </div>
</template>

<style scoped>
.roots {
  gap: 2px;
}
.roots .button {
  justify-content: center;
  width: 30px;
  padding: 0;
}
.now {
  width: 9ch;
  color: var(--accent);
}
</style>
