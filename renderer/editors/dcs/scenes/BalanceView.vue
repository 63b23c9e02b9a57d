<script setup lang="ts">
/** Lists the tracks that are much louder or quieter than the others of their role. */
import { computed, useTemplateRef } from 'vue';
import { clamp } from '../../../../core/base/clamp';
import { counted } from '../../../../core/base/text/wording';
import { describeOffset, standsOut, type RoleBalance } from '../../../../core/formats/dcs/scene/balance';
import { describeLoudness } from '../../../../core/formats/dcs/track/track-facts';
import type { MenuEntry } from '../../../base/commands';
import CheckField from '../../../widgets/CheckField.vue';
import ChoiceField from '../../../widgets/ChoiceField.vue';
import { provideClipboardActions } from '../../../widgets/clipboard-actions';
import CommandButton from '../../../widgets/CommandButton.vue';
import VirtualList from '../../../widgets/VirtualList.vue';
import { playTrack } from '../actions';
import type { DcsProject } from '../project';
import type { BalanceRow } from './balance-rows';
import { BALANCE_COMMANDS } from './commands';
import { countAsView, mixOf } from './mix-state';
import { copyTrackNumber, goToTrack, isInScript, trackMenu } from './track-actions';

const TOLERANCES = Object.fromEntries([2, 3, 4, 6, 9, 12].map((each) => [each, `${each} dB from the median`]));
/** A bar reaches its end at this many dB. */
const BAR_DECIBELS = 18;

const { project } = defineProps<{ project: DcsProject }>();
const { balance, built } = mixOf(project);
const { tolerance, showsAll, rows, rowIndex, chosen, measurement } = balance;
countAsView(balance);

const outlierCount = computed(
  () => rows.value.filter(({ track }) => track && standsOut(track, tolerance.value)).length,
);
const status = computed(() => {
  if (project.hasErrors.value) return 'The script has errors.';
  if (!balance.isCurrent.value) return 'Measuring…';
  const count = outlierCount.value;
  return count === 0 ? 'No track stands out.' : `${counted(count, 'track')} stand${count === 1 ? 's' : ''} out.`;
});

const describeRole = ({ tracks, median }: RoleBalance): string =>
  `${counted(tracks.length, 'track')}, median ${describeLoudness(median)}`;

function barOf(offset: number): { left: string; width: string } {
  const percent = clamp(offset / BAR_DECIBELS, -1, 1) * 50;
  return { left: `${50 + Math.min(0, percent)}%`, width: `${Math.abs(percent)}%` };
}

function menuOf(row: BalanceRow | undefined): MenuEntry[] {
  const label = showsAll.value ? 'Show Only Tracks That Stand Out' : 'Show All Tracks';
  const forTrack = row?.track ? [...trackMenu(project, row.track.number), null, BALANCE_COMMANDS.match] : [];
  return [...forTrack, null, { label, run: () => (showsAll.value = !showsAll.value) }];
}

/** A role's heading plays the track in its middle, which is what the others are compared with. */
function play({ role, track = role.tracks[role.tracks.length >> 1]! }: BalanceRow): Promise<void> {
  return playTrack(project, track.number);
}

provideClipboardActions(useTemplateRef('region'), () => {
  const track = chosen.value;
  return { copy: track && (() => copyTrackNumber(track.number)) };
});
</script>

<template>
  <div class="row toolbar">
    <ChoiceField label="A track stands out at" :value="tolerance" :choices="TOLERANCES" @choose="tolerance = $event" />
    <CheckField label="All tracks" :value="showsAll" @change="showsAll = $event" />
  </div>
  <p class="status" role="status" :class="outlierCount > 0 || project.hasErrors.value ? 'warning' : 'dim'">
    {{ measurement?.failure ?? status }}
  </p>
  <div ref="region" class="column grow">
    <VirtualList v-model="rowIndex" label="Balance" :items="rows" :row-height="28" :menu-of="menuOf" @activate="play">
      <template #default="{ item: { role, track } }">
        <div v-if="!track" class="row line role" title="Click to hear a track at the median.">
          <strong class="grow">{{ role.role }}</strong>
          <span class="dim">{{ describeRole(role) }}</span>
        </div>
        <div
          v-else
          class="row line"
          :class="{ chosen: track === chosen, outlier: standsOut(track, tolerance) }"
          :title="`${built?.tracks.titleOf(track.number)}: ${describeLoudness(track.loudness)}`"
        >
          <span class="grow clip">{{ built?.tracks.titleOf(track.number) }}</span>
          <span class="mono loudness">{{ describeLoudness(track.loudness) }}</span>
          <span class="scale"><span :class="{ loud: track.offset > 0 }" :style="barOf(track.offset)" /></span>
          <span class="mono offset">{{ describeOffset(track.offset) }}</span>
        </div>
      </template>
      <template #empty>{{ balance.isCurrent.value ? 'No track makes a sound yet.' : '' }}</template>
    </VirtualList>
  </div>
  <div class="row actions">
    <CommandButton :command="BALANCE_COMMANDS.match" text="Match the median" />
    <button
      class="button"
      :disabled="!chosen || !isInScript(project, chosen.number)"
      @click="goToTrack(project, chosen!.number)"
    >
      Go to its line
    </button>
  </div>
</template>

<style scoped>
.status,
.actions {
  flex: none;
  padding: 6px 10px;
}
.actions {
  border-top: 1px solid var(--line);
}
.line {
  height: 100%;
  padding: 0 10px;
  container-type: inline-size;
  white-space: nowrap;
}
.role {
  border-top: 1px solid var(--line);
}
.role strong {
  text-transform: capitalize;
}
.scale {
  position: relative;
  flex: none;
  width: 20%;
  height: 14px;
  background: linear-gradient(var(--dim), var(--dim)) center / 1px 100% no-repeat;
}
.scale span {
  position: absolute;
  top: 3px;
  bottom: 3px;
  background: var(--dim);
}
.outlier .scale span {
  background: var(--source);
}
.outlier .scale .loud {
  background: var(--error);
}
.offset {
  flex: none;
  width: 8ch;
  text-align: right;
}
.outlier .offset {
  font-weight: 700;
}
@container (width < 340px) {
  .loudness {
    display: none;
  }
}
</style>
