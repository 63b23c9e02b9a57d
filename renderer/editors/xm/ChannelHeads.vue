<script setup lang="ts">
/** Mute and Solo for each channel. They are no tab stops, because the pattern has keys for them. */
import { CHANNEL_WIDTH, GUTTER_WIDTH } from './draw-pattern';
import type { XmViewState } from './view-state';

defineProps<{ song: XmViewState }>();
</script>

<template>
  <div class="heads">
    <div class="corner" :style="{ width: `${GUTTER_WIDTH}px` }" />
    <div
      v-for="(number, channel) in song.channelCount.value"
      :key="channel"
      class="head"
      :style="{ width: `${CHANNEL_WIDTH}px` }"
    >
      <button
        class="button grow"
        tabindex="-1"
        title="Mute (M)"
        :aria-label="`Mute channel ${number}`"
        :aria-pressed="song.isMuted(channel)"
        @click="song.toggleMute(channel)"
      >
        {{ number }}{{ song.isMuted(channel) ? ' muted' : '' }}
      </button>
      <button
        class="button"
        tabindex="-1"
        title="Solo (S)"
        :aria-label="`Solo channel ${number}`"
        :aria-pressed="song.isSolo(channel)"
        @click="song.toggleSolo(channel)"
      >
        S
      </button>
    </div>
  </div>
</template>

<style scoped>
.heads {
  position: sticky;
  top: 0;
  display: flex;
  width: max-content;
  min-width: 100%;
  border-bottom: 1px solid var(--line);
  background: var(--panel);
}
.corner {
  position: sticky;
  left: 0;
  background: var(--panel);
}
.head {
  display: flex;
  gap: 2px;
  padding: 3px;
}
.head .button {
  min-height: 24px;
  padding: 0 7px;
  font-size: 12px;
}
.head .button.grow {
  flex: 1;
}
.head .button.grow[aria-pressed='true'] {
  border-color: var(--line);
  background: none;
  color: var(--dim);
  font-weight: normal;
}
</style>
