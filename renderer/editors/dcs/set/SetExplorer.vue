<script setup lang="ts">
import { FileDiff, FolderOutput, GitCompare, PackageOpen, Tags } from 'lucide-vue-next';
import { computed, onUnmounted, ref, shallowRef, useTemplateRef } from 'vue';
import { counted } from '../../../../core/base/text/wording';
import { describePointer } from '../../../../core/formats/dcs/rom/catalog';
import { describeTrackNumber } from '../../../../core/formats/dcs/rom/program';
import { isFileOf } from '../../../base/file-types';
import { chooseFiles, type IncomingFile } from '../../../base/incoming-files';
import { handleCommands } from '../../../documents/editor-commands';
import { provideActions, type Tab } from '../../../documents/tab';
import CommandButton from '../../../widgets/CommandButton.vue';
import FileReport from '../../../widgets/FileReport.vue';
import SeverityIcon from '../../../widgets/SeverityIcon.vue';
import TabStrip from '../../../widgets/TabStrip.vue';
import ChannelStrips from '../ChannelStrips.vue';
import { SET_COMMANDS, SET_ITEM_COMMANDS } from '../commands';
import DataPort from '../DataPort.vue';
import EngineSwitch from '../EngineSwitch.vue';
import type { ChannelView } from '../live-board';
import { applyPatch, compare, extract } from './actions';
import ComparisonPane from './ComparisonPane.vue';
import FindingsDialog from './FindingsDialog.vue';
import ItemBrowser from './ItemBrowser.vue';
import ItemDetail from './ItemDetail.vue';
import MatchDialog from './MatchDialog.vue';
import { buildMod, muteTrack, openMod, replaceItem, restoreTrack, shrinkTrack } from './mod-actions';
import { OpenedSet } from './opened-set';
import { exportNames, exportPack, importNames, importPack, isNameList, isPack, type Outcome } from './pack-actions';
import RoomBar from './RoomBar.vue';

type View = 'Tracks' | 'Streams' | 'Report' | 'Comparison';

const { tab } = defineProps<{ tab: Tab }>();
const set = new OpenedSet(tab.path);
const { contents, items, audition } = set;
const browser = useTemplateRef('browser');
const itemBrowser = useTemplateRef('itemBrowser');
const view = ref<View>('Tracks');
const chosenId = ref('');
/** A new key gives a list with no search or filter, which could hide the item to show. */
const listKey = ref(0);
const comparison = shallowRef<Awaited<ReturnType<typeof compare>>>();
const filesToMatch = shallowRef<readonly IncomingFile[]>();
const outcome = shallowRef<Outcome>();

const views = computed((): View[] => {
  const always: View[] = ['Tracks', 'Streams', 'Report'];
  return comparison.value ? [...always, 'Comparison'] : always;
});
const errorCount = computed(() => contents.value?.findings.filter(({ severity }) => severity === 'error').length ?? 0);
const summary = computed(() => {
  const facts = new Map(contents.value?.description.facts);
  return [facts.get('Game') ?? facts.get('Signature'), facts.get('Firmware'), facts.get('Contents')]
    .filter(Boolean)
    .join(' · ');
});
const current = computed(() => [...items.value.tracks, ...items.value.streams].find(({ id }) => id === chosenId.value));
const hasMod = computed(() => set.mod.project.value !== undefined);

function show(id: string): void {
  const kind = (['tracks', 'streams'] as const).find((each) => items.value[each].some((item) => item.id === id));
  if (!kind) throw new Error(`This set has no track ${id}.`);
  view.value = kind === 'tracks' ? 'Tracks' : 'Streams';
  chosenId.value = id;
  listKey.value++;
}

