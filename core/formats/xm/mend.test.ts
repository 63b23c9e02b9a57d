import { describe, expect, it } from 'vitest';
import { fixturesOf } from '../../../test/support/fixtures';
import { joinBytes } from '../../base/binary/join';
import { convert } from '../conversion';
import { readSound, verifyFile } from '../registry';
import { describeXm } from './describe';
import { readXm, SongHeader, withFields, writeXm } from './module';

const FILES = fixturesOf('formats/xm');
const RATE = 8000;
const NO_BYTES = new Uint8Array(0);
const MODULE = { ...readXm(FILES['regular.xm']), trailer: NO_BYTES };
const WHOLE = writeXm(MODULE);
const SECOND_INSTRUMENT_OFFSET = writeXm({ ...MODULE, instruments: MODULE.instruments.slice(0, 1) }).length;

const claiming = (count, bytes = WHOLE) => withFields(new Uint8Array(bytes), [SongHeader.instruments, count]);
const cutInstrument = joinBytes([Uint8Array.of(29, 0, 0, 0), new TextEncoder().encode('Greetings')]);

describe.each([
  ['is four bytes short', WHOLE.subarray(0, -4), 'the file lacks its last 4 bytes'],
  ['is of the old order and short', FILES['version-0102.xm'].subarray(0, -1), 'the file lacks its last 1 byte'],
  ['is stripped and short', FILES['stripped.xm'].subarray(0, -3), 'the file lacks its last 3 bytes'],
  ['counts too many instruments', claiming(5), 'the file ends before its last 3 instruments'],
  ['counts too many before a message', claiming(4, FILES['regular.xm']), 'the file ends before its last 2 instruments'],
  [
    'ends in an unused instrument',
    joinBytes([claiming(3), cutInstrument]),
    'the file ends before its last 1 instrument',
  ],
])('an XM file that %s', (_, bytes, problem) => {
  it('plays with a warning', async () => {
    const warnings = [];
    const sound = await readSound({ bytes, onWarning: (finding) => warnings.push(finding) }, { rate: RATE });
    expect(sound.length).toBe(0.56 * RATE);
    expect(warnings).toMatchObject([{ severity: 'warning', code: 'truncated', problem }]);
  });

  it('fails to verify, until it is saved', async () => {
    expect(await verifyFile({ bytes })).toMatchObject([{ severity: 'error', code: 'truncated', problem }]);
    const saved = await convert({ bytes }, '.xm');
    expect(saved.findings).toMatchObject([{ severity: 'warning', problem }]);
    expect(await verifyFile(saved)).toEqual([]);
  });
});

it('changes nothing but the count when it mends one', async () => {
  const { bytes } = await convert({ bytes: claiming(4, FILES['regular.xm']) }, '.xm');
  expect(Buffer.compare(bytes, FILES['regular.xm'])).toBe(0);
});

it('keeps the name of an instrument whose header is cut', async () => {
  const { bytes } = await convert({ bytes: joinBytes([claiming(3), cutInstrument]) }, '.xm');
  expect(describeXm(readXm(bytes)).data.instruments[2]).toEqual({ name: 'Greetings', samples: [] });
});

it.each([
  ['much of a sample', WHOLE.length - 60, 'its samples lack 60 bytes of 161 bytes'],
  ['an instrument that plays', SECOND_INSTRUMENT_OFFSET, 'the instruments that play 2 of its 5 notes'],
  ["an instrument's sample header", SECOND_INSTRUMENT_OFFSET + 270, 'the instruments that play 2 of its 5 notes'],
])('refuses an XM file that has lost %s', async (_, size, problem) => {
  await expect(readSound({ bytes: WHOLE.subarray(0, size) })).rejects.toThrow(problem);
});
