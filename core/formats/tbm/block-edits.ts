/** Edits that rearrange or fill a block of a pattern. Each returns the same song if it changes nothing. */
import { channelOfField, fieldAt, FIELDS_PER_CHANNEL, inclusiveRange, isNoteByte, mapBlock, type Block } from './edit';
import { effectLetterOf } from './effects';
import { countLostFields, isFilled, kindOfField, type FieldCounts } from './field-counts';
import { MAX_ROWS, WAVE_CHANNEL, type Song } from './model';

/** The parameters of these effects are two separate digits. */
const TWO_DIGIT_EFFECTS = '04EHJQR';
/** These effects jump or halt, so copies between two of them would cut the pattern short. */
const FLOW_EFFECTS = 'BCD';

export interface Resized {
  readonly song: Song;
  /** This is the block that the rows now take. */
  readonly block: Block;
  readonly lost: FieldCounts;
}

export const reverseBlock = (song: Song, block: Block): Song =>
  mapBlock(song, block, (_, row, field) => fieldAt(song, block.order, block.top + block.bottom - row, field));

/** Changes every instrument number in a block. A block that ends at a note includes that note's instrument. */
export function replaceInstrument(song: Song, block: Block, id: number): Song {
  const right = kindOfField(block.right) === 'note' ? block.right + 1 : block.right;
  return mapBlock(song, { ...block, right }, (old, _, field) =>
    kindOfField(field) === 'instrument' && isFilled(old) ? [id + 1] : old,
  );
}

/** Returns the field that lies `share` of the way from one to another, or undefined if nothing lies between them. */
function fieldBetween(
  from: readonly number[],
  to: readonly number[],
  share: number,
  field: number,
): number[] | undefined {
  const between = (first: number, last: number): number => Math.round(first + (last - first) * share);
  const kind = kindOfField(field);
  if (kind === 'note') return isNoteByte(from[0]!) && isNoteByte(to[0]!) ? [between(from[0]!, to[0]!)] : undefined;
  const type = from[0]!;
  const letter = effectLetterOf(type);
  if (kind === 'instrument' || type !== to[0] || !letter || FLOW_EFFECTS.includes(letter)) return undefined;
  const first = from[1]!;
  const last = to[1]!;
  const isWaveform = letter === 'E' && channelOfField(field) === WAVE_CHANNEL;
  if (isWaveform || !TWO_DIGIT_EFFECTS.includes(letter)) return [type, between(first, last)];
  return [type, (between(first >> 4, last >> 4) << 4) | between(first & 15, last & 15)];
}

/** In each column, fills the gaps between two notes, and between two effects of the same type. */
export function interpolateBlock(song: Song, block: Block): Song {
  const at = (row: number, field: number): readonly number[] => fieldAt(song, block.order, row, field);
  const filledRows = inclusiveRange(block.left, block.right).map((field) =>
    inclusiveRange(block.top, block.bottom).filter((row) => isFilled(at(row, field))),
  );
  return mapBlock(song, block, (old, row, field) => {
    const rows = filledRows[field - block.left]!;
    const above = rows.findLast((each) => each < row);
    const below = rows.find((each) => each > row);
    if (isFilled(old) || above === undefined || below === undefined) return old;
    return fieldBetween(at(above, field), at(below, field), (row - above) / (below - above), field) ?? old;
  });
}

/**
 * Puts an empty row after each row of a block, which then covers the rows below it. Rows that pass the end of the
 * pattern are kept as hidden rows.
 */
export function expandBlock(song: Song, block: Block): Resized {
  const { order, top } = block;
  const grown = { ...block, bottom: Math.min(MAX_ROWS - 1, 2 * block.bottom - top + 1) };
  const whole = { ...song, rowsPerTrack: MAX_ROWS };
  const { tracks } = mapBlock(whole, grown, (_, row, field) =>
    (row - top) % 2 === 0 ? fieldAt(song, order, (row + top) / 2, field) : undefined,
  );
  const expanded = tracks === song.tracks ? song : { ...song, tracks };
  return { song: expanded, block: grown, lost: countLostFields(song, expanded, grown) };
}

/** Joins each pair of rows into one. Where both rows fill a field, the first row wins. */
export function shrinkBlock(song: Song, block: Block): Resized {
  const { order, top, bottom, left } = block;
  const shrunk = mapBlock(song, block, (_, row, field) => {
    const first = 2 * row - top;
    let sources = [first, first + 1].filter((each) => each <= bottom);
    if (field % FIELDS_PER_CHANNEL === 1 && field > left) {
      // An instrument goes with its note, or a note that is kept would change its sound.
      const hasNote = (each: number): boolean => isFilled(fieldAt(song, order, each, field - 1));
      sources = [...sources.filter(hasNote).slice(0, 1), ...sources.filter((each) => !hasNote(each))];
    }
    return sources.map((each) => fieldAt(song, order, each, field)).find(isFilled);
  });
  return {
    song: shrunk,
    block: { ...block, bottom: Math.floor((top + bottom) / 2) },
    lost: countLostFields(song, shrunk, block),
  };
}
