<script setup lang="ts">
/** A grid with a row for each part and a column for each element, whose cells can be selected, copied and dragged. */
import { Play } from 'lucide-vue-next';
import { computed, nextTick, useTemplateRef } from 'vue';
import { counted } from '../../../core/base/text/wording';
import { countNotes } from '../../../core/formats/ac7/events';
import { ELEMENT_NAMES, PART_NAMES, PARTS, placeOf, SPARE_ELEMENTS } from '../../../core/formats/ac7/model';
import { runCommand, type MenuEntry } from '../../base/commands';
import { SHELL_COMMANDS } from '../../shell/shell-commands';
import { provideClipboardActions } from '../../widgets/clipboard-actions';
import { CLIPBOARD_COMMANDS } from '../../widgets/clipboard-commands';
import ContextMenu from '../../widgets/ContextMenu.vue';
import { provideKeyHelp } from '../../widgets/key-help';
import { menuEntry } from '../../widgets/menu-entries';
import { CELL_COMMANDS, RHYTHM_COMMANDS } from './commands';
import type { RhythmEditorState } from './editor-state';
import { GridGestures } from './grid-gestures';
import { isInBlock, type GridState } from './grid-state';
import { GRID_HELP } from './key-help';
import { runLocalKey } from './local-keys';
import type { RhythmPlayback } from './rhythm-playback';

const MOVES = { Left: [-1, 0], Right: [1, 0], Up: [0, -1], Down: [0, 1] } as const;

const { state, grid, playback, paste } = defineProps<{
  state: RhythmEditorState;
  grid: GridState;
  playback: RhythmPlayback;
  paste?: () => void;
}>();
const root = useTemplateRef('root');
const gestures = new GridGestures(state, grid);
const rows = computed(() => (grid.isFolded.value ? [state.part.value] : PARTS));
// The player reports many times a second, and these two keep that from drawing the grid again.
const playingElement = computed(() => playback.playing.value?.element);
const queuedElement = computed(() => playback.playing.value?.queued);
const noteCounts = computed(() =>
  state.rhythm.elements.map(({ tracks }) =>
    PARTS.map((part) => countNotes(tracks.filter((each) => each.part === part))),
  ),
);
const isChosen = (element: number, part: number): boolean =>
  element === state.elementIndex && part === state.part.value;
const isLanding = (element: number, part: number): boolean =>
  isInBlock(gestures.landing.value?.block, { element, part });
const shortName = (element: number): string =>
  ELEMENT_NAMES[element]!.replace('Variation', 'Var').replace('Ending 2', 'End 2');

function textOf(element: number, part: number): string | number {
  if (isLanding(element, part)) return gestures.landing.value!.copies ? 'Copy' : 'Move';
  return noteCounts.value[element]![part] || '';
}

async function focusChosen(): Promise<void> {
  await nextTick();
  root.value?.querySelector<HTMLElement>('.cell[tabindex="0"]')?.focus();
}

const keyActions: Record<string, () => unknown> = { Escape: () => grid.selectCell(grid.chosen) };
for (const [key, [columns, parts]] of Object.entries(MOVES)) {
  for (const prefix of ['', 'Shift+'])
    keyActions[prefix + key] = () => {
      grid.step(columns, parts, prefix !== '');
      return focusChosen();
    };
}

/** Space would only press a cell again, so there it plays or stops as it does outside controls. */
function onKey(event: KeyboardEvent): void {
  const isOnPlayButton = (event.target as Element).matches('.start, .button');
  const play = { Space: () => runCommand(SHELL_COMMANDS.togglePlaying) };
  runLocalKey(event, CELL_COMMANDS, isOnPlayButton ? keyActions : { ...keyActions, ...play });
}

