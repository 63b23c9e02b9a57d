<script setup lang="ts">
/** Lists a cartridge's textures or its sounds, which can be reordered, and shows the chosen one. */
import { ArrowDown, ArrowUp, Download, Grid3x3, Replace, Trash2 } from 'lucide-vue-next';
import { computed, onUnmounted, ref, shallowRef, watch } from 'vue';
import { writeWav } from '../../../core/audio/wav';
import { counted } from '../../../core/base/text/wording';
import { bodyOf, describeShape, SOUND_RATE } from '../../../core/formats/vircon32/assets';
import { ofKind } from '../../../core/formats/vircon32/rom';
import { readVsnd } from '../../../core/formats/vircon32/sound';
import { coalesce } from '../../base/coalesce';
import type { MenuEntry } from '../../base/commands';
import { useDialogs } from '../../base/dialogs';
import { chooseFiles } from '../../base/incoming-files';
import { useNotices } from '../../base/notices';
import { convertFile } from '../../base/operations';
import { offerFile } from '../../base/outgoing-files';
import { ClipPlayer, toInt16Samples } from '../../playback/clip-player';
import CommandButton from '../../widgets/CommandButton.vue';
import { menuEntry } from '../../widgets/menu-entries';
import VirtualList from '../../widgets/VirtualList.vue';
import WaveformView from '../../widgets/WaveformView.vue';
import type { Cartridge } from './cartridge';
import { CARTRIDGE_COMMANDS } from './commands';
import TextureCanvas from './TextureCanvas.vue';
import TextureView from './TextureView.vue';

const { cartridge, kind } = defineProps<{ cartridge: Cartridge; kind: 'texture' | 'sound' }>();
const items = computed(() => ofKind(cartridge.items, kind).map((item, id) => ({ ...item, id })));
const selected = ref(0);
const chosen = computed(() => items.value[selected.value]);
const player = new ClipPlayer('Cartridge sound');
const shown = shallowRef<{ key: unknown; bytes: Uint8Array; channels: Int16Array[] }>();
const isShown = computed(() => shown.value !== undefined && shown.value.key === chosen.value?.key);
const dragged = ref<number>();
let hasWarned = false;

const splitStereo = (interleaved: Int16Array): Int16Array[] =>
  [0, 1].map((side) => new Int16Array(interleaved.length / 2).map((_, at) => interleaved[2 * at + side]!));

const loadChosen = coalesce(async () => {
  const item = chosen.value;
  const bytes = item?.shape && !isShown.value ? await item.read() : null;
  if (!bytes) return;
  const channels = kind === 'sound' ? splitStereo(toInt16Samples(bodyOf(kind, bytes))) : [];
  shown.value = { key: item!.key, bytes, channels };
  player.stop();
  player.seek(0);
  if (kind === 'sound') player.load(channels, SOUND_RATE);
});
watch(() => chosen.value?.key, loadChosen, { immediate: true });

async function play(): Promise<void> {
  await loadChosen();
  player.seek(0);
  if (isShown.value) player.play();
}

/**
 * The program finds its assets by number. The first renumbering asks for consent, and later ones only show a reminder.
 */
async function mayRenumber(first: number, last: number): Promise<boolean> {
  const title = `This changes the ${first === last ? `id of ${kind} ${first}` : `ids of ${kind}s ${first} to ${last}`}`;
  const message = 'The program finds them by id, so it must be changed to match.';
  if (hasWarned) useNotices().show(`${title}. ${message}`);
  else hasWarned = (await useDialogs().ask({ title, message, buttons: ['Change the ids'] })) !== undefined;
  return hasWarned;
}

async function move(from: number | undefined, to: number): Promise<void> {
  if (from === undefined || from === to || !(await mayRenumber(Math.min(from, to), Math.max(from, to)))) return;
  cartridge.move(kind, from, to);
  selected.value = to;
}

async function remove(): Promise<void> {
  const id = selected.value;
  const last = items.value.length - 1;
  if (id === last || (await mayRenumber(id + 1, last))) cartridge.remove(kind, id);
}

async function replace(): Promise<void> {
  const [file] = await chooseFiles({ kinds: kind === 'sound' ? ['any sound'] : ['png', 'vtex'], multiple: false });
  if (file) await cartridge.replace(kind, selected.value, file);
}

