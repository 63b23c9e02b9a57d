import { InputError, warning, type Finding } from '../../base/problems/problem';
import { decodeText } from '../../base/text/encoding';
import type { Converted, FileType, Format, FormatWriter, Source } from '../../contracts/format';
import { flagOption, numberOption } from '../../contracts/options';
import { TO_VERSION } from '../../contracts/shared-options';
import { asVerdict, isDamage, type WholeFile } from './damage';
import { describeBank, describeInstrument } from './describe';
import { measureDurations } from './durations';
import { BANK_CODECS, INSTRUMENT_CODECS, kindOfFile, readAnyBank, readAnyInstrument } from './exchange';
import { readWholeBank, writeBankAs, writeInstrumentAs, type OplCodec } from './exchange';
import {
  bankFileWith,
  generalMidiName,
  instrumentAt,
  isEmpty,
  LATEST_VERSION,
  type BankFile,
  type BankKind,
} from './model';
import { DurationCache } from './duration-cache';
import { genMidiOf, writeWad } from './op2';
import { verifyBank, verifyInstrument } from './verify';

export interface BankOptions {
  readonly toVersion?: number;
  /** The single instrument, or the bank of a format that holds only one, is percussion. */
  readonly percussion?: boolean;
  /** This is the instrument's place in the first bank of its kind. */
  readonly instrument?: number;
  readonly measure?: boolean;
}

const FAMILY = 'opl';
const purpose = 'OPL banks and instruments';

export const BANK_OPTIONS = {
  percussion: flagOption({
    purpose,
    description: 'Takes a single instrument, or an IBK, SB, O3 or HMI bank, as percussion.',
  }),
  instrument: numberOption({
    min: 0,
    max: 127,
    purpose,
    description: 'The instrument to take from a bank, or its place in a new bank, from 0 to 127.',
  }),
  measure: flagOption({ purpose, description: "Measures every instrument's key-on and key-off durations." }),
};

/** These two are the formats of OPL3 Bank Editor itself. Only they have versions. */
const ASSOCIATIONS: Readonly<Record<string, FileType['association']>> = {
  wopl: { mimeType: 'application/x-wopl', isShared: true },
  opli: { mimeType: 'application/x-opli', isShared: true },
};

const kindOf = ({ percussion }: BankOptions): BankKind => (percussion ? 'percussion' : 'melodic');

/** Returns the kind of bank to take where only one can be taken. Of a file that holds only drums, it is those. */
function kindToTake(file: BankFile, options: BankOptions): BankKind {
  const holds = (kind: BankKind): boolean => file[kind].some(({ instruments }) => !instruments.every(isEmpty));
  return holds('percussion') && !holds('melodic') ? 'percussion' : kindOf(options);
}

function bankIn({ bytes, name, onWarning }: Source, options: BankOptions): WholeFile<BankFile> {
  const single = readAnyInstrument(bytes, name);
  if (!single) return readWholeBank(bytes, kindOf(options), onWarning);
  const kind = options.percussion ? 'percussion' : kindOfFile(single);
  return { bytes, contents: bankFileWith(single.instrument, kind, options.instrument), warnings: [] };
}

/**
 * Returns the output if it can be made of the input's own bytes. That keeps what only their format knows, such as a
 * WAD's other lumps, a text's comments or DMX's delayed vibrato.
 */
function copyOf({ bytes, warnings }: WholeFile<BankFile>, from: string, to: string): Uint8Array | undefined {
  // The bytes of a file that was cut short are whole by now, but any other damage would be copied with them.
  if (warnings.some(isDamage)) return undefined;
  if (from === to && to !== 'wopl') return bytes;
  if (from === 'wad' && to === 'op2') return genMidiOf(bytes);
  return from === 'op2' && to === 'wad' ? writeWad(bytes) : undefined;
}

