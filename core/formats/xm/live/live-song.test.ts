import { expect, it } from 'vitest';
import { fixturesOf } from '../../../../test/support/fixtures';
import { rms } from '../../../../test/support/signals';
import {
  BUFFER_LENGTH,
  buffersOf,
  largestDifference,
  makeSong,
  playBuffers,
  startLive,
  withoutNotes,
} from '../../../../test/support/xm';
import { editSample } from '../edit';
import { readXm } from '../module';
import { renderXm } from '../render';
import { replaceAudio } from '../samples';
import { timelineOf } from '../timeline';
import { playableBytesOf } from '../variants';

const RATE = 48000;
const FILES = fixturesOf('formats/xm');
const render = (module) => renderXm(module, { rate: RATE });
const buffersIn = (sound) => Math.ceil(sound.length / BUFFER_LENGTH);

/** Both channels hold one note. The second also changes the speed, and plays four rows three times. */
const heldNotes = (settings = {}) =>
  makeSong(settings, (pattern, row, channel) => {
    if (pattern === 0 && row === 0) return channel === 0 ? [61, 1] : [68, 2];
    if (pattern === 0 && channel === 1) return { 4: [0, 0, 0, 0xf, 3], 8: [0, 0, 0, 0xd, 0] }[row];
    if (channel === 1) return { 2: [0, 0, 0, 0xe, 0x60], 5: [0, 0, 0, 0xe, 0x62], 9: [0, 0, 0, 0xd, 0] }[row];
    return row % 4 === 1 ? [0, 0, 0, 1, 2] : undefined;
  });

it.each(['regular.xm', 'stripped.xm', 'adpcm.xm', 'version-0102.xm'])('plays %s as it is rendered', async (name) => {
  const module = readXm(FILES[name]);
  const sound = await render(module);
  const song = await startLive(module, RATE);
  const count = buffersIn(sound) + 1;
  expect(rms(buffersOf(sound, 0, count))).toBeGreaterThan(0.01);
  expect(largestDifference(buffersOf(sound, 0, count), playBuffers(song, count))).toBe(0);
  expect(song).toMatchObject({ isPlaying: false, hasEnded: true, place: undefined });
});

it.each([32, 125, 255])('mutes and unmutes a held note within a buffer at %i BPM, and keeps the flow', async (bpm) => {
  const module = heldNotes({ bpm });
  const whole = await render(module);
  const firstOnly = await render(withoutNotes(module, [1]));
  const song = await startLive(module, RATE);
  playBuffers(song, 40);
  song.mute([1]);
  playBuffers(song, 1);
  expect(largestDifference(buffersOf(whole, 41, 300), buffersOf(firstOnly, 41, 300))).toBeGreaterThan(0.01);
  expect(largestDifference(buffersOf(firstOnly, 41, 300), playBuffers(song, 300))).toBe(0);
  song.mute([]);
  playBuffers(song, 1);
  const rest = buffersIn(whole) - 341;
  expect(largestDifference(buffersOf(whole, 342, rest), playBuffers(song, rest))).toBe(0);
  expect(song.hasEnded).toBe(true);
});

it('takes a second change that follows at once by the next tick', async () => {
  const song = await startLive(heldNotes(), RATE);
  playBuffers(song, 40);
  song.mute([0]);
  playBuffers(song, 2);
  song.mute([0, 1]);
  playBuffers(song, 10);
  expect(rms(playBuffers(song, 50))).toBe(0);
});

it('keeps its mutes when it starts again, and when it goes round its loop', async () => {
  const song = await startLive(heldNotes(), RATE);
  song.mute([0, 1]);
  song.repeats = true;
  song.play({ order: 1, row: 6 });
  expect(rms(playBuffers(song, 200))).toBe(0);
  expect(song.place.order).toBe(0);
  song.mute([]);
  expect(rms(playBuffers(song, 5))).toBeGreaterThan(0.01);
});

it('starts at any row, at the speed and with the notes that the song has there', async () => {
  const module = heldNotes();
  const song = await startLive(module, RATE, { order: 0, row: 6 });
  expect(song.place).toEqual({ order: 0, row: 6 });
  expect(rms(playBuffers(song, 10))).toBeGreaterThan(0.01);
  const { rows, length } = timelineOf(module, RATE);
  const left = Math.floor((length - rows[6].start) / BUFFER_LENGTH);
  playBuffers(song, left - 10);
  expect(song.place).toEqual({ order: 1, row: 9 });
  playBuffers(song, 1);
  expect(song.hasEnded).toBe(true);
});

const SAW = Int16Array.from({ length: 50 }, (_, at) => at * 1000 - 25000);
const withSaw = (module) =>
  editSample(module, 0, 0, (sample) => replaceAudio(sample, SAW, { sampleRate: 8363, loop: { start: 0, end: 50 } }));

it('takes an edit inside a pattern loop, and goes on as the edited song is rendered, with its mutes', async () => {
  const module = heldNotes();
  const before = await render(withoutNotes(module, [1]));
  const after = await render(withoutNotes(withSaw(module), [1]));
  const song = await startLive(module, RATE);
  song.mute([1]);
  playBuffers(song, 450);
  song.load(playableBytesOf(withSaw(module)));
  expect(largestDifference(buffersOf(before, 450, 4), playBuffers(song, 4))).toBe(0);
  playBuffers(song, 26);
  const rest = buffersIn(after) - 479;
  expect(largestDifference(buffersOf(before, 480, rest), buffersOf(after, 480, rest))).toBeGreaterThan(0.01);
  expect(largestDifference(buffersOf(after, 480, rest), playBuffers(song, rest))).toBe(0);
  expect(song.hasEnded).toBe(true);
});

it.each([-3, 100])('takes an edit %i buffers after it has gone round its loop', async (offset) => {
  // The song ends with another speed, BPM and global volume than it starts with.
  const lastEffects = { 13: [0, 0, 0, 0xf, 4], 14: [0, 0, 0, 0xf, 150], 15: [0, 0, 0, 0x10, 0x20] };
  const module = makeSong({}, (pattern, row, channel) => {
    if (channel === 0) return row % 4 === 0 ? [61, 1] : undefined;
    return pattern === 1 ? lastEffects[row] : undefined;
  });
  const song = await startLive(module, RATE);
  const edited = await startLive(withSaw(module), RATE);
  for (const each of [song, edited]) {
    each.repeats = true;
    playBuffers(each, buffersIn(await render(module)) + offset);
  }
  song.load(playableBytesOf(withSaw(module)));
  for (const each of [song, edited]) playBuffers(each, 250);
  expect(largestDifference(playBuffers(edited, 200), playBuffers(song, 200))).toBeLessThan(1e-4);
});

it('stops, and says why, if libopenmpt refuses the song', async () => {
  const song = await startLive(heldNotes(), RATE);
  playBuffers(song, 1);
  song.load(new Uint8Array(100));
  expect(() => playBuffers(song, 1)).toThrow('libopenmpt cannot play it');
  song.play({ order: 0, row: 0 });
  expect(() => playBuffers(song, 1)).toThrow('libopenmpt cannot play it');
  expect(song.isPlaying).toBe(false);
});
