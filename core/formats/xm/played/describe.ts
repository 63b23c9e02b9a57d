import { SONG_RATE } from '../../../audio/song';
import type { Tags } from '../../../audio/tags';
import type { Description } from '../../../base/text/description';
import { counted } from '../../../base/text/wording';
import { withPlayer, type Libopenmpt, type ModulePlayer } from '../libopenmpt';
import { loadLibopenmpt } from '../load-libopenmpt';
import { findLoopStart, measureSong } from '../render';
import { describeLength, songTables, type SongFacts } from '../song-list';
import { MAX_SECONDS } from '../timeline';

const SURVEYING = { rate: SONG_RATE, isSilent: true };

/** Loads a module without its samples, to ask about it. A file that libopenmpt cannot play is refused. */
export async function inspectModule<Result>(bytes: Uint8Array, ask: (player: ModulePlayer) => Result): Promise<Result> {
  return withPlayer(await loadLibopenmpt(), bytes, SURVEYING, ask);
}

export function readModuleTags(bytes: Uint8Array): Promise<Tags> {
  return inspectModule(bytes, (player) => {
    const tags = { Title: player.text('title'), Artist: player.text('artist') };
    return Object.fromEntries(Object.entries(tags).filter(([, text]) => text));
  });
}

/** Songs are followed for an hour in all. Any beyond that get libopenmpt's estimate of their length, and no loop. */
function surveySongs(library: Libopenmpt, bytes: Uint8Array, player: ModulePlayer): SongFacts[] {
  let samplesLeft = MAX_SECONDS * SONG_RATE;
  return Array.from({ length: player.count('subsongs') }, (_, songIndex) => {
    player.selectSong(songIndex);
    const estimate = { seconds: player.estimatedSeconds, loopSeconds: null };
    if (estimate.seconds * SONG_RATE >= samplesLeft) return estimate;
    const song = { library, bytes, songIndex, rate: SONG_RATE };
    const length = measureSong(song, samplesLeft);
    samplesLeft -= length;
    if (samplesLeft === 0) return estimate;
    const loopStart = findLoopStart(song, length);
    return { seconds: length / SONG_RATE, loopSeconds: loopStart === undefined ? null : loopStart / SONG_RATE };
  });
}

export async function describeModule(bytes: Uint8Array): Promise<Description> {
  const library = await loadLibopenmpt();
  return withPlayer(library, bytes, SURVEYING, (player) => {
    const title = player.text('title');
    const tracker = player.text('tracker');
    const variant = player.text('type_long');
    const channels = player.count('channels');
    const orderCount = player.count('orders');
    const patterns = player.count('patterns');
    const sampleCount = player.count('samples');
    const songs = surveySongs(library, bytes, player);
    const firstSong = songs[0] ?? { seconds: 0, loopSeconds: null };
    const contents = [
      counted(channels, 'channel'),
      counted(orderCount, 'order'),
      counted(patterns, 'pattern'),
      counted(sampleCount, 'sample'),
    ];
    return {
      data: { title, tracker, variant, channels, orderCount, patterns, sampleCount, ...firstSong, songs },
      facts: [
        ['Title', title],
        ['File', [variant, tracker].filter(Boolean).join(', ')],
        ['Length', describeLength(firstSong)],
        ['Contents', contents.join(', ')],
      ],
      tables: songTables(songs),
    };
  });
}
