import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { downmix } from '../../../core/audio/downmix';
import { readWav } from '../../../core/audio/wav';
import { noise, sine } from '../../../test/support/signals';
import { stemFor } from './file-name';
import { findSound } from './find-sound';
import { cutsOf, flawOf, keeping, makeTake, wavOf } from './take';

const RATE = 16000;
const samplesIn = (milliseconds) => (milliseconds * RATE) / 1000;
const word = (start, end, level = 0.3) => ({ start, samples: sine(samplesIn(end - start), 440, level, RATE) });
const click = (start, level = 0.9) => ({ start, samples: noise(samplesIn(15), level, 7) });

function inRoom(length, sounds, roomLevel = 0.001, offset = 0) {
  const mix = noise(samplesIn(length), roomLevel).map((sample) => sample + offset);
  for (const { start, samples } of sounds) samples.forEach((sample, at) => (mix[samplesIn(start) + at] += sample));
  return mix;
}
const soundIn = (...room) => findSound([inRoom(...room)], RATE);

describe('the sound in a take', () => {
  it('lies between the clicks of Record and Stop, though they are louder', () => {
    const clicks = [click(40), click(2760), click(2880)];
    expect(soundIn(3000, [...clicks, word(800, 1200), word(1600, 2000)])).toEqual({ start: 770, end: 2100 });
  });

  it('keeps a last consonant that is as short as a click', () => {
    expect(soundIn(1500, [word(500, 1100), click(1180, 0.05), click(1400)])).toEqual({ start: 470, end: 1295 });
  });

  it('may be a short knock, if that is away from the ends', () => {
    expect(soundIn(2000, [click(20), click(1000)])).toEqual({ start: 970, end: 1115 });
  });

  it('is all of a take that never pauses', () => {
    expect(soundIn(1000, [word(0, 1000)])).toEqual({ start: 0, end: 1000 });
  });

  it('is not found among clicks alone', () => {
    expect(soundIn(2000, [click(40), click(1800)])).toBeUndefined();
  });

  it('always has the whole word and neither click, whatever the levels and the DC offset', () => {
    const between = (min, max) => fc.integer({ min, max });
    const cases = fc.record({
      start: between(250, 700),
      length: between(100, 500),
      level: between(3, 90),
      room: between(0, 30),
      offset: between(-5, 5),
    });
    const property = fc.property(cases, ({ start, length, level, room, offset }) => {
      const sounds = [click(30), word(start, start + length, level / 100), click(1450)];
      const found = soundIn(1600, sounds, room / 10_000, offset / 100);
      expect(start - found.start).toSatisfy((margin) => margin >= 25 && margin <= 35);
      expect(found.end - start - length).toSatisfy((margin) => margin >= 95 && margin <= 105);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

describe('a take', () => {
  const voice = inRoom(2000, [click(40, 1.5), word(500, 1000)]);
  const takeOf = (...channels) => makeTake(1, channels, RATE);

  it('is one channel if both are the same, or if one is unused', () => {
    const other = inRoom(2000, [word(600, 900)]);
    expect(takeOf(voice, voice.slice()).channels).toHaveLength(1);
    expect(takeOf(inRoom(2000, []), voice).channels.map((samples) => samples === voice)).toEqual([true]);
    expect(readWav(wavOf(takeOf(voice, other)))).toMatchObject({ channelCount: 2, length: voice.length });
  });

  it('is not made of silence, or of nothing', () => {
    expect(takeOf(inRoom(500, [], 0.0005))).toBeUndefined();
    expect(takeOf()).toBeUndefined();
  });

  it('is saved whole in 24 bits, and what is over full scale does not wrap round', () => {
    const sound = readWav(wavOf(takeOf(voice)));
    expect(sound).toMatchObject({ sampleRate: RATE, length: voice.length, encoding: '24-bit integer' });
    const errors = downmix(sound).map((sample, at) => Math.abs(sample - Math.max(-1, Math.min(1, voice[at]))));
    expect(Math.max(...errors)).toBeLessThanOrEqual(2 ** -23);
  });

  it('gives a copy of the part that is kept', () => {
    const take = takeOf(voice);
    expect(downmix(readWav(wavOf(take, take.kept)))).toEqual(
      downmix(readWav(wavOf(take))).slice(samplesIn(470), samplesIn(1100)),
    );
  });

  it('names only the ends that are cut', () => {
    const take = takeOf(voice);
    expect(cutsOf(take)).toEqual({ start: 470, end: 1100 });
    expect(cutsOf(keeping(take, { start: 0, end: 1500 }))).toEqual({ end: 1500 });
    expect(cutsOf(keeping(take, { start: 0, end: 2000 }))).toEqual({});
  });

  it('is judged by the part that is kept', () => {
    const take = takeOf(voice);
    expect(flawOf(take)).toBeUndefined();
    expect(flawOf(keeping(take, { start: 0, end: 2000 })).label).toBe('Clipped');
    expect(flawOf(takeOf(inRoom(2000, [word(500, 1000, 0.02)]))).label).toBe('Quiet');
    expect(flawOf(takeOf(inRoom(2000, [click(40)]))).label).toBe('Only clicks');
  });
});

it('makes a file name of what is typed, or says why it cannot', () => {
  expect(['Extra ball!', '../a/b: "c"', ' jackpot.WAV '].map(stemFor)).toEqual(['Extra ball!', 'a b c', 'jackpot']);
  expect(() => stemFor(' ./ ')).toThrow('Give a name');
  expect(() => stemFor('Aux')).toThrow('Windows');
});
