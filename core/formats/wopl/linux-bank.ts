/**
 * The banks of Linux's FM drivers: 128 SBI files end to end, of 52 bytes each in an SB bank and of 60 in an O3 bank.
 *   Record  0 "SBI\x1A", "2OP\x1A", "4OP\x1A", or zeros for an empty slot  4 name (30)  35 drum key  36 voice
 *           SB: 48 transpose    O3: 47 second voice
 * A bank of drums is indexed by note, and starts with an empty slot.
 */
import { joinBytes } from '../../base/binary/join';
import { ByteReader, hasText } from '../../base/binary/reader';
import { warning } from '../../base/problems/problem';
import { encodeText } from '../../base/text/encoding';
import type { OnWarning } from './damage';
import { BANK_SIZE, blankBank, Flag, isEmpty, modeOf, nameField, textOf, VolumeModel } from './model';
import type { BankFile, BankKind, Instrument } from './model';
import { bankFileOf, fromVoices, signed, soundingKey, terminatedName, VOICE_SIZE, voiceOf } from './voice';

export const SB_RECORD_SIZE = 52;
export const O3_RECORD_SIZE = 60;

const TWO_OPERATORS = '2OP\x1a';
const FOUR_OPERATORS = '4OP\x1a';
const EMPTY_SLOT = '\0\0\0\0';
const SIGNATURE_SIZE = 4;
const NAME_SIZE = 30;
const KEY_AT = 35;
const VOICE_AT = 36;
const TRANSPOSE_AT = 48;

const holdsVoice = (bytes: Uint8Array, at = 0): boolean =>
  ['SBI\x1a', TWO_OPERATORS, FOUR_OPERATORS].some((signature) => hasText(bytes, signature, at));

function countVoices(bytes: Uint8Array, recordSize: number): number {
  return Array.from({ length: BANK_SIZE }).filter((_, number) => holdsVoice(bytes, number * recordSize)).length;
}

/** Returns the size of a bank's records, or undefined if this is no bank. A bank that is cut short is still a bank. */
export function linuxRecordSizeOf(bytes: Uint8Array): number | undefined {
  if (!holdsVoice(bytes) && !hasText(bytes, EMPTY_SLOT)) return undefined;
  const exactSize = [SB_RECORD_SIZE, O3_RECORD_SIZE].find((size) => bytes.length === BANK_SIZE * size);
  const inSb = countVoices(bytes, SB_RECORD_SIZE);
  const inO3 = countVoices(bytes, O3_RECORD_SIZE);
  if (inSb === inO3) return inSb > 0 ? exactSize : undefined;
  return inSb > inO3 ? SB_RECORD_SIZE : O3_RECORD_SIZE;
}

function readRecord(record: Uint8Array, kind: BankKind): Instrument {
  const isSb = record.length === SB_RECORD_SIZE;
  const hasFour = !isSb && hasText(record, FOUR_OPERATORS);
  const first = record.subarray(VOICE_AT);
  return {
    ...(hasFour ? fromVoices(first, first.subarray(VOICE_SIZE)) : fromVoices(first)),
    name: nameField(textOf(record.subarray(SIGNATURE_SIZE, SIGNATURE_SIZE + NAME_SIZE))),
    noteOffsets: [isSb ? signed(record[TRANSPOSE_AT]!) : 0, 0],
    key: kind === 'percussion' ? record[KEY_AT]! : 0,
    flags: hasFour ? Flag.FourOperators : 0,
  };
}

/** Reads a bank as drums if it starts as a bank of drums does, and otherwise as the given kind. */
export function readLinuxBank(bytes: Uint8Array, recordSize: number, given: BankKind, onWarning?: OnWarning): BankFile {
  const reader = new ByteReader(bytes, 'little');
  const kind = hasText(bytes, EMPTY_SLOT) ? 'percussion' : given;
  const instruments = Array.from({ length: BANK_SIZE }, (_, number) => {
    const record = reader.take(recordSize, `the ${BANK_SIZE} instruments`);
    if (holdsVoice(record)) return readRecord(record, kind);
    if (!hasText(record, EMPTY_SLOT)) {
      const problem = `instrument ${number} has no signature, so it is left out`;
      onWarning?.(warning('malformed', problem, 'Copy the file again.', `byte ${number * recordSize}`));
    }
    return undefined;
  });
  if (holdsVoice(bytes, reader.offset)) {
    const problem = `the instruments after the first ${BANK_SIZE} are left out`;
    onWarning?.(warning('lossy', problem, 'Split the file into banks.', `byte ${reader.offset}`));
  }
  return bankFileOf({ [kind]: instruments }, VolumeModel.OConnell);
}

function writeRecord(instrument: Instrument, number: number, recordSize: number, kind: BankKind): Uint8Array {
  const record = new Uint8Array(recordSize);
  const isDrum = kind === 'percussion';
  if (isDrum && (number === 0 || isEmpty(instrument))) return record;
  const hasFour = recordSize === O3_RECORD_SIZE && modeOf(instrument) === '4-op';
  record.set(encodeText(hasFour ? FOUR_OPERATORS : TWO_OPERATORS));
  record.set(terminatedName(instrument, NAME_SIZE + 1), SIGNATURE_SIZE);
  record.set(voiceOf(instrument), VOICE_AT);
  if (hasFour) record.set(voiceOf(instrument, 1), VOICE_AT + VOICE_SIZE);
  if (isDrum) record[KEY_AT] = soundingKey(instrument, number);
  else if (recordSize === SB_RECORD_SIZE) record[TRANSPOSE_AT] = instrument.noteOffsets[0]!;
  return record;
}

export function writeLinuxBank(file: BankFile, recordSize: number, kind: BankKind): Uint8Array {
  const { instruments } = file[kind][0] ?? blankBank(kind);
  const records = instruments.map((each, number) => writeRecord(each, number, recordSize, kind));
  // A file of nothing but zeros could not be recognised, so a bank with no drums ends with a silent one.
  if (!records.some((record) => holdsVoice(record))) records.at(-1)!.set(encodeText(TWO_OPERATORS));
  return joinBytes(records);
}
