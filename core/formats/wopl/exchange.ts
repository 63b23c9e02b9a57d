/** Lists every format of OPL bank and instrument, and converts between them. */
import { stemOf } from '../../base/files/file-name';
import { InputError, type Finding } from '../../base/problems/problem';
import { listed } from '../../base/text/wording';
import type { NamedFile } from '../../base/archives/zip';
import { isBnk, isIns, readBnk, readIns } from './adlib';
import { findLosses } from './compare';
import { readDespiteMissingEnd, type OnWarning, type WholeFile } from './damage';
import { isOp3, readOp3 } from './junglevision';
import { linuxRecordSizeOf, O3_RECORD_SIZE, readLinuxBank, SB_RECORD_SIZE, writeLinuxBank } from './linux-bank';
import { isMilesBank, readMilesBank } from './miles';
import { bankFileWith, generalMidiName, instrumentAt, isEmpty, LATEST_VERSION, slotsOf, textOf } from './model';
import { mapInstruments, type BankFile, type BankKind, type Instrument, type InstrumentFile } from './model';
import { genMidiOf, isOp2, isWad, readOp2, writeOp2, writeWad } from './op2';
import { isIbk, isSbi, isTmb, readIbk, readSbi, readTmb, writeIbk, writeSbi, writeTmb } from './sound-blaster';
import { nameUnreadBank } from './unread-banks';
import { isOpli, isWopl, readOpli, readWopl, writeOpli, writeWopl } from './wopl';
import { isWoplx, readWoplx, writeWoplx } from './woplx';

interface ReadOptions {
  /** This is for the formats that hold one bank, and do not always say of which kind. */
  readonly kind: BankKind;
  /** This is the file's name, which an instrument takes if it has none of its own. */
  readonly name?: string;
  readonly onWarning?: OnWarning;
}

/** Reads one format, and may write it. */
export interface OplCodec<Contents, Id extends string = string> {
  /** This is also the format's usual extension. */
  readonly id: Id;
  readonly title: string;
  readonly readOnlyExtensions?: readonly string[];
  readonly detect: (bytes: Uint8Array) => boolean;
  readonly read: (bytes: Uint8Array, options: ReadOptions) => Contents;
  readonly write?: (contents: Contents, kind: BankKind) => Uint8Array;
}

/** This only infers the ids, so that the type of a format's id names each of them. */
const codecsOf =
  <Contents>() =>
  <Id extends string>(codecs: readonly OplCodec<Contents, Id>[]): readonly OplCodec<Contents, Id>[] =>
    codecs;

const linuxCodec = (recordSize: number): Pick<OplCodec<BankFile>, 'detect' | 'read' | 'write'> => ({
  detect: (bytes) => linuxRecordSizeOf(bytes) === recordSize,
  read: (bytes, { kind, onWarning }) => readLinuxBank(bytes, recordSize, kind, onWarning),
  write: (file, kind) => writeLinuxBank(file, recordSize, kind),
});

export const INSTRUMENT_CODECS = codecsOf<InstrumentFile>()([
  { id: 'opli', title: 'OPLI instrument', detect: isOpli, read: readOpli, write: writeOpli },
  {
    id: 'sbi',
    title: 'SBI instrument',
    readOnlyExtensions: ['.4op'],
    detect: isSbi,
    read: (bytes, { name }) => readSbi(bytes, name && stemOf(name)),
    write: writeSbi,
  },
  {
    id: 'ins',
    title: 'AdLib instrument',
    detect: isIns,
    read: (bytes, { name }) => readIns(bytes, name && stemOf(name)),
  },
]);

export const BANK_CODECS = codecsOf<BankFile>()([
  { id: 'wopl', title: 'WOPL bank', detect: isWopl, read: readWopl, write: writeWopl },
  { id: 'woplx', title: 'WOPLX text bank', detect: isWoplx, read: readWoplx, write: writeWoplx },
  { id: 'ibk', title: 'IBK bank', detect: isIbk, read: (bytes, { kind }) => readIbk(bytes, kind), write: writeIbk },
  { id: 'op2', title: 'DMX OP2 bank', detect: isOp2, read: readOp2, write: writeOp2 },
  {
    id: 'wad',
    title: 'Doom WAD',
    detect: isWad,
    read: (bytes) => readOp2(genMidiOf(bytes)),
    write: (file) => writeWad(writeOp2(file)),
  },
  { id: 'sb', title: 'Linux SB bank', ...linuxCodec(SB_RECORD_SIZE) },
  { id: 'o3', title: 'Linux O3 bank', ...linuxCodec(O3_RECORD_SIZE) },
  {
    id: 'bnk',
    title: 'AdLib or HMI bank',
    detect: isBnk,
    read: (bytes, { kind, onWarning }) => readBnk(bytes, kind, onWarning),
  },
  { id: 'op3', title: 'Junglevision bank', detect: isOp3, read: readOp3 },
  // The last two have no signature, and TMB gives the least to go by.
  {
    id: 'ad',
    title: 'Miles AIL bank',
    readOnlyExtensions: ['.opl'],
    detect: isMilesBank,
    read: (bytes, { onWarning }) => readMilesBank(bytes, onWarning),
  },
  { id: 'tmb', title: 'Apogee TMB bank', detect: isTmb, read: readTmb, write: writeTmb },
]);

