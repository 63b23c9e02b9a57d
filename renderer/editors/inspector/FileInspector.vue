<script setup lang="ts">
import { onUnmounted, ref, shallowRef } from 'vue';
import type { Inspection } from '../../../main/service/api';
import type { Tab } from '../../shell/tab';
import { useJobs } from '../../shell/jobs';
import { isCancellation, messageOf } from '../../shell/notices';
import { isAffected } from '../../shell/paths';
import { onEvent, service } from '../../shell/service';
import FileReport from '../../widgets/FileReport.vue';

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
    <FileReport v-else :title="inspection.title" :description="inspection" :findings="inspection.findings" />
  </div>
</template>

<style scoped>
.padded {
  gap: 16px;
  align-items: start;
  padding: 20px 24px;
}
</style>
