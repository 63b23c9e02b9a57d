<script setup lang="ts">
/** Puts the waveform editor into a tab: its commands into the menus, and its sound onto the transport. */
import { FoldHorizontal, Repeat } from 'lucide-vue-next';
import { onUnmounted, useTemplateRef, watchEffect } from 'vue';
import type { Shape } from '../../../core/audio/shape';
import { handleCommands } from '../../documents/editor-commands';
import { provideActions, type Tab } from '../../documents/tab';
import TransportControls from '../../documents/TransportControls.vue';
import CommandButton from '../../widgets/CommandButton.vue';
import { actionsOf } from '../../widgets/waveform/actions';
import type { TimeUnit } from '../../widgets/waveform/ruler';
import { WaveformState, type WaveformSound } from '../../widgets/waveform/waveform-state';
import WaveformEditor from '../../widgets/waveform/WaveformEditor.vue';
import { WAVEFORM_COMMANDS } from './waveform-commands';

const props = defineProps<{
  tab: Tab;
  sound: WaveformSound;
  /** The editor starts out showing times in this unit. */
  unit?: TimeUnit;
  /** This is how much is heard of each version that the sound's `perform` gives. */
  gains?: readonly number[];
  /** The owner offers Play itself, and calls this component's `play`. */
  leavesPlayToOwner?: boolean;
  /** The listener for `@change` is a prop so that the editor can wait for it. */
  onChange: (shape: Shape) => unknown;
}>();
const editor = useTemplateRef('editor');
const state = new WaveformState(
  props.tab.title,
  () => props.sound,
  (shape) => props.onChange(shape),
);
state.unit.value = props.unit ?? 'seconds';
const play = (): void => state.play();

watchEffect(() => state.player.mix(props.gains ?? [1]));
handleCommands(props.tab, WAVEFORM_COMMANDS, () => actionsOf(state));
if (!props.leavesPlayToOwner) provideActions(props.tab, { play, focus: () => editor.value?.focus() });
onUnmounted(() => state.player.stop());
defineExpose({ play });
</script>

<template>
  <div class="column">
    <WaveformEditor ref="editor" class="grow" :state="state" :commands="WAVEFORM_COMMANDS">
      <template #tools><slot name="tools" /></template>
      <template #lanes="{ view }"><slot name="lanes" :view="view" /></template>
    </WaveformEditor>
    <TransportControls :tab="tab">
      <CommandButton :command="WAVEFORM_COMMANDS.toggleRepeat" :icon="Repeat" :aria-pressed="state.repeats.value" />
      <CommandButton :command="WAVEFORM_COMMANDS.playSeam" :icon="FoldHorizontal" />
    </TransportControls>
  </div>
</template>
