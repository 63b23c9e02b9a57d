/** Most fixtures hold the same organ, which is program 5 in the banks. */
import { expect, it } from 'vitest';
import { fixturesOf } from '../../../test/support/fixtures';
import { convert } from '../conversion';
import { describeFile } from '../registry';

const FILES = fixturesOf('formats/wopl');
const BANKS = Object.keys(FILES).filter((name) => /^(organ|version)/.test(name) && !/\.(opli|sbi|ins)$/.test(name));
const WITHOUT_TRANSPOSE = /\.(o3|bnk|ins|op3)$/;
const WITHOUT_NAMES = /\.(tmb|ad|op3)$/;
const PROGRAM = 5;

function expectOrgan({ operators, connections, noteOffsets }, name = '') {
  expect(operators.slice(0, 2)).toEqual(['2104e21700', '2258f32501']);
  expect(connections[0]).toBe(6);
  expect(noteOffsets[0]).toBe(WITHOUT_TRANSPOSE.test(name) ? 0 : -12);
}

const organIn = async (bytes) => (await describeFile({ bytes })).melodic[0].instruments[PROGRAM];

it.each(['organ.opli', 'organ.sbi', 'organ.ins'])('reads the organ from %s', async (name) => {
  const { instrument } = await describeFile({ bytes: FILES[name] });
  expectOrgan(instrument, name);
  expect(instrument.name).toBe('Organ');
});

it.each(BANKS)('reads the organ from %s', async (name) => {
  const organ = await organIn(FILES[name]);
  expectOrgan(organ, name);
  expect(organ.name).toBe(WITHOUT_NAMES.test(name) ? '' : 'Organ');
});

it.each(['.woplx', '.ibk', '.op2', '.wad', '.tmb', '.sb', '.o3'])(
  'keeps the organ in a conversion to %s',
  async (extension) => {
    const { bytes } = await convert({ bytes: FILES['version-3.wopl'] }, extension);
    expectOrgan(await organIn(bytes), extension);
  },
);

it("reads version 3's bank numbers and durations", async () => {
  const bytes = FILES['version-3.wopl'];
  const banks = { melodic: [{ name: 'Keys', msb: 1, lsb: 2 }], percussion: [{ name: 'Kit' }] };
  expect(await describeFile({ bytes })).toMatchObject({ version: 3, flags: 1, volumeModel: 3, ...banks });
  expect(await organIn(bytes)).toMatchObject({ keyOnMs: 40_000, keyOffMs: 300 });
});
