/** Small TrackerBoy songs for tests of editing: written as text, or made at random. */
import fc from 'fast-check';
import { effectTypeOf } from '../../../core/formats/tbm/effects';
import { isEmptyRow, newSong, NOTE_CUT, rowAt, trackKey } from '../../../core/formats/tbm/model';
import { fieldTexts, noteText } from '../../../core/formats/tbm/text';

const NOTE_TEXTS = Array.from({ length: NOTE_CUT + 1 }, (_, byte) => noteText(byte));
const ROWS = 12;

function rowOf(text) {
  const words = text.split(' ').filter(Boolean);
  const note = words.find((word) => NOTE_TEXTS.includes(word));
  const instrument = words.find((word) => word.length === 2);
  const effects = words.filter((word) => word !== note && word !== instrument);
  const effectBytes = effects.flatMap((word) => [effectTypeOf(word[0]), parseInt(word.slice(1), 16)]);
  const start = [Math.max(0, NOTE_TEXTS.indexOf(note)), instrument ? parseInt(instrument, 16) + 1 : 0];
  return [...start, ...effectBytes, 0, 0, 0, 0, 0, 0].slice(0, 8);
}

const trackOf = (rows) => new Map([...rows.entries()].filter(([, row]) => !isEmptyRow(row)));

/** Makes a song from rows such as "C-4 01 EF1". */
export const songOf = (texts, channel = 0) => ({
  ...newSong(),
  tracks: new Map([[trackKey(channel, 0), trackOf(texts.map(rowOf))]]),
});

/** Writes a channel's rows as `songOf` takes them, up to the last filled one. */
export function textsOf(song, channel = 0) {
  const length = Math.max(...song.tracks.get(trackKey(channel, 0)).keys()) + 1;
  const filledTexts = (row) => fieldTexts(rowAt(song, 0, channel, row)).filter((text) => text[0] !== '·');
  return Array.from({ length }, (_, row) => filledTexts(row).join(' '));
}

/** Lists every filled field of a song, hidden or not, with its place. */
export const fieldsOf = (song) =>
  [...song.tracks].flatMap(([key, rows]) =>
    [...rows].flatMap(([number, row]) =>
      fieldTexts(row).flatMap((text, column) => (text[0] === '·' ? [] : [`${key} ${number} column ${column} ${text}`])),
    ),
  );

const orEmpty = (empty, filled) => fc.oneof(fc.constant(empty), filled);
const note = orEmpty(0, fc.oneof(fc.integer({ min: 1, max: 60 }), fc.constant(NOTE_CUT)));
const effect = orEmpty([0, 0], fc.tuple(fc.constantFrom(...[...'EP4'].map(effectTypeOf)), fc.nat(255)));
const row = fc.tuple(note, orEmpty(0, fc.nat(64)), effect, effect, effect).map((fields) => fields.flat());
const track = fc.array(row, { maxLength: ROWS }).map(trackOf);

export const songs = fc.tuple(track, track, track, track).map((tracks) => ({
  ...newSong(),
  rowsPerTrack: ROWS,
  tracks: new Map(tracks.map((rows, channel) => [trackKey(channel, 0), rows])),
}));

const span = (last) => fc.tuple(fc.nat(last), fc.nat(last)).map((ends) => ends.sort((a, b) => a - b));

export const blocks = fc
  .tuple(span(ROWS - 1), span(19))
  .map(([[top, bottom], [left, right]]) => ({ order: 0, top, bottom, left, right }));