const channels = computed(() =>
  set.board.channels.value.map((channel): ChannelView => {
    const isOwn = channel.track === undefined || set.runsOwnProgram(channel.track);
    const track = contents.value?.tracks.find(({ number }) => number === channel.track);
    const text = isOwn ? track?.lines[track.lineOf[channel.step!]!]?.trim() : undefined;
    const stream = channel.stream === undefined ? undefined : describePointer(channel.stream);
    const trackName = track && set.names.all.value.tracks[describeTrackNumber(track.number)];
    return {
      ...channel,
      streamName: stream && ((isOwn ? set.names.all.value.streams[stream] : undefined) ?? trackName ?? stream),
      line: text ? { text, show: () => show(describeTrackNumber(track!.number)) } : undefined,
    };
  }),
);

function reviewMatches(files: readonly IncomingFile[]): void {
  const sounds = files.filter(({ path }) => isFileOf(path, 'any sound'));
  if (sounds.length === 0 && files.length > 0) throw new Error('None of those files is a sound.');
  if (sounds.length > 0) filesToMatch.value = sounds;
}

async function receiveFiles(files: readonly IncomingFile[], target: Element): Promise<void> {
  if (files.length === 0) return;
  if (isNameList(files)) return importNames(set, files);
  if (await isPack(files)) return void (outcome.value = await importPack(set, files));
  if (files.every(({ path }) => isFileOf(path, 'dcs-patch'))) return applyPatch(set, files);
  const item = target.closest('.side') ? current.value : itemBrowser.value?.itemAt(target);
  const isInFolder = !files[0]!.isInWorkspace && files[0]!.path.includes('/');
  if (!item || files.length > 1 || isInFolder) return reviewMatches(files);
  chosenId.value = item.id;
  await replaceItem(set, item, files[0]);
  focusList();
}

async function showComparison(): Promise<void> {
  const result = await compare(set);
  if (!result) return;
  comparison.value = result;
  view.value = 'Comparison';
}

async function playSelected(): Promise<void> {
  if (current.value) await set.play(current.value);
}

/** A short sound is over before its two versions can be compared, so it is played again. */
async function hear(hearsMod: boolean): Promise<void> {
  await audition.hear(hearsMod);
  const item = current.value;
  if (item?.kind !== 'tracks' || item.state.original.frameCount === 0) return;
  const { number, leadsTo, loops } = item.state.original;
  if (!loops || !audition.isPlaying(leadsTo ?? number)) await set.play(item);
}

function focusList(): void {
  browser.value?.querySelector<HTMLElement>('[role=listbox]')?.focus();
}

handleCommands(
  tab,
  SET_COMMANDS,
  () =>
    contents.value && {
      replaceFromFolder: async () => reviewMatches(await chooseFiles({ isFolder: true })),
      importPack: async () => (outcome.value = await importPack(set)),
      exportPack: async () => (outcome.value = await exportPack(set)),
      importNames: () => importNames(set),
      exportNames: () => exportNames(set),
      extract: () => extract(set),
      applyPatch: () => applyPatch(set),
      compare: showComparison,
      openMod: hasMod.value ? () => openMod(set) : undefined,
      buildMod: hasMod.value ? () => buildMod(set) : undefined,
      switchVersion: hasMod.value ? () => hear(!audition.hearsMod.value) : undefined,
    },
);
const itemHandlers = computed(() => {
  const item = current.value;
  const track = item?.kind === 'tracks' && item.state.original.frameCount > 0 ? item : undefined;
  const replaceable = item?.kind === 'streams' ? item : track;
  return {
    replaceStream: replaceable && (() => replaceItem(set, replaceable)),
    shrinkTrack: track && (() => shrinkTrack(set, track)),
    muteTrack: track && (() => muteTrack(set, track)),
    restoreTrack: track?.state.change && (() => restoreTrack(set, track)),
    renameItem:
      item && (() => browser.value!.parentElement!.querySelector<HTMLInputElement>('[aria-label=Name]')?.select()),
  };
});
handleCommands(tab, SET_ITEM_COMMANDS, itemHandlers);
provideActions(tab, () => contents.value && { play: playSelected, receiveFiles });
provideActions(tab, { focus: focusList, undo: () => set.history.undo(), redo: () => set.history.redo() });
onUnmounted(() => set.dispose());
void set.load();
</script>

