/** Describes the songs of a module, in the same way for every format. */
import type { SongOptions } from '../../audio/song';
import { warning, type Finding } from '../../base/problems/problem';
import type { Description } from '../../base/text/description';

export interface SongFacts {
  readonly seconds: number;
  /** The song goes back to this time after its end. It is null for a song that does not loop. */
  readonly loopSeconds: number | null;
}

export function describeLength({ seconds, loopSeconds }: SongFacts): string {
  const length = `${seconds.toFixed(2)} s`;
  return loopSeconds === null ? length : `${length}, looping from ${loopSeconds.toFixed(2)} s`;
}

/** A module's songs share their patterns, so a copy of it always holds them all. */
export function warnOfIgnoredSong({ song }: SongOptions): Finding[] {
  if (song === undefined) return [];
  return [warning('unused', 'a copy of a module holds all of its songs', 'Convert it to a sound to get one song.')];
}

/** A module with one song needs no table of them. */
export function songTables(songs: readonly SongFacts[]): NonNullable<Description['tables']> {
  if (songs.length < 2) return [];
  return [[['Song', 'Length'], ...songs.map((song, index) => [`${index + 1}`, describeLength(song)])]];
}
