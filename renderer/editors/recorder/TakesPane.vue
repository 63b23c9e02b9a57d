<script setup lang="ts">
/** Lists the takes, and shows the chosen one with the times at which it is cut. */
import { Play, Square, Trash2 } from 'lucide-vue-next';
import { computed, useTemplateRef, watch } from 'vue';
import type { MenuEntry } from '../../base/commands';
import { nameOf } from '../../base/paths';
import CheckField from '../../widgets/CheckField.vue';
import NumberField from '../../widgets/NumberField.vue';
import VirtualList from '../../widgets/VirtualList.vue';
import type { Span } from './find-sound';
import { describePeak, describeSeconds, flawOf, isCut, keeping, wholeOf, type Take } from './take';
import type { TakeList } from './take-list';
import type { TakePlayer } from './take-player';
import TakePicture from './TakePicture.vue';

const { takes, player, isDisabled } = defineProps<{
  takes: TakeList;
  player: TakePlayer;
  menu: readonly MenuEntry[];
  isDisabled: boolean;
}>();
const list = useTemplateRef('list');
const { all, chosen, chosenIndex } = takes;
const isPlaying = computed(() => player.clip.isPlaying.value);

function keep(times: Partial<Span>): void {
  const take = chosen.value!;
  takes.change(keeping(take, { ...take.kept, ...times }));
}

const cutSilence = (take: Take, isOn: boolean): void => keep((isOn && take.found) || wholeOf(take));

// The list takes the focus after a recording, so that Space plays the take, and does not press Record again.
watch(
  () => isDisabled,
  () => {
    const isTyping = document.activeElement instanceof HTMLInputElement;
    if (!isDisabled && !isTyping && chosen.value) list.value!.querySelector<HTMLElement>('[tabindex]')!.focus();
  },
  { flush: 'post' },
);
</script>

<template>
  <div class="column takes" :inert="isDisabled">
    <div ref="list" class="column box list">
      <VirtualList
        v-model="chosenIndex"
        label="Takes"
        :items="all"
        :row-height="26"
        :menu-of="() => menu"
        @activate="player.play()"
        @step="player.play()"
      >
        <template #default="{ item }">
          <div class="row take" :class="{ chosen: item === chosen }">
            <span class="title">Take {{ item.number }}</span>
            <span class="mono">{{ describeSeconds(item.kept.end - item.kept.start) }}</span>
            <span class="mono">{{ describePeak(item) }}</span>
            <span class="grow warning">{{ flawOf(item)?.label }}</span>
            <span v-if="item.savedAs" class="clip good">Added as {{ nameOf(item.savedAs) }}</span>
          </div>
        </template>
        <template #empty>Your takes will be listed here.</template>
      </VirtualList>
    </div>
    <div class="column box waveform">
      <TakePicture v-if="chosen" :take="chosen" :player="player.clip" />
    </div>
    <div class="row controls">
      <template v-if="chosen">
        <button class="button toggle" title="Space" @click="isPlaying ? player.clip.stop() : player.play()">
          <template v-if="isPlaying"><Square />Stop</template>
          <template v-else><Play />Play</template>
        </button>
        <button class="button plain" aria-label="Delete the take" title="Delete the take" @click="takes.remove(chosen)">
          <Trash2 />
        </button>
        <span class="grow" />
        <CheckField
          :key="chosen.number"
          label="Cut the ends"
          :value="isCut(chosen)"
          :disabled="!isCut(chosen) && !isCut({ ...chosen, kept: chosen.found ?? chosen.kept })"
          @change="cutSilence(chosen, $event)"
        />
        <NumberField
          label="Start (ms)"
          :value="chosen.kept.start"
          :min="0"
          :max="chosen.kept.end - 1"
          @change="keep({ start: $event })"
        />
        <NumberField
          label="End (ms)"
          :value="chosen.kept.end"
          :min="chosen.kept.start + 1"
          :max="wholeOf(chosen).end"
          @change="keep({ end: $event })"
        />
      </template>
    </div>
  </div>
</template>

<style scoped>
.takes {
  gap: 8px;
}
.takes[inert] {
  opacity: 0.45;
}
.box {
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: 5px;
  background: var(--page);
}
.list {
  height: 106px;
}
.waveform {
  height: clamp(80px, 14vh, 180px);
}
.take {
  gap: 16px;
  height: 100%;
  padding: 0 10px;
  white-space: nowrap;
}
.title {
  width: 56px;
}
.controls {
  gap: 12px;
  min-height: 28px;
}
.toggle {
  width: 76px;
}
</style>
