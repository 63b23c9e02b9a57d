/** Each fixture holds the same two songs, whose times follow from their rows. */
import { describe, expect, it } from 'vitest';
import { samplesOf } from '../../../../test/support/audio';
import { allFixtures, fixturesOf } from '../../../../test/support/fixtures';
import { rms } from '../../../../test/support/signals';
import { joinBytes } from '../../../base/binary/join';
import { convert } from '../../conversion';
import { describeFile, readSound, verifyFile } from '../../registry';
import { isMod } from './mod';

const FILES = fixturesOf('formats/xm');
const RATE = 8000;

const textBytes = (text) => new TextEncoder().encode(text);

function withBytes(bytes, offset, values) {
  const copy = new Uint8Array(bytes);
  copy.set(values, offset);
  return copy;
}

describe.each([
  ['protracker.mod', 'mod'],
  ['soundtracker.mod', 'mod'],
  ['two-songs.s3m', 's3m'],
  ['two-songs.it', 'it'],
  ['compressed.it', 'it'],
])('%s', (name, format) => {
  const bytes = FILES[name];

  it('lists its songs with their loops', async () => {
    const { songs, ...facts } = await describeFile({ bytes });
    expect(facts).toMatchObject({ format, title: 'Two songs', patterns: 3, ...songs[0] });
    expect(songs).toEqual([
      { seconds: expect.closeTo(0.56, 1), loopSeconds: expect.closeTo(0.24, 1) },
      { seconds: expect.closeTo(0.3, 1), loopSeconds: 0 },
    ]);
  });

  it.each([8000, 44100])('gives each song its length and loop at %i Hz', async (rate) => {
    // Soundtracker's timer runs a little below 50 Hz.
    const { length: secondLength, loop: secondLoop } = await readSound({ bytes }, { rate, song: 2 });
    const tick = secondLength / 15;
    expect(tick / rate).toBeCloseTo(0.02, name === 'soundtracker.mod' ? 2 : 9);
    expect(secondLoop).toEqual({ start: 0, end: secondLength });
    const first = await readSound({ bytes }, { rate });
    expect(first).toMatchObject({ sampleRate: rate, length: 28 * tick, loop: { start: 12 * tick, end: 28 * tick } });
    expect(rms(samplesOf(first))).toBeGreaterThan(0.01);
  });

  it('is cut, or repeats its loop, to last as long as is asked', async () => {
    const once = await readSound({ bytes }, { rate: RATE });
    const longer = samplesOf(await readSound({ bytes }, { rate: RATE, seconds: 0.8 }));
    const shorter = samplesOf(await readSound({ bytes }, { rate: RATE, seconds: 0.1 }));
    const again = longer.slice(2 * once.length);
    expect(longer.length).toBe(2 * 0.8 * RATE);
    expect(again).toEqual(samplesOf(once).slice(2 * once.loop.start, 2 * once.loop.start + again.length));
    expect(shorter).toEqual(samplesOf(once).slice(0, 2 * 0.1 * RATE));
  });

  it('refuses a song that it lacks', async () => {
    await expect(readSound({ bytes }, { song: 3 })).rejects.toThrow('it has 2 songs, and so no song 3');
  });

  it('plays with a warning if it is four bytes short, fails to verify, and is saved whole', async () => {
    const short = bytes.subarray(0, -4);
    const warnings = [];
    const sound = await readSound({ bytes: short, onWarning: (finding) => warnings.push(finding) }, { rate: RATE });
    const fault = { code: 'truncated', problem: 'the file lacks its last 4 bytes' };
    expect(sound.length).toBe((await readSound({ bytes }, { rate: RATE })).length);
    expect(warnings).toMatchObject([{ ...fault, severity: 'warning' }]);
    expect(await verifyFile({ bytes: short })).toMatchObject([{ ...fault, severity: 'error' }]);
    const saved = await convert({ bytes: short }, `.${format}`);
    const silence = format === 's3m' ? 0x80 : 0;
    expect(saved.bytes).toEqual(joinBytes([short, new Uint8Array(4).fill(silence)]));
    expect(await verifyFile(saved)).toEqual([]);
  });

  it.each([
    [200, 'its samples lack 200 bytes'],
    [650, 'it ends before the end of its headers and patterns'],
  ])('is refused if it is %i bytes short', async (missing, problem) => {
    await expect(readSound({ bytes: bytes.subarray(0, -missing) })).rejects.toThrow(problem);
  });

  it('may have other data after its end', async () => {
    expect(await verifyFile({ bytes: joinBytes([bytes, textBytes('TAG'.padEnd(128))]) })).toEqual([]);
  });
});

it('plays a compressed IT sample as it does a plain one', async () => {
  const play = async (name) => samplesOf(await readSound({ bytes: FILES[name] }, { rate: RATE }));
  expect(await play('compressed.it')).toEqual(await play('two-songs.it'));
});

it('gives no loop to a song that runs on into an earlier one', async () => {
  const lastJump = 1084 + 2 * 1024 + 2 * 16 + 3;
  const bytes = withBytes(FILES['protracker.mod'], lastJump, [0]);
  expect((await describeFile({ bytes })).songs[1]).toEqual({ seconds: 0.3, loopSeconds: null });
  expect(await readSound({ bytes }, { rate: RATE, song: 2 })).toMatchObject({ length: 0.3 * RATE, loop: undefined });
});

it('does not take rubbish past the end of the orders for missing patterns', async () => {
  expect(await verifyFile({ bytes: withBytes(FILES['protracker.mod'], 1000, [40]) })).toEqual([]);
});

describe('recognising a MOD', () => {
  const noise = Uint8Array.from({ length: 8000 }, (_, at) => Math.imul(at + 1, 0x9e3779b1) >>> 24);
  const soundtracker = FILES['soundtracker.mod'];

  it('takes no other fixture for one', () => {
    const names = Object.entries(allFixtures()).flatMap(([name, bytes]) => (isMod(bytes) ? name : []));
    expect(names.map((name) => name.split('/').at(-1)).sort()).toEqual(['protracker.mod', 'soundtracker.mod']);
  });

  it.each([
    ['zeros', new Uint8Array(8000)],
    ['ones', new Uint8Array(8000).fill(1)],
    ['noise', noise],
    ['noise with a tag', withBytes(noise, 1080, textBytes('M.K.'))],
    ['text with a tag', withBytes(textBytes('some words '.repeat(800)), 1080, textBytes('M.K.'))],
    ['a Soundtracker header before noise', withBytes(noise, 0, soundtracker.subarray(0, 600))],
    ['a Soundtracker header before zeros', withBytes(new Uint8Array(8000), 0, soundtracker.subarray(0, 600))],
    ['a Soundtracker file with an impossible volume', withBytes(soundtracker, 45, [65])],
  ])('does not take %s for one', (_, bytes) => {
    expect(isMod(bytes)).toBe(false);
  });
});
