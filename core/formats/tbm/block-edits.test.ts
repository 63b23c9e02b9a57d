import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { blocks, fieldsOf, songOf, songs, textsOf } from '../../../test/support/formats/tbm-patterns';
import { expandBlock, interpolateBlock, replaceInstrument, reverseBlock, shrinkBlock } from './block-edits';
import { copyBlock, LAST_FIELD, mapBlock } from './edit';
import { describeCounts } from './field-counts';
import { pasteBlock } from './paste';

const rows = (top, bottom, left = 0, right = 4) => ({ order: 0, top, bottom, left, right });
const total = (counts) => counts.note + counts.instrument + counts.effect;
const outside = (song, block) => fieldsOf(mapBlock({ ...song, rowsPerTrack: 256 }, block, () => undefined));
const forAnyBlock = (check) => fc.assert(fc.property(songs, blocks, check));

describe('reversing', () => {
  it('turns the rows over', () => {
    expect(textsOf(reverseBlock(songOf(['C-4 01', '', '', 'E-4 EF1', 'G-4']), rows(0, 3)))).toEqual([
      'E-4 EF1',
      '',
      '',
      'C-4 01',
      'G-4',
    ]);
  });

  it('undoes itself, and touches nothing outside the block', () => {
    forAnyBlock((song, block) => {
      const reversed = reverseBlock(song, block);
      expect(fieldsOf(reverseBlock(reversed, block))).toEqual(fieldsOf(song));
      expect(outside(reversed, block)).toEqual(outside(song, block));
    });
  });
});

describe('interpolating', () => {
  const interpolated = (texts, channel = 0) =>
    textsOf(interpolateBlock(songOf(texts, channel), rows(0, texts.length - 1, 0, LAST_FIELD)), channel);

  it('fills each gap between notes, but not up to a cut', () => {
    expect(interpolated(['C-4 01', '', 'E-4 03', '', 'C-4', '', '==='])).toEqual([
      'C-4 01',
      'D-4',
      'E-4 03',
      'D-4',
      'C-4',
      '',
      '===',
    ]);
  });

  it('moves the digits of an envelope separately, and a waveform or a tuning as one number', () => {
    expect(interpolated(['EF1', '', 'E21'])[1]).toBe('E91');
    expect(interpolated(['E0E', '', 'E12'], 2)[1]).toBe('E10');
    expect(interpolated(['P7E', '', 'P82'])[1]).toBe('P80');
  });

  it('leaves a gap between unlike effects, and between jumps', () => {
    expect(interpolated(['EF1', '', 'V01', 'D00', '', 'D04'])).toEqual(['EF1', '', 'V01', 'D00', '', 'D04']);
  });

  it('keeps every filled field, and has nothing to add a second time', () => {
    forAnyBlock((song, block) => {
      const filled = interpolateBlock(song, block);
      expect(fieldsOf(filled)).toEqual(expect.arrayContaining(fieldsOf(song)));
      expect(outside(filled, block)).toEqual(outside(song, block));
      expect(interpolateBlock(filled, block)).toBe(filled);
    });
  });
});

