<script setup lang="ts">
import { EyeOff } from 'lucide-vue-next';
import { computed, useTemplateRef } from 'vue';
import { effectColumnsInUse } from '../../../core/formats/tbm/edit';
import { CHANNEL_NAMES } from '../../../core/formats/tbm/model';
import { useCanvas } from '../../widgets/canvas';
import ChoiceField from '../../widgets/ChoiceField.vue';
import { SCOPE_LENGTH } from './chip-messages';
import type { TrackerEditorState } from './editor-state';
import { effectsShown } from './layout';

const { tracker, channel } = defineProps<{ tracker: TrackerEditorState; channel: number }>();
const name = CHANNEL_NAMES[channel]!;
const hidesEffects = computed(() => effectColumnsInUse(tracker.song, channel) > effectsShown(tracker.song, channel));

useCanvas(useTemplateRef('scope'), ({ context, width, height, theme }) => {
  const samples = tracker.chipState.value?.scopes[channel] ?? new Float32Array(SCOPE_LENGTH);
  // The trace starts where the wave rises through zero, so that a steady tone stands still.
  const start = Math.max(
    0,
    samples.subarray(0, SCOPE_LENGTH / 2).findIndex((value, at) => value <= 0 && samples[at + 1]! > 0),
  );
  context.strokeStyle = theme(tracker.audibleChannels.value[channel] ? 'accent' : 'dim');
  for (let at = 0; at < SCOPE_LENGTH / 2; at += 2)
    context.lineTo((at * 2 * width) / SCOPE_LENGTH, height * (0.5 - samples[start + at]!));
  context.stroke();
});

const toggleMute = (): void => tracker.toggleMute(channel);
</script>

<template>
  <div class="column head">
    <div class="row">
      <strong class="grow clip" :class="{ dim: !tracker.audibleChannels.value[channel] }">{{ name }}</strong>
      <span
        v-if="hidesEffects"
        class="row warning"
        role="img"
        :aria-label="`${name} has hidden effects`"
        title="Hidden columns hold effects, which still play and are saved"
        ><EyeOff
      /></span>
      <ChoiceField
        :label="`Effect columns of ${name}`"
        :value="effectsShown(tracker.song, channel)"
        :choices="{ 1: '1', 2: '2', 3: '3' }"
        @choose="tracker.editSong({ effectColumns: tracker.song.effectColumns.with(channel, $event) })"
      />
      <button
        class="button plain"
        :aria-label="`Mute ${name}`"
        title="Mute"
        :aria-pressed="!tracker.audibleChannels.value[channel]"
        @click="toggleMute"
      >
        M
      </button>
      <button
        class="button plain"
        :aria-label="`Solo ${name}`"
        title="Solo"
        :aria-pressed="tracker.isSolo(channel)"
        @click="tracker.toggleSolo(channel)"
      >
        S
      </button>
    </div>
    <canvas ref="scope" role="img" :aria-label="`Scope of ${name}`" />
  </div>
</template>

<style scoped>
.head {
  padding: 2px 4px 0 8px;
  border-left: 1px solid var(--line);
  font-size: 12px;
}
.row {
  gap: 1px;
}
.field {
  padding: 0;
  border: none;
}
canvas {
  width: 100%;
  height: 34px;
}
</style>
