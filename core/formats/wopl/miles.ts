/**
 * The timbre library of Miles's Audio Interface Library, named .ad for an OPL2 and .opl for an OPL3. Little-endian.
 *   Directory  entries of program, bank and offset (4), which end with FF FF. Bank 127 holds the drums.
 *   Timbre     0 size, which is 14 or 25  2 transpose, or a drum's key  3 and 14 pairs, each the modulator, C0 and
 *              the carrier. Both pairs take C0 from the first, where bit 7 is the second pair's connection.
 */
import { ByteReader, littleEndian } from '../../base/binary/reader';
import { warning } from '../../base/problems/problem';
import { counted } from '../../base/text/wording';
import type { OnWarning } from './damage';
import { BANK_SIZE, Flag, VolumeModel, type BankFile, type BankKind, type Instrument } from './model';
import { bankFileOf, DEEP_EFFECTS, fromPairs, inSlotOf, pairInOperatorOrder, signed, VOICE_SIZE } from './voice';

const ENTRY_SIZE = 6;
const END_MARK = 0xff;
const END_MARK_SIZE = 2;
const MAX_ENTRIES = 8192;
const DRUM_BANK = 127;
const TWO_OPERATOR_SIZE = 14;
const FOUR_OPERATOR_SIZE = 25;
const PAIRS_AT = 3;
const FEEDBACK_BITS = 0x0e;

interface Entry {
  readonly program: number;
  readonly bank: number;
  readonly offset: number;
}

/** Returns the entries, or undefined unless the file starts with a directory that its timbres follow at once. */
function directoryOf(bytes: Uint8Array): Entry[] | undefined {
  const entries: Entry[] = [];
  let at = 0;
  for (; bytes[at] !== END_MARK && bytes[at + 1] !== END_MARK; at += ENTRY_SIZE) {
    if (at + ENTRY_SIZE > bytes.length || entries.length === MAX_ENTRIES) return undefined;
    const entry = { program: bytes[at]!, bank: bytes[at + 1]!, offset: littleEndian(bytes.subarray(at + 2, at + 6)) };
    if (entry.program >= BANK_SIZE || entry.offset <= at) return undefined;
    entries.push(entry);
  }
  // Some programs end the directory with a whole entry.
  const gap = Math.min(...entries.map(({ offset }) => offset)) - at;
  return gap === END_MARK_SIZE || gap === ENTRY_SIZE ? entries : undefined;
}

export const hasMilesDirectory = (bytes: Uint8Array): boolean => directoryOf(bytes) !== undefined;

const isFmSize = (size: number): boolean => size === TWO_OPERATOR_SIZE || size === FOUR_OPERATOR_SIZE;

/** The file has no signature, and libraries for other synthesizers have the same directory, so the sizes decide. */
export function isMilesBank(bytes: Uint8Array): boolean {
  const sizes = (directoryOf(bytes) ?? [])
    .filter(({ offset }) => offset < bytes.length)
    .map(({ offset }) => littleEndian(bytes.subarray(offset, offset + 2)));
  return sizes.length > 0 && 2 * sizes.filter(isFmSize).length >= sizes.length;
}

function readTimbre(timbre: Uint8Array, kind: BankKind): Instrument {
  const first = pairInOperatorOrder(timbre.subarray(PAIRS_AT));
  let instrument = fromPairs(first);
  if (timbre.length === FOUR_OPERATOR_SIZE) {
    const connection = (first.connection & FEEDBACK_BITS) | (first.connection >> 7);
    const second = { ...pairInOperatorOrder(timbre.subarray(PAIRS_AT + VOICE_SIZE)), connection };
    instrument = { ...fromPairs(first, second), flags: Flag.FourOperators };
  }
  const pitch = timbre[2]!;
  return kind === 'melodic' ? { ...instrument, noteOffsets: [signed(pitch), 0] } : inSlotOf(kind, instrument, pitch);
}

/** Reads a library. A timbre's bank becomes the LSB, and of two timbres for one slot, the later one counts. */
export function readMilesBank(bytes: Uint8Array, onWarning?: OnWarning): BankFile {
  const lists: Record<BankKind, Instrument[]> = { melodic: [], percussion: [] };
  let leftOut = 0;
  for (const { program, bank, offset } of directoryOf(bytes) ?? []) {
    const size = new ByteReader(bytes, 'little', offset).unsigned(2, 'the timbres');
    const timbre = new ByteReader(bytes, 'little', offset).take(size, 'the timbres');
    if (!isFmSize(size)) leftOut++;
    else if (bank === DRUM_BANK) lists.percussion[program] = readTimbre(timbre, 'percussion');
    else lists.melodic[bank * BANK_SIZE + program] = readTimbre(timbre, 'melodic');
  }
  if (leftOut > 0) {
    const problem = `it is read without ${counted(leftOut, 'timbre')} of another kind, such as a game's sound effects`;
    onWarning?.(warning('lossy', problem, 'Keep the original.'));
  }
  return bankFileOf(lists, VolumeModel.Ail, DEEP_EFFECTS);
}
