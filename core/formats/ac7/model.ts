/**
 * The model of a Casio rhythm. Parts and elements count from 0. Atoms and events keep their bytes, whether or not we
 * understand them.
 */
import { decodeLatin1, untilZero } from '../../base/text/encoding';

export const TICKS_PER_QUARTER = 96;
export const MAX_MEASURES = 255;
export const KIT_BANK = 120;

export const PART_NAMES = ['Percussion', 'Drum', 'Bass', 'Chord 1', 'Chord 2', 'Chord 3', 'Chord 4', 'Chord 5'];
export const PARTS = PART_NAMES.map((_, part) => part);
export const BASS = 2;
export const isDrumPart = (part: number): boolean => part < BASS;

export const ELEMENT_NAMES = [
  'Intro',
  'Variation 1',
  'Variation 2',
  'Fill 1',
  'Fill 2',
  'Ending',
  'Intro 2',
  'Variation 3',
  'Variation 4',
  'Fill 3',
  'Fill 4',
  'Ending 2',
];
export const INTROS = [0, 6];
export const VARIATIONS = [1, 2, 7, 8];
export const FILLS = [3, 4, 9, 10];
export const ENDINGS = [5, 11];
/** No button of a CT-X plays these elements. */
export const SPARE_ELEMENTS = [6, 11];
export const PLAYING_ORDER = [...INTROS, ...VARIATIONS, ...FILLS, ...ENDINGS];

export const AtomType = {
  Name: 0,
  Metre: 1,
  Tempo: 2,
  Measures: 6,
  TrackCount: 7,
  Volume: 9,
  Button: 0x11,
  TrackIndices: 0x20,
  MixerIndices: 0x21,
  PartIndicators: 0x22,
  DelaySends: 0x30,
  DrumSwap: 0x31,
  DrumAdjustment: 0x32,
  DrumEq: 0x33,
  Distortion: 0x34,
  PartEq: 0x35,
  Dsp: 0x36,
  Reverb: 0x40,
  Chorus: 0x41,
  Delay: 0x42,
  DspStart: 0xfd,
  ToneStart: 0xfe,
  End: 0xff,
};

export const Flag = { NoChordSync: 0x10, MajorOnly: 0x80, MinorOnly: 0xa0 };
export const MODE_BITS = 0xe0;

/** An atom is one setting of a rhythm or an element: a type and its bytes. */
export interface Atom {
  readonly type: number;
  readonly payload: readonly number[];
}

export interface ChordSettings {
  readonly table: number;
  /** A chord whose root is above this pitch class is reached by transposing down instead of up. */
  readonly breakPoint: number;
  /** The inversion is 0 for off, 2 for on and 4 for seventh. */
  readonly inversion: number;
  readonly retriggers: boolean;
  readonly forcesRoot: boolean;
  readonly lowestNote: number;
}

/** A track's events as they were before its element's length changed. */
export interface UncutTrack {
  readonly data: Uint8Array;
  /** The length in ticks that the element had then. */
  readonly end: number;
}

export interface Track {
  readonly part: number;
  readonly flags: number;
  /** Tracks of the drum parts have no chord settings. */
  readonly chords?: ChordSettings;
  /** The events take three bytes each, and include the end mark. */
  readonly data: Uint8Array;
  /** The value to write in place of a mixer index, unless this is its part's first track. */
  readonly noMixer?: number;
  /** Holds what a shorter element hides. It is never written to a file. */
  readonly uncut?: UncutTrack;
}

export const MIXER_FIELDS = ['patch', 'bank', 'volume', 'pan', 'reverb', 'chorus'] as const;
export type MixerRow = Readonly<Record<(typeof MIXER_FIELDS)[number], number>>;

export interface Element {
  /** The atoms that list the tracks are only placeholders, which the writer fills in. */
  readonly atoms: readonly Atom[];
  readonly tracks: readonly Track[];
  readonly mixer: readonly MixerRow[];
}

export interface Rhythm {
  readonly atoms: readonly Atom[];
  readonly elements: readonly Element[];
  /** Holds the rhythm as it was before it went from twelve elements to six. It is never written to a file. */
  readonly former?: Rhythm;
}

export interface Metre {
  readonly beats: number;
  readonly unit: number;
}

export const COMMON_TIME: Metre = { beats: 4, unit: 4 };
export const METRES: readonly Metre[] = [4, 8].flatMap((unit) =>
  Array.from({ length: unit * 2 - 1 }, (_, at) => ({ beats: at + 2, unit })),
);
export const metreName = ({ beats, unit }: Metre): string => `${beats}/${unit}`;
export const metreNamed = (name: string): Metre | undefined => METRES.find((each) => metreName(each) === name);
export const metreByte = ({ beats, unit }: Metre): number => beats * 8 + Math.log2(unit);
export const ticksInBar = ({ beats, unit }: Metre): number => (beats * 4 * TICKS_PER_QUARTER) / unit;
export const ticksInBeat = ({ unit }: Metre): number => (4 * TICKS_PER_QUARTER) / unit;

type HasAtoms = Pick<Rhythm, 'atoms'>;

export const atom = (type: number, ...payload: number[]): Atom => ({ type, payload });
export const payloadOf = ({ atoms }: HasAtoms, type: number): readonly number[] | undefined =>
  atoms.find((each) => each.type === type)?.payload;
export const valueOf = (owner: HasAtoms, type: number): number | undefined => payloadOf(owner, type)?.[0];

export function metreOf(owner: HasAtoms): Metre {
  const byte = valueOf(owner, AtomType.Metre) ?? 0;
  return byte < 8 ? COMMON_TIME : { beats: byte >> 3, unit: 2 ** (byte & 7) };
}

export const measuresOf = (element: Element): number => valueOf(element, AtomType.Measures) || 1;
export const ticksIn = (element: Element): number => measuresOf(element) * ticksInBar(metreOf(element));
export const tempoOf = (rhythm: Rhythm): number => valueOf(rhythm, AtomType.Tempo) || 120;
export const nameOf = (rhythm: Rhythm): string =>
  decodeLatin1(untilZero(Uint8Array.from(payloadOf(rhythm, AtomType.Name) ?? []))).trimEnd();
export const placeOf = (element: number, part?: number): string =>
  [ELEMENT_NAMES[element], PART_NAMES[part ?? -1]].filter(Boolean).join(', ');

/** Returns the flag that keeps a track to major chords or to minor ones, or 0 if it plays over both. */
export function modeFlag({ playsMajor, playsMinor }: { playsMajor: boolean; playsMinor: boolean }): number {
  if (!playsMinor) return Flag.MajorOnly;
  return playsMajor ? 0 : Flag.MinorOnly;
}

/** Says whether a track plays over a minor or a major chord. With no chord, the tracks for major chords play. */
export const playsOver = ({ flags }: Pick<Track, 'flags'>, isMinor: boolean): boolean =>
  (flags & MODE_BITS) !== (isMinor ? Flag.MajorOnly : Flag.MinorOnly);
