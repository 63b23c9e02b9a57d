<script setup lang="ts">
/** A bank or instrument in another format, which is edited as a WOPL or OPLI copy. */
import { computed } from 'vue';
import { inFile } from '../../../core/base/problems/problem';
import { readAnyInstrument } from '../../../core/formats/wopl/exchange';
import type { BankKind } from '../../../core/formats/wopl/model';
import { writeOpli, writeWopl } from '../../../core/formats/wopl/wopl';
import { isFileOf } from '../../base/file-types';
import { inWorkspace } from '../../base/incoming-files';
import { folderOf, joinPath, stemOf } from '../../base/paths';
import { service } from '../../base/service';
import FileInspector from '../../documents/FileInspector.vue';
import type { Tab } from '../../documents/tab';
import { useTabs } from '../../documents/tabs';
import { openBank } from './open-bank';

const { tab } = defineProps<{ tab: Tab }>();
const isIbk = computed(() => isFileOf(tab.path, 'ibk'));
const isWritable = computed(() => !isFileOf(tab.path, 'bnk', 'ins', 'op3', 'ad'));

async function editCopy(kind: BankKind): Promise<void> {
  const bytes = await inWorkspace(tab.path).read();
  const single = inFile(tab.path, () => readAnyInstrument(bytes, tab.path));
  const copy = single ? writeOpli(single) : writeWopl(openBank(tab.path, bytes, kind));
  await useTabs().open(
    await service.importFile(joinPath(folderOf(tab.path), `${stemOf(tab.path)}.${single ? 'opli' : 'wopl'}`), copy),
  );
}
</script>

<template>
  <div class="row toolbar" data-area>
    <button class="button primary" @click="editCopy('melodic')">Edit a copy{{ isIbk ? ' as melodic' : '' }}</button>
    <button v-if="isIbk" class="button" @click="editCopy('percussion')">Edit a copy as percussion</button>
    <span class="dim clip"
      >The copy is made beside it, as WOPL or OPLI.{{ isWritable ? ' Export gives this format again.' : '' }}</span
    >
  </div>
  <FileInspector :tab="tab" />
</template>
