import { describe, expect, it } from 'vitest';
import { fixturesOf } from '../../../test/support/fixtures';
import { joinBytes } from '../../base/binary/join';
import { encodeText } from '../../base/text/encoding';
import { convert } from '../conversion';
import { describeFile, verifyFile } from '../registry';
import { readAnyBank, readAnyInstrument } from './exchange';
import { WOPL_FORMATS } from './formats';
import { Flag, isEmpty, modeOf, rhythmOf, textOf } from './model';
import { nameUnreadBank } from './unread-banks';

const FILES = fixturesOf('formats/wopl');
const PROGRAM = 5;
/** The organ's timbre is the last of six in the BNK fixture. */
const BNK_ENTRIES_AT = 28;
const BNK_ORGAN_AT = BNK_ENTRIES_AT + 6 * 12 + PROGRAM * 30;

function changed(name, changes) {
  const bytes = FILES[name].slice();
  for (const [at, values] of Object.entries(changes)) bytes.set([values].flat(), Number(at));
  return bytes;
}

function readWithWarnings(bytes) {
  const codes = [];
  return { file: readAnyBank(bytes, 'melodic', ({ code }) => codes.push(code)), codes };
}

const countIn = (banks) => banks.flatMap(({ instruments }) => instruments).filter((each) => !isEmpty(each)).length;
const errorsIn = async (bytes) => (await verifyFile({ bytes })).filter(({ severity }) => severity === 'error');
const padded = (size, text) => joinBytes([encodeText(text), new Uint8Array(size - text.length)]);

describe("Linux's banks", () => {
  it('reads all 128 instruments', async () => {
    const { format, melodic } = await describeFile({ bytes: FILES['bank-of-128.sb'] });
    expect(format).toBe('sb');
    expect(melodic[0].instruments.map(({ name }) => name)).toEqual(
      Array.from({ length: 128 }, (_, number) => `Voice ${number}`),
    );
  });

  it('takes a bank that starts with an empty slot for drums, and keeps them through both sizes', async () => {
    const o3 = await convert({ bytes: FILES['organ.ad'] }, '.o3', { percussion: true });
    const file = readAnyBank(o3.bytes);
    expect([o3.bytes.length, countIn(file.melodic), countIn(file.percussion)]).toEqual([7680, 0, 1]);
    expect(file.percussion[0].instruments[36]).toMatchObject({ key: 48, flags: 1, connections: [6, 7] });
    const sb = await convert(o3, '.sb');
    expect(readAnyBank(sb.bytes).percussion[0].instruments[36]).toMatchObject({ key: 48, flags: 0 });
    expect(sb.findings[0].problem).toContain('second pair of operators');
  });

  it('keeps the instruments after a gap melodic', () => {
    expect(countIn(readAnyBank(changed('bank-of-128.sb', { 52: [0, 0, 0, 0] })).melodic)).toBe(127);
  });

  it('leaves out a record with no signature, which is an error until the bank is written again', async () => {
    const bytes = changed('bank-of-128.sb', { 104: 1 });
    expect(countIn(readAnyBank(bytes).melodic)).toBe(127);
    expect(await errorsIn(bytes)).toMatchObject([{ code: 'malformed', place: 'byte 104' }]);
    expect(await errorsIn((await convert({ bytes }, '.sb')).bytes)).toEqual([]);
  });

  it('tells a padded instrument from a padded bank, and refuses half a bank', async () => {
    const formatWithPadding = async (name) =>
      (await describeFile({ bytes: joinBytes([FILES[name], new Uint8Array(76)]) })).format;
    expect(await formatWithPadding('organ.sbi')).toBe('sbi');
    expect(await formatWithPadding('organ.o3')).toBe('o3');
    await expect(describeFile({ bytes: FILES['organ.sb'].subarray(0, 3328) })).rejects.toThrow('cut short');
  });
});

