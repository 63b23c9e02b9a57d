<script setup lang="ts">
import { computed, onUnmounted, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { SONG_RATE } from '../../../core/audio/song';
import { sameBytes } from '../../../core/base/binary/equal';
import { inFile, type Finding } from '../../../core/base/problems/problem';
import { hex } from '../../../core/base/text/wording';
import { muteChannels, patternAt } from '../../../core/formats/xm/cells';
import { channelCountOf, renameSong, withoutNames } from '../../../core/formats/xm/edit';
import { mendXm } from '../../../core/formats/xm/mend';
import { SongHeader, ordersOf, textOf, writeXm, type XmModule } from '../../../core/formats/xm/module';
import { timelineOf } from '../../../core/formats/xm/timeline';
import { coalesce } from '../../base/coalesce';
import type { MenuEntry } from '../../base/commands';
import { messageOf } from '../../base/errors';
import { runAsJob, standIn } from '../../base/operations';
import type { BytesContent } from '../../documents/model-content';
import { provideActions, type DocumentTab } from '../../documents/tab';
import { ClipPlayer, toInt16Samples } from '../../playback/clip-player';
import { menuEntry } from '../../widgets/menu-entries';
import TextField from '../../widgets/TextField.vue';
import VirtualList from '../../widgets/VirtualList.vue';
import SoundToolbar from '../audio/SoundToolbar.vue';
import InstrumentPane from './InstrumentPane.vue';
import { checkedName } from './names';
import PatternGrid from './PatternGrid.vue';
import type { SamplePlace } from './sample-edits';
import SampleEditor from './SampleEditor.vue';

const { tab } = defineProps<{ tab: DocumentTab<BytesContent> }>();
const { content } = tab;
const player = new ClipPlayer(tab.title);
const muted = shallowRef<readonly number[]>([]);
const isReady = ref(false);
const openedSample = shallowRef<SamplePlace>();
const sampleEditor = useTemplateRef('sampleEditor');

const parsed = computed((): { module?: XmModule; errors?: readonly Finding[]; failure?: string } => {
  try {
    return inFile(tab.path, () => mendXm(content.serialize()));
  } catch (error) {
    return { failure: messageOf(error) };
  }
});
const module = computed(() => parsed.value.module);
const timeline = computed(() => timelineOf(module.value!, SONG_RATE));
const orders = computed(() => ordersOf(module.value!).map((pattern, order) => ({ pattern, order })));
const playing = computed(() => timeline.value.rows.findLast(({ start }) => start <= player.position.value)!);
/** This is kept apart from the playing order, so that an order that the song never reaches can still be shown. */
const shownOrder = ref(0);
function describeTime(samples: number): string {
  const seconds = Math.floor(samples / SONG_RATE);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
}

function seek(order: number, row?: number): void {
  const found = timeline.value.rows.find((each) => each.order === order && each.row === (row ?? each.row));
  if (found) player.seek(found.start);
}

/** This is the song that was last rendered, without its names, since renaming needs no new rendering. */
let rendered: Uint8Array = new Uint8Array();
const render = coalesce(async () => {
  if (!module.value) return;
  const withMutes = muteChannels(module.value, muted.value);
  const bytes = writeXm(withMutes);
  const nameless = writeXm(withoutNames(withMutes));
  if (sameBytes(nameless, rendered)) return;
  const standIns = standIn(tab.path, bytes);
  const { result } = await runAsJob(`Rendering ${tab.title}`, 'sound decode', { file: tab.path }, { standIns });
  player.load(result.channels.map(toInt16Samples), result.sampleRate);
  rendered = nameless;
  isReady.value = true;
});

function playFrom(order: number, row?: number): void {
  seek(order, row);
  player.play();
}

const orderMenu = (): MenuEntry[] => [menuEntry('Play from Here', () => playFrom(shownOrder.value))];
const edit = (edited: XmModule): void => content.replace(writeXm(edited));

watch([module, muted], render, { immediate: true });
watch(
  () => module.value && playing.value.order,
  (order) => (shownOrder.value = order ?? 0),
);
provideActions(tab, () =>
  isReady.value || sampleEditor.value ? { play: () => (sampleEditor.value ?? player).play() } : undefined,
);
onUnmounted(() => player.stop());
</script>

<template>
  <p v-if="!module" class="empty error">{{ parsed.failure }}</p>
  <template v-else>
    <SoundToolbar>
      <TextField
        label="Title"
        maxlength="20"
        :text="textOf(module.header, SongHeader.title)"
        @change="edit(renameSong(module, checkedName($event)))"
      />
      <span class="mono dim clip"
        >{{ describeTime(player.position.value) }} of {{ describeTime(timeline.length) }}, looping from
        {{ describeTime(timeline.loopStart ?? 0) }}</span
      >
    </SoundToolbar>
    <p v-for="{ problem } in parsed.errors" :key="problem" class="padded warning" role="status">
      This song was mended as it was read, because {{ problem }}. Saving any change writes a whole file.
    </p>
    <div class="song grow">
      <SampleEditor
        v-if="openedSample && module.instruments[openedSample.instrument]?.samples[openedSample.sample]"
        ref="sampleEditor"
        :tab="tab"
        :module="module"
        :place="openedSample"
        @edit="edit"
        @close="openedSample = undefined"
      />
      <div v-show="!sampleEditor" class="column orders" data-area>
        <span class="heading">Orders</span>
        <VirtualList
          v-model="shownOrder"
          label="Orders"
          :items="orders"
          :row-height="24"
          :menu-of="orderMenu"
          @activate="seek($event.order)"
        >
          <template #default="{ item }">
            <div class="row mono order">
              <span class="dim">{{ hex(item.order, 2) }}</span> {{ hex(item.pattern, 2) }}
            </div>
          </template>
        </VirtualList>
      </div>
      <PatternGrid
        v-if="!sampleEditor"
        v-model="muted"
        data-area
        :pattern="patternAt(module, orders[shownOrder]?.pattern ?? 0)"
        :channels="channelCountOf(module)"
        :row="playing.order === shownOrder ? playing.row : -1"
        @seek="seek(shownOrder, $event)"
        @play="playFrom(shownOrder, $event)"
      />
      <InstrumentPane v-model:opened="openedSample" :module="module" :path="tab.path" @edit="edit" />
    </div>
  </template>
</template>

<style scoped>
.song {
  display: flex;
}
.orders {
  flex: none;
  width: 84px;
  border-right: 1px solid var(--line);
  background: var(--panel);
}
.orders > .heading {
  padding: 8px 10px;
}
.order {
  height: 100%;
  padding: 0 10px;
}
</style>
