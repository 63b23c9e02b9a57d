import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { joinBytes } from '../../base/binary/join';
import { convert } from '../conversion';
import { readNotes } from '../registry';
import { writeMidiFile } from '../../midi/file';
import { noteOff, noteOn } from '../../midi/messages';
import { messageAt, notesIn, timelineOf } from '../../midi/sequence';
import { samplesOf } from '../../../test/support/audio';
import { fixture } from '../../../test/support/fixtures';
import { effectTypeOf } from './effects';
import { newInstrument, newModule, newSong, trackKey } from './model';
import { GameBoy, renderSong } from './play/game-boy';
import { measureSong, Player } from './play/player';
import { readModule, readPiece } from './read';
import { writeVgm } from './vgm';
import { writeModule } from './write';
import { strengthAt } from '../../../test/support/signals';

/** Makes a module of one track. A row like "34 - 037 S02" has the note's byte, the instrument's id, and effects. */
function moduleWith(rows, { channel = 0, song = {}, ...rest } = {}) {
  const parse = (text) => {
    const [note, instrument, ...effects] = text.split(' ');
    const bytes = effects.flatMap((each) => [effectTypeOf(each[0]), parseInt(each.slice(1), 16)]);
    return [Number(note) || 0, Number(instrument) + 1 || 0, ...bytes, 0, 0, 0, 0, 0, 0].slice(0, 8);
  };
  const track = new Map(Object.entries(rows).map(([number, text]) => [Number(number), parse(text)]));
  return {
    ...newModule(),
    ...rest,
    songs: [{ ...newSong(), speed: 0x40, tracks: new Map([[trackKey(channel, 0), track]]), ...song }],
  };
}

function traceTicks(module, ticks, read = ({ voices }) => voices[0].state.frequency) {
  const player = new Player(module, module.songs[0]);
  return Array.from({ length: ticks }, () => (player.tick(), read(player)));
}

describe('faults', () => {
  const good = writeModule(moduleWith({ 1: '1 -' }, { instruments: [newInstrument(0, ''), newInstrument(1, '')] }));
  const [song, instrument] = ['SONG', 'INST'].map((tag) => Buffer.from(good).indexOf(tag));

  it.each([
    [good.with(1, 0), 'frInvalidSignature, code 1'],
    [good.with(24, 3), 'frInvalidRevision, code 2'],
    [good.with(song + 4, good[song + 4] + 1), 'frInvalidSize, code 4'],
    [good.with(124, 65), 'frInvalidCount, code 5'],
    [good.with(song, 65), 'frInvalidBlock, code 6'],
    [good.with(song + 30, 4), 'frInvalidChannel, code 7'],
    [good.with(song + 20, 15), 'frInvalidSpeed, code 8'],
    [good.with(song + 32, 64), 'frInvalidRowCount, code 9'],
    [good.with(song + 33, 64), 'frInvalidRowNumber, code 10'],
    [good.with(instrument + 8, 64), 'frInvalidId, code 11'],
    [good.with(instrument + 8, 1), 'frDuplicatedId, code 12'],
    [good.with(-2, 0), 'frInvalidTerminator, code 13'],
    [good.subarray(0, -20), 'frReadError, code 14'],
  ])('gives result %#', (bytes, result) => expect(() => readModule(bytes)).toThrow(result));

  it('gives the other two', () => {
    expect(() => readPiece(joinBytes([good.subarray(0, 26).with(24, 0), good.subarray(song)]))).toThrow(
      'frCannotUpgrade, code 3',
    );
    expect(() => writeModule({ ...newModule(), songs: Array(257).fill(newSong()) })).toThrow('frWriteError, code 15');
  });
});

