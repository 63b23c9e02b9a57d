import type { ScriptModel } from '../assist/model';
import { describeTrackNumber } from '../rom/program';

export interface ListedTrack {
  readonly number: number;
  readonly name?: string;
  /** A track without a name is shown by this, which is the name of its stream. */
  readonly label?: string;
}

const keyOf = (name: string): string => name.normalize().toLowerCase();

/** Finds the tracks of a script or a set by number, or by name in any letter case. */
export class TrackDirectory {
  private readonly byNumber: ReadonlyMap<number, ListedTrack>;
  private readonly byName = new Map<string, ListedTrack[]>();

  /** Chips hold no names, so the tracks of a `set` have only those that the user has given them since. */
  constructor(
    readonly all: readonly ListedTrack[],
    readonly source: 'script' | 'set',
  ) {
    this.byNumber = new Map(all.map((track) => [track.number, track]));
    for (const track of all) if (track.name) this.byName.set(keyOf(track.name), [...this.withName(track.name), track]);
  }

  withNumber(number: number | undefined): ListedTrack | undefined {
    return this.byNumber.get(number ?? -1);
  }

  /** A script's names are unique, but several of a game's tracks may have been given the same one. */
  withName(name: string): readonly ListedTrack[] {
    return this.byName.get(keyOf(name)) ?? [];
  }

  /** Returns a track's number with its name, like "$0200 Jackpot". */
  titleOf(number: number): string {
    const track = this.withNumber(number);
    return `${describeTrackNumber(number)} ${track?.name ?? track?.label ?? ''}`.trimEnd();
  }
}

export const tracksOfScript = ({ tracks, keptTracks }: Pick<ScriptModel, 'tracks' | 'keptTracks'>): TrackDirectory =>
  new TrackDirectory([...keptTracks, ...tracks], 'script');
