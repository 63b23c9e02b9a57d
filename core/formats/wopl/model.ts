/** The model of an OPL3 bank file. Values are as WOPL stores them, so that reading and writing changes nothing. */
import { encodeTextField } from '../../base/text/encoding';
import { drumName, PROGRAM_NAMES } from '../../midi/general-midi';

export const BANK_SIZE = 128;
export const NAME_SIZE = 32;
export const LATEST_VERSION = 3;

export const Flag = { FourOperators: 0x01, DoubleVoice: 0x02, Blank: 0x04, Rhythm: 0x38, FixedNote: 0x40 } as const;
export const BankFlag = { DeepTremolo: 0x01, DeepVibrato: 0x02, Mt32: 0x04 } as const;
export const RHYTHM_SHIFT = 3;
/** SBI and WOPLX number the chip's drums from 6, whereas the flags number them from 1. */
export const RHYTHM_OFFSET = 5;
export const RHYTHMS = ['None', 'Bass drum', 'Snare', 'Tom', 'Cymbal', 'Hi-hat'] as const;

export const VOLUME_MODELS = [
  'Generic',
  'Native OPL3',
  'DMX',
  'Apogee',
  'Windows 9x SB16',
  'DMX, fixed',
  'Apogee, fixed',
  'AIL',
  'Windows 9x generic FM',
  'HMI',
  'HMI, old',
  'MS AdLib',
  'IMF Creator',
  "O'Connell",
] as const;

/** These are the places in `VOLUME_MODELS` of the models that other formats imply. */
export const VolumeModel = { Native: 1, Dmx: 2, Apogee: 3, Windows9x: 4, Ail: 7, Hmi: 9, OConnell: 13 } as const;

/** An operator is the values of its registers 20, 40, 60, 80 and E0. */
export type Operator = readonly number[];

/** Each field is given as its register's index, its lowest bit, and its highest value. */
export const OPERATOR_FIELDS = {
  tremolo: [0, 7, 1],
  vibrato: [0, 6, 1],
  sustains: [0, 5, 1],
  scalesRate: [0, 4, 1],
  multiple: [0, 0, 15],
  keyScale: [1, 6, 3],
  attenuation: [1, 0, 63],
  attack: [2, 4, 15],
  decay: [2, 0, 15],
  sustain: [3, 4, 15],
  release: [3, 0, 15],
  waveform: [4, 0, 7],
} as const;
export type OperatorField = keyof typeof OPERATOR_FIELDS;

export interface Instrument {
  /** The name is all 32 bytes of its field, including whatever follows the text. */
  readonly name: Uint8Array;
  readonly noteOffsets: readonly number[];
  readonly velocityOffset: number;
  readonly detune: number;
  readonly key: number;
  readonly flags: number;
  /** This holds register C0 for each pair of operators. */
  readonly connections: readonly number[];
  /** The operators are in the order carrier 1, modulator 1, carrier 2, modulator 2. */
  readonly operators: readonly Operator[];
  readonly keyOnMs: number;
  readonly keyOffMs: number;
}

export interface Bank {
  readonly name: Uint8Array;
  readonly msb: number;
  readonly lsb: number;
  readonly instruments: readonly Instrument[];
}

export const BANK_KINDS = ['melodic', 'percussion'] as const;
export type BankKind = (typeof BANK_KINDS)[number];

export interface BankFile extends Readonly<Record<BankKind, readonly Bank[]>> {
  readonly version: number;
  readonly flags: number;
  readonly volumeModel: number;
  readonly trailing?: Uint8Array;
}

export interface InstrumentFile {
  readonly version: number;
  /** This is byte 13 of the file, which is 0 for a melodic instrument. */
  readonly percussion: number;
  readonly instrument: Instrument;
  readonly trailing?: Uint8Array;
}

export interface Slot {
  readonly kind: BankKind;
  readonly bank: number;
  readonly number: number;
}

export const MODES = ['2-op', '4-op', 'pseudo-4-op'] as const;
export type Mode = (typeof MODES)[number];
export const MODE_FLAGS: Readonly<Record<Mode, number>> = { '2-op': 0, '4-op': 1, 'pseudo-4-op': 3 };

/** Returns an instrument's mode. With the double-voice flag alone, the player sounds only the first voice. */
export const modeOf = ({ flags }: Instrument): Mode => MODES.find((mode) => MODE_FLAGS[mode] === (flags & 3)) ?? '2-op';
export const rhythmOf = ({ flags }: Instrument): number => (flags & Flag.Rhythm) >> RHYTHM_SHIFT;

