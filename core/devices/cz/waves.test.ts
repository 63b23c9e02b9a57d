import { expect, it } from 'vitest';
import { NO_WINDOW, PANEL_WAVES, sketchWave } from './waves';

const peaksIn = (levels) => levels.filter((level, at) => level > levels[at - 1] && level >= levels[at + 1]).length;

it('sketches eight different waves, which start and end at rest', () => {
  const sketches = PANEL_WAVES.map(({ code, window = NO_WINDOW }) => sketchWave(code, window, 241));
  expect(new Set(sketches.map(String)).size).toBe(8);
  expect(sketches.map(peaksIn)).toEqual([1, 1, 1, 2, 1, 6, 6, 6]);
  for (const levels of sketches) expect(levels[0] + levels.at(-1)).toBeCloseTo(0);
});

it('has no sketch for a window that is not on the panel', () => {
  expect(sketchWave(0, 5, 10)).toBeUndefined();
});
