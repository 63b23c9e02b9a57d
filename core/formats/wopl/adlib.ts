/**
 * AdLib's instrument and bank, and HMI's version of the bank. Little-endian.
 *   Timbre  0 is not 0 for a drum  1 the chip's drum, from 6 to 10  2 and 15 the modulator's and the carrier's 13
 *           parameters  28 and 29 their waveforms
 *   BNK     0 version, which is 0.0 for HMI  2 "ADLIB-"  8 entries in use  10 entries  12 offset of the entries
 *           16 offset of the timbres
 *   Entry   0 the timbre's index  2 is 0 if it is not in use, but in HMI's is a drum's key  3 name (9)
 *   INS     a timbre with two bytes for each parameter and waveform, then at 58 a name. Early files end at 54.
 */
import { ByteReader, hasText, littleEndian } from '../../base/binary/reader';
import { warning } from '../../base/problems/problem';
import type { OnWarning } from './damage';
import { LATEST_VERSION, nameField, OPERATOR_FIELDS, textOf, VolumeModel, withField } from './model';
import type { BankFile, BankKind, Instrument, InstrumentFile, Operator, OperatorField } from './model';
import { bankFileOf, DEEP_EFFECTS, fromPairs, rhythmFlagsOf } from './voice';

/** These are an operator's parameters in their order. Only the modulator's feedback and connection are used. */
const PARAMETERS = [
  'keyScale',
  'multiple',
  'feedback',
  'attack',
  'sustain',
  'sustains',
  'decay',
  'release',
  'attenuation',
  'tremolo',
  'vibrato',
  'scalesRate',
  'connection',
] as const;
type Parameter = (typeof PARAMETERS)[number];

const isOperatorField = (parameter: Parameter): parameter is Parameter & OperatorField => parameter in OPERATOR_FIELDS;
const OPERATOR_PARAMETERS = PARAMETERS.filter(isOperatorField);

const MODULATOR_AT = 2;
const CARRIER_AT = 15;
const WAVEFORMS_AT = 28;
const TIMBRE_SIZE = 30;
const MAX_FEEDBACK = 7;
const BASS_DRUM = 6;
const HI_HAT = 10;

/** Descent II's banks have the second and third of these. */
const SIGNATURES = ['ADLIB-', 'AMLIB-', 'ANLIB-'];
const ENTRY_COUNT_AT = 10;
const ENTRY_SIZE = 12;
const ENTRY_NAME_SIZE = 8;
/** HMI's melodic banks have one value in the place of every key, whereas its banks of drums have dozens. */
const MIN_DRUM_KEYS = 4;

const INS_SIZES = [54, 80];
const INS_NAME_AT = 58;
const INS_NAME_SIZE = 19;
/** AdLib's own instruments have a few values that are out of range, of which the driver uses the low bits. */
const MAX_STRAY_VALUES = 2;

type Timbre = ArrayLike<number>;

const valueOf = (timbre: Timbre, operatorAt: number, parameter: Parameter): number =>
  timbre[operatorAt + PARAMETERS.indexOf(parameter)]!;

/** Returns a field's bits. A value that is out of range is taken as OPL3 Bank Editor takes it. */
function bitsOf(timbre: Timbre, operatorAt: number, field: Parameter & OperatorField): number {
  const value = valueOf(timbre, operatorAt, field);
  const isSwitch = operatorAt === MODULATOR_AT && (field === 'sustains' || field === 'scalesRate');
  return isSwitch ? Number(value !== 0) : value & OPERATOR_FIELDS[field][2];
}

function operatorOf(timbre: Timbre, operatorAt: number, waveform: number): Operator {
  return OPERATOR_PARAMETERS.reduce<Operator>(
    (operator, field) => withField(operator, field, bitsOf(timbre, operatorAt, field)),
    [0, 0, 0, 0, waveform],
  );
}

function fromTimbre(timbre: Timbre, name: string, isHmi = false): Instrument {
  // HMI stores the chip's own bit, which is set for additive synthesis. AdLib stores whether it is FM.
  const isAdditive = (valueOf(timbre, MODULATOR_AT, 'connection') !== 0) === isHmi;
  const pair = {
    modulator: operatorOf(timbre, MODULATOR_AT, timbre[WAVEFORMS_AT] ?? 0),
    carrier: operatorOf(timbre, CARRIER_AT, timbre[WAVEFORMS_AT + 1] ?? 0),
    connection: ((valueOf(timbre, MODULATOR_AT, 'feedback') & MAX_FEEDBACK) << 1) | Number(isAdditive),
  };
  return { ...fromPairs(pair), name: nameField(name), flags: rhythmFlagsOf(timbre[1]!) };
}

export const isBnk = (bytes: Uint8Array): boolean => SIGNATURES.some((signature) => hasText(bytes, signature, 2));

interface Entry {
  readonly name: string;
  readonly usedOrKey: number;
  /** An entry that is not in use may point anywhere, so its timbre is read only on demand. */
  readonly readTimbre: () => Uint8Array;
}