describe('conversions that must keep the bytes', () => {
  it("keeps an SBI file's spare bytes", async () => {
    expect((await convert({ bytes: FILES['spare-bytes.sbi'] }, '.sbi')).bytes).toEqual(FILES['spare-bytes.sbi']);
  });

  it("keeps DMX's delayed vibrato between OP2 and WAD", async () => {
    const bytes = changed('organ.op2', { 8: 2 });
    expect(Buffer.compare((await convert(await convert({ bytes }, '.wad'), '.op2')).bytes, bytes)).toBe(0);
  });

  it('does not carry the choice of a speaker into an instrument', () => {
    expect(readAnyInstrument(changed('organ.sbi', { 46: 0x16 })).instrument.connections[0]).toBe(6);
  });

  it('marks a single instrument as percussion when asked', async () => {
    const { bytes } = await convert({ bytes: FILES['organ.sbi'] }, '.opli', { percussion: true });
    expect(readAnyInstrument(bytes).percussion).toBe(1);
  });
});

describe('AdLib and HMI', () => {
  it("puts AdLib's drums in a bank of their own, and skips entries that are not in use", () => {
    const drums = readAnyBank(changed('organ.bnk', { [BNK_ORGAN_AT]: [1, 7] })).percussion[0].instruments;
    expect([textOf(drums[0].name), rhythmOf(drums[0])]).toEqual(['Organ', 2]);
    const unused = changed('organ.bnk', { [BNK_ENTRIES_AT]: [0xff, 0xff, 0] });
    expect(textOf(readAnyBank(unused).melodic[0].instruments[PROGRAM - 1].name)).toBe('Organ');
  });

  it("reads HMI's connection the other way round, and knows its drums by their keys", () => {
    const melodic = readAnyBank(changed('organ.bnk', { 0: 0 }));
    expect(melodic).toMatchObject({ flags: 3, volumeModel: 9 });
    expect(melodic.melodic[0].instruments[PROGRAM]).toMatchObject({ connections: [7, 0], key: 0 });
    const keys = Object.fromEntries([3, 4, 5].map((entry) => [BNK_ENTRIES_AT + 12 * entry + 2, 60 + entry]));
    expect(readAnyBank(changed('organ.bnk', { 0: 0, ...keys })).percussion[0].instruments[PROGRAM].key).toBe(65);
  });

  it('reads a bank whose count is too high, with a warning', async () => {
    const bytes = changed('organ.bnk', { 10: 200 });
    expect(readWithWarnings(bytes)).toEqual({ file: readAnyBank(FILES['organ.bnk']), codes: ['malformed'] });
    expect(await errorsIn(bytes)).toHaveLength(1);
  });

  it('reads an early INS file, which has no waveforms or name', () => {
    const { instrument } = readAnyInstrument(FILES['organ.ins'].subarray(0, 54), 'REED.INS');
    expect([textOf(instrument.name), instrument.operators[1]]).toEqual(['REED', [0x22, 0x58, 0xf3, 0x25, 0]]);
  });

  it("reads a drum's INS file, whatever stands in the place of its carrier", () => {
    const file = readAnyInstrument(changed('organ.ins', { 0: [1, 10], 28: Array(26).fill(0xf6) }));
    expect([file.percussion, rhythmOf(file.instrument)]).toEqual([1, 5]);
  });
});

describe('Miles and Junglevision', () => {
  it.each(['organ.ad', 'organ.op3'])('reads the drum of four operators in %s', (name) => {
    const drum = readAnyBank(FILES[name]).percussion[0].instruments[36];
    expect(drum).toMatchObject({ key: 48, flags: Flag.FixedNote | Flag.FourOperators, connections: [6, 7] });
    expect(drum.operators.slice(2)).toEqual(drum.operators.slice(0, 2));
  });

  it("makes a timbre's bank the LSB", () => {
    const { melodic } = readAnyBank(changed('organ.ad', { 7: 2 }));
    expect([melodic[2].lsb, modeOf(melodic[2].instruments[36])]).toEqual([2, '4-op']);
  });

  it('leaves out a timbre of another size, which is no error', async () => {
    const bytes = changed('organ.ad', { 28: 20 });
    const { file, codes } = readWithWarnings(bytes);
    expect([countIn(file.melodic), countIn(file.percussion), codes]).toEqual([1, 0, ['lossy']]);
    expect(await errorsIn(bytes)).toEqual([]);
  });

  it('refuses more instruments than a bank has slots', () => {
    expect(() => readAnyBank(changed('organ.op3', { 32: 124 }))).toThrow('124 melodic instruments from number 5');
  });
});

