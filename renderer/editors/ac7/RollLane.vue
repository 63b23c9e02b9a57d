<script setup lang="ts">
/** The lane below the roll, and the list that chooses what it shows. They are two cells of the roll's layout. */
import { computed, useTemplateRef } from 'vue';
import { LANES } from '../../../core/formats/ac7/lanes';
import type { MenuEntry } from '../../base/commands';
import { useCanvas } from '../../widgets/canvas';
import ChoiceField from '../../widgets/ChoiceField.vue';
import ContextMenu from '../../widgets/ContextMenu.vue';
import { provideKeyHelp } from '../../widgets/key-help';
import { menuEntry } from '../../widgets/menu-entries';
import NumberField from '../../widgets/NumberField.vue';
import { LANE_HELP } from './key-help';
import { LaneEditor } from './lane-editor';
import { runLocalKey } from './local-keys';
import { drawLane } from './roll-drawing';
import type { RollState } from './roll-state';
import type { RollView } from './roll-view';

const { roll, view } = defineProps<{ roll: RollState; view: RollView }>();
const canvas = useTemplateRef('canvas');
const editor = new LaneEditor(roll, view);
const { lane, limits, value } = editor;
const usedCodes = computed(() => new Set(roll.settled.value.events.map(({ code }) => code)));
/** A dot marks the lanes that have events. */
const choices = computed(() => [
  'Velocity',
  ...LANES.map(({ name, code }) => (usedCodes.value.has(code) ? `${name} •` : name)),
]);

function menu(): MenuEntry[] {
  const shown = lane.value;
  if (!shown)
    return [
      menuEntry(
        `Set the Velocity Here to ${roll.velocity.value}`,
        () => editor.setValue(roll.velocity.value),
        value.value !== undefined,
      ),
    ];
  const isUsed = usedCodes.value.has(shown.code);
  return [
    { label: `Go Back to ${shown.rest} Here`, keys: ['Enter'], run: () => editor.rest() },
    { label: 'Remove the Events Here', keys: ['Delete'], isEnabled: () => isUsed, run: () => editor.erase() },
    menuEntry('Clear the Lane', () => editor.replace({ start: 0, end: Infinity }), isUsed),
  ];
}

useCanvas(canvas, (surface) => drawLane(surface, roll, view, lane.value));
provideKeyHelp(canvas, LANE_HELP);
</script>

<template>
  <div class="column settings">
    <ChoiceField
      label="Lane"
      :value="roll.laneIndex.value + 1"
      :choices="choices"
      @choose="roll.laneIndex.value = $event - 1"
    />
    <NumberField
      label="Value"
      :value="value ?? NaN"
      :min="limits.min"
      :max="limits.max"
      :disabled="value === undefined"
      @change="editor.setValue($event)"
    />
  </div>
  <ContextMenu :commands="menu">
    <div class="lane">
      <canvas
        ref="canvas"
        role="slider"
        tabindex="0"
        :aria-label="`${lane?.name ?? 'Velocity'} lane`"
        :aria-valuemin="limits.min"
        :aria-valuemax="limits.max"
        :aria-valuenow="value ?? limits.min"
        :aria-valuetext="value === undefined ? 'No note' : undefined"
        @pointerdown="editor.press($event, canvas!)"
        @keydown="runLocalKey($event, {}, editor.keyActions)"
      />
    </div>
  </ContextMenu>
</template>

<style scoped>
.settings {
  gap: 3px;
  padding: 4px 6px;
  border-top: 1px solid var(--line);
  background: var(--panel);
}
.lane {
  position: relative;
  border-top: 1px solid var(--line);
}
canvas {
  position: absolute;
  width: 100%;
  height: 100%;
  cursor: crosshair;
  touch-action: none;
}
</style>
