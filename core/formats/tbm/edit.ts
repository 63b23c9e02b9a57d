/**
 * Edits to a song's patterns. A field is a channel's note, its instrument or one of its effects. Fields are numbered
 * across all the channels.
 */
import { InputError } from '../../base/problems/problem';
import {
  CHANNEL_NAMES,
  CHANNELS,
  EMPTY_ROW,
  isEmptyRow,
  MAX_ITEMS,
  MAX_ROWS,
  NOISE_CHANNEL,
  NOTE_CUT,
  rowAt,
  trackKey,
} from './model';
import type { Item, Row, Song } from './model';
import { TOP_NOISE, TOP_NOTE } from './play/pitch';

export const FIELDS_PER_CHANNEL = 5;
export const LAST_FIELD = CHANNELS.length * FIELDS_PER_CHANNEL - 1;
/** For each field of a channel, this gives the bytes that it takes in a row. */
const FIELD_BYTES = [
  [0, 1],
  [1, 2],
  [2, 4],
  [4, 6],
  [6, 8],
] as const;

/** A block is a rectangle of rows and fields in one pattern. It includes its edges. */
export interface Block {
  readonly order: number;
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

/** A clip holds the bytes of a copied block, by row and then by field. */
export interface Clip {
  readonly left: number;
  readonly rows: readonly (readonly (readonly number[])[])[];
}

export const channelOfField = (field: number): number => Math.floor(field / FIELDS_PER_CHANNEL);
export const isNoteByte = (byte: number): boolean => byte > 0 && byte < NOTE_CUT;
export const topNoteOf = (channel: number): number => (channel === NOISE_CHANNEL ? TOP_NOISE : TOP_NOTE);
export const sortedByKey = <T>(map: ReadonlyMap<number, T>): Map<number, T> =>
  new Map([...map].sort(([a], [b]) => a - b));
export const inclusiveRange = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);

export function fieldAt(song: Song, order: number, row: number, field: number): readonly number[] {
  return rowAt(song, order, channelOfField(field), row).slice(...FIELD_BYTES[field % FIELDS_PER_CHANNEL]!);
}

/**
 * Changes each field of a block. `change` returns the new bytes, or undefined to clear the field. If nothing changes,
 * the same song object is returned.
 */
export function mapBlock(
  song: Song,
  block: Block,
  change: (old: readonly number[], row: number, field: number) => readonly number[] | undefined,
): Song {
  const tracks = new Map(song.tracks);
  let hasChanged = false;
  const lastChannel = channelOfField(Math.min(LAST_FIELD, block.right));
  for (let channel = channelOfField(block.left); channel <= lastChannel; channel++) {
    const key = trackKey(channel, song.order[block.order]![channel]!);
    const rows = new Map(song.tracks.get(key));
    for (const number of inclusiveRange(block.top, Math.min(block.bottom, song.rowsPerTrack - 1))) {
      const old = rows.get(number) ?? EMPTY_ROW;
      const row: Row = FIELD_BYTES.flatMap((span, at) => {
        const field = channel * FIELDS_PER_CHANNEL + at;
        return field < block.left || field > block.right
          ? old.slice(...span)
          : (change(old.slice(...span), number, field) ?? EMPTY_ROW.slice(...span));
      });
      hasChanged ||= row.join() !== old.join();
      if (isEmptyRow(row)) rows.delete(number);
      else rows.set(number, row);
    }
    if (rows.size > 0) tracks.set(key, sortedByKey(rows));
    else tracks.delete(key);
  }
  return hasChanged ? { ...song, tracks: sortedByKey(tracks) } : song;
}

export const copyBlock = (song: Song, { order, top, bottom, left, right }: Block): Clip => ({
  left,
  rows: inclusiveRange(top, bottom).map((row) =>
    inclusiveRange(left, right).map((field) => fieldAt(song, order, row, field)),
  ),
});

export const clampNote = (note: number, field: number): number =>
  note === 0 || note >= NOTE_CUT ? note : Math.min(note, topNoteOf(channelOfField(field)) + 1);

/** Transposes a block's notes. A note that would leave its channel's range stays as it is. */
export const transposeBlock = (song: Song, block: Block, semitones: number): Song =>
  mapBlock(song, block, (old, _, field) => {
    const moved = old[0]! + semitones;
    const isNote = field % FIELDS_PER_CHANNEL === 0 && isNoteByte(old[0]!);
    return isNote && moved >= 1 && moved === clampNote(moved, field) && moved < NOTE_CUT ? [moved] : old;
  });

/**
 * In the block's channels, moves everything from its top row on down by one, or up.
 * Hidden rows move too, so a row that is pushed past the song's end can come back.
 */