export function fieldOf(operator: Operator, field: OperatorField): number {
  const [register, shift, mask] = OPERATOR_FIELDS[field];
  return (operator[register]! >> shift) & mask;
}

export function withField(operator: Operator, field: OperatorField, value: number): Operator {
  const [register, shift, mask] = OPERATOR_FIELDS[field];
  return operator.with(register, (operator[register]! & ~(mask << shift)) | (value << shift));
}

/** Returns the indexes of the operators that are heard, and do not just modulate another. */
export function carriersOf(instrument: Instrument): number[] {
  const mode = modeOf(instrument);
  const [first, second] = instrument.connections.map((each) => each & 1);
  const heard =
    mode === '4-op'
      ? [!first && second, first, 1, first && second]
      : [1, first, mode !== '2-op', mode !== '2-op' && second];
  return heard.flatMap((isHeard, index) => (isHeard ? index : []));
}

export { decodeTextField as textOf } from '../../base/text/encoding';

export const nameField = (text: string, size = NAME_SIZE): Uint8Array => encodeTextField(text, size);

export const SILENT_OPERATOR: Operator = [0, 0x3f, 0, 0xf0, 0];

/** OPL3 Bank Editor fills a slot with this instrument where a file leaves the slot out. */
export const SILENT_INSTRUMENT: Instrument = {
  name: new Uint8Array(NAME_SIZE),
  noteOffsets: [0, 0],
  velocityOffset: 0,
  detune: 0,
  key: 0,
  flags: 0,
  connections: [0, 0],
  operators: Array<Operator>(4).fill(SILENT_OPERATOR),
  keyOnMs: 0,
  keyOffMs: 0,
};

export const blankInstrument = (kind: BankKind): Instrument => ({
  ...SILENT_INSTRUMENT,
  flags: Flag.Blank | (kind === 'percussion' ? Flag.FixedNote : 0),
});

/**
 * An instrument is empty if it is marked as blank, or if no carrier ever starts, as in the empty slots of older banks.
 */
export const isEmpty = (instrument: Instrument): boolean =>
  Boolean(instrument.flags & Flag.Blank) ||
  (rhythmOf(instrument) === 0 ? carriersOf(instrument) : [0, 1]).every(
    (index) => fieldOf(instrument.operators[index]!, 'attack') === 0,
  );

export const bankOf = (instrument: (number: number) => Instrument): Bank => ({
  name: new Uint8Array(NAME_SIZE),
  msb: 0,
  lsb: 0,
  instruments: Array.from({ length: BANK_SIZE }, (_, number) => instrument(number)),
});

export const blankBank = (kind: BankKind): Bank => bankOf(() => blankInstrument(kind));

export const blankFile = (): BankFile => ({
  version: LATEST_VERSION,
  flags: 0,
  volumeModel: 0,
  melodic: [blankBank('melodic')],
  percussion: [blankBank('percussion')],
});

export const instrumentAt = (file: BankFile, { kind, bank, number }: Slot): Instrument | undefined =>
  file[kind][bank]?.instruments[number];

export function withInstrument(file: BankFile, { kind, bank, number }: Slot, instrument: Instrument): BankFile {
  const old = file[kind][bank]!;
  return { ...file, [kind]: file[kind].with(bank, { ...old, instruments: old.instruments.with(number, instrument) }) };
}

export const slotsOf = (file: BankFile): Slot[] =>
  BANK_KINDS.flatMap((kind) =>
    file[kind].flatMap(({ instruments }, bank) => instruments.map((_, number) => ({ kind, bank, number }))),
  );

export function mapInstruments(
  file: BankFile,
  change: (instrument: Instrument, kind: BankKind) => Instrument,
): BankFile {
  const mapped = (kind: BankKind): Bank[] =>
    file[kind].map((bank) => ({ ...bank, instruments: bank.instruments.map((each) => change(each, kind)) }));
  return { ...file, melodic: mapped('melodic'), percussion: mapped('percussion') };
}

export const generalMidiName = ({ kind, number }: Omit<Slot, 'bank'>): string =>
  (kind === 'melodic' ? PROGRAM_NAMES[number] : drumName(number)) ?? '';

/** Makes a bank file that holds only this instrument. */
export const bankFileWith = (instrument: Instrument, kind: BankKind, number = 0): BankFile =>
  withInstrument(blankFile(), { kind, bank: 0, number }, instrument);