const menu = (): MenuEntry[] => [
  CLIPBOARD_COMMANDS.cut,
  CLIPBOARD_COMMANDS.copy,
  CLIPBOARD_COMMANDS.paste,
  CELL_COMMANDS.pasteWithoutSound,
  CELL_COMMANDS.clear,
  null,
  CELL_COMMANDS.selectPart,
  CELL_COMMANDS.selectElement,
  CELL_COMMANDS.double,
  null,
  menuEntry('Play the Element', () => playback.play()),
  CELL_COMMANDS.mute,
  CELL_COMMANDS.solo,
  null,
  RHYTHM_COMMANDS.import,
  RHYTHM_COMMANDS.export,
];

provideClipboardActions(root, () => ({
  cut: () => grid.cut(),
  copy: () => grid.copy(),
  paste,
  selectAll: () => gestures.select({}),
}));
provideKeyHelp(root, GRID_HELP);
</script>

<template>
  <ContextMenu :commands="menu">
    <table ref="root" aria-label="Parts and elements" data-area @keydown="onKey">
      <thead>
        <tr>
          <td><slot /></td>
          <th v-for="element in grid.columns.value" :key="element" scope="col" :data-column="element">
            <div class="row head" :class="{ playing: playingElement === element, queued: queuedElement === element }">
              <button
                class="name grow clip"
                :class="{ dim: SPARE_ELEMENTS.includes(element) }"
                tabindex="-1"
                :aria-label="`Select ${shortName(element)}`"
                :title="SPARE_ELEMENTS.includes(element) ? 'A CT-X has no button for it' : 'Select or drag the element'"
                @pointerdown="gestures.press($event, { element })"
                @click="$event.detail === 0 && gestures.select({ element })"
                @contextmenu="gestures.include({ element })"
              >
                {{ shortName(element) }}
              </button>
              <button
                class="start"
                :aria-label="`Play ${shortName(element)}`"
                title="Play it from the next bar"
                @click="playback.play(element)"
              >
                <Play />
              </button>
            </div>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="part in rows" :key="part" :class="{ silent: playback.silentParts.value.includes(part) }">
          <th scope="row" :data-row="part">
            <div class="row part">
              <button
                class="name grow clip dim"
                tabindex="-1"
                :aria-label="`Select ${PART_NAMES[part]}`"
                title="Select or drag the part"
                @pointerdown="gestures.press($event, { part })"
                @click="$event.detail === 0 && gestures.select({ part })"
                @contextmenu="gestures.include({ part })"
              >
                {{ PART_NAMES[part] }}
              </button>
              <button
                class="switch"
                tabindex="-1"
                title="Mute (M)"
                :aria-label="`Mute ${PART_NAMES[part]}`"
                :aria-pressed="playback.muted.value.includes(part)"
                @click="playback.toggleMute(part)"
              >
                M
              </button>
              <button
                class="switch solo"
                tabindex="-1"
                title="Solo (S)"
                :aria-label="`Solo ${PART_NAMES[part]}`"
                :aria-pressed="playback.soloed.value.includes(part)"
                @click="playback.toggleSolo(part)"
              >
                S
              </button>
            </div>
          </th>
          <td v-for="element in grid.columns.value" :key="element" :data-column="element" :data-row="part">
            <button
              class="cell mono"
              :class="{ filled: noteCounts[element]![part]! > 0, landing: isLanding(element, part) }"
              :data-element="element"
              :data-part="part"
              :tabindex="isChosen(element, part) ? 0 : -1"
              :aria-pressed="isInBlock(grid.selection.value, { element, part })"
              :aria-label="`${placeOf(element, part)}: ${counted(noteCounts[element]![part]!, 'note')}`"
              title="Drag it to move it, with Ctrl to copy it, or drop a MIDI file on it"
              @pointerdown="gestures.press($event, { element, part })"
              @click="$event.detail === 0 && gestures.select({ element, part })"
              @contextmenu="gestures.include({ element, part })"
            >
              {{ textOf(element, part) }}
            </button>
          </td>
        </tr>
      </tbody>
    </table>
  </ContextMenu>
</template>

<style scoped src="./cell-grid.css" />
