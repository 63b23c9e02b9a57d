import fc from 'fast-check';
import { expect, it } from 'vitest';
import { md5Of } from '../../test/support/audio';
import { fixture } from '../../test/support/fixtures';
import { convert } from '../formats/conversion';
import { describeFile } from '../formats/registry';
import { readFlac } from './flac';
import { writeFlac } from './flac-writer';
import { pcmSound, putSample } from './pcm-sound';
import { monoSound } from './sound';

/** Each gives a sample between -1 and 1. */
const SHAPES = [
  () => 0,
  (at) => Math.sin(at / 9),
  (at) => (at % 2 ? 1 : -1),
  (at) => Math.sin(at * at),
  (at) => (at % 1000 === 999 ? 1 : 0),
  (at) => Math.round(4 * Math.sin(at / 50)) / 8,
];

it('gives back any samples exactly', () => {
  const sounds = fc.record({
    sampleSize: fc.constantFrom(1, 2, 3),
    shapes: fc.array(fc.constantFrom(...SHAPES), { minLength: 1, maxLength: 3 }),
    length: fc.constantFrom(1, 2, 5, 17, 64, 1001, 4096, 4097),
    sampleRate: fc.constantFrom(44100, 31250, 100_000, 100_001),
  });
  const property = fc.property(sounds, ({ sampleSize, shapes, length, sampleRate }) => {
    const channelCount = shapes.length;
    const bits = 8 * sampleSize;
    const fullScale = 2 ** (bits - 1);
    const bytes = new Uint8Array(length * channelCount * sampleSize);
    for (let i = 0; i < length * channelCount; i++) {
      const sample = shapes[i % channelCount](Math.floor(i / channelCount));
      putSample(bytes, i, sampleSize, Math.min(fullScale - 1, Math.round(sample * fullScale)));
    }
    const copy = readFlac(
      writeFlac(pcmSound({ bytes, kind: 'integer', sampleSize, bits }, { sampleRate, channelCount })),
    );
    expect(copy).toMatchObject({ sampleRate, channelCount, length, encoding: `${bits}-bit integer` });
    expect(md5Of(copy.pcm.bytes)).toBe(md5Of(bytes));
  });
  fc.assert(property, { numRuns: 60 });
});

it('stores floats in 24 bits, and warns only if that changes them', () => {
  const warningsFor = (...samples) => {
    const pcm = { bytes: new Uint8Array(Float32Array.from(samples).buffer), kind: 'float', sampleSize: 4, bits: 32 };
    const codes = [];
    const bytes = writeFlac(pcmSound(pcm, { sampleRate: 8000, channelCount: 1 }), {}, ({ code }) => codes.push(code));
    expect(readFlac(bytes).encoding).toBe('24-bit integer');
    return codes;
  };
  expect(warningsFor(0.5, -1, 2 ** -23)).toEqual([]);
  expect(warningsFor(0.5, 2 ** -25)).toEqual(['lossy']);
  expect(warningsFor(1.5)).toEqual(['lossy']);
});

it("keeps a source's tags", async () => {
  const { bytes } = await convert({ bytes: fixture('audio', 'tones.ogg') }, '.flac');
  expect(await describeFile({ bytes })).toMatchObject({ format: 'flac', samples: 800, tags: { Title: 'Jäger ☃' } });
});

it('refuses what FLAC cannot hold', () => {
  expect(() => writeFlac(monoSound(new Int16Array(0), 8000))).toThrow(/holds no samples/);
  expect(() => writeFlac({ ...monoSound(new Int16Array(9), 8000), channelCount: 9 })).toThrow(/at most 8/);
});