async function toBank(id: string, source: Source, options: BankOptions): Promise<Converted> {
  const whole = bankIn(source, options);
  const copy = options.measure ? undefined : copyOf(whole, source.format.id, id);
  if (copy) return { bytes: copy, findings: [] };
  const original = whole.contents;
  let file = { ...original, version: options.toVersion ?? original.version };
  if (options.measure) {
    if (file.version < LATEST_VERSION)
      throw new InputError({
        code: 'invalid-option',
        problem: `version ${file.version} holds no durations`,
        remedy: 'Write version 3.',
        option: 'toVersion',
      });
    const keeper = new DurationCache();
    await keeper.measure(file, measureDurations);
    file = keeper.apply(file);
  }
  const { bytes, findings } = writeBankAs(id, file, kindToTake(file, options));
  const hasInfo = source.format.id === 'woplx' && /^BANK_INFO:/m.test(decodeText(source.bytes));
  return {
    bytes,
    findings: [
      ...findings,
      ...(hasInfo ? [warning('lossy', 'its BANK_INFO is left out', 'That may hold its licence: pass it on.')] : []),
    ],
  };
}

function toInstrument(id: string, source: Source, options: BankOptions): Converted {
  const single = readAnyInstrument(source.bytes, source.name);
  // Programs keep settings of their own after an SBI file's name and in its spare bytes, so it is copied.
  if (id === 'sbi' && source.format.id === id) return { bytes: source.bytes, findings: [] };
  if (single)
    return writeInstrumentAs(id, {
      ...single,
      version: options.toVersion ?? single.version,
      percussion: single.percussion || Number(options.percussion ?? false),
    });
  const file = bankIn(source, options).contents;
  const kind = kindToTake(file, options);
  const number = options.instrument;
  const instrument = number === undefined ? undefined : instrumentAt(file, { kind, bank: 0, number });
  if (instrument && !isEmpty(instrument))
    return writeInstrumentAs(id, {
      version: options.toVersion ?? LATEST_VERSION,
      percussion: Number(kind === 'percussion'),
      instrument,
    });
  throw new InputError({
    code: 'not-found',
    problem:
      number === undefined
        ? 'a bank holds many instruments'
        : `it has no ${kind} instrument ${number} ${generalMidiName({ kind, number })}`.trim(),
    remedy: 'Choose the one to take, or export them all.',
    option: 'instrument',
  });
}

function verifyBankFile(bytes: Uint8Array): Finding[] {
  const findings: Finding[] = [];
  const file = readAnyBank(bytes, 'melodic', (finding) => findings.push(asVerdict(finding)));
  return [...findings, ...verifyBank(file)];
}

function oplFormat<Contents, Id extends string>(
  { id, title, readOnlyExtensions, detect, write }: OplCodec<Contents, Id>,
  convert: FormatWriter<BankOptions>['convert'],
): Omit<Format<Id, BankOptions>, 'describe' | 'verify'> {
  const association = ASSOCIATIONS[id];
  return {
    id,
    title,
    extensions: [`.${id}`],
    readOnlyExtensions,
    association,
    family: FAMILY,
    detect,
    writer: write && {
      accepts: (input) => input.family === FAMILY,
      sources: 'an OPL bank or instrument',
      options: association ? { ...BANK_OPTIONS, toVersion: TO_VERSION } : BANK_OPTIONS,
      convert,
    },
  };
}

export const INSTRUMENT_FORMATS = INSTRUMENT_CODECS.map((codec): Format<typeof codec.id, BankOptions> => ({
  ...oplFormat(codec, (source, options) => toInstrument(codec.id, source, options)),
  describe: ({ bytes, name }) => describeInstrument(readAnyInstrument(bytes, name)!),
  verify: ({ bytes }) => verifyInstrument(readAnyInstrument(bytes)!.instrument),
}));

export const BANK_FORMATS = BANK_CODECS.map((codec): Format<typeof codec.id, BankOptions> => ({
  ...oplFormat(codec, (source, options) => toBank(codec.id, source, options)),
  describe: ({ bytes, onWarning }) => describeBank(readAnyBank(bytes, 'melodic', onWarning)),
  verify: ({ bytes }) => verifyBankFile(bytes),
}));

export const WOPL_FORMATS = [...INSTRUMENT_FORMATS, ...BANK_FORMATS];
