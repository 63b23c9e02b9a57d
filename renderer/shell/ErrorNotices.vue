<script setup lang="ts">
/** Shows errors above the status bar. They take room of their own, so that they cover no control. */
import { X } from 'lucide-vue-next';
import { computed, watch } from 'vue';
import { useNotices } from '../base/notices';
import { useDocuments } from '../documents/documents';
import { useTabs } from '../documents/tabs';
import SeverityIcon from '../widgets/SeverityIcon.vue';
import { useSession } from './session';

const notices = useNotices();
const documents = useDocuments();
const tabs = useTabs();
const session = useSession();
const errors = computed(() => notices.all.filter(({ isError }) => isError));

// A failure is out of date once the user has edited or saved something, opened or closed a tab, or left the folder.
const stateOfWork = (): string =>
  JSON.stringify([
    session.workspace?.path,
    tabs.all.length,
    [...documents.byPath.values()].map(({ content, isDirty }) => [content.revision.value, isDirty]),
  ]);
watch(stateOfWork, () => notices.withdrawFailures(), { flush: 'sync' });
</script>

<template>
  <section class="column errors" aria-label="Errors">
    <div v-for="notice in errors" :key="notice.text" class="row notice" role="alert" data-area>
      <SeverityIcon severity="error" />
      <span class="grow">{{ notice.text }}</span>
      <button class="button plain" aria-label="Dismiss" @click="notices.dismiss(notice)"><X /></button>
    </div>
  </section>
</template>

<style scoped>
.errors {
  flex: none;
  max-height: 30vh;
  overflow-y: auto;
}
.notice {
  flex: none;
  padding: 4px 6px 4px 12px;
  border-top: 1px solid var(--line);
  background: color-mix(in srgb, var(--error) 14%, var(--panel));
  overflow-wrap: anywhere;
}
</style>
