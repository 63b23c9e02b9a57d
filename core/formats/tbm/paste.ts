/** Pastes a clip into a pattern, and counts whatever does not arrive as it was copied. */
import { channelOfField, clampNote, FIELDS_PER_CHANNEL, LAST_FIELD, mapBlock, type Block, type Clip } from './edit';
import { isFilled, kindOfField, noFields, type FieldCounts } from './field-counts';
import type { Song } from './model';

/**
 * `replace` pastes empty fields too. `mix` fills only the pattern's empty fields, as TrackerBoy's Paste Mix does.
 * `mix over` pastes only the clip's filled fields, as Furnace's does.
 */
export type PasteMode = 'replace' | 'mix' | 'mix over';

export interface Pasted {
  readonly song: Song;
  /** These fields of the clip lie past the pattern's last row or its last channel. */
  readonly outside: FieldCounts;
  /** In these fields the clip and the pattern held different things, and the mode chose one. */
  readonly clashes: FieldCounts;
  /** This many notes were too high for the noise channel, and became its top note. */
  readonly loweredNotes: number;
}

/**
 * A field keeps its kind, so the clip lands in the columns that it came from, in the target's channel. Only a clip of
 * nothing but effects may move to other effect columns.
 */
function firstFieldOf(clip: Clip, target: number): number {
  const staysWithinEffects = (firstField: number): boolean => {
    const column = firstField % FIELDS_PER_CHANNEL;
    return column >= 2 && column + clip.rows[0]!.length <= FIELDS_PER_CHANNEL;
  };
  if (staysWithinEffects(clip.left) && staysWithinEffects(target)) return target;
  return channelOfField(target) * FIELDS_PER_CHANNEL + (clip.left % FIELDS_PER_CHANNEL);
}

/** Pastes a clip at a block's top left corner. */
export function pasteBlock(song: Song, target: Block, clip: Clip, mode: PasteMode): Pasted {
  const { order, top } = target;
  const left = firstFieldOf(clip, target.left);
  const outside = noFields();
  const clashes = noFields();
  let loweredNotes = 0;
  clip.rows.forEach((fields, down) =>
    fields.forEach((bytes, across) => {
      const isOutside = top + down >= song.rowsPerTrack || left + across > LAST_FIELD;
      if (isOutside && isFilled(bytes)) outside[kindOfField(left + across)]++;
    }),
  );
  const area = { order, top, bottom: top + clip.rows.length - 1, left, right: left + clip.rows[0]!.length - 1 };
  const pasted = mapBlock(song, area, (old, row, field) => {
    const copied = clip.rows[row - top]![field - left]!;
    const bytes = kindOfField(field) === 'note' ? [clampNote(copied[0]!, field)] : copied;
    if (isFilled(old) && isFilled(bytes) && old.join() !== bytes.join()) clashes[kindOfField(field)]++;
    if (mode === 'mix' && isFilled(old)) return old;
    if (mode !== 'replace' && !isFilled(bytes)) return old;
    if (bytes[0] !== copied[0]) loweredNotes++;
    return bytes;
  });
  return { song: pasted, outside, clashes, loweredNotes };
}
