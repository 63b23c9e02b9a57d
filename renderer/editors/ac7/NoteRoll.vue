<script setup lang="ts">
/** The chosen track's notes: a piano roll, or for the drum parts a grid of named drums. */
import { computed, onMounted, ref, useTemplateRef, watch } from 'vue';
import { clamp } from '../../../core/base/clamp';
import { SIXTEENTH, type TrackNote } from '../../../core/formats/ac7/events';
import { isDrumPart, metreOf, ticksIn, ticksInBar } from '../../../core/formats/ac7/model';
import { drumName } from '../../../core/midi/general-midi';
import { noteName } from '../../../core/midi/messages';
import type { MenuEntry } from '../../base/commands';
import { isBlackKey } from '../../midi/note-keys';
import ChoiceField from '../../widgets/ChoiceField.vue';
import ContextMenu from '../../widgets/ContextMenu.vue';
import { useElementSize } from '../../widgets/element-size';
import { followDrag } from '../../widgets/gesture';
import { menuEntry } from '../../widgets/menu-entries';
import NumberField from '../../widgets/NumberField.vue';
import type { RhythmEditorState } from './editor-state';

const GUTTER_WIDTH = 130;
/** A drag that starts this many pixels or fewer from a note's end changes the note's length. */
const GRIP_WIDTH = 6;
const MIN_SIXTEENTH_WIDTH = 12;
const GRID_STEPS = { 96: '1/4', 48: '1/8', 32: '1/8 triplet', 24: '1/16', 16: '1/16 triplet', 12: '1/32', 1: 'Free' };
const PITCHES = Array.from({ length: 128 }, (_, row) => 127 - row);

interface GridPoint {
  readonly tick: number;
  readonly note: number;
}

const { state } = defineProps<{ state: RhythmEditorState }>();
const viewport = useTemplateRef('viewport');
const field = useTemplateRef('field');
const size = useElementSize(viewport);
const step = ref(SIXTEENTH);
const velocity = ref(100);
const cursor = ref({ tick: 0, note: 60 });
const isDrums = computed(() => isDrumPart(state.part.value));
const rowHeight = computed(() => (isDrums.value ? 16 : 12));
const tickCount = computed(() => ticksIn(state.element));
const pixelsPerTick = computed(() =>
  Math.max(MIN_SIXTEENTH_WIDTH / SIXTEENTH, (size.width - GUTTER_WIDTH - 18) / tickCount.value),
);
const nameOf = (note: number): string => (isDrums.value ? `${note} ${drumName(note) ?? ''}` : noteName(note));
const shownLengthOf = ({ length }: TrackNote): number => (isDrums.value ? Math.min(step.value, SIXTEENTH) : length);
const noteAt = (place: GridPoint): TrackNote | undefined =>
  state.notes.value.findLast(
    (each) =>
      each.note === place.note &&
      place.tick >= each.tick &&
      place.tick < each.tick + Math.max(shownLengthOf(each), GRIP_WIDTH / pixelsPerTick.value),
  );
const chosen = computed(() => noteAt(cursor.value));
const clampUpTo = (value: number, highest: number): number => clamp(value, 0, highest);
const notesExcept = (note?: TrackNote): TrackNote[] => state.notes.value.filter((each) => each !== note);
const boxOf = (tick: number, note: number, length: number): Record<string, string> => ({
  left: `${tick * pixelsPerTick.value}px`,
  width: `${Math.max(GRIP_WIDTH, length * pixelsPerTick.value)}px`,
  top: `${(127 - note) * rowHeight.value}px`,
  height: `${rowHeight.value}px`,
});
const gridLineSizes = computed(() => {
  const metre = metreOf(state.element);
  const widths = [ticksInBar(metre), ticksInBar(metre) / metre.beats, Math.max(step.value, 12)];
  return widths.map((ticks) => `${ticks * pixelsPerTick.value}px 100%`).join();
});

function placeNote(others: readonly TrackNote[], note: TrackNote): void {
  if (note.note !== cursor.value.note || !chosen.value) void state.previewNote(note);
  cursor.value = { tick: note.tick, note: note.note };
  state.editNotes([...others, note]);
}

const newNote = ({ tick, note }: GridPoint): TrackNote => ({
  tick: tick - (tick % step.value),
  note,
  velocity: velocity.value,
  length: step.value === 1 ? SIXTEENTH : step.value,
});

