<script setup lang="ts">
/** The roll's tools and settings, which share a row with the tabs. */
import { Magnet, MousePointer2, Paintbrush, Pencil } from 'lucide-vue-next';
import { changeSelected } from '../../../core/formats/ac7/passage';
import ChoiceField from '../../widgets/ChoiceField.vue';
import CommandButton from '../../widgets/CommandButton.vue';
import NumberField from '../../widgets/NumberField.vue';
import { NOTE_COMMANDS } from './commands';
import type { RhythmEditorState } from './editor-state';
import { TOOLS, type RollState } from './roll-state';

const GRID_STEPS = { 96: '1/4', 48: '1/8', 32: '1/8 T', 24: '1/16', 16: '1/16 T', 12: '1/32', 1: 'Free' };
const TOOL_LOOKS = {
  Select: { icon: MousePointer2, hint: 'Select: drag a box around notes' },
  Draw: { icon: Pencil, hint: 'Draw: drag a note to its length' },
  Paint: { icon: Paintbrush, hint: 'Paint: drag to fill the steps of a row, or from a note to empty them' },
};

const { roll } = defineProps<{ state: RhythmEditorState; roll: RollState }>();

function setVelocity(velocity: number): void {
  roll.velocity.value = velocity;
  if (roll.hasSelection.value) roll.commit(changeSelected(roll.passage.value, () => ({ velocity })));
}
</script>

<template>
  <ChoiceField
    v-if="state.tracks.length > 1"
    label="Track"
    :value="state.trackIndex.value"
    :choices="state.tracks.map((_, at) => `Track ${at + 1}`)"
    @choose="state.trackIndex.value = $event"
  />
  <div class="row tools" role="group" aria-label="Tool">
    <button
      v-for="tool in TOOLS"
      :key="tool"
      class="button plain"
      :aria-label="tool"
      :title="TOOL_LOOKS[tool].hint"
      :aria-pressed="roll.tool === tool"
      @mousedown.prevent
      @click="roll.tool = tool"
    >
      <component :is="TOOL_LOOKS[tool].icon" />
    </button>
  </div>
  <ChoiceField label="Grid" :value="roll.step.value" :choices="GRID_STEPS" @choose="roll.step.value = $event" />
  <CommandButton :command="NOTE_COMMANDS.quantise" :icon="Magnet" @mousedown.prevent />
  <NumberField
    label="Velocity"
    :value="roll.shown.value.selected[0]?.velocity ?? roll.velocity.value"
    :min="1"
    :max="127"
    @change="setVelocity"
  />
</template>

<style scoped>
.tools {
  flex: none;
  gap: 0;
}
</style>
