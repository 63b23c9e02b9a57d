/** Compares each track's loudness with that of the others of its role. */
import { readContents } from '../rom/contents';
import type { RomSet } from '../rom/rom-set';
import { SetTracks, TRACK_ROLES, type TrackRole } from '../track/set-tracks';
import { measuresOf, outlineTracks } from '../track/track-facts';

/** A track stands out if it is this many dB from the median of its role. */
export const USUAL_TOLERANCE = 6;

export interface TrackBalance {
  readonly number: number;
  /** This is in LUFS, at the track's own mixing levels and full volume. */
  readonly loudness: number;
  /** The track is this many dB louder than the median of its role. */
  readonly offset: number;
}

export interface RoleBalance {
  readonly role: TrackRole;
  /** This is in LUFS. */
  readonly median: number;
  /** The loudest comes first. */
  readonly tracks: readonly TrackBalance[];
}

const toTenths = (value: number): number => Math.round(value * 10) / 10 || 0;

export const standsOut = ({ offset }: TrackBalance, tolerance: number): boolean => Math.abs(offset) >= tolerance;

export const describeOffset = (offset: number): string => `${offset > 0 ? '+' : ''}${offset.toFixed(1)} dB`;

/** A track that is silent, or that only starts another, is left out. */
export function measureBalance(set: RomSet): RoleBalance[] {
  const tracks = new SetTracks(readContents(set), set.firmware);
  const measured = outlineTracks(tracks).flatMap(({ number, role, leadsTo }) => {
    const loudness = leadsTo === undefined ? measuresOf(tracks, number).loudness : undefined;
    return loudness === undefined ? [] : [{ number, role, loudness }];
  });
  return TRACK_ROLES.flatMap((role) => {
    const members = measured.filter((track) => track.role === role).sort((a, b) => b.loudness - a.loudness);
    if (members.length === 0) return [];
    const middle = (members.length - 1) / 2;
    const median = toTenths((members[Math.floor(middle)]!.loudness + members[Math.ceil(middle)]!.loudness) / 2);
    const compared = members.map(({ number, loudness }) => ({ number, loudness, offset: toTenths(loudness - median) }));
    return [{ role, median, tracks: compared }];
  });
}
