<script setup lang="ts">
/** Shows the time of the row that is playing, or else of the cursor's, in the song that the row belongs to. */
import { computed } from 'vue';
import { SONG_RATE } from '../../../core/audio/song';
import { timelinesOf } from '../../../core/formats/xm/timeline';
import type { XmViewState } from './view-state';

const { song } = defineProps<{ song: XmViewState }>();
const timelines = computed(() => timelinesOf(song.module.value, SONG_RATE));

function describeTime(samples: number): string {
  const seconds = Math.floor(samples / SONG_RATE);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
}

const text = computed(() => {
  const { order, row } = song.playing.value ?? song.cursor.value;
  for (const [index, { rows, length, loopStart }] of timelines.value.entries()) {
    const played = rows.find((each) => each.order === order && each.row === row);
    if (!played) continue;
    const name = timelines.value.length > 1 ? `Song ${index + 1}, ` : '';
    const loop = loopStart === undefined ? '' : `, looping from ${describeTime(loopStart)}`;
    return `${name}${describeTime(played.start)} of ${describeTime(length)}${loop}`;
  }
  return 'The song never comes to this row';
});
</script>

<template>
  <span class="mono dim clip">{{ text }}</span>
</template>
