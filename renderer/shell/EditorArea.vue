<script setup lang="ts">
import { computed } from 'vue';
import { asReadableSound, importFiles, readDrop, TREE_DRAG_TYPE } from '../base/incoming-files';
import { nameOf } from '../base/paths';
import { useTabs } from '../documents/tabs';
import DropTarget from '../widgets/DropTarget.vue';
import { useSession } from './session';
import TabBar from './TabBar.vue';
import WelcomePage from './WelcomePage.vue';

const tabs = useTabs();
const session = useSession();
const document = computed(() => tabs.active?.document);

/**
 * Gives dropped files to the active editor. If it takes no files, they are copied into the folder and the first is
 * opened.
 */
async function receive({ dataTransfer, target }: DragEvent): Promise<void> {
  const files = await readDrop(dataTransfer!);
  const receiveFiles = tabs.active?.actions.receiveFiles;
  if (receiveFiles) {
    await receiveFiles(files.map(asReadableSound), target as Element);
    return;
  }
  if (!session.workspace) throw new Error('Start a project or open a folder first, then drop the files on it.');
  const [first] = await importFiles(files, '');
  if (first) await tabs.open(first);
}
</script>

<template>
  <TabBar v-if="tabs.all.length > 0" />
  <div v-if="document && document.onDisk.value !== 'same'" class="row toolbar banner" role="alert">
    <template v-if="document.onDisk.value === 'changed'">
      <span class="grow">{{ nameOf(document.path) }} has changed on disk, and you have unsaved changes to it.</span>
      <button class="button" @click="document.resolveConflict('reload')">Load the disk's</button>
      <button class="button" @click="document.resolveConflict('keep')">Keep mine</button>
    </template>
    <template v-else>
      <span class="grow">{{ nameOf(document.path) }} is no longer on disk.</span>
      <button class="button" @click="document.save()">Save it again</button>
    </template>
  </div>
  <DropTarget class="column grow" :types="['Files', TREE_DRAG_TYPE]" @receive="receive">
    <WelcomePage v-if="!tabs.active" />
    <!-- Hidden tabs stay mounted, so that each keeps its place and goes on playing. -->
    <div
      v-for="tab in tabs.all"
      v-show="tab === tabs.active"
      :key="tab.key"
      class="column grow"
      role="tabpanel"
      :aria-label="tab.title"
    >
      <component :is="tab.editor.view" :tab="tab" />
    </div>
  </DropTarget>
</template>

<style scoped>
.banner {
  background: var(--chosen);
}
</style>
