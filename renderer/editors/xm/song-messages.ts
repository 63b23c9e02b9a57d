/** What the page and the song's worklet say to each other. */
import type { SongPlace } from '../../../core/formats/xm/live/live-player';

export const SONG_PROCESSOR = 'xm-song';

export type SongRequest =
  | { readonly kind: 'load'; readonly bytes: Uint8Array }
  | { readonly kind: 'mute'; readonly channels: readonly number[] }
  | { readonly kind: 'repeat'; readonly repeats: boolean }
  | { readonly kind: 'play'; readonly from: SongPlace }
  | { readonly kind: 'stop' };

export interface SongState {
  /** This is the row that is playing, if any is. */
  readonly place?: SongPlace;
  /** The song has stopped by itself. */
  readonly hasEnded: boolean;
}
