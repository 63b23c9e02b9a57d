/** Counts what a pattern holds, so that an edit can say what it drops. */
import { counted, listed } from '../../base/text/wording';
import { fieldAt, FIELDS_PER_CHANNEL, inclusiveRange, type Block } from './edit';
import type { Song } from './model';

export type FieldKind = 'note' | 'instrument' | 'effect';
/** A note cut counts as a note. */
export type FieldCounts = Record<FieldKind, number>;

const FIELD_KINDS: readonly FieldKind[] = ['note', 'instrument', 'effect'];

export const noFields = (): FieldCounts => ({ note: 0, instrument: 0, effect: 0 });
export const kindOfField = (field: number): FieldKind => FIELD_KINDS[Math.min(2, field % FIELDS_PER_CHANNEL)]!;
export const isFilled = (bytes: readonly number[]): boolean => bytes[0] !== 0;

function countFields(song: Song, { order, top, bottom, left, right }: Block): FieldCounts {
  const counts = noFields();
  for (const row of inclusiveRange(top, bottom))
    for (const field of inclusiveRange(left, right))
      if (isFilled(fieldAt(song, order, row, field))) counts[kindOfField(field)]++;
  return counts;
}

/** Counts how many fewer filled fields a block has after an edit. */
export function countLostFields(before: Song, after: Song, block: Block): FieldCounts {
  const lost = countFields(before, block);
  const kept = countFields(after, block);
  for (const kind of FIELD_KINDS) lost[kind] -= kept[kind];
  return lost;
}

/** Returns words such as "2 notes and 1 effect", or an empty text if every count is 0. */
export function describeCounts(counts: FieldCounts): string {
  const nouns = { note: 'note', instrument: 'instrument number', effect: 'effect' };
  const parts = FIELD_KINDS.filter((kind) => counts[kind] > 0).map((kind) => counted(counts[kind], nouns[kind]));
  return parts.length > 0 ? listed(parts, 'and') : '';
}
