import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { wav } from '../../../../test/support/project';
import { signal, snr } from '../../../../test/support/signals';
import { decodeStreams } from './decode';
import { encodeSource } from './source';
import { fitLoop } from './source-shape';
import { readWavOrStream } from '../../../../test/support/formats/dcs';

describe('loops', () => {
  it('fit any length within five cents, in one pass from 1.34 s up', () => {
    const property = fc.property(fc.integer({ min: 1, max: 200000 }), (length) => {
      const { passes, frameCount } = fitLoop(length / 31250);
      expect(Math.abs(1200 * Math.log2((passes * length) / (frameCount * 240)))).toBeLessThanOrEqual(5);
      if (length > 1.34 * 31250) expect(passes).toBe(1);
    });
    fc.assert(property, { numRuns: 500 });
  });

  it.each([
    [60133, 44100, 300],
    [48120, 31250, 311],
    [5003, 22050, 40],
    [100, 44100, 1],
  ])('of %i samples at %i Hz have no click at the wrap', (length, rate, cycles) => {
    const wave = (period) => (i) => 0.6 * Math.cos((2 * Math.PI * cycles * i) / period);
    const { parts, loop } = encodeSource(
      wav(signal(length, wave(length)), rate),
      { format: '1994', loop: 'yes', quality: 70 },
      readWavOrStream,
    );
    const round = loop.frameCount * 240;
    const { samples } = decodeStreams([...parts, ...parts], '1994');
    const wanted = signal(200, (i) => wave(round / loop.passes)(i - 100));
    expect(snr(wanted, samples.subarray(round + 16 - 100), 1 / 32768)).toBeGreaterThan(40);
  });

  it('are not doubled when one pass is asked for', () => {
    expect(
      encodeSource(wav(new Float32Array(360)), { format: '1994', loop: 'single-pass' }, readWavOrStream),
    ).toMatchObject({
      frameCount: 2,
      loop: undefined,
    });
  });
});
