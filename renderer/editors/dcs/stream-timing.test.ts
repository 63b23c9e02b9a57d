import { expect, it } from 'vitest';
import { plainShape } from '../../../core/audio/shape';
import { StreamTiming } from './stream-timing';

const RATE = 62500;

it('puts a trimmed stream under the samples that it was made from', () => {
  const timing = new StreamTiming({ ...plainShape(9000), start: 1000, end: 5000 }, RATE, 2000, {
    introLength: 0,
    passes: 1,
  });
  expect(timing.viewOf({ start: 0, length: 9000 })).toEqual({ start: -500, length: 4500 });
  expect(timing.routeOf({ start: 3000, end: 9000 })).toEqual({ start: 1000, end: 2000 });
  expect(timing.routeOf({ start: 0, end: 900 })).toBeUndefined();
});

it('allows for the padding of an intro, and plays every pass of a loop', () => {
  const loop = { start: 1400, end: 1880 };
  const timing = new StreamTiming({ ...plainShape(9000, loop), start: 1000, end: 1880 }, RATE, 960, {
    introLength: 240,
    passes: 3,
  });
  expect(timing.drawnLength).toBe(480);
  expect(timing.routeOf({ start: 1000, end: 1880, loop })).toEqual({
    start: 40,
    end: 960,
    loop: { start: 240, end: 960 },
  });
  expect([40, 240, 730].map(timing.toSource)).toEqual([1000, 1400, 1420]);
});
