import { watch } from 'vue';
import { ClipPlayer } from '../../playback/clip-player';
import { sampleAt } from './find-sound';
import { previewOf, type Take } from './take';

export interface TakePlayer {
  /** Its position counts from the start of the whole take. */
  readonly clip: ClipPlayer;
  play(): void;
}

/** Plays the part of the chosen take that is kept. It must be called while a component is set up. */
export function useTakePlayer(chosen: () => Take | undefined): TakePlayer {
  const clip = new ClipPlayer('Take');
  let start = 0;
  let end = 0;

  function load(take: Take | undefined): void {
    clip.stop();
    if (!take) return;
    start = sampleAt(take.kept.start, take.sampleRate);
    end = sampleAt(take.kept.end, take.sampleRate);
    // Playing stops a moment after the end, and what is cut must not be heard meanwhile.
    const audible = previewOf(take).map((samples) => samples.fill(0, 0, start).fill(0, end));
    clip.load(audible, take.sampleRate);
    clip.seek(start);
  }

  function play(): void {
    if (!chosen()) return;
    clip.stop();
    if (clip.position.value < start || clip.position.value >= end) clip.seek(start);
    clip.play();
  }

  // A click both chooses a take and plays it, so the take must be loaded at once.
  watch(chosen, load, { flush: 'sync' });
  watch(clip.position, (position) => {
    if (!clip.isPlaying.value || position < end) return;
    clip.stop();
    clip.seek(start);
  });
  return { clip, play };
}
