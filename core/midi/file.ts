/** Reads and writes standard MIDI files. Only the events that matter to a player are kept. */
import { writeMidi, type MidiEvent } from 'midi-file';
import { asWarning, hasErrors, InputError, warning, type Finding } from '../base/problems/problem';
import { decodeLatin1, encodeText } from '../base/text/encoding';
import { counted } from '../base/text/wording';
import { readChunks, writeChunks, type MidiChunks, type TrackChunk } from './chunks';
import { withoutDeadAir } from './dead-air';
import { hasCountedRepeats } from './loop';
import { BEND_CENTRE, kindOf, Status } from './messages';
import { eventsIn, type Sequence, type SequenceEvent } from './sequence';
import { inBeats, isSmpte, ticksPerSecondOf } from './smpte';
import { findMidi } from './wrapper';

/** In a file of this type each track is a song of its own. */
const SEPARATE_SONGS = 2;

export const isMidiFile = (bytes: Uint8Array): boolean => findMidi(bytes) !== undefined;

export interface MidiReadOptions {
  /** This chooses a song of a type 2 file, counting from 1. */
  readonly song?: number;
  /** This hears of whatever had to be mended, assumed or left out. */
  readonly onWarning?: (finding: Finding) => void;
}

export interface MidiSong extends Sequence {
  readonly type: number;
  readonly songCount: number;
  /** This is whatever follows the file's last track. */
  readonly rest: Uint8Array;
}

export const songCountOf = ({ type, tracks }: MidiChunks): number =>
  type === SEPARATE_SONGS ? Math.max(1, tracks.length) : 1;

function tracksOfSong(chunks: MidiChunks, song = 1): readonly TrackChunk[] {
  const count = songCountOf(chunks);
  if (!Number.isInteger(song) || song < 1 || song > count)
    throw new InputError({
      code: 'not-found',
      problem: `it has ${counted(count, 'song')}, and so no song ${song}`,
      remedy: 'Songs count from 1.',
      option: 'song',
    });
  return count > 1 ? [chunks.tracks[song - 1]!] : chunks.tracks;
}

/** Returns all the events of one song, with their times in beats. */
export function wholeSongIn(chunks: MidiChunks, song?: number): Sequence {
  const { division } = chunks;
  if ((isSmpte(division) ? ticksPerSecondOf(division) : division) === 0)
    throw new InputError({
      code: 'unsupported',
      place: 'byte 12',
      problem: 'its times are neither in beats nor in frames',
      remedy: 'Export it with ticks per quarter note.',
    });
  const chosen = tracksOfSong(chunks, song);
  const tracks = chosen.map(({ events }) => events);
  const end = chosen.reduce((last, track) => Math.max(last, track.end), 0);
  return isSmpte(division)
    ? inBeats({ tracks, end }, ticksPerSecondOf(division))
    : { ticksPerQuarter: division, tracks, end };
}

/** Returns one song as it is played. */
export function songIn(chunks: MidiChunks, { song, onWarning }: MidiReadOptions = {}): Sequence {
  const sequence = withoutDeadAir(wholeSongIn(chunks, song), onWarning);
  if (onWarning && hasCountedRepeats(eventsIn(sequence)))
    onWarning(
      warning('lossy', 'a passage that it repeats a number of times is played once', 'Write the repeats out in full.'),
    );
  return sequence;
}

/** Reads a file's chunks, and tells `onWarning` of its faults. */
export function openMidiFile(bytes: Uint8Array, onWarning?: MidiReadOptions['onWarning']): MidiChunks {
  const chunks = readChunks(bytes);
  for (const finding of chunks.findings) onWarning?.(asWarning(finding));
  return chunks;
}

/** Reads a MIDI file, or one song of a type 2 file. */
export function readMidiFile(bytes: Uint8Array, options: MidiReadOptions = {}): MidiSong {
  const chunks = openMidiFile(bytes, options.onWarning);
  const songCount = songCountOf(chunks);
  if (songCount > 1 && options.song === undefined)
    options.onWarning?.({
      ...warning('ambiguous', `it has ${counted(songCount, 'song')}, and the first is used`, 'You can choose another.'),
      option: 'song',
    });
  return { ...songIn(chunks, options), type: chunks.type, songCount, rest: chunks.rest };
}

/**
 * Copies a MIDI file without its wrapper, and with its faults mended. Unlike reading and writing it, this keeps its
 * lyrics and other events. With `song`, a type 2 file gives only that song.
 */
export function copyMidiFile(bytes: Uint8Array, { song, onWarning }: MidiReadOptions = {}): Uint8Array {
  const chunks = readChunks(bytes);
  for (const finding of chunks.findings)
    onWarning?.(finding.severity === 'error' ? { ...asWarning(finding), remedy: 'The copy is mended.' } : finding);
  const tracks = song === undefined ? chunks.tracks : tracksOfSong(chunks, song);
  if (tracks.length < chunks.tracks.length) return writeChunks({ ...chunks, type: 0, tracks });
  return hasErrors(chunks.findings) ? writeChunks(chunks) : chunks.unwrapped;
}

function fieldsOf(event: SequenceEvent): object {
  if (event.kind === 'tempo') return { type: 'setTempo', microsecondsPerBeat: Math.round(6e7 / event.bpm) };
  if (event.kind === 'metre')
    return { type: 'timeSignature', numerator: event.beats, denominator: event.unit, metronome: 24, thirtyseconds: 8 };
  if (event.kind !== 'message')
    return { type: event.kind === 'name' ? 'trackName' : 'marker', text: decodeLatin1(encodeText(event.text)) };
  const [status = 0, first = 0, second = 0] = event.bytes;
  const fields: Readonly<Record<number, object>> = {
    [Status.NoteOff]: { type: 'noteOff', noteNumber: first, velocity: second },
    [Status.NoteOn]: { type: 'noteOn', noteNumber: first, velocity: second },
    [Status.KeyPressure]: { type: 'noteAftertouch', noteNumber: first, amount: second },
    [Status.Control]: { type: 'controller', controllerType: first, value: second },
    [Status.Program]: { type: 'programChange', programNumber: first },
    [Status.Pressure]: { type: 'channelAftertouch', amount: first },
    [Status.Bend]: { type: 'pitchBend', value: first + (second << 7) - BEND_CENTRE },
    [Status.SysEx]: { type: 'sysEx', data: event.bytes.slice(1) },
  };
  return { channel: status & 15, ...fields[kindOf(event.bytes)] };
}

/** Writes a MIDI file, with each track's events in the order of their ticks. */
export function writeMidiFile({ ticksPerQuarter, tracks, end }: Sequence): Uint8Array {
  const written = tracks.map((track) => {
    const events = track.toSorted((a, b) => a.tick - b.tick);
    const closing = { type: 'endOfTrack', deltaTime: Math.max(0, end - (events.at(-1)?.tick ?? 0)) };
    return [
      ...events.map((event, at) => ({ ...fieldsOf(event), deltaTime: event.tick - (events[at - 1]?.tick ?? 0) })),
      closing,
    ] as MidiEvent[];
  });
  const header = {
    format: tracks.length === 1 ? 0 : 1,
    numTracks: tracks.length,
    ticksPerBeat: ticksPerQuarter,
  } as const;
  return Uint8Array.from(writeMidi({ header, tracks: written }));
}
