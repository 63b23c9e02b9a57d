import { describe, expect, it } from 'vitest';
import { resizeSequence } from '../../../core/formats/tbm/hidden';
import { newInstrument } from '../../../core/formats/tbm/model';
import { parseSequence, sequenceText } from '../../../core/formats/tbm/text';
import { labelledValues, strokeBars } from '../../widgets/bar-graph';
import { drawnSequence, graphOf } from './sequence-graph';

const instrumentWith = (kind, text, channel = 0) => ({
  ...newInstrument(0, '', channel),
  [kind]: parseSequence(text, kind),
});

describe("a sequence's graph", () => {
  it.each([
    ['arpeggio', '0 | 4 -7', [4, -7, 4]],
    ['timbre', '0 2', [2, 2, 2]],
    ['timbre', '', [3, 3, 3]],
    ['pitch', '5', [0, 0, 0]],
    ['envelope', 'F1 A3', [10, 10, 10]],
  ])('goes on after the %s "%s" as it plays', (kind, text, tail) => {
    expect(graphOf(instrumentWith(kind, text), kind).tail.slice(0, 3)).toEqual(tail);
  });

  it("shows as many ticks as the instrument's longest sequence needs", () => {
    const instrument = instrumentWith('pitch', '1 '.repeat(24));
    expect(graphOf(instrument, 'panning').tail).toHaveLength(32);
    expect(graphOf(instrument, 'pitch').tail).toHaveLength(8);
  });

  it('names values for the channel, and leaves room above the highest', () => {
    expect([0, 2, 3].map((channel) => graphOf(instrumentWith('timbre', '', channel), 'timbre').nameOf(0))).toEqual([
      '12.5%',
      '0%',
      'Hiss',
    ]);
    expect(graphOf(instrumentWith('arpeggio', '24 -128'), 'arpeggio')).toMatchObject({ min: -128, max: 28 });
    expect(labelledValues(-12, 16, 3)).toEqual([-12, -6, 0, 6, 12]);
  });

  it('is lengthened by a stroke past its end', () => {
    expect(strokeBars([5], [5, 1, 1, 1, 1, 1], { index: 4, value: 8 }, { index: 2, value: 4 })).toEqual([
      5, 1, 4, 6, 8,
    ]);
  });

  it("keeps an envelope's direction and rate, the loop point and hidden values when it is drawn", () => {
    const whole = instrumentWith('envelope', 'F1 | 8A 30');
    const drawn = drawnSequence({ ...whole, envelope: resizeSequence(whole, 'envelope', 2) }, 'envelope', [2, 3]);
    expect([sequenceText(drawn, 'envelope'), drawn.hidden.data]).toEqual(['21 | 3A', [0x30]]);
  });
});
