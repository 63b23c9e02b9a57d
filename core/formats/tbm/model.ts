/**
 * The model of a TrackerBoy module. Names stay bytes and flags stay numbers, so that reading and writing changes
 * nothing.
 */
import { encodeText } from '../../base/text/encoding';

export const CHANNELS = [0, 1, 2, 3] as const;
export const WAVE_CHANNEL = 2;
export const NOISE_CHANNEL = 3;
export const CHANNEL_NAMES = ['Pulse 1', 'Pulse 2', 'Wave', 'Noise'] as const;
export const MAX_SONGS = 256;
export const MAX_ORDERS = 256;
export const MAX_ROWS = 256;
export const MAX_ITEMS = 64;
export const MAX_SEQUENCE = 256;
/** A speed is the length of a row, in sixteenths of a tick. */
export const MIN_SPEED = 0x10;
export const MAX_SPEED = 0xf0;
export const SPEED_UNIT = 16;
export const NOTE_CUT = 85;
export const CUSTOM_SYSTEM = 2;
const SYSTEM_RATES = [59.7, 61.1];
const FALLBACK_RATE = 30;
const MAX_RATE = 1024;

/**
 * A row is a note, an instrument, and three effects as type and parameter. The note and the instrument are stored as
 * their index plus 1, or as 0 for none.
 */
export type Row = readonly number[];
export const EMPTY_ROW: Row = [0, 0, 0, 0, 0, 0, 0, 0];
export type Track = ReadonlyMap<number, Row>;

export interface Song {
  readonly name: Uint8Array;
  readonly rowsPerBeat: number;
  readonly rowsPerMeasure: number;
  readonly speed: number;
  readonly rowsPerTrack: number;
  /** This is how many effect columns each channel shows. */
  readonly effectColumns: readonly number[];
  /** In revision 2 a song may have its own system, which is stored plus 1. A 0 means the module's system. */
  readonly systemOverride: number;
  readonly rateOverride: number;
  readonly order: readonly (readonly number[])[];
  /** The key of a track is its `trackKey`. */
  readonly tracks: ReadonlyMap<number, Track>;
}

export interface InstrumentSequence {
  readonly data: readonly number[];
  readonly loops: number;
  readonly loopIndex: number;
  /** Holds the values that shortening took off its end. It is never written to a file. */
  readonly hidden?: InstrumentSequence;
}

export const SEQUENCE_KINDS = ['arpeggio', 'panning', 'pitch', 'timbre', 'envelope'] as const;
export type SequenceKind = (typeof SEQUENCE_KINDS)[number];
export const NO_SEQUENCE: InstrumentSequence = { data: [], loops: 0, loopIndex: 0 };

/** A channel has this envelope, which holds full volume, until an instrument or an Exx effect gives it another. */
export const DEFAULT_ENVELOPE = 0xf0;

/** Returns the value that a channel has where no sequence and no effect sets one. */
export function restingValueOf(kind: SequenceKind, channel: number): number {
  if (kind === 'envelope') return channel === WAVE_CHANNEL ? 0 : DEFAULT_ENVELOPE;
  return kind === 'panning' || (kind === 'timbre' && channel !== NOISE_CHANNEL) ? 3 : 0;
}

export interface Item {
  readonly id: number;
  readonly name: Uint8Array;
}

/** Revision 1 has a single envelope value, which is held here as a sequence of one. */
export interface Instrument extends Item, Readonly<Record<SequenceKind, InstrumentSequence>> {
  readonly channel: number;
  /** These are revision 1's envelope flag and value, as they were read. */
  readonly storedEnvelope?: readonly number[];
}

export interface Waveform extends Item {
  /** The data is 32 samples of 4 bits, packed as in wave RAM. */
  readonly data: Uint8Array;
}

