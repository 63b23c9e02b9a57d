/**
 * DMX's GENMIDI, alone or as a lump of a WAD. Little-endian.
 *   0 "#OPL_II#"  8: 175 entries, the last 47 for drum notes 35 to 81  6308: 175 names of 32 bytes
 *   Entry  0 flags  2 fine tune  3 fixed note  4 and 20 voices
 *   Voice  0 modulator's 20, 60, 80, E0, key scale, attenuation  6 C0  7 carrier likewise  14 note offset
 *   WAD    0 "IWAD" or "PWAD"  4 lumps  8 offset of their list, each entry: offset, size, name (8)
 */
import { InputError } from '../../base/problems/problem';
import { ByteReader, hasText } from '../../base/binary/reader';
import { ByteWriter } from '../../base/binary/writer';
import {
  bankOf,
  BANK_SIZE,
  blankInstrument,
  Flag,
  instrumentAt,
  LATEST_VERSION,
  MODE_FLAGS,
  modeOf,
  NAME_SIZE,
  nameField,
} from './model';
import {
  SILENT_INSTRUMENT,
  textOf,
  VolumeModel,
  type BankFile,
  type Instrument,
  type Operator,
  type Slot,
} from './model';
import { FIXED_SILENT, soundingKey } from './voice';

const MAGIC = '#OPL_II#';
const ENTRIES = 175;
const ENTRY_SIZE = 36;
const FIRST_DRUM = 35;
const SIZE = MAGIC.length + ENTRIES * (ENTRY_SIZE + NAME_SIZE);
const Op2Flag = { Fixed: 1, DelayedVibrato: 2, DoubleVoice: 4 } as const;
/** Only this entry has delayed vibrato in Doom's own bank. WOPL has no place for that flag. */
const ALTO_SAX = 65;
/** DMX plays an octave above WOPL. */
const OCTAVE = 12;
const LUMP_NAME = 'GENMIDI\0';
const WAD_HEADER_SIZE = 12;
const LUMP_ENTRY_SIZE = 16;

export const isOp2 = (bytes: Uint8Array): boolean => hasText(bytes, MAGIC);
export const isWad = (bytes: Uint8Array): boolean => hasText(bytes, 'IWAD') || hasText(bytes, 'PWAD');

function readEntry(entry: Uint8Array, name: Uint8Array, isDrum: boolean): Instrument {
  const isFixed = Boolean(entry[0]! & Op2Flag.Fixed);
  const operator = (at: number): Operator => [
    entry[at]!,
    (entry[at + 4]! & 0xc0) | (entry[at + 5]! & 0x3f),
    ...entry.subarray(at + 1, at + 4),
  ];
  const offset = (at: number): number => {
    const stored = isFixed ? 0 : new ByteReader(entry, 'little', at).signed(2, '');
    // The sum wraps to 16 bits, as WOPL's field does.
    return ((stored + OCTAVE) << 16) >> 16;
  };
  const mode = entry[0]! & Op2Flag.DoubleVoice ? MODE_FLAGS['pseudo-4-op'] : 0;
  return {
    ...SILENT_INSTRUMENT,
    name: nameField(textOf(name)),
    noteOffsets: [18, 34].map(offset),
    detune: entry[2]! - 128,
    key: entry[3]!,
    flags: mode | (isFixed || isDrum ? Flag.FixedNote : 0),
    connections: [entry[10]!, entry[26]!],
    operators: [11, 4, 27, 20].map(operator),
  };
}

export function readOp2(bytes: Uint8Array): BankFile {
  if (!isOp2(bytes))
    throw new InputError({
      code: 'wrong-format',
      problem: `it does not start with ${MAGIC}`,
      remedy: 'Check that it is an OP2 bank.',
    });
  const reader = new ByteReader(bytes, 'little', MAGIC.length);
  const instruments = Array.from({ length: ENTRIES }, () => reader.take(ENTRY_SIZE, 'the instruments')).map(
    (entry, at) => readEntry(entry, reader.take(NAME_SIZE, 'the names'), at >= BANK_SIZE),
  );
  return {
    version: LATEST_VERSION,
    flags: 0,
    volumeModel: VolumeModel.Dmx,
    melodic: [bankOf((number) => instruments[number]!)],
    percussion: [bankOf((note) => instruments.slice(BANK_SIZE)[note - FIRST_DRUM] ?? FIXED_SILENT)],
  };
}