describe('effects', () => {
  const A4 = 1750;
  const C5 = 1798;
  const E5 = 1849;

  it.each([
    [{ 0: '34 - 037', 1: '34 -' }, [A4, C5, E5, A4, C5, E5]],
    [{ 0: '34 - 102', 1: '- - 100' }, [2, 4, 6, 8, 8].map((step) => A4 + step)],
    [{ 0: '1 - 210' }, [28, 12, 0, 0]],
    [{ 0: '34 -', 1: '37 - 314' }, [A4, A4, A4, A4, A4 + 20, A4 + 40, C5, C5]],
    [{ 0: '34 - Q3F' }, [A4 + 31, C5, C5]],
    [{ 0: '37 - R3F' }, [C5 - 31, A4, A4]],
    [{ 0: '34 - 413' }, [-3, -3, 3, 3, -3].map((step) => A4 + step)],
    [{ 0: '34 - 402 502 P81' }, [1, 3, -1, 3].map((step) => A4 + step)],
    [{ 0: '34 - G02' }, [0, 0, A4]],
  ])('%j moves the pitch', (rows, wanted) => expect(traceTicks(moduleWith(rows), wanted.length)).toEqual(wanted));

  it('cuts, keeps time, jumps and halts', () => {
    expect(traceTicks(moduleWith({ 0: '34 - S02' }), 4, ({ voices }) => voices[0].state.isPlaying)).toEqual([
      true,
      true,
      false,
      false,
    ]);
    expect(traceTicks(moduleWith({ 0: '- - F28' }), 11, ({ clock }) => clock.row)).toEqual([
      0, 0, 0, 1, 1, 2, 2, 2, 3, 3, 4,
    ]);
    const lengthOf = (rows) => {
      const module = moduleWith(rows, {
        song: {
          order: [
            [0, 0, 0, 0],
            [1, 0, 0, 0],
          ],
        },
      });
      return measureSong(module, module.songs[0]);
    };
    expect(lengthOf({ 1: '- - D3E' })).toEqual({ ticks: 16, loop: { order: 0, row: 0, tick: 0 } });
    expect(lengthOf({ 1: '- - BFF' }).ticks).toBe(264);
    expect(lengthOf({ 2: '- - C00' })).toEqual({ ticks: 12 });
  });

  it('runs sequences, with their loops', () => {
    const instrument = {
      ...newInstrument(5, ''),
      arpeggio: { data: [7, 3, 0], loops: 1, loopIndex: 1 },
      pitch: { data: [1, 255, 255], loops: 0, loopIndex: 0 },
      envelope: { data: [0x91, 0x42], loops: 0, loopIndex: 0 },
    };
    const module = moduleWith({ 0: '34 5 EF0' }, { instruments: [instrument], major: 2 });
    expect(traceTicks(module, 4)).toEqual([E5 + 1, C5, A4 - 1, C5 - 1]);
    expect(traceTicks(module, 3, ({ voices }) => voices[0].state.envelope)).toEqual([0x91, 0x42, 0x42]);
  });

  it('starts midway with what earlier rows have set', () => {
    const module = moduleWith({ 0: '34 - E50 F20', 9: '37 -' });
    const gameBoy = new GameBoy(module, module.songs[0], 48000, { order: 0, row: 9 });
    gameBoy.render(new Float32Array(99), new Float32Array(99), []);
    expect([gameBoy.player.clock.row, gameBoy.player.clock.speed, gameBoy.player.voices[0].state]).toMatchObject([
      9,
      0x20,
      { envelope: 0x50, frequency: C5 },
    ]);
  });
});

