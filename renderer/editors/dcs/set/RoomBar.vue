<script setup lang="ts">
/** Shows the room that is left and the chips to burn, for the set or for its mod. */
import { Hammer, ScrollText } from 'lucide-vue-next';
import { computed } from 'vue';
import { sumOf } from '../../../../core/base/sum';
import { counted, grouped } from '../../../../core/base/text/wording';
import { withFit } from '../../../../core/formats/dcs/assist/mod-edits';
import { describeBurning } from '../../../../core/formats/dcs/project/report';
import { describeQuality } from '../../../../core/formats/dcs/stream/quality';
import { problemSentence } from '../../../base/problem-sentence';
import { PROBLEMS_PANEL, useLayout } from '../../../shell/layout';
import CheckField from '../../../widgets/CheckField.vue';
import CommandButton from '../../../widgets/CommandButton.vue';
import FindingList from '../../../widgets/FindingList.vue';
import SeverityIcon from '../../../widgets/SeverityIcon.vue';
import { SET_COMMANDS } from '../commands';
import type { OpenedSet } from './opened-set';

const { set } = defineProps<{ set: OpenedSet }>();
const project = computed(() => set.mod.project.value);
const report = computed(() => project.value?.set.value?.report);
const isStale = computed(() => project.value !== undefined && !project.value.isSetCurrent.value);
const isFitted = computed(() => project.value?.model.value?.settings.fit !== undefined);

const chips = computed(
  () =>
    report.value?.chips.map(({ socket, size, used, change }) => ({
      socket,
      size,
      free: size - used,
      isToBurn: change !== 'same',
    })) ?? set.contents.value!.space.chips.map((chip) => ({ ...chip, isToBurn: false })),
);
const room = computed(() => {
  const free = `${grouped(sumOf(chips.value.map((chip) => chip.free)))} bytes free`;
  const quality = report.value?.setQuality;
  return quality === undefined ? free : `${free}, at quality ${describeQuality(quality)}`;
});
const burning = computed(() => {
  if (!report.value) return 'No chip has changed.';
  const changesAll = chips.value.length > 2 && report.value.chips.every(({ change }) => change === 'changed');
  return changesAll
    ? `Burn all ${chips.value.length} chips.`
    : describeBurning(report.value)!.replace(/ Unchanged: .*/, '');
});
const fault = computed(
  () => project.value?.fault.value ?? project.value?.diagnostics.value.find(({ severity }) => severity === 'error'),
);
const warningCount = computed(() => project.value?.diagnostics.value.length ?? 0);
</script>

<template>
  <div class="room" role="group" aria-label="Room">
    <div class="row">
      <div class="row chips" :class="{ stale: isStale }">
        <span
          v-for="{ socket, size, free, isToBurn } in chips"
          :key="socket"
          class="chip"
          :class="{ burn: isToBurn }"
          :style="{ '--used': `${100 - (100 * free) / size}%` }"
          :title="`${socket}: ${grouped(free)} bytes free${isToBurn ? ', and it must be burnt' : ''}`"
          >{{ socket }}</span
        >
      </div>
      <span class="grow clip" role="status" :title="`${room}. ${burning}`">
        <template v-if="fault">The mod does not build.</template>
        <template v-else-if="isStale">Working out the room…</template>
        <template v-else
          ><strong>{{ burning }}</strong> {{ room }}.</template
        >
      </span>
      <template v-if="project">
        <button v-if="warningCount > 0 && !fault" class="button plain" @click="useLayout().openPanel = PROBLEMS_PANEL">
          <SeverityIcon severity="warning" />{{ counted(warningCount, 'warning') }}
        </button>
        <CheckField
          label="Fit"
          title="Chooses the quality of the new sounds that fills the chips."
          :value="isFitted"
          @change="set.mod.edit((text) => withFit(text, $event))"
        />
        <CommandButton :command="SET_COMMANDS.openMod" :icon="ScrollText" text="Script" />
        <CommandButton :command="SET_COMMANDS.buildMod" :icon="Hammer" text="Build the mod" class="primary" />
      </template>
    </div>
    <p v-if="fault" class="fault">
      <SeverityIcon severity="error" />
      <span v-if="fault.code === 'no-room'">
        {{ problemSentence(fault) }}
        <span class="dim"
          >{{ isFitted ? 'Shrink' : 'Turn on Fit, or shrink' }} or mute some of the game's tracks. Sort by Bytes to find
          the largest.</span
        >
      </span>
      <span v-else
        >{{ problemSentence(fault) }} <span class="dim">{{ fault.remedy }}</span></span
      >
    </p>
    <FindingList v-else-if="!isStale" class="notices" :findings="report?.notices ?? []" />
  </div>
</template>

<style scoped>
.room {
  flex: none;
  padding: 5px 10px;
  border-bottom: 1px solid var(--line);
  background: var(--panel);
}
.room > .row {
  min-height: 26px;
}
.chips {
  flex: none;
  gap: 3px;
}
.stale .chip {
  border-style: dashed;
}
.chip {
  width: 30px;
  padding-bottom: 3px;
  border: 1px solid var(--line);
  border-radius: 4px;
  background: linear-gradient(to right, var(--dim) var(--used), transparent 0) bottom / 100% 3px no-repeat var(--page);
  font-size: 11px;
  text-align: center;
}
.chip.burn {
  border-color: var(--accent);
  color: var(--accent);
  font-weight: 600;
}
.fault {
  display: flex;
  gap: 8px;
  margin-top: 4px;
}
.fault .lucide {
  margin-top: 2px;
}
.room .notices {
  gap: 2px;
  margin-top: 4px;
  font-size: 12px;
}
</style>
