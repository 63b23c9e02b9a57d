import { describe, expect, it } from 'vitest';
import { build } from '../../../../test/support/project';
import { noise, tune } from '../../../../test/support/signals';
import { downmix } from '../../../audio/downmix';
import { fitShape } from '../../../audio/shape';
import { monoSound } from '../../../audio/sound';
import { readWav, writeWav } from '../../../audio/wav';
import { MemoryFiles } from '../../../library/memory-files';
import { decodeStreams } from '../stream/decode';
import { previewStream } from '../stream/preview';
import { shapeOfStream } from '../stream/source-shape';
import { describeScript } from './model';
import { changeParameters } from './parameter-edits';
import { changesForShape, writeParameters, writeTime } from './shape-edits';

const RATE = 44100;
const LENGTH = 30_000;
const FILE_LOOP = { start: 8000, end: 26_000, isPingPong: false };
const SAMPLES = tune(LENGTH).fill(0, 0, 2000);
const FILES = {
  'a.wav': writeWav(monoSound(SAMPLES, RATE)),
  'looped.wav': writeWav({ ...monoSound(SAMPLES, RATE), loop: FILE_LOOP }),
};
const ONCE = 'Track 1 channel 0 { Play(A); Wait(stream); }';
const FOREVER = 'Track 1 channel 0 { SetMixingLevel($7F); Play(A, repeat forever); Wait(forever); }';

function streamOf(script) {
  const files = new MemoryFiles({ ...FILES, main: script });
  const { streams, diagnostics } = describeScript('main', files, new Map());
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return streams[0];
}

