<script setup lang="ts">
import { computed, ref } from 'vue';
import { grouped } from '../../../core/base/text/wording';
import type { MenuEntry } from '../../base/commands';
import { matchesWords } from '../../base/search';
import { useTabs } from '../../documents/tabs';
import { copyTextEntry, menuEntry } from '../../widgets/menu-entries';
import VirtualList from '../../widgets/VirtualList.vue';
import { showStream } from './actions';
import { STUDIO_COMMANDS } from './commands';
import type { DcsProject } from './project';
import { colourOf, describeStream } from './stream-facts';

const { project } = defineProps<{ project: DcsProject }>();
const query = ref('');
const streams = computed(() => {
  const built = new Map(project.set.value?.report.streams.map((stream) => [stream.name, stream]));
  const all = new Map(
    project.model.value?.streams.map(({ name, job, range }) => [
      name,
      { name, range, path: job.path, built: built.get(name) },
    ]),
  );
  return [...all.values()].filter(({ name, path }) => matchesWords(`${name} ${path}`, query.value));
});

function menuOf(stream: (typeof streams.value)[number] | undefined): MenuEntry[] {
  if (!stream) return [STUDIO_COMMANDS.addSounds];
  const { name, range } = stream;
  return [
    menuEntry('Open the Stream', () => showStream(project, name)),
    menuEntry('Go to Its Line', () => useTabs().open(range.file, { position: range })),
    copyTextEntry('Copy the Name', name),
    null,
    STUDIO_COMMANDS.addSounds,
  ];
}
</script>

<template>
  <div class="row toolbar">
    <input v-model="query" class="field grow" type="search" placeholder="Find a stream" aria-label="Find a stream" />
  </div>
  <VirtualList
    label="Streams"
    :items="streams"
    :row-height="44"
    :menu-of="menuOf"
    @activate="showStream(project, $event.name)"
  >
    <template #default="{ item }">
      <div
        class="stream"
        :style="{ borderColor: colourOf(item.name) }"
        :title="item.built && describeStream(item.built)"
      >
        <span class="row"
          ><span class="grow clip">{{ item.name }}</span
          ><span v-if="item.built" class="mono">{{ grouped(item.built.size) }}</span></span
        >
        <span class="dim clip">{{ item.built ? describeStream(item.built) : item.path }}</span>
      </div>
    </template>
    <template #empty>{{
      query ? 'No stream matches.' : 'There are no streams yet. Add sounds, or drop them on the script.'
    }}</template>
  </VirtualList>
</template>

<style scoped>
.stream {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  margin: 4px 10px;
  padding-left: 8px;
  border-left: 4px solid;
}
.dim {
  font-size: 11px;
}
</style>