describe('a bank that lacks its end', () => {
  const WRITABLE = ['version-3.wopl', 'organ.ibk', 'organ.op2', 'organ.sb', 'organ.o3'];

  it.each([...WRITABLE, 'organ.bnk', 'organ.op3', 'organ.ad'])('reads %s with a warning', async (name) => {
    const bytes = FILES[name].subarray(0, -1);
    expect(readWithWarnings(bytes)).toEqual({ file: readAnyBank(FILES[name]), codes: ['truncated'] });
    expect(await errorsIn(bytes)).toMatchObject([{ problem: expect.stringContaining('1 byte short') }]);
  });

  it.each(WRITABLE)('writes %s whole again, but refuses it if much is lost', async (name) => {
    const { bytes } = await convert({ bytes: FILES[name].subarray(0, -3) }, name.slice(name.lastIndexOf('.')));
    expect(Buffer.compare(bytes, FILES[name])).toBe(0);
    expect(() => readAnyBank(FILES[name].subarray(0, -33))).toThrow('cut short');
  });
});

it('plays a MIDI file through each kind of bank as through its WOPL copy', async () => {
  const events = [0, 0xc0, PROGRAM, 0, 0x90, 60, 100, 48, 0x80, 60, 0, 0, 0xff, 0x2f, 0];
  const header = encodeText('MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x0f');
  const song = { bytes: joinBytes([header, Uint8Array.from(events)]) };
  const render = async (bank) => (await convert(song, '.wav', { bank, seconds: 0.1, rate: 22_050 })).bytes;
  for (const name of ['organ.sb', 'organ.o3', 'organ.bnk', 'organ.ad', 'organ.op3']) {
    const sound = await render(FILES[name]);
    expect(new Set(sound.subarray(-2000)).size).toBeGreaterThan(50);
    expect(Buffer.compare(sound, await render((await convert({ bytes: FILES[name] }, '.wopl')).bytes))).toBe(0);
  }
});

it.each([54, 80, 3328, 6656, 7680])('takes neither noise nor text of %i bytes for an OPL file', (size) => {
  let state = size;
  const next = () => (state = (Math.imul(state, 1_103_515_245) + 12_345) >>> 0) >>> 24;
  const files = Array.from({ length: 50 }, () => Uint8Array.from({ length: size }, next));
  files.push(encodeText('Some words. '.repeat(size)).subarray(0, size));
  expect(files.filter((bytes) => WOPL_FORMATS.some(({ detect }) => detect(bytes)) || nameUnreadBank(bytes))).toEqual(
    [],
  );
});

it.each([
  ['BoomTracker', padded(52, '<CUD-FM-Instrument>\x1a')],
  ['AdLib Gold', padded(90, 'Accomp. Bank, (C) AdLib Inc')],
  ['Windows', padded(90, 'RIFF\0\0\0\0Ptchfm4 ')],
  ['DOSBox', padded(90, 'DBRAWOPL')],
  ['Reality AdLib Tracker instrument', padded(45, 'RAD INST V10')],
  ['Adlib Tracker II bank', padded(90, '_A2insbank_w/macros_')],
  ['timbre bank', padded(71, '\x01\0\x01\0\x0f\0organ')],
  ['Sierra', new Uint8Array(1346).with(0, 0x89)],
  ['Miles', changed('organ.ad', { 14: 248, 28: 248 })],
  ['FM-Kingtracker', padded(50, 'ORGAN.FIN   Organ')],
  ['Sound Generator', new Uint8Array(26).with(0, 15)],
  ['HSC', padded(12, '!!\x10\0ppww\x08')],
  ['Surprise', padded(27, '\x06!!ppww\0\0\x10\0\x10organ')],
])('refuses a file by the name %s', (title, bytes) => {
  expect(WOPL_FORMATS.filter(({ detect }) => detect(bytes))).toEqual([]);
  expect(nameUnreadBank(bytes)).toMatchObject({ code: 'unsupported', problem: expect.stringContaining(title) });
  expect(() => readAnyBank(bytes)).toThrow(title);
});

it('names a file of the right size by its extension, whatever its values', () => {
  const bytes = new Uint8Array(26).fill(200);
  expect(nameUnreadBank(bytes)).toBeUndefined();
  expect(nameUnreadBank(bytes, 'BASS.SGI').problem).toContain('Sound Generator');
});
