<script setup lang="ts">
import { Check } from 'lucide-vue-next';
import { onUnmounted, ref, shallowRef } from 'vue';
import { hasErrors } from '../../../core/bytes/errors';
import type { Inspection } from '../../../main/service/api';
import type { Tab } from '../../shell/tab';
import { useJobs } from '../../shell/jobs';
import { isCancellation, messageOf } from '../../shell/notices';
import { isAffected } from '../../shell/paths';
import { onEvent, service } from '../../shell/service';
import FindingList from '../../widgets/FindingList.vue';

const { tab } = defineProps<{ tab: Tab }>();
const inspection = shallowRef<Inspection>();
const status = ref('Reading…');

async function inspect(): Promise<void> {
  try {
    inspection.value = await useJobs().run(`Verifying ${tab.title}`, ({ id }) => service.inspect(id, tab.path));
  } catch (error) {
    inspection.value = undefined;
    status.value = isCancellation(error) ? 'Cancelled.' : messageOf(error);
  }
}

onUnmounted(onEvent('files-changed', ({ paths }) => isAffected(tab.path, paths) && inspect()));
void inspect();
</script>

<template>
  <div data-area class="column grow">
    <p v-if="!inspection" class="empty">{{ status }}</p>
    <div v-else class="column grow padded" tabindex="0" role="region" :aria-label="inspection.title">
      <h2>{{ inspection.title }}</h2>
      <p v-if="!hasErrors(inspection.findings)" class="row good"><Check />It passes every check.</p>
      <FindingList :findings="inspection.findings" />
      <table class="table">
        <tbody>
          <tr v-for="[label, value] in inspection.facts" :key="label">
            <th scope="row">{{ label }}</th>
            <td>{{ value }}</td>
          </tr>
        </tbody>
      </table>
      <table
        v-for="([heading, ...rows], index) in inspection.tables"
        v-show="rows.length > 0"
        :key="index"
        class="table"
      >
        <thead>
          <tr>
            <th v-for="cell in heading" :key="cell" scope="col">{{ cell }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(row, at) in rows" :key="at">
            <td v-for="(cell, column) in row" :key="column">{{ cell }}</td>
          </tr>
        </tbody>
      </table>
    </div>
  </div>
</template>

<style scoped>
.padded {
  gap: 16px;
  align-items: start;
  padding: 20px 24px;
}
</style>
