import { expect, it, vi } from 'vitest';
import { sine } from '../../../test/support/signals';
import { isClipping } from './levels';
import { MAX_TAKE_SECONDS, MAX_TAKES, Recorder } from './recorder';
import { keeping } from './take';

const RATE = 2000;
const tone = (seconds, level = 0.5) => sine(seconds * RATE, 500, level, RATE);

/** Stands in for the system's inputs. `pending` is sound that has been captured, and is still on its way to the page. */
function setUp(ids = ['built-in', 'usb']) {
  const system = { ids, opened: [], refusal: undefined, onChange: undefined, pending: undefined };
  const inputs = {
    list: async () => system.ids.map((id) => ({ id, label: id })),
    watch(onChange) {
      system.onChange = onChange;
      return () => (system.onChange = undefined);
    },
    async open(inputId = system.ids[0], listener) {
      await Promise.resolve();
      if (system.refusal) throw new DOMException('No.', system.refusal);
      if (!system.ids.includes(inputId)) throw new DOMException('No.', 'NotFoundError');
      const flush = async () => system.pending && listener.onBlock([system.pending, system.pending]);
      const microphone = { inputId, sampleRate: RATE, listener, flush, close: vi.fn() };
      system.opened.push(microphone);
      return microphone;
    },
  };
  const recorder = new Recorder(inputs, true);
  const hear = (samples) => system.opened.at(-1).listener.onBlock([samples, samples]);
  async function record(samples) {
    recorder.record();
    hear(samples);
    await recorder.stop();
  }
  const lengths = () => recorder.takes.all.value.map(({ channels }) => channels[0].length / RATE);
  return { system, recorder, hear, record, lengths };
}

it('records from Record to Stop, with what was still on its way', async () => {
  const { system, recorder, hear, record, lengths } = setUp();
  await recorder.open();
  hear(tone(5));
  system.pending = tone(0.25);
  await record(tone(1));
  hear(tone(5));
  expect(lengths()).toEqual([1.25]);
});

it('warns of clipping for two seconds', async () => {
  const { recorder, hear } = setUp();
  await recorder.open();
  const warnings = [tone(0.1, 0.98), tone(0.1, 1), tone(1.9), tone(0.2)].map((samples) => {
    hear(samples);
    return isClipping(recorder.meter.value);
  });
  expect(warnings).toEqual([false, true, true, false]);
  expect(recorder.meter.value.level).toBeCloseTo(-6, 1);
});

it('ends a take at the limit, and refuses more takes than it may hold', async () => {
  const { recorder, hear, record, lengths } = setUp();
  await recorder.open();
  recorder.record();
  hear(tone(MAX_TAKE_SECONDS + 1));
  expect([recorder.isRecording.value, lengths()]).toEqual([false, [MAX_TAKE_SECONDS]]);
  expect(recorder.note.value).toContain('limit of 120 seconds');
  for (let count = 0; count < MAX_TAKES; count++) await record(tone(0.1));
  expect(lengths()).toHaveLength(MAX_TAKES);
  expect(recorder.note.value).toContain('Delete one');
});

it('says that a take was silent', async () => {
  const { recorder, record, lengths } = setUp();
  await recorder.open();
  await record(tone(1, 0));
  expect([lengths(), recorder.note.value]).toEqual([[], expect.stringContaining('silent')]);
});

it('keeps a take whose microphone is unplugged, and opens no other until one is plugged in', async () => {
  const { system, recorder, hear, lengths } = setUp();
  await recorder.open('usb');
  recorder.record();
  hear(tone(1));
  system.ids = ['built-in'];
  system.opened[0].listener.onLost();
  system.onChange();
  await vi.waitFor(() => expect(recorder.inputs.value).toHaveLength(1));
  expect([lengths(), recorder.inputId.value]).toEqual([[1], undefined]);
  expect(recorder.failure.value).toMatch(/unplugged.*is kept/);
  system.ids = ['built-in', 'usb'];
  system.onChange();
  await vi.waitFor(() => expect([recorder.inputId.value, recorder.failure.value]).toEqual(['usb', '']));
});

it.each([
  ['NotFoundError', 'No microphone was found'],
  ['NotAllowedError', "Allow it beside the browser's address"],
  ['NotReadableError', 'Close any other program'],
])('explains a %s', async (name, words) => {
  const { system, recorder } = setUp();
  system.refusal = name;
  await recorder.open('usb');
  expect([recorder.failure.value, recorder.isOpening.value]).toEqual([expect.stringContaining(words), false]);
});

it('opens the default input if the one that was last used has gone', async () => {
  const { recorder } = setUp();
  await recorder.open('headset');
  expect(recorder.inputId.value).toBe('built-in');
});

it('releases every microphone, even one that opens after it has closed', async () => {
  const { system, recorder } = setUp();
  await recorder.open();
  const openings = [recorder.open('usb'), recorder.open('built-in')];
  recorder.close();
  await Promise.all(openings);
  expect(system.opened.map(({ close }) => close.mock.calls.length)).toEqual([1, 1, 1]);
  expect(system.onChange).toBeUndefined();
});

it('undoes the cutting and the deleting of takes, and knows which are unused', async () => {
  const { recorder, record, lengths } = setUp();
  const { takes } = recorder;
  await recorder.open();
  for (const seconds of [1, 2, 3]) await record(tone(seconds));
  const [first, second, third] = takes.all.value;
  takes.change(keeping(second, { start: 100, end: 200 }));
  takes.remove(first);
  takes.markSaved(third, 'sounds/a.wav');
  expect([lengths(), takes.unused.value.length]).toEqual([[2, 3], 1]);
  takes.undo();
  takes.undo();
  expect([lengths(), takes.chosen.value === second, takes.canUndo.value]).toEqual([[1, 2, 3], true, false]);
});