function sourceOf({ job }) {
  const sound = readWav(FILES[job.path.replace(/^.*\//, '')]);
  return { samples: downmix(sound), sampleRate: RATE, loop: sound.loop };
}

function edit(script, changesFor) {
  const stream = streamOf(script);
  const { range, inherited } = stream.parameterSlot;
  const offsetOf = (line, column) => [...script.split('\n').slice(0, line - 1), ''].join('\n').length + column - 1;
  const start = offsetOf(range.line, range.column);
  const end = offsetOf(range.endLine, range.endColumn);
  return (
    script.slice(0, start) +
    changeParameters(script.slice(start, end), changesFor(stream), inherited) +
    script.slice(end)
  );
}

const shapeIn = (script) => shapeOfStream(sourceOf(streamOf(script)), streamOf(script).job.settings);
const reshape = (script, changes) =>
  edit(script, (stream) => changesForShape(sourceOf(stream), stream.job.settings, { ...shapeIn(script), ...changes }));

describe("a stream's parameters", () => {
  it.each([
    ['Stream A "a.wav";', 'Stream A "a.wav" (Quality=70);'],
    ['Stream A "a.wav" ( );', 'Stream A "a.wav" (Quality=70);'],
    ['Stream A "a.wav" (Gain=1);', 'Stream A "a.wav" (Gain=1, Quality=70);'],
    ['Stream A "a.wav" (Gain=1, quality = (2 + 3));', 'Stream A "a.wav" (Gain=1, quality = 70);'],
    [
      'Stream A "a.wav" /* ( */ ( /* ) */ Gain=1 /* , */ );',
      'Stream A "a.wav" /* ( */ ( /* ) */ Gain=1, Quality=70 /* , */ );',
    ],
    ['Stream A "a.wav" (\n  Gain=1 // soft\n);', 'Stream A "a.wav" (\n  Gain=1, // soft\n  Quality=70\n);'],
    ['Track 1 channel 0 { Play("a.wav"(), repeat 2); }', 'Track 1 channel 0 { Play("a.wav" (Quality=70), repeat 2); }'],
    ['Track 1 channel 0 { Play("a.wav" (Gain=1)); }', 'Track 1 channel 0 { Play("a.wav" (Gain=1, Quality=70)); }'],
  ])('gain one in %j', (script, edited) => {
    expect(edit(script, () => ({ Quality: () => '70' }))).toBe(edited);
  });

  it.each([
    ['Stream A "a.wav" (Gain=1);', 'Stream A "a.wav";'],
    ['Stream A "a.wav" (Gain=1, Start=2, gain=(3));', 'Stream A "a.wav" (Start=2);'],
    ['Stream A "a.wav" (Start=2, Gain=1, End=9);', 'Stream A "a.wav" (Start=2, End=9);'],
    ['Stream A "a.wav" (\n  Start=2,\n  Gain=1\n);', 'Stream A "a.wav" (\n  Start=2\n);'],
    ['Stream A "a.wav" (Gain=1 /* why */);', 'Stream A "a.wav" ( /* why */);'],
    [
      'Default encoding parameters (Gain=2); Stream A "a.wav";',
      'Default encoding parameters (Gain=2); Stream A "a.wav" (Gain=*);',
    ],
  ])('lose one in %j', (script, edited) => {
    expect(edit(script, () => ({ Gain: undefined }))).toBe(edited);
  });

  it('keep the unit of a time', () => {
    const written = ['', '2 s', '5ms', '12', 'Short'].map((oldText) => writeTime(2400, 31250, oldText));
    expect(written).toEqual(['76.8 ms', '0.0768 s', '76.8ms', '10', '76.8 ms']);
  });

  it('keep a round time that lies between two samples on the sample that was chosen', () => {
    for (let milliseconds = 5; milliseconds < 60; milliseconds += 10) {
      for (const start of [Math.floor, Math.ceil].map((round) => round((milliseconds * RATE) / 1000)))
        expect(shapeIn(reshape(`Stream A "a.wav"; ${ONCE}`, { start })).start).toBe(start);
    }
  });

  it('state only what a handle has changed', () => {
    const script = `Stream A "a.wav" (Start=1 + 2, Gain=-3); ${ONCE}`;
    expect(reshape(script, { fadeOut: 4410, gain: -2.5 })).toBe(script.replace('-3', '-2.5, FadeOut=100 ms'));
  });

  it('warn of a LoopStart that is never reached, and refuse one past the end', async () => {
    expect((await build(`Stream A "a.wav" (LoopStart=5); ${ONCE}`)).messages.join()).toMatch(/LoopStart has no effect/);
    expect((await build(`Stream A "a.wav" (LoopStart=9 s); ${FOREVER}`)).messages.join()).toMatch(
      /error.*would start at 9/,
    );
  });
});

describe.each([
  `Stream A "a.wav"; ${ONCE}`,
  `Stream A "a.wav" (TrimSilence=yes); ${ONCE}`,
  `Default encoding parameters (Start=3, FadeIn=2); Stream A "a.wav"; ${ONCE}`,
  `Stream A "a.wav"; ${FOREVER}`,
  `Stream A "looped.wav"; ${FOREVER}`,
])('the handles of %s', (first) => {
  it('come back from the script on the very samples where they were put', () => {
    const random = [...noise(400, 0.5, first.length)].map((value) => value + 0.5);
    const below = (limit) => (random.pop() < 0.25 ? 0 : Math.floor(random.pop() * limit));
    let script = first;
    for (let round = 0; round < 12; round++) {
      const start = below(9000);
      const end = LENGTH - below(9000);
      const loop = first.includes('forever') ? { start: start + below(9000), end } : undefined;
      const shape = fitShape(
        { start, end, loop, fadeIn: below(5000), fadeOut: below(5000), gain: below(99) / 10 },
        LENGTH,
      );
      script = reshape(script, shape);
      expect(shapeIn(script), script).toMatchObject(shape);
    }
  });
});

it.each([
  ['once', ONCE, { start: 3001, end: 20_002 }],
  ['with an intro', FOREVER, { start: 3001, end: 20_002, loop: { start: 9003, end: 20_002 } }],
])('builds a stream that plays %s from just the samples that the handles show', async (_, track, range) => {
  const script = reshape(`Stream A "looped.wav" (Quality=70); ${track}`, {
    ...range,
    fadeIn: 500,
    fadeOut: 700,
    gain: -6,
  });
  const builtSamples = async (text, files) => {
    const { set, report } = await build(text, files);
    const streams = report.streams
      .toReversed()
      .flatMap(({ parts }) => parts.map(({ pointer }) => set.bytesAt(pointer)));
    return decodeStreams(streams, '1994').samples.slice(16, -240);
  };
  const built = await builtSamples(script, FILES);

  // The same set comes from a file that was cut at the handles beforehand.
  const loop = range.loop && { start: range.loop.start - range.start, end: range.end - range.start };
  const cut = writeWav({ ...monoSound(SAMPLES.slice(range.start, range.end), RATE), loop });
  const levels = `FadeIn=${500 / RATE} s, FadeOut=${700 / RATE} s, Gain=-6 dB`;
  expect(built).toEqual(await builtSamples(`Stream A "cut.wav" (Quality=70, ${levels}); ${track}`, { 'cut.wav': cut }));

  const { decoded } = previewStream(FILES['looped.wav'], streamOf(script).job.settings, readWav);
  // A stream that plays once is padded to a whole frame, and a loop's last samples depend on what follows.
  const length = Math.min(decoded.length, built.length);
  expect(length).toBeGreaterThan(12_000);
  expect(decoded.slice(0, length)).toEqual(built.slice(0, length));
});

it("writes a sound's edits as the parameters of a new stream", () => {
  const shape = { start: 4410, end: LENGTH, fadeIn: 0, fadeOut: 441, gain: -3, loop: { start: 8820, end: 22_050 } };
  const source = { shape, sampleRate: RATE, length: LENGTH };
  expect(writeParameters(2, source, false)).toBe(' (Song=2, Start=100 ms, FadeOut=10 ms, Gain=-3 dB)');
  expect(writeParameters(1, source, true)).toBe(' (Start=100 ms, End=500 ms, LoopStart=200 ms, Gain=-3 dB)');
  expect(writeParameters(1, undefined, true)).toBe('');
});
