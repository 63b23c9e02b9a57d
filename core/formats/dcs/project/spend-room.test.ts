import { describe, expect, it } from 'vitest';
import { trackPlayingOnce } from '../../../../test/support/formats/dcs';
import { build, wav } from '../../../../test/support/project';
import { noise } from '../../../../test/support/signals';
import { measureSizes } from '../stream/encoder/encode';
import { sizeAt } from '../stream/encoder/size-curve';
import { writeStreamFile } from '../stream/file';

const FAST = { effort: 'fast' };
const HISS = noise(240 * 400, 0.3);
const { sizes } = measureSizes(HISS, { format: '1994' });
/** A 512K chip with Romsmith's firmware has about this many bytes for streams. */
const ROOM_IN_U2 = 507_500;

/** Makes a valid stream of this size, which a build copies and cannot cut. Each of its frames is one empty byte. */
function filler(size) {
  const stream = new Uint8Array(size).fill(0xff);
  stream.set([(size - 18) >> 8, (size - 18) & 0xff, ...Array(8).fill(0)]);
  return writeStreamFile({ format: '1994', stream });
}

/** Returns tracks and files that leave about `room` bytes of U2 free. */
function fill(room) {
  const count = 8;
  const numbers = Array.from({ length: count }, (_, index) => index);
  const size = Math.floor((ROOM_IN_U2 - room) / count / 2) * 2;
  return {
    tracks: numbers.map((index) => trackPlayingOnce(10 + index, `"${index}.dcs"`)).join(' '),
    files: Object.fromEntries(numbers.map((index) => [`${index}.dcs`, filler(size - 2 * index)])),
  };
}

function buildWithRoom(room, heading, parameters = '', options = {}, samples = HISS) {
  const { tracks, files } = fill(room);
  const script = `${heading} ${trackPlayingOnce(1, `"hiss.wav" (${parameters})`)} ${tracks}`;
  return build(script, { ...files, 'hiss.wav': wav(samples) }, { ...FAST, ...options });
}

const roomWarningOf = ({ report }) => report.notices.find(({ problem }) => problem.startsWith('to fit the chips'));

describe('a set with no stated quality', () => {
  it('gets the quality beyond which little more is heard, if there is room', async () => {
    const { report } = await build(trackPlayingOnce(1, '"a.wav"'));
    expect(report).toMatchObject({ setQuality: 85, fittedQuality: undefined, chips: { length: 1 } });
    expect(report.streams[0]).toMatchObject({ quality: 85, grade: 'excellent' });
  });

  it('gets the highest step that needs no further chip, and keeps it through a small edit', async () => {
    for (const quality of [68, 69]) {
      const { report } = await buildWithRoom(sizeAt(sizes, quality), '', '', { romSize: 1 << 19 });
      expect(report).toMatchObject({ setQuality: 65, chips: { length: 1 } });
    }
  });

  it('uses the room of a chip that it needs anyway', async () => {
    const { report } = await buildWithRoom(sizeAt(sizes, 40), '', '', { romSize: 1 << 19 });
    expect(report).toMatchObject({ setQuality: 85, chips: { length: 2 } });
  });

  it('leaves a stated quality alone', async () => {
    const { report } = await build(trackPlayingOnce(1, '"a.wav" (Quality=40)'));
    expect(report.setQuality).toBeUndefined();
    expect(report.streams[0]).toMatchObject({ quality: 40, grade: 'poor' });
  });

  it('changes no further chip in a patch', async () => {
    const { tracks, files } = fill(sizeAt(sizes, 62));
    const game = await build(`Chips 512K; ${tracks}`, files);
    const script = `Prototype "game.zip"; Patch; Chips 512K, 512K; ${trackPlayingOnce(1, '"hiss.wav"')}`;
    const twoChips = await build('Prototype "game.zip"; Patch; Chips 512K, 512K;', { 'game.zip': game.zip });
    const { report } = await build(script, { 'game.zip': twoChips.zip, 'hiss.wav': wav(HISS) }, FAST);
    expect(report.setQuality).toBe(60);
    expect(report.chips.map(({ change }) => change)).toEqual(['changed', 'same']);
  });
});

describe('a set that fitted under format version 1', () => {
  const QUIET = HISS.map((sample) => sample / 64);
  /** Version 1 took these sizes for the quiet hiss, by quality. It now takes 1,375, 27,597 and 40,335 bytes. */
  const VERSION_1_SIZES = { 10: 68, 50: 4613, 70: 31_138 };

  it('gives way, and says how much room would mend it', async () => {
    const built = await buildWithRoom(VERSION_1_SIZES[50], 'Chips 512K;', '', {}, QUIET);
    const stream = built.report.streams[0];
    expect(stream.quality).toBeLessThan(30);
    const missing = Number(
      /About ([\d,]+) more bytes would give quality 50 \(fair\)/.exec(roomWarningOf(built).remedy)[1].replace(',', ''),
    );
    expect(Math.abs(missing - (27_597 - stream.size))).toBeLessThan(2000);
  });

  it.each([10, 70])('gives way on a stated quality of %i too', async (quality) => {
    const built = await buildWithRoom(VERSION_1_SIZES[quality], 'Chips 512K;', `Quality=${quality}`, {}, QUIET);
    expect(built.report.streams[0].quality).toBeLessThan(quality);
    expect(roomWarningOf(built).remedy).toMatch(/would give the qualities that the script states/);
  });

  it('takes no more chips than it did', async () => {
    const { report } = await buildWithRoom(20_000, '', '', { romSize: 1 << 19 }, QUIET);
    expect(report.chips).toHaveLength(1);
  });

  it('is the only kind that gives way', async () => {
    await expect(buildWithRoom(sizeAt(sizes, 62), 'Chips 512K;', 'Quality=70')).rejects.toThrow('does not fit');
  });
});

describe('fitting', () => {
  it('warns when the quality hurts, and not otherwise', async () => {
    const tight = await buildWithRoom(sizeAt(sizes, 35), 'Chips 512K; Fit;');
    expect(roomWarningOf(tight).problem).toMatch(/the quality had to fall to [\d.]+ \((poor|bad)\)/);
    expect(roomWarningOf(await buildWithRoom(sizeAt(sizes, 70), 'Chips 512K; Fit;'))).toBeUndefined();
  });

  it("takes whatever fits a patch's only gap, down to what quality 0 takes", async () => {
    const least = sizeAt(sizes, 0);
    for (const room of [least + 100, least + 800, 8505]) {
      const { tracks, files } = fill(room);
      const game = await build(`Chips 512K; ${tracks}`, files);
      const free = (1 << 19) - game.report.chips[0].used;
      const script = `Prototype "game.zip"; Patch; Fit; ${trackPlayingOnce(1, '"hiss.wav"')}`;
      const { report } = await build(script, { 'game.zip': game.zip, 'hiss.wav': wav(HISS) }, FAST);
      expect(report.streams.find(({ quality }) => quality !== undefined).size).toBeGreaterThan(
        0.7 * Math.min(free, room),
      );
    }
  });

  it('takes a gap that is smaller than its usual reserves', async () => {
    const { report } = await buildWithRoom(3000, 'Chips 512K; Fit;');
    expect(report.streams[0].size).toBeGreaterThan(2000);
  });
});
