import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { liveScriptOf } from '../../../../test/support/timeline';
import { adjust, findItem, frameOf, measureLeverage, preview, refusalOf, trace } from './adjust';
import { addFadeOut, addStepAfter, deleteStep, stepTextOf } from './step-edits';
import { placeOf } from './step-place';

const HEAD = 'Stream A "a.wav"; Const Loud = $70, Gap = 200 ms, Ten = 10; Track 1 channel 0 {';

function open(steps, id) {
  const traced = trace(liveScriptOf(`${HEAD} ${steps} }`), [1]);
  const [kind, index = 0] = id.split(' ');
  const item = findItem(traced, `${kind} 1 ${index}`);
  return { traced, item, script: traced.script, place: placeOf(traced.script, item) };
}

function textAfter(traced, change) {
  const { script } = preview(traced, change);
  expect(script.error).toBeUndefined();
  return script.texts.get('main').slice(HEAD.length + 1, -2);
}

function adjusted(steps, id, aspect, amount) {
  const { traced, script, item } = open(steps, id);
  return textAfter(traced, adjust(script, item, aspect, amount));
}

describe('moving a step', () => {
  it.each([
    ['Play(A);', 'stream', 13, 'Wait(100 ms) Play(A);'],
    ['Wait(1) Play(A);', 'stream', 4, 'Wait(5) Play(A);'],
    ['Wait($0A); /* go */ Play(A);', 'stream', 6, 'Wait($10); /* go */ Play(A);'],
    ['Wait(0.5 sec) Play(A);', 'stream', 65, 'Wait(1 sec) Play(A);'],
    ['Wait(100ms) Play(A);', 'stream', 1, 'Wait(110ms) Play(A);'],
    ['Wait(3) Play(A);', 'stream', -9, 'Play(A);'],
    ['\n  Nop;\n  Wait(3);\n  Play(A);', 'stream', -3, '\n  Nop;\n  Play(A);'],
    ['\n  Wait(3); // why\n  Play(A);', 'stream', -3, '\n  // why\n  Play(A);'],
    ['Wait(9) Nop; Wait(2) Play(A);', 'stream', -5, 'Wait(6) Nop; Play(A);'],
    ['Wait(Gap) Play(A);', 'stream', 13, 'Wait(Gap + 100 ms) Play(A);'],
    ['Wait(Gap + 100 ms) Play(A);', 'stream', -13, 'Wait(Gap) Play(A);'],
    ['Wait(Ten * 2) Play(A);', 'stream', -1, 'Wait(Ten * 2 - 1) Play(A);'],
    ['Play(A); Wait(stream - 1) Queue(1);', 'mark', -2, 'Play(A); Wait(stream - 3) Queue(1);'],
    ['Play(A); Wait(stream - 1) Queue(1);', 'mark', 1, 'Play(A); Wait(stream) Queue(1);'],
    ['Play(A); Wait(stream - 1) Queue(1);', 'mark', 3, 'Play(A); Wait(stream + 2) Queue(1);'],
    ['Play(A); Wait(stream - Ten);', 'wait', 3, 'Play(A); Wait(stream - Ten + 3);'],
    ['Play(A); Wait(stream);', 'mark', 13, 'Play(A); Wait(stream + 100 ms);'],
    ['Stop(*);', 'mark', 13, 'Wait(100 ms); Stop(*);'],
    ['\n  Nop; // last\n', 'mark', 13, '\n  Nop; // last\n  Wait(100 ms);\n'],
    ['Loop (2) { Wait(4) Nop; }', 'mark 1', 13, 'Loop (2) { Wait(4) Nop; Wait(100 ms); }'],
  ])('%j, its %s by %i', (steps, id, frames, expected) => expect(adjusted(steps, id, 'time', frames)).toBe(expected));

  it('moves it by exactly the frames that were asked for, however its wait is written', () => {
    const times = ['40', '$28', '0.3 s', '333ms', '0.005 min', '(20 + 20)', 'Gap * 2', 'Gap + 7', '2 * (Ten + 10)'];
    const offsets = [
      'stream',
      'stream - 0.2 sec',
      'stream + Gap',
      'stream - Gap - 1',
      'stream - (3)',
      'stream + (Ten - 2)',
    ];
    const waits = fc.constantFrom(...times, ...offsets);
    const property = fc.property(waits, fc.integer({ min: -33, max: 3000 }), (wait, frames) => {
      const { traced, script, item } = open(`Play(A); Wait(${wait}) WriteDataPort(1);`, 'mark');
      const after = preview(traced, adjust(script, item, 'time', frames));
      expect(after.script.error).toBeUndefined();
      expect(frameOf(findItem(after, item.id), 'time')).toBe(item.start + frames);
    });
    fc.assert(property, { seed: 22, numRuns: 100 });
  });

  it("knows that a step in a loop's third round moves three times as far", () => {
    const { traced, item } = open('Loop (4) { Wait(10) Play(A); }', 'stream 2');
    expect(measureLeverage(traced, item, 'time').ratio).toBe(3);
  });

  it('refuses what has no time of its own', () => {
    const { script, item } = open('Wait(forever);', 'wait');
    expect(refusalOf(script, item)).toBe('This wait has no end to move.');
  });
});

