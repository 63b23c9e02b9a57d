<script setup lang="ts">
/** Keeps the recent notices whole, after the status bar has cut them short or let them go. */
import { Info } from 'lucide-vue-next';
import { useNotices } from '../base/notices';
import SeverityIcon from '../widgets/SeverityIcon.vue';

const notices = useNotices();
</script>

<template>
  <div class="grow notices" role="region" aria-label="Recent notices" tabindex="0">
    <p v-for="(notice, index) in notices.history" :key="index" class="row">
      <SeverityIcon v-if="notice.isError" severity="error" />
      <Info v-else class="dim" />
      <span class="grow">{{ notice.text }}</span>
      <time class="dim mono">{{ notice.time.toTimeString().slice(0, 8) }}</time>
    </p>
    <p v-if="notices.history.length === 0" class="empty">There have been no notices.</p>
  </div>
</template>

<style scoped>
.notices {
  overflow-y: auto;
  overflow-wrap: anywhere;
}
.row {
  padding: 2px 12px;
}
</style>
