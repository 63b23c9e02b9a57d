/**
 * Formats of DOS that are built on the 11-byte voice of voice.ts.
 *   SBI  0 "SBI\x1A"  4 name (32)  36 voice  47 rhythm voice  48 transpose  49 drum key
 *   4OP  0 "4OP\x1A"  4 name (30)  35 drum key  36 voice  47 voice
 *   IBK  0 "IBK\x1A"  4: 128 times SBI's bytes 36 to 51  2052: 128 names of 9 bytes
 *   TMB  256 times: voice, transpose (for a drum, its key), velocity offset. The second 128 are drums.
 */
import { joinBytes } from '../../base/binary/join';
import { ByteReader, hasText } from '../../base/binary/reader';
import { encodeText } from '../../base/text/encoding';
import { linuxRecordSizeOf } from './linux-bank';
import { bankOf, BANK_SIZE, blankBank, Flag, LATEST_VERSION, modeOf, NAME_SIZE, nameField } from './model';
import { RHYTHM_OFFSET, rhythmOf, SILENT_INSTRUMENT, textOf, VolumeModel } from './model';
import type { BankFile, BankKind, Instrument, InstrumentFile } from './model';
import { FIXED_SILENT, fromVoices, rhythmFlagsOf, signed, soundingKey, terminatedName } from './voice';
import { VOICE_SIZE, voiceOf } from './voice';

const RECORD_SIZE = 16;
const IBK_NAME_SIZE = 9;
const TMB_RECORD_SIZE = 13;
const TMB_SIZE = 2 * BANK_SIZE * TMB_RECORD_SIZE;
const WAVEFORMS_AT = 8;
/** No waveform has these bits. Some programs set the top bit, so it is not among them. */
const UNUSED_WAVEFORM_BITS = 0x78;

export const isSbi = (bytes: Uint8Array): boolean =>
  ['SBI\x1a', 'SBI\x1d', '2OP\x1a', '4OP\x1a'].some((magic) => hasText(bytes, magic)) &&
  linuxRecordSizeOf(bytes) === undefined;
export const isIbk = (bytes: Uint8Array): boolean => hasText(bytes, 'IBK\x1a');

/** A TMB file has no signature, so it is known by its size, and by waveforms of which most are possible. */
export function isTmb(bytes: Uint8Array): boolean {
  if (bytes.length !== TMB_SIZE) return false;
  let possible = 0;
  for (let at = WAVEFORMS_AT; at < TMB_SIZE; at += TMB_RECORD_SIZE)
    if (((bytes[at]! | bytes[at + 1]!) & UNUSED_WAVEFORM_BITS) === 0) possible++;
  return possible >= BANK_SIZE;
}

function fromRecord(record: Uint8Array, name: Uint8Array): Instrument {
  const drum = rhythmFlagsOf(record[11]!);
  const key = record[13]!;
  const flags = drum | (drum || record[13] ? Flag.FixedNote : 0);
  return { ...fromVoices(record), name: nameField(textOf(name)), noteOffsets: [signed(record[12]!), 0], key, flags };
}

const keyOf = ({ key, flags }: Instrument, kind: BankKind): number =>
  kind === 'percussion' || flags & Flag.FixedNote ? key : 0;

const recordOf = (instrument: Instrument, kind: BankKind): Uint8Array =>
  Uint8Array.of(
    ...voiceOf(instrument),
    rhythmOf(instrument) && rhythmOf(instrument) + RHYTHM_OFFSET,
    instrument.noteOffsets[0]!,
    keyOf(instrument, kind),
    0,
    0,
  );