<template>
  <p v-if="!contents" class="empty" :class="{ error: set.failure.value }">{{ set.failure.value || 'Reading…' }}</p>
  <template v-else>
    <div class="row toolbar" role="group" aria-label="Set" data-area>
      <span class="grow dim clip" :title="summary">{{ summary }}</span>
      <select
        v-if="set.revisions.value.length > 1"
        class="field"
        aria-label="Revision of U2"
        title="The zip holds several revisions of U2."
        :value="contents.chips[0]!.name"
        @change="set.chooseRevision(($event.target as HTMLSelectElement).value)"
      >
        <option v-for="name in set.revisions.value" :key="name">{{ name }}</option>
      </select>
      <button v-if="errorCount > 0" class="button" @click="view = 'Report'">
        <SeverityIcon severity="error" />{{ counted(errorCount, 'fault') }}
      </button>
      <CommandButton :command="SET_COMMANDS.importNames" :icon="Tags" text="Names…" />
      <CommandButton :command="SET_COMMANDS.importPack" :icon="PackageOpen" text="Import a pack…" />
      <CommandButton :command="SET_COMMANDS.compare" :icon="GitCompare" text="Compare…" />
      <CommandButton :command="SET_COMMANDS.applyPatch" :icon="FileDiff" text="Apply a patch…" />
      <CommandButton :command="SET_COMMANDS.extract" :icon="FolderOutput" text="Extract" />
    </div>
    <RoomBar :set="set" />
    <div class="explorer grow">
      <div ref="browser" class="column grow" data-area>
        <TabStrip v-model="view" label="Views of the set" :names="views" />
        <div class="column grow" role="tabpanel" :aria-label="view">
          <FileReport
            v-if="view === 'Report'"
            title="DCS ROM set"
            :description="contents.description"
            :findings="contents.findings"
          />
          <ComparisonPane
            v-else-if="view === 'Comparison'"
            :comparison="comparison!"
            :names="set.names.all.value"
            @show="show"
          />
          <ItemBrowser
            v-else
            ref="itemBrowser"
            :key="`${view} ${listKey}`"
            v-model="chosenId"
            :set="set"
            :kind="view === 'Tracks' ? 'tracks' : 'streams'"
          >
            <div
              v-if="hasMod && view === 'Tracks'"
              class="row versions"
              role="group"
              aria-label="Version to hear"
              title="Switch with X"
            >
              <button class="button" :aria-pressed="!audition.hearsMod.value" @click="hear(false)">Old</button>
              <button class="button" :aria-pressed="audition.hearsMod.value" @click="hear(true)">New</button>
            </div>
          </ItemBrowser>
        </div>
      </div>
      <div class="column side" data-area>
        <ItemDetail v-if="current" :key="current.id" :set="set" :item="current" @show="show" />
        <span v-else class="grow" />
        <ChannelStrips :channels="channels" :count="contents.channelCount" />
        <EngineSwitch :board="set.board" :origin="contents.firmwareOrigin" />
        <DataPort :board="set.board" :send="(bytes) => audition.send(bytes)" />
      </div>
    </div>
    <MatchDialog v-if="filesToMatch" :set="set" :files="filesToMatch" @close="filesToMatch = undefined" />
    <FindingsDialog v-if="outcome" :outcome="outcome" @close="outcome = undefined" />
  </template>
</template>

<style scoped>
.explorer {
  display: flex;
}
.side {
  flex: none;
  width: max(350px, 30%);
  overflow-y: auto;
  border-left: 1px solid var(--line);
  background: var(--panel);
}
.versions {
  flex: none;
  gap: 2px;
}
</style>
