<script setup lang="ts">
/** The waveform editor. Its owner may add controls to the toolbar, and lanes below the sound that share its view. */
import { Crop, Magnet, Maximize, Repeat2, ScanSearch, WandSparkles, ZoomIn, ZoomOut } from 'lucide-vue-next';
import { computed, useId, useTemplateRef, watchEffect } from 'vue';
import { envelopeOf } from '../../../core/audio/shape';
import type { MenuEntry } from '../../base/commands';
import ChoiceField from '../ChoiceField.vue';
import { provideClipboardActions } from '../clipboard-actions';
import { CLIPBOARD_COMMANDS } from '../clipboard-commands';
import CommandButton from '../CommandButton.vue';
import ContextMenu from '../ContextMenu.vue';
import { useElementSize } from '../element-size';
import { provideKeyHelp } from '../key-help';
import type { WaveformCommands } from './actions';
import { dragSelection, moveCursor, positionUnder, turnWheel } from './gestures';
import { WAVEFORM_KEY_HELP } from './key-help';
import { writePosition } from './ruler';
import SeamPicture from './SeamPicture.vue';
import ShapeFields from './ShapeFields.vue';
import ShapeHandles from './ShapeHandles.vue';
import TimeRuler from './TimeRuler.vue';
import { boxOver, percentOf } from './view';
import ViewScrollbar from './ViewScrollbar.vue';
import type { WaveformState } from './waveform-state';
import WaveformLane from './WaveformLane.vue';

const { state, commands } = defineProps<{ state: WaveformState; commands: WaveformCommands }>();
const { sound, shape, view, clock, selection, cursor, length, snaps, unit, width } = state;
const playhead = state.player.position;
const editor = useTemplateRef('editor');
const area = useTemplateRef('area');
const surface = useTemplateRef('surface');
const areaId = useId();
const size = useElementSize(area);
const envelope = computed(() => envelopeOf({ ...shape.value, gain: shape.value.gain + (sound.value.levelling ?? 0) }));

const menu: MenuEntry[] = [
  commands.trim,
  commands.keepAll,
  commands.fadeIn,
  commands.fadeOut,
  commands.normalise,
  null,
  commands.loopSelection,
  commands.suggestLoop,
  commands.removeLoop,
  commands.playSeam,
  null,
  CLIPBOARD_COMMANDS.selectAll,
  commands.selectLoop,
  commands.snapSelection,
  null,
  commands.zoomToSelection,
  commands.zoomToFit,
];

function onPress(event: PointerEvent): void {
  surface.value!.focus();
  dragSelection(state, area.value!, event);
}

/** A right-click outside the selection moves the cursor, so that "to here" in the menu means the pointer. */
function onRightPress({ clientX }: PointerEvent): void {
  const position = positionUnder(state, area.value!, clientX);
  const { start = 0, end = -1 } = selection.value ?? {};
  surface.value!.focus();
  if (position < start || position > end) state.select(state.settle(position, false));
}

watchEffect(() => (width.value = Math.max(1, size.width)));
provideClipboardActions(editor, () => ({ selectAll: () => state.select(0, length.value) }));
provideKeyHelp(editor, WAVEFORM_KEY_HELP);
defineExpose({ focus: () => surface.value?.focus() });
</script>