async function exportChosen(): Promise<void> {
  const { bytes } = shown.value!;
  const name = `${kind}${selected.value}`;
  if (kind === 'sound') return offerFile(`${name}.wav`, writeWav(readVsnd(bytes)));
  const png = await convertFile(name, bytes, '.png');
  await offerFile(`${name}.png`, png.bytes);
}

function menuOf(item: { readonly id: number } | undefined): MenuEntry[] {
  if (!item) return [CARTRIDGE_COMMANDS.addAssets];
  const { id } = item;
  return [
    kind === 'sound' ? menuEntry('Play', play) : CARTRIDGE_COMMANDS.editRegions,
    menuEntry('Replace…', replace),
    { label: 'Export', isEnabled: () => isShown.value, run: exportChosen },
    null,
    menuEntry('Move Up', () => move(id, id - 1), id > 0),
    menuEntry('Move Down', () => move(id, id + 1), id < items.value.length - 1),
    menuEntry('Remove', remove),
    null,
    CARTRIDGE_COMMANDS.addAssets,
  ];
}

onUnmounted(() => player.stop());
defineExpose({ selectedId: () => selected.value, select: (id: number) => (selected.value = id) });
</script>

<template>
  <div class="panes grow">
    <div class="column list" data-area>
      <VirtualList
        v-model="selected"
        :label="`${kind}s`"
        :items="items"
        :row-height="kind === 'texture' ? 64 : 30"
        :menu-of="menuOf"
        @activate="kind === 'sound' && play()"
      >
        <template #empty
          >No {{ kind }}s yet. Drop {{ kind === 'sound' ? 'audio files or songs' : 'PNG files' }} here.</template
        >
        <template #default="{ item }">
          <div
            class="row entry"
            :class="{ chosen: item.id === selected }"
            draggable="true"
            @dragstart="dragged = item.id"
            @dragend="dragged = undefined"
            @dragover.prevent
            @drop="move(dragged, item.id)"
          >
            <span class="mono dim id">{{ item.id }}</span>
            <span v-if="kind === 'texture'" class="thumbnail"
              ><TextureCanvas v-if="item.thumbnail()" :texture="item.thumbnail()!"
            /></span>
            <span class="grow clip" :class="{ error: item.problem }">{{ item.name || `${kind} ${item.id}` }}</span>
            <span v-if="item.regionCount" class="dim">{{ counted(item.regionCount, 'region') }}</span>
            <span class="dim">{{ item.shape && describeShape(item.shape) }}</span>
          </div>
        </template>
      </VirtualList>
    </div>
    <div v-if="chosen" class="column grow" data-area>
      <div class="row toolbar">
        <button class="button" @click="replace"><Replace />Replace…</button>
        <button class="button" :disabled="!isShown" @click="exportChosen"><Download />Export</button>
        <CommandButton
          v-if="kind === 'texture' && cartridge.editRegions"
          :command="CARTRIDGE_COMMANDS.editRegions"
          :icon="Grid3x3"
          text="Regions"
        />
        <span class="grow" />
        <button
          class="button plain"
          aria-label="Move up"
          title="Move up"
          :disabled="selected === 0"
          @click="move(selected, selected - 1)"
        >
          <ArrowUp />
        </button>
        <button
          class="button plain"
          aria-label="Move down"
          title="Move down"
          :disabled="selected === items.length - 1"
          @click="move(selected, selected + 1)"
        >
          <ArrowDown />
        </button>
        <button class="button plain" aria-label="Remove" title="Remove" @click="remove"><Trash2 /></button>
      </div>
      <p v-if="!isShown" class="empty" :class="{ error: chosen.problem }">{{ chosen.problem ?? 'Reading…' }}</p>
      <TextureView v-else-if="kind === 'texture'" :texture="shown!.bytes" />
      <WaveformView v-else :channels="shown!.channels" :player="player" />
    </div>
  </div>
</template>

<style scoped>
.list {
  flex: none;
  width: min(400px, 42%);
  border-right: 1px solid var(--line);
  background: var(--panel);
}
.entry {
  height: 100%;
  padding: 0 10px;
}
.id {
  min-width: 3ch;
  text-align: right;
}
.thumbnail,
.thumbnail canvas {
  flex: none;
  width: 56px;
  height: 56px;
  object-fit: contain;
  image-rendering: auto;
}
</style>
