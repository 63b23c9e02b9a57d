import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fieldsOf, songOf, songs, textsOf } from '../../../test/support/formats/tbm-patterns';
import { ordersSharing, unshareTracks } from './edit';
import { CHANNELS, newModule, rowAt } from './model';
import { readModule } from './read';
import { findMatches, replaceMatches } from './search';
import { parseQuery, parseReplacement } from './search-terms';
import { writeModule } from './write';

const terms = (given) => ({ note: '', instrument: '', effect: '', ...given });
const find = (list, wanted, scope = {}) => findMatches(list, parseQuery(terms(wanted)), scope);
const replace = (list, wanted, given, scope) =>
  replaceMatches(list, find(list, wanted, scope), parseReplacement(terms(given)));
const SONG = songOf(['C-4 01 EF1', 'C-5 02', '=== V01 EA1', 'C#4', '01 EF3 V02 I01']);

describe('finding', () => {
  it.each([
    [{ note: 'c4' }, [0]],
    [{ note: 'C' }, [0, 1]],
    [{ note: '*' }, [0, 1, 3]],
    [{ note: '===' }, [2]],
    [{ instrument: '1' }, [0, 4]],
    [{ note: '*', instrument: 'none' }, [3]],
    [{ effect: 'e' }, [0, 2, 4]],
    [{ effect: 'E?1' }, [0, 2]],
    [{ effect: '?01' }, [2, 4]],
    [{ note: '*', effect: '*' }, [0]],
    [{}, []],
  ])('%j', (wanted, rows) => {
    expect(find([SONG], wanted).map(({ row }) => row)).toEqual(rows);
  });

  it.each([
    { note: 'H-4' },
    { note: 'C-9' },
    { note: 'E#4' },
    { instrument: '40' },
    { effect: 'Z00' },
    { effect: 'E1' },
  ])('refuses %j with a remedy', (wanted) => {
    expect(() => parseQuery(terms(wanted))).toThrow(/is not an? \w+\. Give/);
    expect(() => parseReplacement(terms(wanted))).toThrow(/is not an? \w+\. Give/);
  });

  it('keeps to a block, a channel or a song', () => {
    const block = { order: 0, top: 1, bottom: 4, left: 3, right: 3 };
    expect(find([SONG], { effect: 'E' }, { song: 0, block }).map(({ row }) => row)).toEqual([2]);
    expect(find([SONG], { effect: 'E' }, { channel: 1 })).toEqual([]);
    expect(find([SONG, SONG], { note: 'C-4' }).map(({ song }) => song)).toEqual([0, 1]);
    expect(find([SONG, SONG], { note: 'C-4' }, { song: 1 }).map(({ song }) => song)).toEqual([1]);
  });

  it('finds hidden rows and unused tracks, which no pattern shows', () => {
    expect(find([{ ...SONG, rowsPerTrack: 1 }], { note: 'C' }).map(({ order }) => order)).toEqual([0, undefined]);
    expect(find([{ ...SONG, order: [[1, 0, 0, 0]] }], { note: 'C-4' })).toMatchObject([{ order: undefined }]);
  });
});

describe('replacing', () => {
  it.each([
    [{ note: 'C' }, { note: '−12', instrument: '3f' }, 1, 'C-4 3F'],
    [{ note: 'C#4' }, { note: '===' }, 3, '==='],
    [{ effect: 'E' }, { effect: 'E?7' }, 2, '=== V01 EA7'],
    [{ effect: 'V' }, { effect: 'none' }, 4, '01 EF3 I01'],
    [{ instrument: '01' }, { effect: 'E80' }, 0, 'C-4 01 E80'],
    [{ instrument: '01' }, { effect: '441' }, 0, 'C-4 01 EF1 441'],
  ])('%j with %j', (wanted, given, row, text) => {
    expect(textsOf(replace([SONG], wanted, given).songs[0])[row]).toBe(text);
  });

  it('skips a row whose note would leave the range, or that has no free column', () => {
    expect(replace([SONG], { note: 'C' }, { note: '+48' })).toMatchObject({ changedRows: 1, skippedRows: 1 });
    expect(replace([songOf(['C-4'], 3)], { note: 'C' }, { note: 'C-7' }).skippedRows).toBe(1);
    expect(replace([SONG], { instrument: '01' }, { effect: '441' }).skippedRows).toBe(1);
  });

  it('changes a shared track once', () => {
    const repeated = { ...SONG, order: [SONG.order[0], SONG.order[0]] };
    expect(textsOf(replace([repeated], { note: 'C#4' }, { note: '+1' }).songs[0])[3]).toBe('D-4');
  });

  it('leaves nothing to find, keeps all other fields, and can be saved', () => {
    const property = fc.property(fc.array(songs, { minLength: 1, maxLength: 2 }), (list) => {
      const replaced = replace(list, { effect: '*' }, { effect: 'none' }).songs;
      const withoutEffects = (song) => fieldsOf(song).filter((field) => /column [01]/.test(field));
      expect(find(replaced, { effect: '*' })).toEqual([]);
      const saved = readModule(writeModule({ ...newModule(), songs: replaced }));
      expect(saved.songs.map(fieldsOf)).toEqual(list.map(withoutEffects));
    });
    fc.assert(property);
  });
});

describe('giving a pattern its own tracks', () => {
  it('ends the sharing, and leaves every pattern as it was', () => {
    const orders = fc.array(fc.array(fc.nat(1), { minLength: 4, maxLength: 4 }), { minLength: 1, maxLength: 4 });
    const shown = (song) =>
      song.order.map((_, order) =>
        CHANNELS.map((channel) => [0, 1, 2, 3].map((row) => rowAt(song, order, channel, row))),
      );
    const property = fc.property(songs, orders, (song, order) => {
      const own = unshareTracks({ ...song, order }, 0, CHANNELS);
      expect(ordersSharing(own, 0, CHANNELS)).toEqual([]);
      expect(shown(own)).toEqual(shown({ ...song, order }));
    });
    fc.assert(property);
  });

  it('refuses when a channel has no track left', () => {
    const tracks = new Map(Array.from({ length: 256 }, (_, id) => [id, SONG.tracks.get(0)]));
    const song = { ...SONG, tracks, order: [SONG.order[0], SONG.order[0]] };
    expect(() => unshareTracks(song, 0, [0])).toThrow('All 256 tracks of Pulse 1 are in use');
  });
});
