/**
 * Keeps track of what a module holds but its file does not: rows past the end of a song, and values past the end of a
 * sequence.
 */
import { warning, type Finding } from '../../base/problems/problem';
import type { Hiding } from '../../contracts/hiding';
import { counted, hex } from '../../base/text/wording';
import { isEmptyRow, MAX_ROWS, MAX_SEQUENCE, SEQUENCE_KINDS, restingValueOf, textOf, findById } from './model';
import type { Instrument, Module, InstrumentSequence, SequenceKind, Song } from './model';
import { loopOf, sequenceOf } from './text';
import { atRevision } from './write';

/** Joins a sequence to its hidden values. A loop point that is in sight wins over a hidden one. */
function withHiddenValues(sequence: InstrumentSequence): InstrumentSequence {
  const { data, hidden } = sequence;
  if (!hidden) return sequence;
  const hiddenLoop = hidden.loops ? data.length + hidden.loopIndex : undefined;
  return sequenceOf([...data, ...hidden.data].slice(0, MAX_SEQUENCE), loopOf(sequence) ?? hiddenLoop);
}

function hiddenPast(whole: InstrumentSequence, length: number): InstrumentSequence | undefined {
  if (length >= whole.data.length) return undefined;
  const loop = loopOf(whole) ?? -1;
  return sequenceOf(whole.data.slice(length), loop >= length ? loop - length : undefined);
}

/** Returns the value that lengthens a sequence without changing its sound. */
function paddingAfter(data: readonly number[], kind: SequenceKind, channel: number): number {
  return kind === 'pitch' ? 0 : (data.at(-1) ?? restingValueOf(kind, channel));
}

/** Shortening hides values and the loop point, and lengthening brings them back before it pads. */
export function resizeSequence(instrument: Instrument, kind: SequenceKind, length: number): InstrumentSequence {
  const whole = withHiddenValues(instrument[kind]);
  const padding = paddingAfter(whole.data, kind, instrument.channel);
  const data = Array.from({ length }, (_, at) => whole.data[at] ?? padding);
  return { ...sequenceOf(data, loopOf(whole)), hidden: hiddenPast(whole, length) };
}

function findHiddenRows({ name, tracks, rowsPerTrack }: Song, index: number): Finding[] {
  const numbers = [...tracks.values()].flatMap((rows) =>
    [...rows].filter(([number, row]) => number >= rowsPerTrack && !isEmptyRow(row)).map(([number]) => number),
  );
  if (numbers.length === 0) return [];
  const needed = numbers.reduce((a, b) => Math.max(a, b)) + 1;
  return [
    warning(
      'lossy',
      `${counted(numbers.length, 'filled row')} past the end will not be saved`,
      `Set Rows to ${needed} to bring back what is hidden.`,
      `Song ${index + 1} ${textOf(name)}`.trimEnd(),
    ),
  ];
}

/** Warns of hidden values, unless they are mere padding, which lengthening would make again. */
function findHiddenValues(instrument: Instrument, kind: SequenceKind): Finding[] {
  const { data, hidden } = instrument[kind];
  const padding = paddingAfter(data, kind, instrument.channel);
  if (!hidden || (!hidden.loops && hidden.data.every((value) => value === padding))) return [];
  const loopPoint = hidden.loops ? ' and the loop point' : '';
  return [
    warning(
      'lossy',
      `${counted(hidden.data.length, 'value')}${loopPoint} past the end will not be saved`,
      'Raise Length to bring back what is hidden.',
      `Instrument ${hex(instrument.id, 2)}, ${kind}`,
    ),
  ];
}

const mapSequences = (instrument: Instrument, change: (kind: SequenceKind) => InstrumentSequence): Instrument =>
  SEQUENCE_KINDS.reduce((changed, kind) => ({ ...changed, [kind]: change(kind) }), instrument);

export const MODULE_HIDING: Hiding<Module> = {
  find: ({ songs, instruments }) => [
    ...songs.flatMap(findHiddenRows),
    ...instruments.flatMap((instrument) => SEQUENCE_KINDS.flatMap((kind) => findHiddenValues(instrument, kind))),
  ],
  // Only revision 2 has room for a whole envelope.
  reveal: (module) => ({
    ...atRevision(module, 2),
    songs: module.songs.map((song) => ({ ...song, rowsPerTrack: MAX_ROWS })),
    instruments: module.instruments.map((each) => mapSequences(each, (kind) => withHiddenValues(each[kind]))),
  }),
  rejoin: (shown, whole) => ({
    ...shown,
    songs: shown.songs.map((song, at) => ({ ...song, tracks: whole.songs[at]!.tracks })),
    instruments: shown.instruments.map((each) =>
      mapSequences(each, (kind) => ({
        ...each[kind],
        hidden: hiddenPast(findById(whole.instruments, each.id)![kind], each[kind].data.length),
      })),
    ),
  }),
};
