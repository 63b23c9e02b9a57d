<script setup lang="ts">
/** An FZ's disk: its files, its faults, and its voices to listen to. */
import { PackageOpen } from 'lucide-vue-next';
import { computed, onUnmounted, ref } from 'vue';
import { counted } from '../../../core/base/text/wording';
import type { ListedVoice } from '../../../core/formats/fz/disk/describe';
import { readDump } from '../../../core/formats/fz/dump';
import { soundOf } from '../../../core/formats/fz/sounds';
import type { MenuEntry } from '../../base/commands';
import { isFileOf } from '../../base/file-types';
import { useNotices } from '../../base/notices';
import { freePathBeside, runAsJob, runOperation } from '../../base/operations';
import { joinPath, stemOf } from '../../base/paths';
import { problemSentence } from '../../base/problem-sentence';
import { handleCommands } from '../../documents/editor-commands';
import { useFileView } from '../../documents/file-view';
import { provideActions, type Tab } from '../../documents/tab';
import { useTabs } from '../../documents/tabs';
import { ClipPlayer, toInt16Samples } from '../../playback/clip-player';
import { listFindings } from '../../shell/problems';
import CommandButton from '../../widgets/CommandButton.vue';
import FileReport from '../../widgets/FileReport.vue';
import { menuEntry } from '../../widgets/menu-entries';
import VirtualList from '../../widgets/VirtualList.vue';
import { DISK_COMMANDS } from './commands';

const { tab } = defineProps<{ tab: Tab }>();
const { value: disk, failure } = useFileView(tab, async (job) => {
  const files = [tab.path];
  const { result } = await runOperation('info', { files }, { job });
  const { findings } = await runOperation('verify', { files }, { job });
  return { ...result.files[0]!, findings };
});
const isDisk = computed(() => disk.value?.format === 'img' || disk.value?.format === 'hfe');
const voices = computed(() => (isDisk.value ? (disk.value!.data.voices as readonly ListedVoice[]) : []));
const chosen = ref(0);
const isAudible = computed(() => (voices.value[chosen.value]?.length ?? 0) > 0);
const player = new ClipPlayer(tab.title);

async function play(): Promise<void> {
  if (!isAudible.value) return;
  const input = { input: tab.path, output: 'voice.fzv', song: chosen.value + 1 };
  const { outputs } = await runAsJob(`Reading ${tab.title}`, 'convert', input, { returnsOutputs: true });
  const { pcm, sampleRate } = soundOf(readDump(outputs[0]!.bytes), 0);
  player.load([toInt16Samples(pcm!.bytes)], sampleRate);
  player.seek(0);
  player.play();
}

async function extract(): Promise<void> {
  const output = await freePathBeside(tab.path, `${stemOf(tab.path)} files`);
  const { result, findings } = await runAsJob(`Extracting ${tab.title}`, 'fz extract', { images: [tab.path], output });
  for (const finding of findings) useNotices().show(problemSentence(finding));
  useNotices().show(`Saved ${counted(result.files.length, 'file')} in ${output}.`);
  const firstDump = result.files.find((name) => isFileOf(name, 'fzv', 'fzb', 'fzf'));
  if (firstDump !== undefined) await useTabs().open(joinPath(output, firstDump));
}

const menuOf = (): MenuEntry[] => [menuEntry('Play', play, isAudible.value), DISK_COMMANDS.extract];

listFindings(tab.path, () => disk.value?.findings ?? []);
provideActions(tab, { play });
handleCommands(tab, DISK_COMMANDS, () => (isDisk.value ? { extract } : undefined));
onUnmounted(() => player.stop());
</script>

<template>
  <p v-if="!disk" class="empty">{{ failure || 'Reading…' }}</p>
  <template v-else>
    <div class="row toolbar" role="group" aria-label="Disk" data-area>
      <span class="grow dim clip">To edit a file, extract it first.</span>
      <CommandButton :command="DISK_COMMANDS.extract" :icon="PackageOpen" text="Extract files" />
    </div>
    <div class="panes grow">
      <div class="column side-pane" data-area>
        <VirtualList
          v-model="chosen"
          label="Voices"
          :items="voices"
          :row-height="26"
          :menu-of="menuOf"
          @activate="play"
        >
          <template #default="{ item }">
            <div class="row item" :class="{ chosen: item === voices[chosen] }">
              <span class="dim number">{{ voices.indexOf(item) + 1 }}</span>
              <span class="grow clip">{{ item.name }}</span>
            </div>
          </template>
          <template #empty>The disk has no voices.</template>
        </VirtualList>
      </div>
      <div class="column grow" data-area>
        <FileReport :title="disk.title" :description="disk" :findings="disk.findings" />
      </div>
    </div>
  </template>
</template>

<style scoped>
.side-pane {
  width: 200px;
}
.item {
  height: 26px;
  padding: 0 10px;
}
.number {
  flex: none;
  width: 26px;
}
</style>
