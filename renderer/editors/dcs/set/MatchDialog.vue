<script setup lang="ts">
/** Shows which track each dropped file seems to be for, and lets the user correct that before anything changes. */
import { computed, reactive, useId } from 'vue';
import { counted } from '../../../../core/base/text/wording';
import { matchFiles } from '../../../../core/formats/dcs/pack/match-files';
import { describeTrackNumber } from '../../../../core/formats/dcs/rom/program';
import type { IncomingFile } from '../../../base/incoming-files';
import ModalDialog from '../../../widgets/ModalDialog.vue';
import { trackNumberIn } from '../typed-input';
import { replaceTracks } from './mod-actions';
import type { OpenedSet, TrackItem } from './opened-set';

const { set, files } = defineProps<{ set: OpenedSet; files: readonly IncomingFile[] }>();
const emit = defineEmits<{ close: [] }>();
const listId = useId();
const tracks = set.items.value.tracks.filter(({ state }) => state.original.frameCount > 0);
const titleOf = ({ id, name }: TrackItem): string => [id, name].filter(Boolean).join(' ');
const byNumber = new Map(tracks.map((item) => [item.track.number, item]));

const guesses = matchFiles(
  files.map(({ path }) => path),
  tracks.map(({ track, name }) => ({ number: track.number, name })),
);
/** The files that still need a track come first. */
const rows = reactive(
  guesses
    .map(({ path, number, reason }, index) => {
      const guessed = number === undefined ? '' : titleOf(byNumber.get(number)!);
      return { path, index, reason, guessed, typed: guessed };
    })
    .sort((a, b) => Number(a.typed !== '') - Number(b.typed !== '')),
);

function trackFor(typed: string): TrackItem | undefined {
  const text = typed.trim().toLowerCase();
  return (
    tracks.find(({ name }) => name?.toLowerCase() === text) ?? byNumber.get(trackNumberIn(text.split(' ')[0]!) ?? -1)
  );
}

const review = computed(() => {
  const fileOfTrack = new Map<number, number>();
  const notes = rows.map(({ typed, guessed, reason, index }) => {
    if (typed.trim() === '') return { text: 'left out', isUsed: false };
    const original = trackFor(typed)?.state.original;
    if (!original) return { text: 'no such track', isUsed: false };
    const number = original.leadsTo ?? original.number;
    if (fileOfTrack.has(number)) return { text: `${describeTrackNumber(number)} is taken`, isUsed: false };
    fileOfTrack.set(number, index);
    return { text: typed === guessed ? `by ${reason}` : 'chosen', isUsed: true };
  });
  return { notes, fileOfTrack };
});

function replace(): Promise<void> {
  const sounds = new Map([...review.value.fileOfTrack].map(([number, index]) => [number, files[index]!]));
  const replacing = replaceTracks(set, sounds);
  emit('close');
  return replacing;
}
</script>

<template>
  <ModalDialog label="Match sounds to tracks" class="wide" @cancel="emit('close')">
    <form class="column padded" @submit.prevent="replace">
      <h2>Match sounds to tracks</h2>
      <p class="dim">
        {{ review.fileOfTrack.size }} of {{ counted(files.length, 'file') }} will replace a track. To change a match,
        type a track's number or name. To leave a file out, empty its field.
      </p>
      <div class="column matches">
        <label v-for="(row, at) in rows" :key="row.index" class="match">
          <span class="clip" :title="row.path">{{ row.path }}</span>
          <input
            v-model="row.typed"
            class="field"
            :list="listId"
            placeholder="Track"
            :aria-label="`Track for ${row.path}`"
          />
          <span class="clip" :class="review.notes[at]!.isUsed ? 'dim' : 'warning'">{{ review.notes[at]!.text }}</span>
        </label>
      </div>
      <datalist :id="listId">
        <option v-for="item in tracks" :key="item.id" :value="titleOf(item)" />
      </datalist>
      <div class="row buttons">
        <button class="button primary" :disabled="review.fileOfTrack.size === 0">
          Replace {{ counted(review.fileOfTrack.size, 'track') }}
        </button>
        <button type="button" class="button" @click="emit('close')">Cancel</button>
      </div>
    </form>
  </ModalDialog>
</template>

<style scoped>
dialog.wide {
  width: 800px;
}
.matches {
  gap: 4px;
  max-height: 50vh;
  overflow: auto;
}
.match {
  display: grid;
  flex: none;
  grid-template-columns: minmax(0, 1fr) minmax(0, 1fr) 160px;
  gap: 10px;
  align-items: center;
  content-visibility: auto;
  contain-intrinsic-size: auto 26px;
}
</style>