export const WRITABLE_INSTRUMENT_CODECS = INSTRUMENT_CODECS.filter(({ write }) => write);
export const WRITABLE_BANK_CODECS = BANK_CODECS.filter(({ write }) => write);

export const kindOfFile = ({ percussion }: InstrumentFile): BankKind => (percussion ? 'percussion' : 'melodic');

export const readAnyInstrument = (bytes: Uint8Array, name?: string): InstrumentFile | undefined =>
  INSTRUMENT_CODECS.find(({ detect }) => detect(bytes))?.read(bytes, { kind: 'melodic', name });

/** Reads a bank of any format, and also returns its bytes, with zeros for the last few if those were missing. */
export function readWholeBank(bytes: Uint8Array, kind: BankKind, onWarning?: OnWarning): WholeFile<BankFile> {
  const codec = BANK_CODECS.find(({ detect }) => detect(bytes));
  if (codec)
    return readDespiteMissingEnd(bytes, (whole, warn) => codec.read(whole, { kind, onWarning: warn }), onWarning);
  const extensions = BANK_CODECS.map(({ id }) => `.${id}`);
  throw new InputError(
    nameUnreadBank(bytes) ?? {
      code: 'wrong-format',
      problem: 'this is not an OPL bank',
      remedy: `Name a ${listed(extensions, 'or')} file.`,
    },
  );
}

export const readAnyBank = (bytes: Uint8Array, kind: BankKind = 'melodic', onWarning?: OnWarning): BankFile =>
  readWholeBank(bytes, kind, onWarning).contents;

export interface WrittenFile {
  readonly bytes: Uint8Array;
  readonly findings: Finding[];
}

/** Writes a bank in the format `id`, and reads the result back to find what it has lost. */
export function writeBankAs(id: string, file: BankFile, kind: BankKind = 'melodic'): WrittenFile {
  const codec = WRITABLE_BANK_CODECS.find((each) => each.id === id)!;
  const bytes = codec.write!(file, kind);
  return {
    bytes,
    findings: findLosses(
      file,
      codec.read(bytes, { kind }),
      id === 'wopl' ? `version ${file.version}` : id.toUpperCase(),
    ),
  };
}

export function writeInstrumentAs(id: string, file: InstrumentFile): WrittenFile {
  const codec = WRITABLE_INSTRUMENT_CODECS.find((each) => each.id === id)!;
  const kind = kindOfFile(file);
  const bytes = codec.write!(file, kind);
  // No instrument file has durations, so they do not count as a loss.
  const asBank = ({ instrument }: InstrumentFile): BankFile =>
    bankFileWith({ ...instrument, keyOnMs: 0, keyOffMs: 0 }, kind);
  return { bytes, findings: findLosses(asBank(file), asBank(codec.read(bytes, { kind })), id.toUpperCase()) };
}

/** Makes a file of each instrument that is not empty, in a folder for its bank. */
export function exportInstruments(file: BankFile, id: string): (NamedFile & WrittenFile)[] {
  return slotsOf(file).flatMap((slot) => {
    const { kind, bank, number } = slot;
    const instrument = instrumentAt(file, slot)!;
    if (isEmpty(instrument)) return [];
    const words = (textOf(instrument.name) || generalMidiName(slot)).match(/[\p{L}\d]+/gu) ?? [];
    const name = `${kind} ${bank}/${[String(number).padStart(3, '0'), ...words].join(' ')}.${id}`;
    return {
      name,
      ...writeInstrumentAs(id, { version: LATEST_VERSION, percussion: Number(kind === 'percussion'), instrument }),
    };
  });
}

/** Warns, once for the whole file, of what `exportInstruments` loses. */
export function findExportLosses(file: BankFile, id: string): Finding[] {
  const codec = WRITABLE_INSTRUMENT_CODECS.find((each) => each.id === id)!;
  const withoutDurations = (instrument: Instrument): Instrument => ({ ...instrument, keyOnMs: 0, keyOffMs: 0 });
  const readBack = (instrument: Instrument, kind: BankKind): Instrument => {
    if (isEmpty(instrument)) return instrument;
    const single = { version: LATEST_VERSION, percussion: Number(kind === 'percussion'), instrument };
    return withoutDurations(codec.read(codec.write!(single, kind), { kind }).instrument);
  };
  return findLosses(mapInstruments(file, withoutDurations), mapInstruments(file, readBack), id.toUpperCase());
}