export function shiftRows(song: Song, { order, top, left, right }: Block, by: 1 | -1): Song {
  const channels = inclusiveRange(channelOfField(left), channelOfField(right));
  if (by === 1 && channels.some((channel) => !isEmptyRow(rowAt(song, order, channel, MAX_ROWS - 1))))
    throw new InputError({
      code: 'over-limit',
      problem: `A track holds ${MAX_ROWS} rows, and its last is in use`,
      remedy: 'Clear that row first.',
    });
  const block = {
    order,
    top,
    bottom: MAX_ROWS - 1,
    left: channels[0]! * FIELDS_PER_CHANNEL,
    right: (channels.at(-1)! + 1) * FIELDS_PER_CHANNEL - 1,
  };
  const whole = { ...song, rowsPerTrack: MAX_ROWS };
  const shifted = mapBlock(whole, block, (_, row, field) =>
    row - by < top ? undefined : fieldAt(song, order, row - by, field),
  );
  return shifted === whole ? song : { ...song, tracks: shifted.tracks };
}

/** Returns how many effect columns a channel must show for all of its effects to be in sight. */
export function effectColumnsInUse(song: Song, channel: number): number {
  const rows = inclusiveRange(0, 255).flatMap((id) => [...(song.tracks.get(trackKey(channel, id))?.values() ?? [])]);
  return FIELD_BYTES.slice(2).findLastIndex(([type]) => rows.some((row) => row[type] !== 0)) + 1;
}

/** Finds, for each channel, the first track that is empty and not in the order. */
export const unusedTracks = (song: Song): number[] =>
  CHANNELS.map(
    (channel) =>
      inclusiveRange(0, 255).find(
        (id) => !song.tracks.has(trackKey(channel, id)) && !song.order.some((row) => row[channel] === id),
      ) ?? 255,
  );

/** Inserts a copy of a pattern after it in the order. The copy has tracks of its own. */
export function cloneOrder(song: Song, order: number): Song {
  const ids = unusedTracks(song);
  const tracks = new Map(song.tracks);
  for (const channel of CHANNELS) {
    const source = song.tracks.get(trackKey(channel, song.order[order]![channel]!));
    if (source && !tracks.has(trackKey(channel, ids[channel]!))) tracks.set(trackKey(channel, ids[channel]!), source);
  }
  return { ...song, order: song.order.toSpliced(order + 1, 0, ids), tracks: sortedByKey(tracks) };
}

/** Lists the patterns in which a channel plays a track. */
export const ordersOfTrack = (song: Song, channel: number, track: number): number[] =>
  song.order.flatMap((ids, order) => (ids[channel] === track ? [order] : []));

/** Lists the other patterns that an edit to these channels of a pattern would change too. */
export function ordersSharing(song: Song, order: number, channels: readonly number[]): number[] {
  const own = song.order[order]!;
  const shares = (ids: readonly number[]): boolean => channels.some((channel) => ids[channel] === own[channel]);
  return song.order.flatMap((ids, other) => (other !== order && shares(ids) ? [other] : []));
}

/** Gives a pattern copies of the tracks that it shares in these channels. The song sounds as it did. */
export function unshareTracks(song: Song, order: number, channels: readonly number[]): Song {
  const free = unusedTracks(song);
  const tracks = new Map(song.tracks);
  const ids = song.order[order]!.map((id, channel) => {
    if (!channels.includes(channel) || ordersOfTrack(song, channel, id).length === 1) return id;
    const copy = free[channel]!;
    if (tracks.has(trackKey(channel, copy)) || ordersOfTrack(song, channel, copy).length > 0)
      throw new InputError({
        code: 'over-limit',
        problem: `All 256 tracks of ${CHANNEL_NAMES[channel]} are in use`,
        remedy: 'Clear a track that the order does not use.',
      });
    const source = song.tracks.get(trackKey(channel, id));
    if (source) tracks.set(trackKey(channel, copy), source);
    return copy;
  });
  return { ...song, order: song.order.with(order, ids), tracks: sortedByKey(tracks) };
}

/** Adds an instrument or a waveform under the lowest free id. */
export function addItem<T extends Item>(items: readonly T[], make: (id: number) => T): { items: T[]; id: number } {
  const id = inclusiveRange(0, MAX_ITEMS - 1).find((each) => !items.some((item) => item.id === each));
  if (id === undefined)
    throw new InputError({
      code: 'over-limit',
      problem: `A module holds ${MAX_ITEMS} of these`,
      remedy: 'Remove one first.',
    });
  return { id, items: [...items, make(id)].sort((a, b) => a.id - b.id) };
}
