/**
 * Finds and replaces in a module's patterns. It works on tracks, so a row that several patterns share is found once
 * and changed once.
 */
import { channelOfField, FIELDS_PER_CHANNEL, isNoteByte, topNoteOf, type Block } from './edit';
import { CHANNELS, isEmptyRow, NOTE_CUT, trackKey, type Row, type Song } from './model';
import type { EffectTerm, Query, Replacement } from './search-terms';

/** An effect's field within its channel. Its type is at byte `2 * column - 2` of the row. */
const EFFECT_COLUMNS = [2, 3, 4];
const typeOffsetOf = (column: number): number => 2 * column - 2;

/** Without a `block`, whole songs are searched, with their hidden rows and the tracks that their orders do not use. */
export interface SearchScope {
  /** Without this index, every song is searched. */
  readonly song?: number;
  readonly block?: Block;
  readonly channel?: number;
}

export interface Match {
  readonly song: number;
  readonly channel: number;
  readonly track: number;
  readonly row: number;
  /** This is the first searched pattern that shows the row. No pattern shows a hidden row or an unused track. */
  readonly order?: number;
  /** These are the fields that matched, counted within the channel. */
  readonly columns: readonly number[];
}

export interface Replaced {
  readonly songs: readonly Song[];
  readonly changedRows: number;
  /** These rows stay as they were, because the note would leave its range or the effect has no free column. */
  readonly skippedRows: number;
}

function matchesEffect(row: Row, column: number, { type, parameter, mask }: EffectTerm): boolean {
  const at = typeOffsetOf(column);
  return row[at] !== 0 && row[at] === (type ?? row[at]) && (row[at + 1]! & mask) === parameter;
}

/** Returns the columns of a row that match, or none if any part of the query fails. */
function matchingColumns(row: Row, query: Query, isSearched: (column: number) => boolean): number[] {
  const { note, instrument, effect } = query;
  const parts = [
    note && (isSearched(0) && note(row[0]!) ? [0] : []),
    // A selection that ends at a note includes that note's instrument.
    instrument && ((isSearched(0) || isSearched(1)) && instrument(row[1]!) ? [1] : []),
    effect && EFFECT_COLUMNS.filter((column) => isSearched(column) && matchesEffect(row, column, effect)),
  ].filter((columns) => columns !== undefined);
  return parts.every((columns) => columns.length > 0) ? parts.flat() : [];
}

/** Orders matches as they are played, with those that no pattern shows at the end of their song. */
export const compareMatches = (
  a: Pick<Match, 'song' | 'order' | 'row' | 'channel'>,
  b: Pick<Match, 'song' | 'order' | 'row' | 'channel'>,
): number => a.song - b.song || (a.order ?? 256) - (b.order ?? 256) || a.row - b.row || a.channel - b.channel;

function findInChannel(song: Song, index: number, channel: number, query: Query, block?: Block): Match[] {
  const isSearched = (column: number): boolean => {
    const field = channel * FIELDS_PER_CHANNEL + column;
    return !block || (field >= block.left && field <= block.right);
  };
  const matches: Match[] = [];
  for (const [key, rows] of song.tracks) {
    const track = key & 255;
    if (key !== trackKey(channel, track) || (block && song.order[block.order]?.[channel] !== track)) continue;
    const firstOrder = block?.order ?? song.order.findIndex((ids) => ids[channel] === track);
    for (const [row, bytes] of rows) {
      if (isEmptyRow(bytes) || (block && (row < block.top || row > block.bottom))) continue;
      const columns = matchingColumns(bytes, query, isSearched);
      const order = firstOrder >= 0 && row < song.rowsPerTrack ? firstOrder : undefined;
      if (columns.length > 0) matches.push({ song: index, channel, track, row, order, columns });
    }
  }
  return matches;
}

export function findMatches(songs: readonly Song[], query: Query, scope: SearchScope): Match[] {
  const { block } = scope;
  const channels = CHANNELS.filter((channel) => channel === (scope.channel ?? channel)).filter(
    (channel) => !block || (channel >= channelOfField(block.left) && channel <= channelOfField(block.right)),
  );
  const matches = songs.flatMap((song, index) =>
    index === (scope.song ?? index)
      ? channels.flatMap((channel) => findInChannel(song, index, channel, query, block))
      : [],
  );
  return matches.sort(compareMatches);
}

/** Returns undefined if the new note is outside the channel's range. */
function replaceNote(old: number, channel: number, note: Replacement['note']): number | undefined {
  if (!note || ('semitones' in note && !isNoteByte(old))) return old;
  if ('byte' in note && (note.byte === 0 || note.byte === NOTE_CUT)) return note.byte;
  const byte = 'byte' in note ? note.byte : old + note.semitones;
  return byte >= 1 && byte <= topNoteOf(channel) + 1 ? byte : undefined;
}

/**
 * A replacement changes the effects that were found. If the query named none, it changes the row's effects of its own
 * type, or else takes a free column. Returns undefined if there is none.
 */
function columnsToChange(row: Row, match: Match, effect: EffectTerm | 'none'): number[] | undefined {
  const found = match.columns.filter((column) => EFFECT_COLUMNS.includes(column));
  if (found.length > 0) return found;
  const typeIn = (column: number): number => row[typeOffsetOf(column)]!;
  if (effect === 'none' || effect.type === undefined) return EFFECT_COLUMNS.filter((column) => typeIn(column) !== 0);
  const alike = EFFECT_COLUMNS.filter((column) => typeIn(column) === effect.type);
  const free = EFFECT_COLUMNS.find((column) => typeIn(column) === 0);
  if (alike.length > 0) return alike;
  return free === undefined ? undefined : [free];
}

function replaceInRow(row: Row, match: Match, replacement: Replacement): Row | undefined {
  const { effect } = replacement;
  const note = replaceNote(row[0]!, match.channel, replacement.note);
  const columns = effect ? columnsToChange(row, match, effect) : [];
  if (note === undefined || !columns) return undefined;
  const changed = [note, replacement.instrument ?? row[1]!, ...row.slice(2)];
  for (const at of columns.map(typeOffsetOf)) {
    if (effect === 'none') changed.fill(0, at, at + 2);
    else if (effect) changed.splice(at, 2, effect.type ?? row[at]!, (row[at + 1]! & ~effect.mask) | effect.parameter);
  }
  return changed;
}

export function replaceMatches(songs: readonly Song[], matches: readonly Match[], replacement: Replacement): Replaced {
  const changedTracks = songs.map(() => new Map<number, Map<number, Row>>());
  let changedRows = 0;
  let skippedRows = 0;
  for (const match of matches) {
    const key = trackKey(match.channel, match.track);
    const track = songs[match.song]!.tracks.get(key)!;
    const old = track.get(match.row)!;
    const row = replaceInRow(old, match, replacement);
    if (!row) skippedRows++;
    if (!row || row.join() === old.join()) continue;
    const rows = changedTracks[match.song]!.get(key) ?? new Map(track);
    changedTracks[match.song]!.set(key, rows);
    if (isEmptyRow(row)) rows.delete(match.row);
    else rows.set(match.row, row);
    changedRows++;
  }
  const changedSongs = songs.map((song, index) => {
    const changed = changedTracks[index]!;
    if (changed.size === 0) return song;
    const tracks = [...new Map([...song.tracks, ...changed])].filter(([, rows]) => rows.size > 0);
    return { ...song, tracks: new Map(tracks) };
  });
  return { songs: changedSongs, changedRows, skippedRows };
}