/** Reads an SBI file. An instrument that has no name is called `fallbackName`. */
export function readSbi(bytes: Uint8Array, fallbackName = ''): InstrumentFile {
  const reader = new ByteReader(bytes, 'little', 4);
  const name = reader.take(NAME_SIZE, 'the name');
  const voice = reader.take(VOICE_SIZE, 'the voice');
  const record = new Uint8Array(RECORD_SIZE);
  record.set(hasText(bytes, 'SBI\x1a') ? bytes.subarray(36, 36 + RECORD_SIZE) : voice);
  let instrument = fromRecord(record, name);
  if (!hasText(bytes, 'SBI')) {
    const key = name[31]!;
    const isFour = hasText(bytes, '4OP');
    const second = isFour ? reader.take(VOICE_SIZE, 'the second voice') : undefined;
    const flags = (isFour ? Flag.FourOperators : 0) | (key ? Flag.FixedNote : 0);
    instrument = { ...fromVoices(voice, second), name: nameField(textOf(name.subarray(0, 30))), key, flags };
  }
  if (!textOf(instrument.name)) instrument = { ...instrument, name: nameField(fallbackName) };
  return { version: LATEST_VERSION, percussion: Number(rhythmOf(instrument) > 0), instrument };
}

export function writeSbi({ instrument, percussion }: InstrumentFile): Uint8Array {
  const kind = percussion ? 'percussion' : 'melodic';
  if (modeOf(instrument) !== '4-op')
    return joinBytes([encodeText('SBI\x1a'), terminatedName(instrument, NAME_SIZE), recordOf(instrument, kind)]);
  const rest = Uint8Array.of(keyOf(instrument, kind), ...voiceOf(instrument), ...voiceOf(instrument, 1), 0, 0);
  return joinBytes([encodeText('4OP\x1a'), terminatedName(instrument, 31), rest]);
}

/** Reads an IBK file as a bank of the given kind, since the file does not say which it is. */
export function readIbk(bytes: Uint8Array, kind: BankKind): BankFile {
  const reader = new ByteReader(bytes, 'little', 4);
  const records = Array.from({ length: BANK_SIZE }, () => reader.take(RECORD_SIZE, 'the instruments'));
  const bank = bankOf((number) => fromRecord(records[number]!, reader.take(IBK_NAME_SIZE, 'the names')));
  return {
    version: LATEST_VERSION,
    flags: 0,
    volumeModel: VolumeModel.OConnell,
    melodic: [bankOf(() => SILENT_INSTRUMENT)],
    percussion: [bankOf(() => FIXED_SILENT)],
    [kind]: [bank],
  };
}

export function writeIbk(file: BankFile, kind: BankKind): Uint8Array {
  const { instruments } = file[kind][0] ?? blankBank(kind);
  return joinBytes([
    encodeText('IBK\x1a'),
    ...instruments.map((each) => recordOf(each, kind)),
    ...instruments.map((each) => terminatedName(each, IBK_NAME_SIZE)),
  ]);
}

export function readTmb(bytes: Uint8Array): BankFile {
  const reader = new ByteReader(bytes, 'little');
  const next = (kind: BankKind): Instrument => {
    const record = reader.take(TMB_RECORD_SIZE, 'the instruments');
    const pitch =
      kind === 'melodic' ? { noteOffsets: [signed(record[11]!), 0] } : { key: record[11]!, flags: Flag.FixedNote };
    return { ...fromVoices(record), ...pitch, velocityOffset: signed(record[12]!) };
  };
  return {
    version: LATEST_VERSION,
    flags: 0,
    volumeModel: VolumeModel.Apogee,
    melodic: [bankOf(() => next('melodic'))],
    percussion: [bankOf(() => next('percussion'))],
  };
}

export function writeTmb(file: BankFile): Uint8Array {
  const records = (kind: BankKind): number[] =>
    (file[kind][0] ?? blankBank(kind)).instruments.flatMap((each, number) => [
      ...voiceOf(each),
      kind === 'melodic' ? each.noteOffsets[0]! : soundingKey(each, number),
      each.velocityOffset,
    ]);
  return Uint8Array.from([...records('melodic'), ...records('percussion')]);
}
