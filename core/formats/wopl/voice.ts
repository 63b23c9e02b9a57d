/**
 * What the readers and writers of the older formats share. Their 11-byte voice holds registers 20, 40, 60, 80 and E0,
 * each for the modulator and then the carrier, and then register C0.
 */
import { clamp } from '../../base/clamp';
import { BANK_SIZE, bankOf, Flag, LATEST_VERSION, nameField, RHYTHM_OFFSET, RHYTHM_SHIFT, RHYTHMS } from './model';
import { BankFlag, SILENT_INSTRUMENT, SILENT_OPERATOR, textOf } from './model';
import type { Bank, BankFile, BankKind, Instrument, Operator } from './model';

export const VOICE_SIZE = 11;
export const DEEP_EFFECTS = BankFlag.DeepTremolo | BankFlag.DeepVibrato;
export const FIXED_SILENT: Instrument = { ...SILENT_INSTRUMENT, flags: Flag.FixedNote };

const WAVEFORM_REGISTER = 4;
const WAVEFORM_BITS = 0x07;
/** The other bits of register C0 choose the speakers, which is the player's job. */
const CONNECTION_BITS = 0x0f;

export const signed = (byte: number): number => (byte << 24) >> 24;

export interface OperatorPair {
  readonly modulator: Operator;
  readonly carrier: Operator;
  /** This is register C0. */
  readonly connection: number;
}

const SILENT_PAIR: OperatorPair = { modulator: SILENT_OPERATOR, carrier: SILENT_OPERATOR, connection: 0 };

/** Makes an instrument of one or two pairs, without the bits that drivers keep beside the sound's own. */
export function fromPairs(first: OperatorPair, second = SILENT_PAIR): Instrument {
  const operators = [first.carrier, first.modulator, second.carrier, second.modulator];
  return {
    ...SILENT_INSTRUMENT,
    operators: operators.map((each) => each.with(WAVEFORM_REGISTER, each[WAVEFORM_REGISTER]! & WAVEFORM_BITS)),
    connections: [first.connection & CONNECTION_BITS, second.connection & CONNECTION_BITS],
  };
}

function pairOfVoice(voice: Uint8Array): OperatorPair {
  const operator = (side: number): Operator => [0, 2, 4, 6, 8].map((register) => voice[register + side]!);
  return { modulator: operator(0), carrier: operator(1), connection: voice[10]! };
}

export const fromVoices = (first: Uint8Array, second?: Uint8Array): Instrument =>
  fromPairs(pairOfVoice(first), second && pairOfVoice(second));

/** Reads 11 bytes in the order of Miles and Junglevision: the modulator's registers, C0, and the carrier's. */
export const pairInOperatorOrder = (bytes: Uint8Array): OperatorPair => ({
  modulator: [...bytes.subarray(0, 5)],
  connection: bytes[5]!,
  carrier: [...bytes.subarray(6, VOICE_SIZE)],
});

/**
 * Returns the 11 bytes of one pair of operators. A blank instrument is written silent, since these formats cannot mark
 * it.
 */
export function voiceOf(instrument: Instrument, pair = 0): number[] {
  const { operators, connections } = instrument.flags & Flag.Blank ? SILENT_INSTRUMENT : instrument;
  return [
    ...operators[2 * pair + 1]!.flatMap((register, at) => [register, operators[2 * pair]![at]!]),
    connections[pair]!,
  ];
}

/** Returns the flags for the chip's drum of that number, or 0 if the number is not one of 6 to 10. */
export function rhythmFlagsOf(voiceNumber: number): number {
  const rhythm = voiceNumber - RHYTHM_OFFSET;
  return rhythm > 0 && rhythm < RHYTHMS.length ? rhythm << RHYTHM_SHIFT : 0;
}

/** Gives a drum its key. A melodic instrument follows the notes, whatever its record holds in that place. */
export const inSlotOf = (kind: BankKind, instrument: Instrument, key: number): Instrument =>
  kind === 'percussion' ? { ...instrument, key, flags: instrument.flags | Flag.FixedNote } : instrument;

/** Returns the note that a drum sounds, for a format that has no note offset beside the key. */
export const soundingKey = ({ key, noteOffsets }: Instrument, number: number, shift = 0): number =>
  key === 0 && noteOffsets[0] === shift ? 0 : clamp((key & 127 || number) + noteOffsets[0]! - shift, 0, 127);

/** Returns an instrument's name in `size` bytes, of which the last is always zero. */
export const terminatedName = ({ name }: Instrument, size: number): Uint8Array =>
  Uint8Array.of(...nameField(textOf(name), size - 1), 0);

/** These are the instruments of each kind in the order of their slots, with gaps where a slot is empty. */
export type InstrumentLists = Partial<Record<BankKind, readonly (Instrument | undefined)[]>>;

/** Makes a file with as many banks as the lists fill, numbered from 0, and at least one of each kind. */
export function bankFileOf(lists: InstrumentLists, volumeModel: number, flags = 0): BankFile {
  const banksOf = (kind: BankKind, silent: Instrument): Bank[] => {
    const instruments = lists[kind] ?? [];
    return Array.from({ length: Math.max(1, Math.ceil(instruments.length / BANK_SIZE)) }, (_, bank) => ({
      ...bankOf((number) => instruments[bank * BANK_SIZE + number] ?? silent),
      msb: bank >> 8,
      lsb: bank & 0xff,
    }));
  };
  return {
    version: LATEST_VERSION,
    flags,
    volumeModel,
    melodic: banksOf('melodic', SILENT_INSTRUMENT),
    percussion: banksOf('percussion', FIXED_SILENT),
  };
}
