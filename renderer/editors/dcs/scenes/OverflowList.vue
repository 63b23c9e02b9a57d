<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../../../core/base/text/wording';
import { describeSeconds } from '../../../../core/formats/dcs/describe';
import { describeExcess, type Overflow } from '../../../../core/formats/dcs/scene/overflows';
import type { TrackDirectory } from '../../../../core/formats/dcs/scene/track-directory';
import type { MenuEntry } from '../../../base/commands';
import VirtualList from '../../../widgets/VirtualList.vue';
import { SCENE_COMMANDS } from './commands';
import type { ScenesState } from './scenes-state';
import { goToEntry, goToTrack, isInScript } from './track-actions';

const { scenes, tracks, overflows } = defineProps<{
  scenes: ScenesState;
  tracks: TrackDirectory;
  overflows: readonly Overflow[];
}>();
const { project, overflowIndex } = scenes;
const chosen = computed(() => overflows[overflowIndex.value]);

const titlesOf = (overflow: Overflow): string => overflow.tracks.map((number) => tracks.titleOf(number)).join(', ');
const play = (overflow: Overflow): Promise<void> => scenes.playOverflow(overflows.indexOf(overflow));

function menuOf(overflow: Overflow | undefined): MenuEntry[] {
  if (!overflow) return [SCENE_COMMANDS.nextOverflow];
  return [
    { label: 'Play from Just Before', run: () => play(overflow) },
    null,
    ...overflow.tracks.map((number) => goToEntry(project, number, `Go to ${tracks.titleOf(number)}`)),
  ];
}
</script>

<template>
  <p v-if="overflows.length === 0" class="title good">The mix never overflows.</p>
  <template v-else>
    <p class="title error">The mix overflows in {{ counted(overflows.length, 'place') }}.</p>
    <VirtualList
      v-model="overflowIndex"
      label="Overflows"
      :items="overflows"
      :row-height="42"
      :menu-of="menuOf"
      @activate="play"
    >
      <template #default="{ item }">
        <div class="overflow" :class="{ chosen: item === chosen }" :title="titlesOf(item)">
          <span class="row">
            <span class="grow">{{ describeSeconds(item.startFrame) }} to {{ describeSeconds(item.endFrame) }}</span>
            <strong>{{ describeExcess(item) }} over</strong>
          </span>
          <span class="clip tracks">{{ titlesOf(item) }}</span>
        </div>
      </template>
    </VirtualList>
    <div v-if="chosen" class="row lines" role="group" aria-label="Tracks of the overflow">
      <span class="dim">Go to</span>
      <button
        v-for="number in chosen.tracks"
        :key="number"
        class="button"
        :disabled="!isInScript(project, number)"
        @click="goToTrack(project, number)"
      >
        <span class="clip">{{ tracks.titleOf(number) }}</span>
      </button>
    </div>
  </template>
</template>

<style scoped>
.title {
  flex: none;
  padding: 6px 10px 4px;
}
.overflow {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  height: 100%;
  padding: 2px 10px;
  font-variant-numeric: tabular-nums;
}
.tracks {
  font-size: 11px;
}
.lines {
  flex: none;
  flex-wrap: wrap;
  gap: 4px 6px;
  max-height: 70px;
  padding: 6px 10px;
  overflow-y: auto;
  border-top: 1px solid var(--line);
}
.lines .button {
  max-width: 100%;
  font-size: 12px;
}
</style>
