import { describe, expect, it } from 'vitest';
import { fitShape, plainShape } from '../../../core/audio/shape';
import { noise } from '../../../test/support/signals';
import { handlesOf, withLoop, withValue } from './handles';
import { Originals } from './originals';
import { peakOf } from './peaks';
import { fillRoute, layOut, positionOn, routeFor, seamRoute } from './route';
import { readPosition, roundPosition, ticksOf, writePosition } from './ruler';
import { fitView, revealing, shareOf, WHOLE_VIEW, zoomed } from './view';

const SECONDS = { sampleRate: 44100, unit: 'seconds' };
const SAMPLES = { sampleRate: 44100, unit: 'samples' };
const randomsBelow = (limit, count, seed) =>
  Array.from(noise(count, 0.5, seed), (value) => Math.floor((value + 0.5) * limit));

it('finds the exact peaks of any range', () => {
  const samples = Int16Array.from(noise(40_000), (value, at) => value * at);
  const lengths = randomsBelow(40_000, 100, 2);
  for (const [index, start] of randomsBelow(39_999, 100, 1).entries()) {
    const range = samples.subarray(start, start + 1 + (lengths[index] >> (index % 14)));
    expect(peakOf(samples, start, start + range.length)).toEqual({ low: Math.min(...range), high: Math.max(...range) });
  }
});

it('zooms around a position, and stays inside the sound', () => {
  const view = zoomed(fitView(WHOLE_VIEW, 1000), 0.1, 250);
  expect(shareOf(view, 250)).toBe(0.25);
  expect(fitView(zoomed(view, 1e-9, 250), 1000).length).toBe(16);
  expect(fitView(revealing(view, 1000), 1000)).toEqual({ start: 900, length: 100 });
});

describe('the ruler', () => {
  const labels = (view, clock) => ticksOf(view, 400, clock).flatMap(({ label }) => label ?? []);

  it('has round labels from 20 minutes down to single samples', () => {
    expect(labels({ start: 0, length: 1200 * 44100 }, SECONDS)).toEqual(['0', '5:00', '10:00', '15:00', '20:00']);
    expect(labels({ start: 61 * 44100 - 1, length: 1400 }, SECONDS)).toEqual([
      '1:01.00',
      '1:01.01',
      '1:01.02',
      '1:01.03',
    ]);
    expect(labels({ start: 98, length: 16 }, SAMPLES)).toEqual(['100', '105', '110']);
  });

  it('reads back every position that it writes', () => {
    for (const position of randomsBelow(1e8, 300, 3))
      expect(readPosition(writePosition(position, SECONDS), SECONDS)).toBe(position);
  });

  it('reads times in any unit', () => {
    const typed = ['2', '250 ms', '1:00.5', '12 samples', 'soon', ''];
    expect(typed.map((text) => readPosition(text, SECONDS))).toEqual([88200, 11025, 2668050, 12, NaN, NaN]);
    expect(typed.map((text) => readPosition(text, SAMPLES))).toEqual([2, 11025, 2668050, 12, NaN, NaN]);
  });

  it('rounds a drag to what a pixel can tell', () => {
    expect([roundPosition(11_019.4, 100, SECONDS), roundPosition(11_019.4, 0.2, SECONDS)]).toEqual([11_025, 11_019]);
  });
});

it.each(['anywhere', 'last', 'whole'])('keeps a shape valid wherever its handles go, with a loop %s', (loopPlace) => {
  const limits = { length: 500, loopPlace };
  let shape = plainShape(500);
  for (const [index, value] of randomsBelow(700, 500, 4).entries()) {
    if (!shape.loop) shape = withLoop(shape, { start: 100, end: 300 }, limits);
    shape = withValue(shape, handlesOf(shape)[(index * 3) % 7], value - 100, limits);
    expect(fitShape(shape, 500)).toEqual(shape);
    if (loopPlace !== 'anywhere') expect(shape.loop.end).toBe(shape.end);
    if (loopPlace === 'whole') expect(shape.loop.start).toBe(shape.start);
  }
});

describe('a route', () => {
  const shape = { ...plainShape(8, { start: 3, end: 6, isPingPong: true }), start: 1, end: 7 };

  it('takes the selection, or else the kept part from the cursor on', () => {
    expect(routeFor(shape, { cursor: 0, repeats: false })).toEqual({ start: 1, end: 7 });
    expect(routeFor(shape, { cursor: 2, repeats: true })).toEqual({ start: 2, end: 6, loop: shape.loop });
    const selection = { start: 0, end: 4 };
    expect(routeFor(shape, { cursor: 4, selection, repeats: true })).toEqual({ ...selection, loop: selection });
    expect(seamRoute({ start: 0, end: 5000 }, 1000)).toMatchObject({ start: 4000, seconds: 2 });
  });

  it('plays the samples that the playhead passes, with the gain', () => {
    const route = routeFor(shape, { cursor: 0, repeats: true });
    const heard = new Float32Array(layOut(route).length);
    fillRoute(heard, Int16Array.of(0, 1, 2, 3, 4, 5, 6, 7), route, { ...shape, gain: 20 });
    expect([...heard].map((sample) => (sample * 32768) / 10)).toEqual([1, 2, 3, 4, 5, 5, 4, 3]);
    expect([0, 4, 5, 7, 8].map((elapsed) => positionOn(route, elapsed))).toEqual([1, 5, 5, 3, 3]);
  });
});

it('recalls an original only for the bytes that were made from it', () => {
  const originals = new Originals();
  originals.remember('a', Uint8Array.of(1), 'first');
  originals.remember('a', Uint8Array.of(2), 'second');
  expect([1, 2, 3].map((byte) => originals.recall('a', Uint8Array.of(byte)))).toEqual(['first', 'second', undefined]);
  expect(originals.recall('b', Uint8Array.of(1))).toBeUndefined();
});
