<script setup lang="ts">
/**
 * A grid with a row for each part and a column for each element. The headings act as the keyboard's section buttons.
 */
import { computed, nextTick } from 'vue';
import { counted } from '../../../core/base/text/wording';
import { blankTrack } from '../../../core/formats/ac7/blank';
import { countNotes } from '../../../core/formats/ac7/events';
import {
  ELEMENT_NAMES,
  PART_NAMES,
  PARTS,
  placeOf,
  PLAYING_ORDER,
  SPARE_ELEMENTS,
} from '../../../core/formats/ac7/model';
import type { MenuEntry } from '../../base/commands';
import ContextMenu from '../../widgets/ContextMenu.vue';
import { menuEntry } from '../../widgets/menu-entries';
import { RHYTHM_COMMANDS } from './commands';
import type { RhythmEditorState } from './editor-state';

const MOVES: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const { state } = defineProps<{ state: RhythmEditorState }>();
const columns = computed(() => PLAYING_ORDER.filter((each) => each < state.rhythm.elements.length));
const noteCounts = computed(() =>
  state.rhythm.elements.map(({ tracks }) =>
    PARTS.map((part) => countNotes(tracks.filter((each) => each.part === part))),
  ),
);
const isChosen = (element: number, part: number): boolean =>
  element === state.elementIndex && part === state.part.value;

async function move(event: KeyboardEvent): Promise<void> {
  const [columnStep, rowStep] = MOVES[event.key] ?? [];
  const body = event.currentTarget as Element;
  if (columnStep === undefined) return;
  event.preventDefault();
  const element = columns.value[columns.value.indexOf(state.elementIndex) + columnStep] ?? state.elementIndex;
  state.chooseCell(element, PARTS[state.part.value + rowStep!] ?? state.part.value);
  await nextTick();
  body.querySelector<HTMLElement>('[aria-pressed=true]')?.focus();
}
const shortName = (element: number): string => ELEMENT_NAMES[element]!.replace('Variation', 'Var');

const menu = (): MenuEntry[] => [
  menuEntry('Play the Element', () => state.play()),
  menuEntry('Clear the Cell', () => state.editTracks([blankTrack(state.elementIndex, state.part.value)])),
  null,
  RHYTHM_COMMANDS.import,
  RHYTHM_COMMANDS.export,
];
</script>

<template>
  <ContextMenu :commands="menu">
    <table aria-label="Parts and elements" data-area>
      <thead>
        <tr>
          <td />
          <th v-for="element in columns" :key="element" scope="col">
            <button
              class="button clip"
              :class="{
                primary: state.playing.value?.element === element,
                queued: state.playing.value?.queued === element,
                dim: SPARE_ELEMENTS.includes(element),
              }"
              :aria-label="`Play ${shortName(element)}`"
              :title="SPARE_ELEMENTS.includes(element) ? 'A CT-X has no button for it' : 'Play it from the next bar'"
              @click="state.play(element)"
            >
              {{ shortName(element) }}
            </button>
          </th>
        </tr>
      </thead>
      <tbody @keydown="move">
        <tr v-for="part in PARTS" :key="part">
          <th scope="row" class="dim">{{ PART_NAMES[part] }}</th>
          <td v-for="element in columns" :key="element">
            <button
              class="cell mono"
              :class="{ filled: noteCounts[element]![part]! > 0 }"
              :data-element="element"
              :data-part="part"
              :tabindex="isChosen(element, part) ? 0 : -1"
              :aria-pressed="isChosen(element, part)"
              :aria-label="`${placeOf(element, part)}: ${counted(noteCounts[element]![part]!, 'note')}`"
              title="Choose it, or drop a MIDI file on it"
              @click="state.chooseCell(element, part)"
              @contextmenu="state.chooseCell(element, part)"
            >
              {{ noteCounts[element]![part] || '' }}
            </button>
          </td>
        </tr>
      </tbody>
    </table>
  </ContextMenu>
</template>

<style scoped>
table {
  flex: none;
  width: 100%;
  padding: 4px 8px;
  border-bottom: 1px solid var(--line);
  border-spacing: 2px;
  table-layout: fixed;
}
th,
td {
  padding: 0;
  font-size: 12px;
  font-weight: 400;
  line-height: 1;
  text-align: left;
}
thead td {
  width: 74px;
}
.button {
  justify-content: center;
  width: 100%;
  padding: 0;
}
.queued {
  border: 1px dashed var(--accent);
  background: var(--chosen);
}
.cell {
  display: block;
  width: 100%;
  height: 17px;
  padding: 0;
  border: 1px solid transparent;
  border-radius: 3px;
  background: var(--panel);
  color: var(--text);
  font-size: 11px;
}
.filled {
  background: var(--chosen);
}
[aria-pressed='true'] {
  border-color: var(--accent);
}
</style>