describe('expanding and shrinking', () => {
  it('counts the rows that expanding covers', () => {
    const { song, block, lost } = expandBlock(songOf(['C-4', 'D-4', '', 'E-4 01', 'F-4']), rows(0, 1));
    expect(textsOf(song)).toEqual(['C-4', '', 'D-4', '', 'F-4']);
    expect([block.bottom, describeCounts(lost)]).toEqual([3, '1 note and 1 instrument number']);
  });

  it('hides rows that pass the end, and counts those that no track can hold', () => {
    const { song, lost } = expandBlock({ ...songOf(['C-4', 'D-4']), rowsPerTrack: 2 }, rows(0, 1));
    expect([textsOf(song), song.rowsPerTrack, total(lost)]).toEqual([['C-4', '', 'D-4'], 2, 0]);
    const full = { ...songOf(Array(256).fill('C-4')), rowsPerTrack: 256 };
    expect(expandBlock(full, rows(0, 255)).lost.note).toBe(128);
  });

  it('joins pairs of rows, and keeps each instrument with its note', () => {
    const { song, lost } = shrinkBlock(songOf(['C-4', 'D-4 02 EF1', '01', 'E-4 03', 'G-4', 'A-4']), rows(0, 4));
    expect(textsOf(song)).toEqual(['C-4 EF1', 'E-4 03', 'G-4', '', '', 'A-4']);
    expect(describeCounts(lost)).toBe('1 note and 2 instrument numbers');
  });

  it('reports exactly as many fields as the song loses', () => {
    forAnyBlock((song, block) => {
      for (const resized of [expandBlock(song, block), shrinkBlock(song, block)])
        expect(fieldsOf(song).length - fieldsOf(resized.song).length).toBe(total(resized.lost));
    });
  });

  it('shrinks an expanded block back without loss', () => {
    forAnyBlock((song, block) => {
      const expanded = expandBlock({ ...song, rowsPerTrack: 256 }, block);
      const shrunk = shrinkBlock(expanded.song, expanded.block);
      expect([copyBlock(shrunk.song, block), shrunk.block]).toEqual([copyBlock(song, block), block]);
      expect(total(shrunk.lost)).toBe(0);
      expect(outside(shrunk.song, expanded.block)).toEqual(outside(song, expanded.block));
    });
  });
});

describe('replacing the instrument', () => {
  it('changes the numbers that are there, even if only the notes are selected', () => {
    const song = replaceInstrument(songOf(['C-4 01', 'D-4', '02', 'E-4 01']), rows(0, 2, 0, 0), 5);
    expect(textsOf(song)).toEqual(['C-4 05', 'D-4', '05', 'E-4 01']);
  });
});

describe('pasting', () => {
  const clip = copyBlock(songOf(['C-4', '', 'B-8 EF1']), rows(0, 2));
  const target = songOf(['G-4', 'A-4', '01']);

  it.each([
    ['replace', ['C-4', '', 'B-8 EF1']],
    ['mix', ['G-4', 'A-4', 'B-8 01 EF1']],
    ['mix over', ['C-4', 'A-4', 'B-8 01 EF1']],
  ])('in the mode "%s"', (mode, texts) => {
    const { song, clashes } = pasteBlock(target, rows(0, 0), clip, mode);
    expect([textsOf(song), describeCounts(clashes)]).toEqual([texts, '1 note']);
  });

  it('counts what passes the end, and notes that are too high for noise', () => {
    expect(describeCounts(pasteBlock(target, rows(62, 62), clip, 'replace').outside)).toBe('1 note and 1 effect');
    const { song, loweredNotes } = pasteBlock(target, rows(0, 0, 15, 15), clip, 'mix');
    expect([textsOf(song, 3)[2], loweredNotes]).toEqual(['B-6 EF1', 1]);
  });

  it('mixes without changing a filled field, and accounts for the whole clip', () => {
    const property = fc.property(songs, songs, blocks, blocks, (song, source, from, to) => {
      const copied = copyBlock(source, from);
      const mixed = pasteBlock(song, to, copied, 'mix');
      expect(fieldsOf(mixed.song)).toEqual(expect.arrayContaining(fieldsOf(song)));
      const alone = pasteBlock({ ...song, tracks: new Map() }, to, copied, 'mix');
      const filled = copied.rows.flat().filter(([first]) => first !== 0).length;
      expect(fieldsOf(alone.song).length + total(alone.outside)).toBe(filled);
      const missing = fieldsOf(alone.song).filter((field) => !fieldsOf(mixed.song).includes(field));
      expect(missing.length).toBe(total(mixed.clashes));
      const over = pasteBlock(song, to, copied, 'mix over');
      expect(fieldsOf(over.song)).toEqual(expect.arrayContaining(fieldsOf(alone.song)));
      expect(fieldsOf(over.song).length).toBe(fieldsOf(mixed.song).length);
    });
    fc.assert(property);
  });
});
