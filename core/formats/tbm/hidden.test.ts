import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { effectColumnsInUse, shiftRows } from './edit';
import { MODULE_HIDING, resizeSequence } from './hidden';
import { newInstrument, newModule, newSong, trackKey } from './model';
import { readModule } from './read';
import { sequenceOf } from './text';
import { writeModule } from './write';

const ROW = [1, 0, 0, 0, 3, 1, 0, 0];
const TOP = { order: 0, top: 0, bottom: 0, left: 0, right: 0 };
const songWith = (rowsPerTrack, ...numbers) => ({
  ...newSong(),
  rowsPerTrack,
  tracks: new Map([[trackKey(0, 0), new Map(numbers.map((number) => [number, ROW]))]]),
});
const resized = (instrument, length, kind = 'arpeggio') => ({
  ...instrument,
  [kind]: resizeSequence(instrument, kind, length),
});
const problemsOf = (parts) => MODULE_HIDING.find({ ...newModule(), ...parts }).map(({ problem }) => problem);
const recovered = (module) =>
  MODULE_HIDING.rejoin(readModule(writeModule(module)), readModule(writeModule(MODULE_HIDING.reveal(module))));

describe('what a module hides', () => {
  it('lengthens an empty timbre with the value that the channel has anyway', () => {
    const timbres = [0, 2, 3].map((channel) => resizeSequence(newInstrument(0, '', channel), 'timbre', 1).data);
    expect(timbres).toEqual([[3], [3], [0]]);
  });

  it("brings back a sequence's values and loop point after any lengths, and from a recovery copy", () => {
    const values = fc.array(fc.nat(255), { minLength: 1 });
    const property = fc.property(
      values,
      fc.nat(12),
      fc.array(fc.nat(14)),
      fc.boolean(),
      (data, loop, lengths, crashes) => {
        const arpeggio = sequenceOf(data, loop);
        const instrument = lengths.reduce((each, length) => resized(each, length), {
          ...newInstrument(0, ''),
          arpeggio,
        });
        const module = { ...newModule(), instruments: [instrument] };
        const [kept] = (crashes ? recovered(module) : module).instruments;
        expect(resized(kept, data.length).arpeggio).toMatchObject(arpeggio);
      },
    );
    fc.assert(property);
  });

  it('tells of hidden values, but not of padding', () => {
    const instrument = { ...newInstrument(0, ''), arpeggio: sequenceOf([0, 4, 7], 2) };
    expect(problemsOf({ instruments: [resized(resized(instrument, 9), 3)] })).toEqual([]);
    expect(problemsOf({ instruments: [resized(instrument, 1)] })).toEqual([
      '2 values and the loop point past the end will not be saved',
    ]);
  });

  it("keeps hidden rows and revision 1's hidden envelope in a recovery copy", () => {
    const instrument = resized({ ...newInstrument(0, ''), envelope: sequenceOf([0x57]) }, 0, 'envelope');
    const module = { ...newModule(), songs: [songWith(16, 3, 40)], instruments: [instrument] };
    const back = recovered(module);
    expect([back.major, back.songs]).toEqual([1, module.songs]);
    expect(resizeSequence(back.instruments[0], 'envelope', 1).data).toEqual([0x57]);
  });

  it('hides a row that an inserted one pushes out, and refuses to push one off the longest track', () => {
    const pushed = shiftRows(songWith(16, 15), TOP, 1);
    expect(problemsOf({ songs: [pushed] })).toEqual(['1 filled row past the end will not be saved']);
    expect(shiftRows(pushed, TOP, -1)).toEqual(songWith(16, 15));
    expect(() => shiftRows(songWith(256, 255), TOP, 1)).toThrow('its last is in use');
  });

  it('counts the effect columns in use', () => {
    expect([0, 1].map((channel) => effectColumnsInUse(songWith(16, 3), channel))).toEqual([2, 0]);
  });
});
