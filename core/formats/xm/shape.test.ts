import { describe, expect, it } from 'vitest';
import { noise } from '../../../test/support/signals';
import { withLevels } from '../../audio/shape';
import { SampleHeader, SampleType, withFields } from './module';
import { channelsOf, toAdpcm } from './samples';
import { shapeOfSample, withSampleShape } from './shape';

const sampleOfType = (type) => ({
  header: withFields(
    new Uint8Array(40),
    [SampleHeader.length, 800],
    [SampleHeader.type, type],
    [SampleHeader.name, 'Bell'],
  ),
  data: Uint8Array.from(noise(800), (value) => value * 512),
});

describe.each([
  ['8-bit', sampleOfType(0)],
  ['16-bit', sampleOfType(SampleType.SixteenBit)],
  ['16-bit stereo', sampleOfType(SampleType.SixteenBit | SampleType.Stereo)],
  ['ADPCM', toAdpcm(sampleOfType(0))],
])('a sample in %s', (_, sample) => {
  const plain = shapeOfSample(sample);
  const shape = {
    start: 10,
    end: 190,
    fadeIn: 30,
    fadeOut: 5,
    gain: -4,
    loop: { start: 50, end: 150, isPingPong: true },
  };

  it('gets a loop without any change to its audio', () => {
    const looped = withSampleShape(sample, sample, { ...plain, loop: shape.loop });
    expect(looped.data).toBe(sample.data);
    expect(shapeOfSample(looped).loop).toEqual(shape.loop);
  });

  it('is trimmed and faded at its own depth, and its loop moves along', () => {
    const edited = withSampleShape(sample, sample, shape);
    expect(channelsOf(edited)).toEqual(channelsOf(sample).map((values) => withLevels(values, shape).slice(10, 190)));
    expect(shapeOfSample(edited).loop).toEqual({ start: 40, end: 140, isPingPong: true });
  });

  it('gets every byte back when its handles return', () => {
    expect(withSampleShape(withSampleShape(sample, sample, { ...shape, gain: -90 }), sample, plain)).toEqual(sample);
  });
});
