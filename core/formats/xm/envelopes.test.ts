import { expect, it } from 'vitest';
import { envelopeOf, fadeoutTicksOf } from './envelopes';
import { withFields } from './module';

const instrumentWith = (bytes) => {
  const header = new Uint8Array(263);
  for (const [offset, values] of Object.entries(bytes)) header.set(values, Number(offset));
  return { header, samples: [] };
};

it('reads both envelopes, with their sustain points and loops', () => {
  const instrument = instrumentWith({
    129: [0, 0, 64, 0, 10, 0, 32, 0, 44, 1, 0, 0],
    177: [0, 0, 32, 0, 8, 0, 60, 0],
    225: [3, 2, 1, 0, 2, 0, 0, 1, 0b011, 0b101],
  });
  expect(envelopeOf(instrument, 'volume')).toEqual({
    isOn: true,
    points: [
      { tick: 0, value: 64 },
      { tick: 10, value: 32 },
      { tick: 300, value: 0 },
    ],
    sustain: { tick: 10, value: 32 },
  });
  const points = [
    { tick: 0, value: 32 },
    { tick: 8, value: 60 },
  ];
  expect(envelopeOf(instrument, 'panning')).toEqual({ isOn: true, points, loop: { start: points[0], end: points[1] } });
});

it('copes with counts, values and point numbers out of range, and with a short header', () => {
  const wild = envelopeOf(instrumentWith({ 129: [9, 0, 200, 0], 225: [99, 0, 12, 0, 40], 233: [7] }), 'volume');
  expect(wild.points).toHaveLength(12);
  expect(wild.points.slice(0, 2)).toEqual([
    { tick: 9, value: 64 },
    { tick: 9, value: 0 },
  ]);
  expect([wild.sustain, wild.loop]).toEqual([undefined, undefined]);
  expect(envelopeOf({ header: new Uint8Array(4), samples: [] }, 'panning')).toEqual({ isOn: false, points: [] });
});

it('gives the fadeout in ticks', () => {
  const ticksOf = (fadeout) => fadeoutTicksOf({ header: withFields(new Uint8Array(263), [[239, 2], fadeout]) });
  expect([0, 1024, 4095].map(ticksOf)).toEqual([undefined, 32, 9]);
});