<template>
  <div ref="editor" class="column editor" role="group" aria-label="Waveform editor" data-area>
    <div class="row toolbar tools">
      <slot name="tools" />
      <CommandButton :command="commands.trim" :icon="Crop" text="Trim" />
      <CommandButton :command="commands.loopSelection" :icon="Repeat2" text="Set loop" />
      <CommandButton :command="commands.suggestLoop" :icon="WandSparkles" text="Suggest loop" />
      <CommandButton :command="commands.toggleSnap" :icon="Magnet" :aria-pressed="snaps" />
      <span class="grow" />
      <CommandButton :command="commands.zoomIn" :icon="ZoomIn" />
      <CommandButton :command="commands.zoomOut" :icon="ZoomOut" />
      <CommandButton :command="commands.zoomToSelection" :icon="ScanSearch" />
      <CommandButton :command="commands.zoomToFit" :icon="Maximize" />
      <ChoiceField
        label="Unit of time"
        :value="unit"
        :choices="{ seconds: 'Seconds', samples: 'Samples' }"
        @choose="unit = $event"
      />
    </div>
    <ContextMenu :commands="menu">
      <div
        :id="areaId"
        ref="area"
        class="column grow area"
        @pointerdown.left.prevent="onPress"
        @pointerdown.right="onRightPress"
        @dblclick="state.select(shape.start, shape.end)"
        @wheel.prevent="turnWheel(state, area!, $event)"
      >
        <div class="loops">
          <span v-for="other in sound.otherLoops" :key="other.label" class="clip" :style="boxOver(view, other)">{{
            other.label
          }}</span>
          <span v-if="shape.loop" class="edited" :style="boxOver(view, shape.loop)" />
        </div>
        <TimeRuler :view="view" :clock="clock" />
        <div class="column channels">
          <WaveformLane
            v-for="(samples, at) in sound.channels"
            :key="at"
            class="grow"
            :label="`Channel ${at + 1}`"
            :samples="samples"
            :view="view"
            :envelope="envelope"
          />
          <div
            ref="surface"
            class="surface"
            role="slider"
            tabindex="0"
            aria-label="Position"
            aria-valuemin="0"
            :aria-valuemax="length / sound.sampleRate"
            :aria-valuenow="cursor / sound.sampleRate"
            :aria-valuetext="`${writePosition(cursor, clock)} ${unit}`"
            @keydown="moveCursor(state, $event) && $event.preventDefault()"
          />
          <ShapeHandles :state="state" />
        </div>
        <slot name="lanes" :view="view" />
        <div v-if="shape.start > 0" class="mark cut before" :style="boxOver(view, { start: 0, end: shape.start })" />
        <div
          v-if="shape.end < length"
          class="mark cut after"
          :style="boxOver(view, { start: shape.end, end: length })"
        />
        <div v-if="shape.loop" class="mark loop" :style="boxOver(view, shape.loop)" />
        <div v-if="selection" class="mark selection" :style="boxOver(view, selection)" />
        <div v-else class="mark cursor" :style="{ left: percentOf(view, cursor) }" />
        <div v-if="playhead !== undefined" class="mark playhead" :style="{ left: percentOf(view, playhead) }" />
      </div>
    </ContextMenu>
    <ViewScrollbar :state="state" :controls="areaId" />
    <div class="values">
      <ShapeFields :state="state" />
      <SeamPicture v-if="shape.loop" :state="state" :loop="shape.loop" />
    </div>
  </div>
</template>

<style scoped>
.tools {
  flex-wrap: wrap;
  gap: 4px;
}
.area {
  position: relative;
  isolation: isolate;
  overflow: clip;
  cursor: text;
  touch-action: none;
  user-select: none;
}
.loops {
  position: relative;
  flex: none;
  height: 14px;
  background: var(--panel);
}
.loops span {
  position: absolute;
  inset-block: 0;
  background: var(--hover);
  font-size: 10px;
  line-height: 14px;
  text-align: center;
}
.loops .edited {
  background: color-mix(in srgb, var(--good) 35%, transparent);
}
.channels {
  position: relative;
  flex: 4 1 0;
  color: var(--source);
}
.surface {
  position: absolute;
  inset: 0;
  outline-width: 1px;
}
.mark {
  position: absolute;
  inset-block: 14px 0;
  pointer-events: none;
}
.cut {
  top: 32px;
  background: color-mix(in srgb, var(--page) 72%, transparent);
}
.before {
  border-right: 1px solid var(--dim);
}
.after {
  border-left: 1px solid var(--dim);
}
.loop {
  border-inline: 1px solid var(--good);
}
.selection {
  border-inline: 1px solid var(--accent);
  background: color-mix(in srgb, var(--accent) 22%, transparent);
}
.cursor {
  border-left: 1px solid var(--text);
}
.playhead {
  border-left: 2px solid var(--accent);
}
.values {
  display: flex;
  flex: none;
  min-height: 72px;
}
</style>
