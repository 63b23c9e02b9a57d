/** Measures each track of a set, as plain data for tables. */
import { sumOf } from '../../../base/sum';
import { streamsOf } from '../rom/program';
import type { SetTracks, TrackRole } from './set-tracks';
import { measureTrack, type TrackLevels } from './track-levels';

export interface TrackOutline {
  readonly number: number;
  readonly role: TrackRole;
  /** This is the length once through. It is 0 if nothing is heard. */
  readonly frameCount: number;
  readonly loops: boolean;
  /** The track turns the music down by this many levels. */
  readonly ducking: number;
  /** If the track only defers or queues, this is the track whose sound is heard. */
  readonly leadsTo?: number;
  /** This counts the bytes of the streams that the track plays. */
  readonly bytes: number;
  /** No other track plays this many of them, so replacing or muting the track frees them. */
  readonly ownBytes: number;
}

export type TrackMeasures = Pick<TrackLevels, 'loudness' | 'waveform'>;

export function outlineTracks(tracks: SetTracks): TrackOutline[] {
  const playerCounts = new Map<number, number>();
  for (const pointer of tracks.all.flatMap((track) => [...new Set(streamsOf(track))]))
    playerCounts.set(pointer, (playerCounts.get(pointer) ?? 0) + 1);
  const sizeOf = (pointer: number): number => tracks.streams.get(pointer)?.size ?? 0;
  return tracks.all.map((track) => {
    const { role, frameCount, loopStart, ducking, source } = tracks.profileOf(track);
    const pointers = [...new Set(streamsOf(track))];
    return {
      number: track.number,
      role,
      frameCount,
      loops: loopStart !== undefined,
      ducking,
      leadsTo: source?.track === track ? undefined : source?.track.number,
      bytes: sumOf(pointers.map(sizeOf)),
      ownBytes: sumOf(pointers.filter((pointer) => playerCounts.get(pointer) === 1).map(sizeOf)),
    };
  });
}

/** This reads every frame of the track's streams, and so takes much longer than its outline. */
export function measuresOf(tracks: SetTracks, number: number): TrackMeasures {
  const { source } = tracks.profileOf(tracks.track(number)!);
  if (!source) return { waveform: [] };
  const { loudness, waveform } = measureTrack(source.track, source.sound, tracks.streams, tracks.firmware);
  return { loudness: loudness === undefined ? undefined : Number(loudness.toFixed(1)), waveform };
}

export const describeLoudness = (loudness: number | undefined): string =>
  loudness === undefined ? '-' : `${loudness.toFixed(1)} LUFS`;
