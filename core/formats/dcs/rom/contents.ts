/**
 * Reads everything that a set's tracks can reach. A ROM has no list of its streams or tables, so they are found this
 * way.
 */
import { startsWith } from '../../../base/binary/equal';
import { asError, atPlace, attempt, tryOrUndefined, type Finding } from '../../../base/problems/problem';
import { MAX_PREAMBLE_SIZE, readPreamble } from '../stream/header';
import { measureStream, type StreamFacts } from '../stream/stream-reader';
import { describePointer } from './catalog';
import { describeTrackNumber, instructionsOf, Op, streamsOf, type Track } from './program';
import type { RomSet } from './rom-set';
import { BLANK } from './write-set';

export interface StreamBytes {
  readonly pointer: number;
  readonly bytes: Uint8Array;
  /** This is the first track that plays the stream. */
  readonly trackNumber: number;
}

export interface SetStream extends StreamFacts, StreamBytes {}

export interface SetContents {
  readonly tracks: readonly Track[];
  readonly tables: ReadonlyMap<number, readonly number[]>;
  /** The streams are in address order. */
  readonly streams: readonly SetStream[];
  /** These could not be read to their ends. `faults` says why. */
  readonly brokenTracks: readonly Track[];
  readonly brokenStreams: readonly StreamBytes[];
  readonly faults: readonly Finding[];
}

export const trackPlace = (number: number): string => `track ${describeTrackNumber(number)}`;

export const streamPlace = (pointer: number, trackNumber: number): string =>
  `stream ${describePointer(pointer)} (${trackPlace(trackNumber)})`;

/** Returns, for each variable, the highest value that any program gives it. */
function highestValues(tracks: readonly Track[]): Map<number, number> {
  const highest = new Map<number, number>();
  for (const { opcode, operands } of tracks.flatMap(instructionsOf)) {
    const [variable, value] = operands;
    if (opcode === Op.SetVariable && value) highest.set(variable!, Math.max(value, highest.get(variable!) ?? 0));
  }
  return highest;
}

export const allTracks = ({ tracks, brokenTracks }: SetContents): Track[] =>
  [...tracks, ...brokenTracks].sort((a, b) => a.number - b.number);

export const allStreams = ({ streams, brokenStreams }: SetContents): StreamBytes[] =>
  [...streams, ...brokenStreams].sort((a, b) => a.pointer - b.pointer);

/**
 * Returns the bytes of a broken stream. Its length cannot be known, so this takes everything up to the next stream or
 * the blank end of the chip, and at least a preamble.
 */
function salvageStream(set: RomSet, pointer: number, nextPointer = Infinity): Uint8Array {
  const rest = tryOrUndefined(() => set.bytesAt(pointer)) ?? new Uint8Array(0);
  const size = Math.min(nextPointer - pointer, rest.findLastIndex((byte) => byte !== BLANK) + 1);
  const bytes = new Uint8Array(Math.max(size, MAX_PREAMBLE_SIZE)).fill(BLANK);
  bytes.set(rest.subarray(0, bytes.length));
  return bytes;
}

/**
 * `checkedStreams` holds, by address, streams that have already been read to their last bit. If a chip holds the same
 * bytes at that address, they are not read again.
 */
export function readContents(set: RomSet, checkedStreams?: ReadonlyMap<number, Uint8Array>): SetContents {
  const faults: Finding[] = [];
  const readAt = <T>(place: string, read: () => T): T | undefined =>
    attempt(
      () => atPlace(place, read),
      (fault) => faults.push(asError(fault)),
    );

  const numbers = readAt('catalog', () => set.trackNumbers()) ?? [];
  const tracks = numbers.flatMap((number) => readAt(trackPlace(number), () => set.track(number)) ?? []);
  const readable = new Set(tracks.map(({ number }) => number));
  const brokenTracks = numbers.filter((number) => !readable.has(number)).map((number) => set.salvageTrack(number));
  const all = [...tracks, ...brokenTracks];

  const highest = highestValues(all);
  const tables = new Map<number, number[]>();
  for (const track of tracks) {
    if (track.type !== 'indirect') continue;
    // A ROM does not store a table's length, so it is taken from the highest value of the variable that indexes it.
    const length = Math.max((highest.get(track.variable) ?? 0) + 1, tables.get(track.table)?.length ?? 0);
    const read = (): number[] => Array.from({ length }, (_, index) => set.tableEntry(track.table, index));
    const entries = readAt(`table ${track.table} (${trackPlace(track.number)})`, read);
    if (entries) tables.set(track.table, entries);
  }

  const firstTrackOfStream = new Map(
    all.toReversed().flatMap((track) => streamsOf(track).map((each) => [each, track.number])),
  );
  const brokenStreams: StreamBytes[] = [];
  const streams = [...firstTrackOfStream]
    .sort(([a], [b]) => a - b)
    .flatMap(([pointer, trackNumber], at, sorted) => {
      const read = (): SetStream => {
        const rest = set.bytesAt(pointer);
        const { format } = set.firmware;
        const checked = checkedStreams?.get(pointer);
        const facts =
          checked && startsWith(rest, checked)
            ? { preamble: readPreamble(checked, format), size: checked.length, wraps: 0 }
            : measureStream(rest, format);
        return { ...facts, pointer, trackNumber, bytes: rest.subarray(0, facts.size) };
      };
      const stream = readAt(streamPlace(pointer, trackNumber), read);
      if (!stream)
        brokenStreams.push({ pointer, trackNumber, bytes: salvageStream(set, pointer, sorted[at + 1]?.[0]) });
      return stream ?? [];
    });
  return { tracks, tables, streams, brokenTracks, brokenStreams, faults };
}