export function writeOp2(file: BankFile): Uint8Array {
  const writer = new ByteWriter(new Uint8Array(SIZE), 'little').text(MAGIC);
  const names = new ByteWriter(writer.bytes, 'little', MAGIC.length + ENTRIES * ENTRY_SIZE);
  for (let at = 0; at < ENTRIES; at++) {
    const slot: Slot =
      at < BANK_SIZE
        ? { kind: 'melodic', bank: 0, number: at }
        : { kind: 'percussion', bank: 0, number: at - BANK_SIZE + FIRST_DRUM };
    const given = instrumentAt(file, slot) ?? blankInstrument(slot.kind);
    const instrument = given.flags & Flag.Blank ? { ...SILENT_INSTRUMENT, noteOffsets: [OCTAVE, OCTAVE] } : given;
    const { operators, connections, noteOffsets } = instrument;
    const isFixed = slot.kind === 'percussion' || Boolean(instrument.flags & Flag.FixedNote && instrument.key);
    const flags =
      Number(isFixed) |
      (at === ALTO_SAX ? Op2Flag.DelayedVibrato : 0) |
      (modeOf(instrument) === 'pseudo-4-op' ? Op2Flag.DoubleVoice : 0);
    writer
      .unsigned(2, flags)
      .put([instrument.detune + 128, isFixed ? soundingKey(instrument, slot.number, OCTAVE) : instrument.key]);
    const put = ([first = 0, level = 0, ...others]: Operator): ByteWriter =>
      writer.put([first, ...others, level & 0xc0, level & 0x3f]);
    for (const pair of [0, 1]) {
      put(operators[2 * pair + 1]!).put([connections[pair]!]);
      put(operators[2 * pair]!)
        .put([0])
        .unsigned(2, isFixed ? 0 : (noteOffsets[pair]! - OCTAVE) & 0xffff);
    }
    names.put(nameField(textOf(given.name)));
  }
  return writer.bytes;
}

/** Finds a WAD's GENMIDI lump. Of several, the last one counts, as it does in the game. */
export function genMidiOf(wad: Uint8Array): Uint8Array {
  const header = new ByteReader(wad, 'little', 4);
  const count = header.unsigned(4, 'the header');
  const list = new ByteReader(wad, 'little', header.unsigned(4, 'the header')).take(
    count * LUMP_ENTRY_SIZE,
    'the list of lumps',
  );
  for (let at = list.length - LUMP_ENTRY_SIZE; at >= 0; at -= LUMP_ENTRY_SIZE) {
    const entry = new ByteReader(list, 'little', at);
    const offset = entry.unsigned(4, '');
    const size = entry.unsigned(4, '');
    if (entry.text(8, '').toUpperCase() === LUMP_NAME)
      return new ByteReader(wad, 'little', offset).take(size, 'the GENMIDI lump');
  }
  throw new InputError({
    code: 'not-found',
    problem: 'the WAD has no GENMIDI lump',
    remedy: "Use the game's main WAD, or one that changes its instruments.",
  });
}

/** Writes a patch WAD whose only lump is GENMIDI. */
export function writeWad(genMidi: Uint8Array): Uint8Array {
  const writer = new ByteWriter(new Uint8Array(WAD_HEADER_SIZE + genMidi.length + LUMP_ENTRY_SIZE), 'little');
  writer
    .text('PWAD')
    .unsigned(4, 1)
    .unsigned(4, WAD_HEADER_SIZE + genMidi.length)
    .put(genMidi);
  return writer.unsigned(4, WAD_HEADER_SIZE).unsigned(4, genMidi.length).text(LUMP_NAME).bytes;
}