export interface Module {
  /** The header is kept as it was read, for the creator's version and the reserved bytes. */
  readonly header: Uint8Array;
  readonly major: number;
  readonly minor: number;
  readonly title: Uint8Array;
  readonly artist: Uint8Array;
  readonly copyright: Uint8Array;
  readonly system: number;
  readonly customRate: number;
  readonly comment: Uint8Array;
  readonly songs: readonly Song[];
  readonly instruments: readonly Instrument[];
  readonly waveforms: readonly Waveform[];
  readonly trailing?: Uint8Array;
}

export const trackKey = (channel: number, id: number): number => channel * 256 + id;
export const isEmptyRow = (row: Row): boolean => row.every((byte) => byte === 0);
export { decodeTextField as textOf } from '../../base/text/encoding';
export const findById = <T extends Item>(items: readonly T[], id: number): T | undefined =>
  items.find((item) => item.id === id);

export const rowAt = (song: Song, order: number, channel: number, row: number): Row =>
  song.tracks.get(trackKey(channel, song.order[order]?.[channel] ?? NaN))?.get(row) ?? EMPTY_ROW;

/** Returns how many ticks a second a song plays at. */
export function tickRateOf(module: Module, song: Song): number {
  const isOwn = song.systemOverride >= 1 && song.systemOverride <= CUSTOM_SYSTEM + 1;
  const system = isOwn ? song.systemOverride - 1 : module.system;
  const rate = isOwn ? song.rateOverride : module.customRate;
  if (system !== CUSTOM_SYSTEM) return SYSTEM_RATES[system] ?? SYSTEM_RATES[0]!;
  return rate >= 1 ? Math.min(rate, MAX_RATE) : FALLBACK_RATE;
}

export const bpmOf = (tickRate: number, speed: number, rowsPerBeat: number): number =>
  (60 * tickRate * SPEED_UNIT) / (speed * Math.max(1, rowsPerBeat));

export const newSong = (name = 'New song'): Song => ({
  name: encodeText(name),
  rowsPerBeat: 4,
  rowsPerMeasure: 16,
  speed: 0x60,
  rowsPerTrack: 64,
  effectColumns: [2, 2, 2, 2],
  systemOverride: 0,
  rateOverride: 0,
  order: [[0, 0, 0, 0]],
  tracks: new Map(),
});

export const newInstrument = (id: number, name: string, channel = 0): Instrument => ({
  id,
  name: encodeText(name),
  channel,
  arpeggio: NO_SEQUENCE,
  panning: NO_SEQUENCE,
  pitch: NO_SEQUENCE,
  timbre: NO_SEQUENCE,
  envelope: NO_SEQUENCE,
});

export const samplesOf = ({ data }: Waveform): number[] => [...data].flatMap((byte) => [byte >> 4, byte & 15]);
export const packSamples = (samples: readonly number[]): Uint8Array =>
  new Uint8Array(16).map((_, at) => (samples[2 * at]! << 4) | samples[2 * at + 1]!);

export const WAVE_SHAPES: Readonly<Record<string, (at: number) => number>> = {
  Triangle: (at) => (at < 16 ? at : 31 - at),
  Saw: (at) => at >> 1,
  Square: (at) => (at < 16 ? 15 : 0),
  Sine: (at) => Math.round(7.5 + 7.5 * Math.sin(((at + 0.5) * Math.PI) / 16)),
};

export const newWaveform = (id: number, shape = 'Triangle'): Waveform => ({
  id,
  name: encodeText(shape),
  data: packSamples(Array.from({ length: 32 }, (_, at) => WAVE_SHAPES[shape]!(at))),
});

/** Makes a module of revision 1.1, which the TrackerBoy editor can open. */
export const newModule = (): Module => ({
  header: new Uint8Array(160),
  major: 1,
  minor: 1,
  title: new Uint8Array(32),
  artist: new Uint8Array(32),
  copyright: new Uint8Array(32),
  system: 0,
  customRate: FALLBACK_RATE,
  comment: new Uint8Array(0),
  songs: [newSong()],
  instruments: [],
  waveforms: [newWaveform(0)],
});