describe('the chip', () => {
  const left = (rows, options) =>
    samplesOf(renderSong(moduleWith(rows, options), { seconds: 0.5 })).filter((_, index) => index % 2 === 0);

  it('is in tune, and does not alias', () => {
    expect(strengthAt(left({ 0: '34 - V02' }), 439.84, 48000)).toBeCloseTo((0.25 / 2) * (2 / Math.PI), 2);
    expect(strengthAt(left({ 0: '34 -' }, { channel: 2 }), 219.92, 48000)).toBeGreaterThan(0.04);
    const high = left({ 0: '84 - V02' });
    const hertz = 131072 / 17;
    for (const harmonic of [5, 7, 9])
      expect(strengthAt(high, Math.abs(48000 - harmonic * hertz), 48000) / strengthAt(high, hertz, 48000)).toBeLessThan(
        0.001,
      );
  });

  it('goes on sweeping, in VGM too', () => {
    const crossings = (samples) => samples.filter((value, index) => value < 0 && samples[index + 1] >= 0).length;
    const swept = left({ 0: '46 - H7E V02' });
    expect(crossings(swept.subarray(19200))).toBeLessThan(crossings(swept.subarray(0, 4800)) / 2);
    const module = moduleWith({ 0: '46 - H7E', 2: '46 - C00' });
    expect(
      Buffer.from(writeVgm(module, module.songs[0]))
        .toString('hex')
        .match(/b300..(b304..)?/g),
    ).toEqual(['b30000', 'b3007eb30487', 'b30000b30487']);
  });

  it.each([
    ['the same note and sweep', '37 - H7E'],
    ['the same note alone', '37 -'],
    ['a sweep alone', '0 - H7E'],
    ['a new envelope', '0 - EE0'],
  ])("starts from the note's pitch again after a sweep, for %s", (_, row) => {
    const module = moduleWith({ 0: '37 - H1F V02', 4: row });
    const samples = samplesOf(renderSong(module, { seconds: 0.5 })).filter((_, index) => index % 2 === 0);
    const start = Math.round((16 * 48000) / 59.7);
    const window = samples.subarray(start + 100, start + 2300);
    const strongest = Array.from({ length: 300 }, (_, step) => 400 + 2 * step).reduce((best, hertz) =>
      strengthAt(window, hertz, 48000) > strengthAt(window, best, 48000) ? hertz : best,
    );
    expect(Math.abs(strongest - 524)).toBeLessThan(5);
  });

  it("writes the frequency's low byte for each of four equal swept notes in VGM", () => {
    const module = readModule(fixture('formats/tbm', 'sweep-down.tbm'));
    const commands = Buffer.from(writeVgm(module, module.songs[0])).toString('hex');
    expect(commands.match(/b30306(b300..)?b30487/g).length).toBeGreaterThanOrEqual(4);
  });
});

describe('notes', () => {
  it('come back from a module as they went in', async () => {
    const line = (lowest) =>
      fc.array(fc.tuple(fc.integer({ min: lowest, max: lowest + 11 }), fc.integer({ min: 1, max: 9 }), fc.nat(3)), {
        minLength: 1,
        maxLength: 30,
      });
    await fc.assert(
      fc.asyncProperty(line(72), line(60), line(36), async (...lines) => {
        const tracks = lines.map((notes, channel) => {
          let tick = 0;
          return notes.flatMap(([note, length, rest]) => [
            messageAt((tick += rest * 24), noteOn(channel, note, 100)),
            messageAt((tick += length * 24), noteOff(channel, note)),
          ]);
        });
        const sequence = { ticksPerQuarter: 96, tracks, end: Math.max(...tracks.map((track) => track.at(-1).tick)) };
        const back = readNotes(await convert({ bytes: writeMidiFile(sequence) }, '.tbm')).sequence;
        const plain = (each) => notesIn(each).map(({ channel, note, tick, length }) => [channel, note, tick, length]);
        expect(plain(back)).toEqual(plain(sequence));
        expect(timelineOf(back).seconds / timelineOf(sequence).seconds).toBeCloseTo(1, 2);
      }),
      { numRuns: 30 },
    );
  });

  it('that do not fit are reported', async () => {
    const events = [10, 60, 64, 67, 72].flatMap((note) => [
      messageAt(note === 10 ? 203 : 0, noteOn(0, note, 9)),
      messageAt(300, noteOff(0, note)),
    ]);
    const { findings } = await convert(
      { bytes: writeMidiFile({ ticksPerQuarter: 96, tracks: [events], end: 384 }) },
      '.tbm',
      { rowsPerBeat: 4 },
    );
    expect(findings.map(({ problem }) => problem)).toEqual([
      'there was no voice for 1 note of channel 1',
      '1 note moved by octaves into range',
      '1 note moved onto the grid of 4 rows a beat',
    ]);
  });
});
