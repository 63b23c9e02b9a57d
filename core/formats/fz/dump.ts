/** Reads and writes an FZ's dump file: a block for each bank, four voices to a block, and then the audio. */
import { InputError } from '../../base/problems/problem';
import { ByteReader, littleEndian } from '../../base/binary/reader';
import { counted } from '../../base/text/wording';
import { ByteWriter } from '../../base/binary/writer';
import { areaCountOf, BANK_NAME_OFFSET, MAX_AREAS } from './bank';
import { VoiceOffset, hasName, VoiceMode, readVoice, VOICE_SIZE } from './voice';

export const BLOCK_SIZE = 1024;
export const MAX_VOICES = 64;
export const DumpKind = { Full: 0, Voice: 1, Bank: 2, Effect: 3 };
const HEADER_OFFSET = 1000;
const HEADER_SIZE = 14;
const MAGIC = 476549224;
const SLOT_SIZE = 256;
export const MAX_BANKS = 8;

export interface Dump {
  readonly kind: number;
  readonly hasHeader: boolean;
  readonly bankCount: number;
  readonly voiceCount: number;
  /** These are the blocks of banks and voices, including their unused bytes. */
  readonly tables: Uint8Array;
  /** This is the rest of the file, which may be longer or shorter than `waveBlocks` says. */
  readonly wave: Uint8Array;
  readonly waveBlocks: number;
}

const hasHeader = (bytes: Uint8Array): boolean =>
  littleEndian(bytes.subarray(HEADER_OFFSET, HEADER_OFFSET + 4)) === MAGIC;

export const tableBlocks = (banks: number, voices: number): number => Math.max(1, banks + Math.ceil(voices / 4));

export const banksOf = ({ tables, bankCount }: Dump): Uint8Array[] =>
  Array.from({ length: bankCount }, (_, bank) => tables.subarray(bank * BLOCK_SIZE, (bank + 1) * BLOCK_SIZE));

export const voicesOf = ({ tables, bankCount, voiceCount }: Dump): Uint8Array[] =>
  Array.from({ length: voiceCount }, (_, voice) =>
    tables.subarray(bankCount * BLOCK_SIZE + voice * SLOT_SIZE).subarray(0, VOICE_SIZE),
  );

/** A file without a header does not count its banks and voices, so this counts the blocks that look like them. */
function guessCounts(bytes: Uint8Array): { bankCount: number; voiceCount: number } {
  const isBank = (block: Uint8Array): boolean => hasName(block, BANK_NAME_OFFSET) && areaCountOf(block) <= MAX_AREAS;
  const isVoice = (slot: Uint8Array): boolean => {
    const { mode, sampleRate, waveStart, waveEnd } = readVoice(slot);
    const isInFile = waveStart <= waveEnd && waveEnd * 2 <= bytes.length;
    return (
      hasName(slot, VoiceOffset.name) && Object.values(VoiceMode).includes(mode) && sampleRate !== undefined && isInFile
    );
  };
  let bankCount = 0;
  let voiceCount = 0;
  const next = (): Uint8Array => bytes.subarray(bankCount * BLOCK_SIZE + voiceCount * SLOT_SIZE);
  while (bankCount < MAX_BANKS && isBank(next()) && !isVoice(next())) bankCount++;
  while (voiceCount < MAX_VOICES && isVoice(next())) voiceCount++;
  return { bankCount, voiceCount };
}

/** Returns the kind of dump that a file is, or undefined if it is not a dump. */
export function kindOf(bytes: Uint8Array): number | undefined {
  if (hasHeader(bytes)) return bytes[HEADER_OFFSET + 6];
  const { bankCount = 0, voiceCount = 0 } = bytes.length % BLOCK_SIZE === 0 ? guessCounts(bytes) : {};
  if (voiceCount === 0) return undefined;
  return bankCount === 0 && voiceCount === 1 ? DumpKind.Voice : DumpKind.Full;
}

