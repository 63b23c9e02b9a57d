<script setup lang="ts">
/** Shows the newest ordinary notice in the status bar, where it neither covers nor moves anything. */
import { Info } from 'lucide-vue-next';
import { computed } from 'vue';
import { useNotices } from '../base/notices';
import { NOTICES_PANEL, useLayout } from './layout';

const notices = useNotices();
const layout = useLayout();
const shown = computed(() => notices.all.filter(({ isError }) => !isError));
const newest = computed(() => shown.value.at(-1));
</script>

<template>
  <div class="row grow" aria-live="polite">
    <div v-if="newest" :key="newest.text" class="row notice" role="status">
      <button class="button plain" :title="newest.text" @click="layout.togglePanel(NOTICES_PANEL)">
        <Info /><span class="clip">{{ newest.text }}</span>
        <span v-if="shown.length > 1" class="dim">and {{ shown.length - 1 }} more</span>
      </button>
    </div>
  </div>
</template>

<style scoped>
.notice .button {
  flex: initial;
  min-width: 0;
  min-height: 22px;
  padding-block: 0;
  background: var(--chosen);
}
</style>
