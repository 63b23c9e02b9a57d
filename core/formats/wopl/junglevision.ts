/**
 * Junglevision's OP3 bank. Little-endian.
 *   0 "Junglevision Patch File\x1A"  32 melodic count  34 drum count  36 first program  38 first drum  40 the records
 *   Record  0 is 1 for four operators  1 drum key  2 and 13 pairs, each the modulator, C0 and the carrier
 */
import { ByteReader, hasText } from '../../base/binary/reader';
import { InputError } from '../../base/problems/problem';
import { BANK_SIZE, Flag, VolumeModel, type BankFile, type BankKind, type Instrument } from './model';
import { bankFileOf, DEEP_EFFECTS, fromPairs, inSlotOf, pairInOperatorOrder, VOICE_SIZE } from './voice';

const MAGIC = 'Junglevision Patch File\x1a';
const COUNTS_AT = 32;
const RECORD_SIZE = 24;
const PAIRS_AT = 2;

export const isOp3 = (bytes: Uint8Array): boolean => hasText(bytes, MAGIC);

function readRecord(record: Uint8Array, kind: BankKind): Instrument {
  const first = pairInOperatorOrder(record.subarray(PAIRS_AT));
  const second = pairInOperatorOrder(record.subarray(PAIRS_AT + VOICE_SIZE));
  return inSlotOf(kind, { ...fromPairs(first, second), flags: record[0] === 1 ? Flag.FourOperators : 0 }, record[1]!);
}

function readList(reader: ByteReader, kind: BankKind, first: number, count: number): (Instrument | undefined)[] {
  if (first + count > BANK_SIZE)
    throw new InputError({
      code: 'malformed',
      place: `byte ${COUNTS_AT}`,
      problem: `it states ${count} ${kind} instruments from number ${first}, but a bank has ${BANK_SIZE} slots`,
      remedy: 'Copy the file again.',
    });
  return Array.from({ length: first + count }, (_, number) =>
    number < first ? undefined : readRecord(reader.take(RECORD_SIZE, 'the instruments'), kind),
  );
}

export function readOp3(bytes: Uint8Array): BankFile {
  const reader = new ByteReader(bytes, 'little', COUNTS_AT);
  const melodicCount = reader.unsigned(2, 'the header');
  const drumCount = reader.unsigned(2, 'the header');
  const firstProgram = reader.unsigned(2, 'the header');
  const firstDrum = reader.unsigned(2, 'the header');
  const melodic = readList(reader, 'melodic', firstProgram, melodicCount);
  const percussion = readList(reader, 'percussion', firstDrum, drumCount);
  return bankFileOf({ melodic, percussion }, VolumeModel.Windows9x, DEEP_EFFECTS);
}