function readCounts(bytes: Uint8Array): { bankCount: number; voiceCount: number; waveBlocks?: number } {
  if (!hasHeader(bytes)) return guessCounts(bytes);
  const reader = new ByteReader(bytes, 'little', HEADER_OFFSET + 7);
  const [bankCount = 0, voiceCount = 0] = reader.take(5, 'the header');
  return { bankCount, voiceCount, waveBlocks: reader.unsigned(2, 'the header') };
}

export function readDump(bytes: Uint8Array): Dump {
  const kind = kindOf(bytes);
  if (kind === undefined)
    throw new InputError({ code: 'wrong-format', problem: 'this is not an FZ dump', remedy: 'Name another file.' });
  const { bankCount, voiceCount, waveBlocks } = readCounts(bytes);
  if (bankCount > MAX_BANKS || voiceCount > MAX_VOICES || kind > DumpKind.Effect)
    throw new InputError({
      code: 'malformed',
      place: `byte ${HEADER_OFFSET}`,
      problem: `the header gives type ${kind}, ${counted(bankCount, 'bank')} and ${counted(voiceCount, 'voice')}`,
      remedy: 'It is damaged. Dump it again.',
    });
  const size = tableBlocks(bankCount, voiceCount) * BLOCK_SIZE;
  const tables = new ByteReader(bytes, 'little').take(size, 'the banks and voices');
  const wave = bytes.subarray(size);
  return {
    kind,
    hasHeader: hasHeader(bytes),
    bankCount,
    voiceCount,
    tables,
    wave,
    waveBlocks: waveBlocks ?? wave.length / BLOCK_SIZE,
  };
}

/** Without a header, a dump of one bank looks like a full dump. This takes such a dump for a bank. */
export const asBankIfAmbiguous = (dump: Dump): Dump =>
  !dump.hasHeader && dump.bankCount === 1 ? { ...dump, kind: DumpKind.Bank } : dump;

/** Makes a dump, and pads `wave` to whole blocks. */
export function newDump(
  kind: number,
  banks: readonly Uint8Array[],
  voices: readonly Uint8Array[],
  wave: Uint8Array,
): Dump {
  const tables = new Uint8Array(tableBlocks(banks.length, voices.length) * BLOCK_SIZE);
  const waveBlocks = Math.ceil(wave.length / BLOCK_SIZE);
  banks.forEach((bank, at) => tables.set(bank, at * BLOCK_SIZE));
  voices.forEach((voice, at) => tables.set(voice, banks.length * BLOCK_SIZE + at * SLOT_SIZE));
  const padded = new ByteWriter(new Uint8Array(waveBlocks * BLOCK_SIZE), 'little').put(wave).bytes;
  return {
    kind,
    hasHeader: true,
    bankCount: banks.length,
    voiceCount: voices.length,
    tables,
    wave: padded,
    waveBlocks,
  };
}

/** Returns a dump's banks and voices as a disk holds them. The header is for computers, and the sampler has no use for it. */
export const withoutHeader = ({ tables }: Dump): Uint8Array =>
  hasHeader(tables) ? Uint8Array.from(tables).fill(0, HEADER_OFFSET, HEADER_OFFSET + HEADER_SIZE) : tables;

/** Writes a dump, always with the header, which lies in an unused part of the first block. */
export function writeDump({ kind, bankCount, voiceCount, tables, wave, waveBlocks }: Dump): Uint8Array {
  const blocks = tables.length / BLOCK_SIZE + waveBlocks;
  if (blocks > 0xffff)
    throw new InputError({
      code: 'over-limit',
      problem: 'it is far more than an FZ holds',
      remedy: 'Name another file.',
    });
  const writer = new ByteWriter(new Uint8Array(tables.length + wave.length), 'little').put(tables).put(wave);
  writer.offset = HEADER_OFFSET;
  writer.unsigned(4, MAGIC).unsigned(2, 1).put([kind, bankCount, voiceCount]);
  writer.offset++;
  return writer.unsigned(2, blocks).unsigned(2, waveBlocks).bytes;
}
