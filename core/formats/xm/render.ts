/** Renders the songs of any module with libopenmpt, and finds their loops by following where it goes. */
import { checkDecodedSize } from '../../audio/pcm-sound';
import { chooseSong, SONG_RATE, songSound, type SongOptions } from '../../audio/song';
import type { Sound } from '../../audio/sound';
import { InputError } from '../../base/problems/problem';
import { withPlayer, type Libopenmpt, type ModulePlayer } from './libopenmpt';
import { loadLibopenmpt } from './load-libopenmpt';
import type { XmModule } from './module';
import { MAX_SECONDS } from './timeline';
import { playableBytesOf } from './variants';

/** No row is as short as this, even at one tick to a row and 1,000 BPM. */
const SEARCH_STEP_SECONDS = 0.002;

export interface ChosenSong {
  readonly library: Libopenmpt;
  readonly bytes: Uint8Array;
  readonly songIndex: number;
  readonly rate: number;
}

const silently = <Result>(song: ChosenSong, repeats: boolean, use: (player: ModulePlayer) => Result): Result =>
  withPlayer(song.library, song.bytes, { ...song, repeats, isSilent: true }, use);

/** Returns how many samples one pass of a song has, or `limit` if it has at least so many. */
export const measureSong = (song: ChosenSong, limit: number): number =>
  silently(song, false, (player) => player.skip(limit));

/** Returns the start of the step in which the song first plays a row, looking from `start` up to `end`. */
function findRow(song: ChosenSong, position: string, start: number, end: number, step: number): number | undefined {
  return silently(song, true, (player) => {
    player.skip(start);
    for (let at = start; at < end; at += step) {
      player.skip(Math.min(step, end - at));
      if (player.position === position) return at;
    }
    return undefined;
  });
}

/** Returns the sample to which a song goes back after its end. It has none if it stops, or runs on into another song. */
export function findLoopStart(song: ChosenSong, length: number): number | undefined {
  const target = silently(song, true, (player) => (player.skip(length + 1) > length ? player.position : undefined));
  if (target === undefined) return undefined;
  const step = Math.floor(song.rate * SEARCH_STEP_SECONDS);
  const near = findRow(song, target, 0, length, step);
  return near === undefined ? undefined : findRow(song, target, near, near + step, 1);
}

/** Renders one of a module's songs: once through, unless `seconds` says otherwise. */
export async function renderModule(bytes: Uint8Array, options: SongOptions = {}): Promise<Sound> {
  const { rate = SONG_RATE, seconds } = options;
  const library = await loadLibopenmpt();
  const songCount = withPlayer(library, bytes, { rate, isSilent: true }, (player) => player.count('subsongs'));
  const song = { library, bytes, rate, songIndex: chooseSong(options, songCount) };
  const limit = Math.round((seconds ?? MAX_SECONDS) * rate);
  if (seconds !== undefined) checkDecodedSize(limit, 2);
  const length = measureSong(song, limit);
  if (length === 0 && limit > 0)
    throw new InputError({ code: 'empty', problem: 'the song has no rows to play', remedy: 'Check it in a tracker.' });
  if (length === limit && seconds === undefined)
    throw new InputError({
      code: 'over-limit',
      problem: 'the song lasts an hour or more',
      remedy: 'Say how many seconds of it to take.',
      option: 'seconds',
    });
  checkDecodedSize(length, 2);
  const loopStart = length < limit ? findLoopStart(song, length) : undefined;
  const channels = withPlayer(library, bytes, song, (player) => player.render(length));
  return songSound(channels, loopStart === undefined ? undefined : { start: loopStart }, { rate, seconds });
}

export const renderXm = (module: XmModule, options?: SongOptions): Promise<Sound> =>
  renderModule(playableBytesOf(module), options);