describe('changing a level', () => {
  it.each([
    ['$70', 'level', -16, '$60'],
    ['level 100', 'level', 90, 'level 127'],
    ['5', 'level', -9, '-4'],
    ['Loud', 'level', 4, 'Loud + 4'],
    ['Loud + 8', 'level', -10, 'Loud - 2'],
    ['Loud + 8', 'level', -8, 'Loud'],
    ['channel 1, decrease $20', 'level', -16, 'channel 1, decrease $30'],
    ['decrease 2', 'level', 5, 'increase 3'],
    ['9', 'fade', 13, '9, steps 100 ms'],
    ['9, steps 0.5 sec', 'fade', 65, '9, steps 1 sec'],
    ['9, steps Gap', 'fade', -13, '9, steps Gap - 100 ms'],
    ['9, steps 4, channel 1', 'fade', -9, '9, channel 1'],
    ['steps 4, level 9', 'fade', -4, 'level 9'],
  ])('%s, its %s by %i', (args, aspect, amount, expected) =>
    expect(adjusted(`SetMixingLevel(${args}); Wait(99);`, 'level', aspect, amount)).toBe(
      `SetMixingLevel(${expected}); Wait(99);`,
    ),
  );

  it('changes the step that takes a ducking back along with it, and says so', () => {
    const steps = (amount) =>
      `SetMixingLevel(channel 1, decrease ${amount}); SetMixingLevel(9); Wait(5) SetMixingLevel(channel 1, increase ${amount});`;
    const { traced, script, item } = open(steps(20), 'level');
    const change = adjust(script, item, 'level', -5);
    expect([textAfter(traced, change), change.note]).toEqual([steps(25), 'The step that takes it back changes too.']);
  });
});

describe('whole steps', () => {
  it.each([
    ['\r\n  Queue(1);\r\n  Wait(3);', 'mark', '\r\n  Wait(3);'],
    ['Wait(3) Queue(1); // why\n', 'mark', 'Wait(3); // why\n'],
    ['Wait(3) Queue(1);', 'wait', 'Queue(1);'],
    ['Loop (2) { Loop (2) { Wait(1); } } Nop;', 'mark', 'Nop;'],
    ['Play(A); Wait(stream - 35) Nop;', 'stream', 'Wait(500 ms) Nop;'],
  ])('deletes from %j its %s', (steps, id, expected) => {
    const { traced, script, item, place } = open(steps, id);
    expect(textAfter(traced, deleteStep(script, item, place))).toBe(expected);
  });

  it('copies a step without its wait, and pastes it on a line of its own', () => {
    const { traced, script, item, place } = open('\n\tWait(2) Play(A);\n\tWait(9);', 'stream');
    const change = addStepAfter(place, stepTextOf(script, item));
    expect(textAfter(traced, change)).toBe('\n\tWait(2) Play(A);\n\tPlay(A);\n\tWait(9);');
  });

  it('adds a fade that ends with the stream', () => {
    const { traced, script, item, place } = open('SetMixingLevel(99); Play(A); Wait(stream);', 'stream');
    const { timeline } = preview(traced, addFadeOut(script, item, place));
    expect(timeline.items.findLast(({ kind }) => kind === 'level')).toMatchObject({ start: 67, end: 100, level: 0 });
  });
});
