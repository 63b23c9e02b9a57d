<script setup lang="ts">
import { Check, FileArchive, FileDiff } from 'lucide-vue-next';
import { computed } from 'vue';
import { hasErrors } from '../../../core/base/problems/problem';
import { counted, grouped, hex } from '../../../core/base/text/wording';
import { describeBurning } from '../../../core/formats/dcs/project/report';
import { describeChipSize } from '../../../core/formats/dcs/rom/catalog';
import { describeFirmwareWithOrigin, EMULATORS_ONLY } from '../../../core/formats/dcs/rom/firmware-origin';
import { offerFile } from '../../base/outgoing-files';
import { nameOf } from '../../base/paths';
import CommandButton from '../../widgets/CommandButton.vue';
import FindingList from '../../widgets/FindingList.vue';
import { STUDIO_COMMANDS } from './commands';
import type { DcsProject } from './project';

const { project } = defineProps<{ project: DcsProject }>();
const set = computed(() => (project.isSetCurrent.value ? project.set.value : undefined));
const saved = computed(() => project.currentSaved.value);
const isVerified = computed(() => saved.value !== undefined && !hasErrors(saved.value.findings));
</script>

<template>
  <div class="column grow padded" role="status">
    <p v-if="project.hasErrors.value" class="error">
      The set cannot be built until the errors under Problems are corrected.
    </p>
    <p v-else-if="!set" class="dim">The set is not built yet.</p>
    <template v-else>
      <div v-if="saved">
        <strong v-if="isVerified && saved.inheritedFaults > 0" class="warning"
          >Saved as {{ saved.path }}, with {{ counted(saved.inheritedFaults, 'fault') }} that the prototype has
          too</strong
        >
        <strong v-else-if="isVerified" class="row good"><Check />Verified, and saved as {{ saved.path }}</strong>
        <strong v-else class="error">{{ saved.path }} failed verification. Do not burn it.</strong>
        <p class="dim">
          The file was read back: every checksum, pointer, program and stream, alignment, bank boundaries and headroom.
        </p>
      </div>
      <p v-else class="dim">
        {{
          project.saved.value
            ? `The project has changed since ${project.saved.value.path} was saved.`
            : 'Build saves the set as a zip and verifies it.'
        }}
      </p>
      <strong v-if="set.report.mode !== 'new'">{{ describeBurning(set.report) }}</strong>
      <FindingList :findings="project.buildFindings.value" />
      <p>{{ describeFirmwareWithOrigin(set.report.firmware, set.report.firmwareOrigin) }}</p>
      <p v-if="set.report.firmwareOrigin === 'romsmith'" class="warning">{{ EMULATORS_ONLY }}</p>
      <table class="table">
        <thead>
          <tr>
            <th v-for="name in ['Chip', 'Size', 'Used', 'Checksum', 'Image']" :key="name" scope="col">{{ name }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(chip, index) in set.report.chips" :key="chip.socket">
            <td>{{ chip.socket }}</td>
            <td>{{ describeChipSize(chip.size) }}</td>
            <td>{{ grouped(chip.used) }}</td>
            <td class="mono">${{ hex(chip.checksum, 4) }}</td>
            <td>
              <button
                class="button"
                :disabled="!isVerified"
                :title="`Export ${chip.file} for burning`"
                :aria-label="`Export ${chip.file}`"
                @click="offerFile(nameOf(chip.file), set.chips[index]!.bytes)"
              >
                Export
              </button>
            </td>
          </tr>
        </tbody>
      </table>
    </template>
    <p v-if="set?.report.prototypePath">
      <CommandButton :command="STUDIO_COMMANDS.exportPatch" :icon="FileDiff" text="Export as a patch" />
    </p>
    <p><CommandButton :command="STUDIO_COMMANDS.choosePrototype" :icon="FileArchive" text="Choose the prototype…" /></p>
  </div>
</template>

<style scoped>
.table :is(th, td) {
  padding-right: 8px;
}
</style>