/** `x` and `y` are fractions of the grid's size. */
const pointAt = (x: number, y: number): GridPoint => ({
  tick: clampUpTo(Math.floor(x * tickCount.value), tickCount.value - 1),
  note: clampUpTo(127 - Math.floor(y * 128), 127),
});

/** Returns a function that follows the pointer, and either moves the note or changes its length. */
function dragNote(note: TrackNote, others: TrackNote[], from: GridPoint, resizes: boolean): (to: GridPoint) => void {
  let last = { ticks: 0, semitones: 0 };
  return (to) => {
    const ticks = Math.round((to.tick - from.tick) / step.value) * step.value;
    const semitones = to.note - from.note;
    if (ticks === last.ticks && semitones === last.semitones) return;
    last = { ticks, semitones };
    if (resizes) {
      const shortest = Math.min(step.value, note.length);
      placeNote(others, { ...note, length: Math.max(shortest, note.length + ticks) });
    } else {
      const tick = clampUpTo(note.tick + ticks, tickCount.value - note.length);
      placeNote(others, { ...note, tick, note: clampUpTo(note.note + semitones, 127) });
    }
  };
}

/** Adds, chooses or removes the note at a point. Returns what a drag from there should do, if anything. */
function pressAt(point: GridPoint, { button, shiftKey }: PointerEvent): ((to: GridPoint) => void) | undefined {
  const hit = noteAt(point);
  const others = notesExcept(hit);
  if (button === 2) {
    cursor.value = hit ? { tick: hit.tick, note: hit.note } : newNote(point);
    return undefined;
  }
  if (hit && isDrums.value && !shiftKey) {
    state.editNotes(others);
    return undefined;
  }
  const note = hit ?? newNote(point);
  if (hit) cursor.value = { tick: hit.tick, note: hit.note };
  else placeNote(others, note);
  if (button !== 0 || isDrums.value) return undefined;
  const isAtEnd = (note.tick + note.length - point.tick) * pixelsPerTick.value < GRIP_WIDTH;
  return dragNote(note, others, point, !hit || isAtEnd);
}

function press(event: PointerEvent): void {
  const { left, top, width, height } = field.value!.getBoundingClientRect();
  const drag = pressAt(pointAt((event.clientX - left) / width, (event.clientY - top) / height), event);
  if (drag) followDrag(event, field.value!, (x, y) => drag(pointAt(x, y)));
}

/** An arrow key moves the cursor. With Shift, it changes the length or the pitch of the note under the cursor. */
function onArrow(ticks: number, semitones: number, shiftKey: boolean): void {
  const current = chosen.value;
  if (current && shiftKey) {
    const length = Math.max(1, current.length + ticks);
    placeNote(notesExcept(current), { ...current, length, note: clampUpTo(current.note + semitones, 127) });
  } else {
    const { tick, note } = cursor.value;
    cursor.value = { tick: clampUpTo(tick + ticks, tickCount.value - 1), note: clampUpTo(note + semitones, 127) };
  }
}

function onKey(event: KeyboardEvent): void {
  const { key, shiftKey } = event;
  if (key === 'ArrowLeft') onArrow(-step.value, 0, shiftKey);
  else if (key === 'ArrowRight') onArrow(step.value, 0, shiftKey);
  else if (key === 'ArrowUp') onArrow(0, 1, shiftKey);
  else if (key === 'ArrowDown') onArrow(0, -1, shiftKey);
  else if (chosen.value && ['Delete', 'Backspace', 'Enter'].includes(key)) state.editNotes(notesExcept(chosen.value));
  else if (key === 'Enter') placeNote(state.notes.value, newNote(cursor.value));
  else return;
  event.preventDefault();
  requestAnimationFrame(() =>
    field.value?.querySelector('.cursor')?.scrollIntoView({ block: 'nearest', inline: 'nearest' }),
  );
}

function setVelocity(value: number): void {
  velocity.value = value;
  if (chosen.value) placeNote(notesExcept(chosen.value), { ...chosen.value, velocity: value });
}

function scrollToNotes(): void {
  const pitches = state.notes.value.map(({ note }) => note).sort((a, b) => a - b);
  // The first three parts are the drums and the bass, which lie low.
  const usualPitch = state.part.value < 3 ? 40 : 62;
  const middle = pitches[Math.floor(pitches.length / 2)] ?? usualPitch;
  cursor.value = { tick: 0, note: middle };
  viewport.value!.scrollTo(0, (127.5 - middle) * rowHeight.value - viewport.value!.clientHeight / 2);
}

