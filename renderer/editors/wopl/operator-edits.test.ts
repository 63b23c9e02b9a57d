import { expect, it } from 'vitest';
import { blankInstrument, Flag } from '../../../core/formats/wopl/model';
import { withEnvelopeOf, withOperator, withOperatorsSwapped } from './operator-edits';

const OPERATORS = [1, 2, 3, 4].map((value) => Array(5).fill(value));
const INSTRUMENT = { ...blankInstrument('melodic'), operators: OPERATORS };

it('swaps two operators, and clears the Blank flag', () => {
  const swapped = withOperatorsSwapped(INSTRUMENT, 1, 2);
  expect([swapped.operators.map(([first]) => first), swapped.flags & Flag.Blank]).toEqual([[1, 3, 2, 4], 0]);
});

it('makes no edit of pasting an operator over its like', () => {
  expect(withOperator(INSTRUMENT, 0, [...OPERATORS[0]])).toBe(INSTRUMENT);
});

it("takes only the envelope's bits", () => {
  expect(withEnvelopeOf([0, 0, 0, 0, 0], [255, 255, 255, 255, 7])).toEqual([0x30, 0, 255, 255, 0]);
});
