<script setup lang="ts">
/** Says what an import or an export did, and what it could not do. */
import ModalDialog from '../../../widgets/ModalDialog.vue';
import FindingList from '../../../widgets/FindingList.vue';
import type { Outcome } from './pack-actions';

const { outcome } = defineProps<{ outcome: Outcome }>();
const emit = defineEmits<{ close: [] }>();

function close(): unknown {
  const { next } = outcome;
  emit('close');
  return next?.();
}
</script>

<template>
  <ModalDialog :label="outcome.title" @cancel="close">
    <form class="column padded" @submit.prevent="close">
      <h2>{{ outcome.title }}</h2>
      <p>{{ outcome.summary }}</p>
      <div v-if="outcome.findings.length > 0" class="findings" tabindex="0" role="region" aria-label="Warnings">
        <FindingList :findings="outcome.findings" />
      </div>
      <div class="row buttons">
        <button class="button primary" autofocus>{{ outcome.button }}</button>
      </div>
    </form>
  </ModalDialog>
</template>

<style scoped>
.findings {
  max-height: 48vh;
  overflow: auto;
}
</style>