const menu = (): MenuEntry[] => [
  chosen.value
    ? { label: 'Remove the Note', keys: ['Delete'], run: () => state.editNotes(notesExcept(chosen.value)) }
    : { label: 'Add a Note', keys: ['Enter'], run: () => placeNote(state.notes.value, newNote(cursor.value)) },
  menuEntry('Remove All Notes', () => state.editNotes([]), state.notes.value.length > 0),
];

onMounted(scrollToNotes);
watch(() => `${state.elementIndex} ${state.part.value} ${state.trackIndex.value}`, scrollToNotes, { flush: 'post' });
</script>

<template>
  <div class="row toolbar" data-area>
    <ChoiceField
      v-if="state.tracks.length > 1"
      label="Track"
      :value="state.trackIndex.value"
      :choices="state.tracks.map((_, at) => `Track ${at + 1}`)"
      @choose="state.trackIndex.value = $event"
    />
    <ChoiceField label="Grid" :value="step" :choices="GRID_STEPS" @choose="step = $event" />
    <NumberField label="Velocity" :value="chosen?.velocity ?? velocity" :min="1" :max="127" @change="setVelocity" />
    <span class="dim grow clip">{{
      isDrums
        ? 'Click to set or clear a stroke. Shift+click chooses one.'
        : 'Write over C major. A click adds a note, and dragging moves or sizes it.'
    }}</span>
    <output class="mono dim">{{ nameOf(cursor.note) }}</output>
  </div>
  <div ref="viewport" class="grow viewport">
    <div class="names" :style="{ width: `${GUTTER_WIDTH}px`, lineHeight: `${rowHeight}px` }" aria-hidden="true">
      <div v-for="note in PITCHES" :key="note" class="clip" :class="{ black: !isDrums && isBlackKey(note) }">
        {{ nameOf(note) }}
      </div>
    </div>
    <ContextMenu :commands="menu">
      <div
        ref="field"
        class="notes"
        role="application"
        tabindex="0"
        :aria-label="isDrums ? 'Drum grid' : 'Piano roll'"
        :style="{
          width: `${tickCount * pixelsPerTick}px`,
          height: `${128 * rowHeight}px`,
          backgroundSize: `${gridLineSizes}, 100% ${rowHeight}px`,
        }"
        @pointerdown="press"
        @keydown="onKey"
      >
        <div
          v-for="(each, at) in state.notes.value"
          :key="at"
          class="note"
          :style="{ ...boxOf(each.tick, each.note, shownLengthOf(each)), opacity: 0.35 + each.velocity / 195 }"
        />
        <div
          class="cursor"
          :style="boxOf(chosen?.tick ?? cursor.tick, cursor.note, chosen ? shownLengthOf(chosen) : step)"
        />
        <div
          v-if="state.playing.value?.element === state.elementIndex"
          class="head"
          :style="{ left: `${state.playing.value.tick * pixelsPerTick}px` }"
        />
      </div>
    </ContextMenu>
  </div>
</template>

<style scoped>
.viewport {
  display: flex;
  align-items: flex-start;
  overflow: auto;
  scroll-padding-left: 130px;
}
.names {
  position: sticky;
  z-index: 1;
  left: 0;
  flex: none;
  background: var(--panel);
  color: var(--dim);
  font-size: 10px;
}
.names div {
  padding-left: 10px;
}
.black {
  background: var(--line);
}
.notes {
  position: relative;
  flex: none;
  background-image:
    linear-gradient(90deg, var(--dim) 1px, transparent 1px), linear-gradient(90deg, var(--line) 2px, transparent 2px),
    linear-gradient(90deg, var(--hover) 1px, transparent 1px), linear-gradient(var(--hover) 1px, transparent 1px);
  touch-action: none;
}
.notes div {
  position: absolute;
  pointer-events: none;
}
.note {
  border: 1px solid var(--page);
  border-radius: 3px;
  background: var(--accent);
}
.cursor {
  border: 1px solid var(--text);
  border-radius: 3px;
}
.head {
  width: 2px;
  height: 100%;
  background: var(--good);
}
</style>
