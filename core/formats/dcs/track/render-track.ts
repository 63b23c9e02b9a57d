import { monoSound, type Sound } from '../../../audio/sound';
import { SoundBoard } from '../board/board';
import { MAX_VOLUME } from '../board/mixer';
import { MAX_RENDERED_FRAMES } from '../board/perform';
import { isPlayableTrack, streamsOf, type Track } from '../rom/program';
import type { RomSet } from '../rom/rom-set';
import { FRAME_LENGTH, OVERLAP_LENGTH, SAMPLE_RATE } from '../stream/frame';
import type { SetTracks, TrackProfile } from './set-tracks';

/** A loop that starts within this many frames has no intro to speak of. */
const MAX_LEAD_FRAMES = 3;

export const hasIntro = ({ loopStart = 0, sourceStart, source }: TrackProfile): boolean =>
  loopStart - sourceStart - (source?.sound.start ?? 0) > MAX_LEAD_FRAMES;

/** Leaves out the tracks that cannot be sent, and those whose program or streams cannot be read. */
export function playableProfiles(tracks: SetTracks): TrackProfile[] {
  const isWhole = (track: Track): boolean =>
    !tracks.contents.brokenTracks.includes(track) && streamsOf(track).every((pointer) => tracks.streams.has(pointer));
  return tracks.all
    .map((track) => tracks.profileOf(track))
    .filter(({ track, source }) => isPlayableTrack(track.number) && isWhole(track) && isWhole(source?.track ?? track));
}

/** Records a track once through, at its own levels and full volume. A loop is marked in the sound. */
export function renderTrack(set: RomSet, profile: TrackProfile): Sound {
  const { source, frameCount, loopStart, sourceStart } = profile;
  const { start } = source!.sound;
  const end = frameCount - sourceStart;
  const repeatsFrom = loopStart === undefined ? undefined : Math.max(start, loopStart - sourceStart);
  // The first round may fade in, and its level comes a frame late. Only the second runs seamlessly into itself.
  const takesSecondRound = repeatsFrom !== undefined && !hasIntro(profile);
  const first = Math.min(takesSecondRound ? end : start, MAX_RENDERED_FRAMES);
  const length = Math.min(end - (takesSecondRound ? repeatsFrom : start), MAX_RENDERED_FRAMES);
  const board = new SoundBoard(set);
  board.volume = MAX_VOLUME;
  board.start(source!.track);
  const samples = new Int16Array((length + 1) * FRAME_LENGTH);
  while (board.frame <= first + length) board.render(samples, Math.max(0, board.frame - first) * FRAME_LENGTH);
  const sound = monoSound(samples.subarray(OVERLAP_LENGTH, OVERLAP_LENGTH + length * FRAME_LENGTH), SAMPLE_RATE);
  if (repeatsFrom === undefined) return sound;
  const introFrames = takesSecondRound ? 0 : Math.min(repeatsFrom - start, length - 1);
  return { ...sound, loop: { start: introFrames * FRAME_LENGTH, end: sound.length } };
}
