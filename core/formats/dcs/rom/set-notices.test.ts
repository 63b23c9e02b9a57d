import { describe, expect, it } from 'vitest';
import { buildPatch, chipChecksums, trackPlayingOnce } from '../../../../test/support/formats/dcs';
import { build, openSet } from '../../../../test/support/project';
import { zipOf } from '../../../../test/support/sets';
import { joinBytes } from '../../../base/binary/join';
import { run } from '../../../library/run';
import { verifySet } from './verify';

const gameOf = (signature) =>
  build(`Signature "${signature}"; Chips 512K, 512K; ${trackPlayingOnce(1, '"a.wav"')}`, {}, { effort: 'fast' });
const game = await gameOf('First');
const blankLike = (bytes) => bytes.map(() => 0xff);
const infoOf = async (path, files) => (await run('info', { files: [path] }, { files })).result.files[0];

describe('chips that fill a larger EPROM', () => {
  it.each([
    ['doubled', (bytes) => [bytes, bytes]],
    ['there four times', (bytes) => [bytes, bytes, bytes, bytes]],
    ['in the upper half', (bytes) => [blankLike(bytes), bytes]],
    ['in the lower half', (bytes) => [bytes, blankLike(bytes)]],
  ])('are read if they are %s, from a zip or a folder', async (_, partsOf) => {
    const dumps = game.chips.map(({ name, bytes }) => ({ name, bytes: joinBytes(partsOf(bytes)) }));
    const set = openSet(zipOf(dumps));
    expect(chipChecksums(set)).toEqual(chipChecksums(game.set));
    expect(set.otherFiles).toEqual([]);
    expect(verifySet(set)).toMatchObject([
      { severity: 'warning', problem: expect.stringMatching(/^U2 \(512K in a file of .M\) and U3/) },
    ]);
    const loose = Object.fromEntries(dumps.map(({ name, bytes }) => [`chips/${name}`, bytes]));
    expect((await infoOf('chips', loose)).data.chips.map(({ state }) => state)).toEqual(['intact', 'intact']);
  });

  it('are patched at their own size, with a warning', async () => {
    const zip = zipOf(
      game.chips.map(({ name, bytes }, at) => ({ name, bytes: at > 0 ? joinBytes([bytes, bytes]) : bytes })),
    );
    const { set, report } = await buildPatch(zip, '');
    expect(chipChecksums(set)).toEqual(chipChecksums(game.set));
    expect(report.notices.map(({ problem }) => problem)).toContain(
      'U3 (512K in a file of 1M) was doubled or padded to fill a larger EPROM',
    );
  });
});

describe('two revisions of U2 in one zip', async () => {
  const second = { name: 'rev/U2_L2.rom', bytes: (await gameOf('Second')).chips[0].bytes };
  const files = { 'both.zip': zipOf([...game.chips, second, { name: 'readme.txt', bytes: Uint8Array.of(65) }]) };

  it('are both named', async () => {
    const { facts, data } = await infoOf('both.zip', files);
    expect(data).toMatchObject({ signature: 'First', otherRevisions: ['rev/U2_L2.rom'] });
    expect(facts.at(-1)[1]).toMatch(/2 revisions of U2, snd_u2.rom and rev.U2_L2.rom, and snd_u2.rom is used/);
  });

  it('can be chosen, in a command and in a script', async () => {
    expect((await infoOf('both.zip/u2_l2.rom', files)).data).toMatchObject({
      signature: 'Second',
      otherRevisions: [],
      otherFiles: ['readme.txt'],
    });
    const { set, report } = await build('Prototype "BOTH.zip\\rev\\U2_L2.rom"; Patch;', files);
    expect(set.signature).toBe('Second');
    expect(report.notices.filter(({ code }) => code === 'ambiguous')).toEqual([]);
    await expect(infoOf('both.zip/u2_l3.rom', files)).rejects.toThrow('it has no file "u2_l3.rom"');
  });
});

it.each([
  ['rfm_u109.rom', 4 << 20, 'this is a Pinball 2000 set'],
  ['sound102.u95', 32 << 10, 'this is the set of a game with DCS2 sound'],
  ['unknown.bin', 4 << 20, 'may be from a DCS2 or Pinball 2000 game'],
])('a set with %s is said to be of a later board', (name, size, message) => {
  expect(() => openSet(zipOf([{ name, bytes: new Uint8Array(size).fill(7) }]))).toThrow(message);
});
