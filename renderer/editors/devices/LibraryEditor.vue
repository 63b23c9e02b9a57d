<script setup lang="ts">
/** The entries of a .syx file. */
import { CopyPlus, Download, FileArchive, HardDriveUpload, Plus, Trash2 } from 'lucide-vue-next';
import { computed, ref } from 'vue';
import { describeParsed, findDuplicates, nameOf } from '../../../core/devices/librarian';
import { fileIn } from '../../../core/formats/syx/device-files';
import type { MenuEntry } from '../../base/commands';
import { chooseFiles, type IncomingFile } from '../../base/incoming-files';
import { offerFile } from '../../base/outgoing-files';
import { stemOf } from '../../base/paths';
import { handleCommands } from '../../documents/editor-commands';
import { provideActions, type DocumentTab } from '../../documents/tab';
import { sendToDevice } from '../../midi/device-transfer';
import { menuEntry } from '../../widgets/menu-entries';
import SeverityIcon from '../../widgets/SeverityIcon.vue';
import TabStrip from '../../widgets/TabStrip.vue';
import VirtualList from '../../widgets/VirtualList.vue';
import { LIBRARY_COMMANDS } from './commands';
import ComparePane from './ComparePane.vue';
import DuplicatesPane from './DuplicatesPane.vue';
import EntryPane from './EntryPane.vue';
import { entriesIn, loadNames, type SyxLibrary } from './library';

const PANES = ['Edit', 'Compare', 'Duplicates'] as const;

const { tab } = defineProps<{ tab: DocumentTab<SyxLibrary> }>();
const library = tab.content;
const index = ref(0);
const pane = ref<(typeof PANES)[number]>('Edit');
const entries = library.model;
const entry = computed(() => entries.value[index.value]);
const rows = computed(() => entries.value.map((each, at) => ({ entry: each, number: at + 1 })));
/** This maps the number of each duplicate entry to that of the first entry with the same patch. */
const originals = computed(() => {
  const numbers = new Map<number, number>();
  for (const [first, ...copies] of findDuplicates(rows.value)) {
    for (const copy of copies) numbers.set(copy.number, first!.number);
  }
  return numbers;
});

async function add(files: readonly IncomingFile[]): Promise<void> {
  for (const file of files) {
    const added = entriesIn(file.path, await file.read());
    const names = file.isInWorkspace ? await loadNames(file.path) : new Map();
    library.append(added, names);
  }
}

async function exportEntry(): Promise<void> {
  const { bytes, extension } = fileIn(entry.value!) ?? { bytes: entry.value!.bytes, extension: '.syx' };
  await offerFile(`${stemOf(tab.path)} ${index.value + 1}${extension}`, bytes);
}

const restore = (): Promise<boolean> => sendToDevice(library.serialize());
const sendElsewhere = (): Promise<boolean> => sendToDevice(library.serialize(), true);

const addFromFiles = async (): Promise<void> => add(await chooseFiles({ kinds: ['syx'] }));
const duplicate = (): void => library.edit(entries.value.toSpliced(index.value + 1, 0, { ...entry.value! }));
const remove = (): void => library.edit(entries.value.toSpliced(index.value, 1));
const sendEntry = (): Promise<boolean> => sendToDevice(entry.value!.bytes, true);

const menuOf = (row: object | undefined): MenuEntry[] => [
  menuEntry('Send This…', sendEntry, row !== undefined && entry.value?.block !== undefined),
  menuEntry('Export', exportEntry, row !== undefined),
  menuEntry('Duplicate', duplicate, row !== undefined),
  menuEntry('Remove', remove, row !== undefined),
  null,
  menuEntry('Add from Files…', addFromFiles),
];

provideActions(tab, { receiveFiles: add });
handleCommands(tab, LIBRARY_COMMANDS, { restore, sendElsewhere });
void library.loadNames();
</script>

<template>
  <p class="row toolbar file-banner">
    <FileArchive />
    <strong>This is a file, not the device.</strong>
    <span class="clip">Changes to {{ tab.title }} reach the device only when you send or audition them.</span>
  </p>
  <div class="row toolbar" role="group" aria-label="Library" data-area>
    <button class="button" @click="addFromFiles"><Plus />Add from files…</button>
    <button class="button" :disabled="!entry" @click="duplicate"><CopyPlus />Duplicate</button>
    <button class="button" :disabled="!entry" @click="remove"><Trash2 />Remove</button>
    <button class="button" :disabled="!entry" @click="exportEntry"><Download />Export</button>
    <span class="grow" />
    <button class="button" :disabled="!entry?.block" @click="sendEntry">Send this…</button>
    <button class="button" :disabled="!entry" title="To other places than they came from" @click="sendElsewhere">
      Send all to…
    </button>
    <button class="button" :disabled="!entry" @click="restore"><HardDriveUpload />Restore all…</button>
  </div>
  <div class="panes grow">
    <div class="column side-pane" data-area>
      <VirtualList v-model="index" label="Entries" :items="rows" :row-height="26" :menu-of="menuOf">
        <template #default="{ item }">
          <div class="row entry" :class="{ chosen: item.number === index + 1 }" :title="describeParsed(item.entry)">
            <span class="dim number">{{ item.number }}</span>
            <SeverityIcon v-if="item.entry.fault" severity="error" />
            <span class="grow clip">{{ nameOf(item.entry, library.names.value) || describeParsed(item.entry) }}</span>
            <span
              v-if="originals.has(item.number)"
              class="warning"
              :title="`The same as entry ${originals.get(item.number)}`"
              >= {{ originals.get(item.number) }}</span
            >
          </div>
        </template>
        <template #empty>It is empty. Drop .syx files here to collect their entries.</template>
      </VirtualList>
    </div>
    <div v-if="entry" class="column grow" data-area>
      <TabStrip v-model="pane" label="Views of the entry" :names="PANES" />
      <div class="column grow pane" role="tabpanel" :aria-label="pane">
        <EntryPane v-if="pane === 'Edit'" :tab="tab" :library="library" :index="index" />
        <ComparePane v-else-if="pane === 'Compare'" :library="library" :index="index" :path="tab.path" />
        <DuplicatesPane v-else :library="library" :path="tab.path" @show="index = $event" />
      </div>
    </div>
  </div>
</template>

<style scoped>
.file-banner {
  background: var(--chosen);
}
.file-banner strong {
  flex: none;
}
.side-pane {
  width: 230px;
}
.entry {
  height: 26px;
  padding: 0 10px;
}
.number {
  min-width: 2ch;
  text-align: right;
}
.pane {
  border-top: 1px solid var(--line);
}
</style>