function readEntries(bytes: Uint8Array, onWarning?: OnWarning): Entry[] {
  const header = new ByteReader(bytes, 'little', ENTRY_COUNT_AT);
  const stated = header.unsigned(2, 'the header');
  const entriesAt = header.unsigned(4, 'the header');
  const timbresAt = header.unsigned(4, 'the header');
  const room = timbresAt > entriesAt ? Math.floor((timbresAt - entriesAt) / ENTRY_SIZE) : stated;
  if (stated > room) {
    const problem = `it states ${stated} instruments, but has entries for ${room}`;
    onWarning?.(warning('malformed', problem, 'Check that none is missing.', `byte ${ENTRY_COUNT_AT}`));
  }
  const count = Math.min(stated, room);
  const list = new ByteReader(bytes, 'little', entriesAt).take(count * ENTRY_SIZE, 'the names');
  return Array.from({ length: count }, (_, number) => {
    const entry = new ByteReader(list, 'little', number * ENTRY_SIZE);
    const timbreAt = timbresAt + entry.unsigned(2, '') * TIMBRE_SIZE;
    return {
      usedOrKey: entry.unsigned(1, ''),
      name: textOf(entry.take(ENTRY_NAME_SIZE, '')),
      readTimbre: () => new ByteReader(bytes, 'little', timbreAt).take(TIMBRE_SIZE, 'the instruments'),
    };
  });
}

/** AdLib's instruments have names and no numbers, so they fill banks of 128 in the order of their entries. */
function adLibBankOf(entries: readonly Entry[]): BankFile {
  const lists: Record<BankKind, Instrument[]> = { melodic: [], percussion: [] };
  for (const { name, usedOrKey, readTimbre } of entries) {
    if (usedOrKey === 0) continue;
    const timbre = readTimbre();
    lists[timbre[0] === 0 ? 'melodic' : 'percussion'].push(fromTimbre(timbre, name));
  }
  return bankFileOf(lists, VolumeModel.Native);
}

function hmiBankOf(entries: readonly Entry[], given: BankKind): BankFile {
  const kind = new Set(entries.map(({ usedOrKey }) => usedOrKey)).size >= MIN_DRUM_KEYS ? 'percussion' : given;
  const instruments = entries.map(({ name, usedOrKey, readTimbre }) => ({
    ...fromTimbre(readTimbre(), name, true),
    key: kind === 'percussion' ? usedOrKey : 0,
  }));
  return bankFileOf({ [kind]: instruments }, VolumeModel.Hmi, DEEP_EFFECTS);
}

/** Reads a bank. HMI's holds one kind of instrument: drums if it has their keys, and otherwise the given kind. */
export function readBnk(bytes: Uint8Array, kind: BankKind, onWarning?: OnWarning): BankFile {
  const entries = readEntries(bytes, onWarning);
  return hasText(bytes, '\0\0') ? hmiBankOf(entries, kind) : adLibBankOf(entries);
}

/** Returns an INS file's values in the places that they have in a bank's timbre. */
function timbreOfIns(bytes: Uint8Array): number[] {
  const count = (Math.min(bytes.length, INS_NAME_AT) - MODULATOR_AT) / 2;
  const words = bytes.subarray(MODULATOR_AT);
  const values = Array.from({ length: count }, (_, at) => littleEndian(words.subarray(2 * at, 2 * at + 2)));
  return [bytes[0]!, bytes[1]!, ...values];
}

/** An INS file has no signature, so it is known by its size, and by parameters that are in range and make a sound. */
export function isIns(bytes: Uint8Array): boolean {
  if (!INS_SIZES.includes(bytes.length) || bytes[0]! > 1 || bytes[1]! > HI_HAT) return false;
  const timbre = timbreOfIns(bytes);
  // The drums after the bass drum have one operator, and their files hold anything in the place of the other.
  const operators = bytes[0] === 1 && bytes[1]! > BASS_DRUM ? [MODULATOR_AT] : [MODULATOR_AT, CARRIER_AT];
  const strayValues = operators.flatMap((at) =>
    OPERATOR_PARAMETERS.filter((field) => valueOf(timbre, at, field) > OPERATOR_FIELDS[field][2]).map((field) =>
      valueOf(timbre, at, field),
    ),
  );
  return (
    strayValues.length <= MAX_STRAY_VALUES &&
    strayValues.every((value) => value <= 0xff) &&
    operators.some((at) => valueOf(timbre, at, 'attack') > 0)
  );
}

/** Reads an INS file. Most have no name, and some have stray bytes in its place, so those get `fallbackName`. */
export function readIns(bytes: Uint8Array, fallbackName = ''): InstrumentFile {
  const stored = textOf(bytes.subarray(INS_NAME_AT, INS_NAME_AT + INS_NAME_SIZE));
  const timbre = timbreOfIns(bytes);
  const percussion = timbre[0]!;
  // A melodic instrument may hold a stale number of a drum.
  const instrument = fromTimbre(
    percussion ? timbre : timbre.with(1, 0),
    /^\P{C}+$/u.test(stored) ? stored : fallbackName,
  );
  return { version: LATEST_VERSION, percussion, instrument };
}
