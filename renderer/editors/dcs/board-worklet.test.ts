import { beforeAll, describe, expect, it, vi } from 'vitest';
import { playOn } from '../../../core/formats/dcs/operations/engines';
import { build } from '../../../test/support/project';

const SCRIPT = `
Track 1 channel 0 { SetMixingLevel(100); Play("a.wav"); Wait(stream); }
Track 2 channel 1 { SetMixingLevel(channel 0, decrease 30, steps 9); SetMixingLevel(120); Play("b.wav"); Wait(stream); }`;
/** The pause before the last track is long enough for the DSP to rest, if it were let. */
const SENDS = [
  { frame: 3, bytes: [0, 1] },
  { frame: 20, bytes: [0, 2] },
  { frame: 41, bytes: [0x55, 0xaa, 220, 35] },
  { frame: 140, bytes: [0, 2] },
];
const QUANTUM = 128;

let Processor;
let set;

beforeAll(async () => {
  vi.stubGlobal(
    'AudioWorkletProcessor',
    class {
      messages = [];
      port = { postMessage: (message) => this.messages.push(message) };
    },
  );
  vi.stubGlobal('registerProcessor', (_, processor) => (Processor = processor));
  await import('./board-worklet');
  ({ set } = await build(SCRIPT));
});

function liveBoard(engine) {
  const processor = new Processor();
  const request = (data) => processor.port.onmessage({ data });
  const eventOf = (name) => processor.messages.find(({ event }) => event === name);
  /** Returns the samples of this many calls, or else of all until a replay has ended. */
  function run(count) {
    const samples = [];
    for (let call = 0, after = 0; count ? call < count : after < 3; call++) {
      const output = new Float32Array(QUANTUM);
      processor.process([], [[output]]);
      samples.push(...Array.from(output, (sample) => sample * 32768));
      if (eventOf('replayed')) after++;
    }
    return samples;
  }
  request({ kind: 'engine', engine });
  request({ kind: 'load', chips: set.chipFiles });
  return { request, run, eventOf, state: () => processor.messages.findLast(({ event }) => !event) };
}

const trimmed = (samples) => Array.from(samples).slice(samples.findIndex(Boolean), samples.findLastIndex(Boolean) + 1);
const rendered = async (engine, sends, frames) =>
  (await playOn(engine, { set, sends, volume: 255, frames }, {})).samples;

describe.each(['model', 'dsp'])('a scene on the live %s', (engine) => {
  it.each([160, undefined])('is the samples that are rendered, with the end %s', async (frameCount) => {
    const board = liveBoard(engine);
    // Whatever was playing, and the volume that it had, leave no trace.
    board.request({ kind: 'send', bytes: [0x55, 0xaa, 90, 165, 0, 1] });
    board.run(15);
    board.request({ kind: 'replay', sends: SENDS, frameCount, firstHeardFrame: 0 });
    expect(trimmed(board.run())).toEqual(trimmed(await rendered(engine, SENDS, frameCount)));
    expect(board.state()).toMatchObject({ isIdle: true, volume: 90, replayFrame: undefined });
  });

  it('is the same samples from the middle on', async () => {
    const board = liveBoard(engine);
    board.request({ kind: 'replay', sends: SENDS, frameCount: 60, firstHeardFrame: 30 });
    const firstFrame = engine === 'dsp' ? 28 : 30;
    expect(trimmed(board.run())).toEqual(trimmed((await rendered(engine, SENDS, 60)).subarray(firstFrame * 240)));
  });

  it('is recorded in the frames in which it was heard', async () => {
    const board = liveBoard(engine);
    board.request({ kind: 'record' });
    board.run(30);
    expect(board.state()).toMatchObject({ isIdle: false, recording: { frame: 0, commandCount: 0 } });
    const heard = SENDS.flatMap(({ bytes }) => {
      board.request({ kind: 'send', bytes });
      return board.run(30);
    });
    board.request({ kind: 'reset' });
    const { sends, frameCount } = board.eventOf('recorded').take;
    expect([...sends.map(({ frame }) => frame), frameCount]).toEqual([0, 16, 32, 48, 64]);
    const heardFrames = engine === 'dsp' ? 62 : 64;
    expect(trimmed(heard)).toEqual(trimmed(await rendered(engine, sends, heardFrames)));
  });
});
