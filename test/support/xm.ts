/** Makes XM songs for tests, and plays them live as the audio thread does. */
import { CELL_SIZE, cellsOf } from '../../core/formats/xm/cells';
import { channelCountOf } from '../../core/formats/xm/edit';
import { loadLiveLibrary } from '../../core/formats/xm/live/live-library';
import { LiveSong } from '../../core/formats/xm/live/live-song';
import { ORDERS_OFFSET, readXm, SongHeader, withFields } from '../../core/formats/xm/module';
import { playableBytesOf } from '../../core/formats/xm/variants';
import { fixturesOf } from './fixtures';

export const BUFFER_LENGTH = 128;

function patternOf(rows, cells) {
  const header = withFields(new Uint8Array(9), [[0, 4], 9], [[5, 2], rows], [[7, 2], cells.length]);
  return { rows, header, data: cells };
}

/** Makes a song with the fixture's two looped instruments. `cellOf(pattern, row, channel)` may return a cell. */
export function makeSong({ channels = 2, rows = 16, patterns = 2, speed = 6, bpm = 125 }, cellOf) {
  const fixture = readXm(fixturesOf('formats/xm')['regular.xm']);
  const orders = Array.from({ length: patterns }, (_, index) => index);
  const fields = { channels, patterns, speed, bpm, songLength: patterns, restart: 0 };
  const header = withFields(
    fixture.header,
    ...Object.entries(fields).map(([name, value]) => [SongHeader[name], value]),
  );
  header.set(orders, ORDERS_OFFSET);
  const makePattern = (pattern) => {
    const cells = new Uint8Array(rows * channels * CELL_SIZE);
    for (let at = 0; at < rows * channels; at++)
      cells.set(cellOf(pattern, Math.floor(at / channels), at % channels) ?? [], at * CELL_SIZE);
    return patternOf(rows, cells);
  };
  return { ...fixture, header, patterns: orders.map(makePattern) };
}

/** Removes the notes of some channels, and keeps their effects. A mute must sound like this. */
export function withoutNotes(module, muted) {
  const channels = channelCountOf(module);
  const patterns = module.patterns.map((pattern) => {
    const cells = cellsOf(pattern, channels);
    for (let at = 0; at < pattern.rows * channels; at++)
      if (muted.includes(at % channels)) cells.fill(0, at * CELL_SIZE, at * CELL_SIZE + 3);
    return patternOf(pattern.rows, cells);
  });
  return { ...module, patterns };
}

export async function startLive(module, rate, from = { order: 0, row: 0 }) {
  const song = new LiveSong(await loadLiveLibrary(), rate);
  song.load(playableBytesOf(module));
  song.play(from);
  return song;
}

/** Plays so many buffers, and returns them with left and right interleaved. */
export function playBuffers(song, count) {
  const samples = new Float32Array(count * BUFFER_LENGTH * 2);
  for (let buffer = 0; buffer < count; buffer++) {
    const channels = [new Float32Array(BUFFER_LENGTH), new Float32Array(BUFFER_LENGTH)];
    song.render(channels);
    for (let at = 0; at < BUFFER_LENGTH * 2; at++) samples[buffer * BUFFER_LENGTH * 2 + at] = channels[at % 2][at >> 1];
  }
  return samples;
}

/** Returns so many buffers of a rendered sound, in the form of `playBuffers`. They are silent after its end. */
export function buffersOf(sound, first, count) {
  const samples = new Float32Array(count * BUFFER_LENGTH * 2);
  const start = first * BUFFER_LENGTH;
  sound.read(start, samples.subarray(0, Math.max(0, sound.length - start) * 2));
  return samples;
}

export const largestDifference = (expected, actual) =>
  expected.reduce((most, sample, at) => Math.max(most, Math.abs(sample - actual[at])), 0);
