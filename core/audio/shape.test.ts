import { describe, expect, it } from 'vitest';
import { noise, signal, sine } from '../../test/support/signals';
import { downmix } from './downmix';
import { applyFadesAndLevel } from './edit';
import { findLoop } from './find-loop';
import { pcmSound } from './pcm-sound';
import { CLICK_DECIBELS, measureClick, positionAtSeam } from './seam';
import { fitShape, plainShape, withLevels } from './shape';
import { shapedSound } from './shaped-sound';
import { monoSound, toInt16Sample } from './sound';
import { nearestCrossing, nextCrossing } from './zero-crossings';

const RATE = 31250;
const steps = (samples) => Int16Array.from(samples, toInt16Sample);

describe('a shape', () => {
  const shape = { start: 100, end: 900, fadeIn: 300, fadeOut: 600, gain: -4.5, loop: { start: 400, end: 800 } };

  it("fades a copy just as a build's edits do, and moves its loop", () => {
    const samples = noise(1000);
    const wanted = samples.slice(100, 900);
    applyFadesAndLevel(wanted, 1000, { fadeIn: 0.3, fadeOut: 0.6, gain: -4.5 });
    const copy = shapedSound(monoSound(samples, RATE), shape);
    expect(copy.loop).toEqual({ start: 300, end: 700 });
    expect(copy.length).toBe(800);
    expect(Math.max(...downmix(copy).map((sample, at) => Math.abs(sample - wanted[at]))) * 32768).toBeLessThan(0.51);
  });

  it('keeps the exact samples of a copy that is only trimmed, and the depth of any copy', () => {
    const bytes = Uint8Array.from(noise(6000), (sample) => sample * 512);
    const sound = pcmSound({ bytes, kind: 'integer', sampleSize: 3, bits: 24 }, { sampleRate: RATE, channelCount: 2 });
    expect(shapedSound(sound, { ...plainShape(1000), start: 10, end: 20 }).pcm.bytes).toEqual(bytes.slice(60, 120));
    expect(shapedSound(sound, shape).pcm.bits).toBe(24);
  });

  it('clips at full scale, and does not wrap round', () => {
    expect([...withLevels(Int8Array.of(100, -100, 3), { ...plainShape(3), gain: 12 })]).toEqual([127, -128, 12]);
  });

  it('is fitted to a sound that has become shorter', () => {
    expect(fitShape(shape, 401)).toEqual({ start: 100, end: 401, fadeIn: 300, fadeOut: 301, gain: -4.5 });
  });
});

it('finds zero crossings in either direction, or only rising ones', () => {
  const channels = [Int16Array.of(5, 3, -2, -6, -1, 4, 7, 2, 1)];
  expect([nearestCrossing(channels, 3, 4), nearestCrossing(channels, 3, 4, true)]).toEqual([2, 5]);
  expect(nearestCrossing(channels, 8, 2)).toBe(8);
  expect([nextCrossing(channels, 2, 1), nextCrossing(channels, 5, 1), nextCrossing(channels, 2, -1)]).toEqual([
    5, 9, 0,
  ]);
});

describe('a seam', () => {
  it('turns round in a ping-pong loop', () => {
    const around = (isPingPong) =>
      [-2, -1, 0, 1, 3].map((at) => positionAtSeam({ start: 10, end: 13, isPingPong }, at));
    expect([around(false), around(true)]).toEqual([
      [11, 12, 10, 11, 10],
      [11, 12, 12, 11, 10],
    ]);
  });

  it("does not count a sawtooth's own edge as a click", () => {
    expect(measureClick((at) => (at % 400) * 50, { start: 400, end: 1200 })).toBe(0);
  });

  it('clicks unless the loop holds whole periods', () => {
    const samples = steps(sine(2000, RATE / 100));
    expect(measureClick((at) => samples[at], { start: 0, end: 2000 })).toBeLessThan(CLICK_DECIBELS);
    expect(measureClick((at) => samples[at], { start: 0, end: 1950 })).toBeGreaterThan(CLICK_DECIBELS);
  });
});

describe('a suggested loop', () => {
  it.each([55.3, 261.63, 1318.5])('is long and seamless in a note of %d Hz with strong overtones', (hertz) => {
    const at = (i) => (2 * Math.PI * hertz * i) / RATE;
    const samples = steps(
      signal(RATE, (i) => 0.2 * Math.sin(at(i)) + 0.3 * Math.sin(3 * at(i) + 1) + 0.2 * Math.sin(4 * at(i))),
    );
    const loop = findLoop([samples], RATE, { start: 0, end: RATE });
    const periods = ((loop.end - loop.start) * hertz) / RATE;
    expect(loop.end - loop.start).toBeGreaterThanOrEqual(RATE / 2 - 1);
    expect(Math.abs(periods - Math.round(periods))).toBeLessThan(0.005);
    expect(measureClick((position) => samples[position], loop)).toBeLessThan(CLICK_DECIBELS);
  });

  it('finds the exact bar of music that repeats after an intro', () => {
    const bar = noise(17_321, 0.4, 2);
    const samples = steps([...noise(9000), ...bar, ...bar, ...bar]);
    const loop = findLoop([samples], RATE, { start: 0, end: samples.length });
    expect(loop.start).toBeGreaterThanOrEqual(9000);
    expect(loop.end - loop.start).toBe(2 * bar.length);
  });

  it('stays inside the range, and out of a silent tail', () => {
    const samples = steps([...sine(20_000, 440), ...noise(20_000, 0.0005)]);
    const loop = findLoop([samples], RATE, { start: 5000, end: 40_000 });
    expect(loop.start).toBeGreaterThanOrEqual(5000);
    expect(loop.end).toBeLessThan(20_600);
  });

  it('is absent for silence', () => {
    expect(findLoop([new Int16Array(5000)], RATE, { start: 0, end: 5000 })).toBeUndefined();
  });
});
