<script setup lang="ts">
import { computed } from 'vue';
import { inFile, type Finding } from '../../../core/base/problems/problem';
import { mendXm } from '../../../core/formats/xm/mend';
import { writeXm, type XmModule } from '../../../core/formats/xm/module';
import { messageOf } from '../../base/errors';
import type { BytesContent } from '../../documents/model-content';
import type { DocumentTab } from '../../documents/tab';
import SongView from './SongView.vue';

const { tab } = defineProps<{ tab: DocumentTab<BytesContent> }>();

const parsed = computed((): { module?: XmModule; errors?: readonly Finding[]; failure?: string } => {
  try {
    return inFile(tab.path, () => mendXm(tab.content.serialize()));
  } catch (error) {
    return { failure: messageOf(error) };
  }
});
</script>

<template>
  <SongView v-if="parsed.module" :tab="tab" :module="parsed.module" @edit="tab.content.replace(writeXm($event))">
    <p v-for="{ problem } in parsed.errors" :key="problem" class="padded warning" role="status">
      This song was mended as it was read, because {{ problem }}. Saving any change writes a whole file.
    </p>
  </SongView>
  <p v-else class="empty error">{{ parsed.failure }}</p>
</template>
