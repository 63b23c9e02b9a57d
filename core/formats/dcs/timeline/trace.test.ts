import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { build, wav } from '../../../../test/support/project';
import { sine } from '../../../../test/support/signals';
import { liveScriptOf } from '../../../../test/support/timeline';
import { monoSound } from '../../../audio/sound';
import { writeWav } from '../../../audio/wav';
import { MemoryFiles } from '../../../library/memory-files';
import { describeScript } from '../assist/model';
import { SoundBoard } from '../board/board';
import { FAMILIES, USUAL_FIRMWARE } from '../rom/firmware';
import { findStarters } from './companions';
import { LiveScript } from './live-script';
import { StreamCatalog } from './stream-catalog';
import { MAX_ITEMS, traceTracks } from './trace';
import { Waveform } from './waveform';

const SOUNDS = { 'p.wav': wav(sine(720, 500, 0.1)), 'q.wav': wav(sine(1680, 900, 0.1)) };
const STREAMS = 'Stream P "p.wav" (Loop=no); Stream Q "q.wav" (Loop=no);';

async function buildWithTimeline(text, files) {
  const built = await build(text, files);
  expect(built.messages.filter((message) => message.includes('error'))).toEqual([]);
  const model = describeScript('main.dcsrom', new MemoryFiles({ 'main.dcsrom': text, ...files }), new Map());
  return { ...built, script: new LiveScript(new Map([['main.dcsrom', text]]), new StreamCatalog(model, {}, built)) };
}

/** Plays the built chips frame by frame, and holds each frame against the timeline. */
function expectAgreement({ script, set, report }, numbers) {
  const { items, levels, length, ending } = traceTracks(script, numbers);
  expect(script.error ?? script.unmeasuredStream).toBeUndefined();
  const board = new SoundBoard(set);
  const nameOf = (stream) => report.streams.find(({ parts }) => parts[0].pointer === stream?.pointer)?.name;
  const heard = [];
  const drawn = [];
  const { mix } = board;
  board.mix = (...args) => {
    const { frame, channels, mixer } = board;
    channels.forEach(({ program, stream }, channel) => {
      const at = (kind) =>
        items.find((item) => item.kind === kind && item.channel === channel && item.start <= frame && frame < item.end);
      const { level } = levels[channel].findLast((point) => point.frame <= frame);
      heard.push(`${frame} ${channel} ${program?.trackNumber} ${nameOf(stream)} ${mixer.gains[channel]}`);
      // The board's own mixer gives the gain that the drawn level should have.
      const gain = mixer.gainOf.call({ ...mixer, levelOf: () => level }, channel);
      drawn.push(`${frame} ${channel} ${at('track')?.track} ${at('stream')?.stream.name} ${gain}`);
    });
    mix.apply(board, args);
  };
  board.send(numbers.flatMap((number) => [0, number]));
  const frames = Math.min(length, 400);
  while (board.frame < frames) board.render(new Int16Array(240), 0);
  expect(drawn.join('\n')).toBe(heard.join('\n'));
  const replies = items.filter(({ type, start }) => (type === 'reply' || type === 'timer') && start < frames);
  expect(replies.map(({ start, value }) => ({ frame: start, byte: value }))).toEqual(board.replies);
  board.render(new Int16Array(240), 0);
  if (frames === length && ending !== 'too-long') expect(board.isIdle).toBe(ending !== 'goes-on');
}

function scriptsFor(family) {
  const channel = fc.nat(Math.min(2, USUAL_FIRMWARE[family].channelCount - 1));
  const text = (parts, ...values) => fc.tuple(...values).map((each) => String.raw(parts, ...each));
  const count = fc.integer({ min: 1, max: 12 });
  const play = text`Play(${fc.constantFrom('P', 'Q')}, channel ${channel}, repeat ${fc.constantFrom(1, 1, 3, 'forever')});`;
  const mode = fc.constantFrom('level', 'increase', 'decrease');
  const simple = fc.oneof(
    play,
    text`${play} Wait(stream ${fc.constantFrom('', '- 1', '+ 2')});`,
    text`Wait(${count});`,
    text`SetMixingLevel(channel ${channel}, ${mode} ${fc.nat(127)});`,
    text`Wait(${count}) SetMixingLevel(channel ${channel}, ${mode} ${fc.nat(127)}, steps ${count});`,
    text`Wait(${count}) Stop(${fc.oneof(channel, fc.constant('*'))});`,
    text`Wait(${count}) Queue(${fc.integer({ min: 1, max: 5 })});`,
    text`StartDeferred(${channel});`,
    text`WriteDataPort(${count});`,
    family === '1993a' ? text`SetChannelTimer(${count}, interval ${count});` : fc.constant('Nop;'),
    family.startsWith('1993') ? fc.constant('Opcode06;') : text`SetVariable(var V, value ${fc.nat(1)});`,
  );
  const block = (step) => fc.array(step, { minLength: 1, maxLength: 6 }).map((steps) => steps.join(' '));
  const loop = text`Loop ${fc.constantFrom('', '(2)', '(5)')} { ${block(simple)} Wait(${count}); }`;
  const body = text`channel ${channel} { ${block(fc.oneof(simple, simple, simple, loop))} ${fc.constantFrom('', 'Wait(forever);')} }`;
  return text`Var V; Deferred Indirect table T (2, 3);
    Track 1 ${body} Track 2 ${body} Track 3 ${body}
    Track 4 channel ${channel} Defer(2); Track 5 channel ${channel} Defer Indirect(T[V]);`;
}

describe('the timeline and the board model', () => {
  it.each(FAMILIES)('agree in every frame on %s firmware', async (family) => {
    const property = fc.asyncProperty(scriptsFor(family), async (tracks) => {
      const built = await buildWithTimeline(`Board ${family}; Firmware none; Chips 512K; ${STREAMS} ${tracks}`, SOUNDS);
      for (const numbers of [[1], [4, 2], [5, 1, 3]]) expectAgreement(built, numbers);
    });
    await fc.assert(property, { seed: 22, numRuns: 10, endOnFailure: true });
  });

  it("agree on a patch that queues one of the game's tracks", async () => {
    const game = await build(`${STREAMS} Track 2 channel 1 { SetMixingLevel(90); Play(Q); Wait(stream); }`, SOUNDS);
    const text = 'Prototype "game.zip"; Patch; Track 1 channel 0 { Wait(4) Queue(2); }';
    const built = await buildWithTimeline(text, { 'game.zip': game.zip });
    expectAgreement(built, [1]);
    expect(traceTracks(built.script, [1]).length).toBe(12);
  });

  it('agree on a tune whose intro plays only once', async () => {
    const sound = { ...monoSound(sine(24000, 500, 0.1), 31250), loop: { start: 4800, end: 24000 } };
    const text = 'Track 1 channel 0 { SetMixingLevel(90); Play("t.wav", repeat forever); Wait(forever); }';
    const built = await buildWithTimeline(text, { 't.wav': writeWav(sound) });
    expectAgreement(built, [1]);
    const streams = traceTracks(built.script, [1]).items.filter(({ kind }) => kind === 'stream');
    expect(streams.map(({ stream }) => stream.name)).toEqual(['"t.wav" (intro)', '"t.wav"']);
  });

  it('agree on the length of a stream, and its waveform is that of its sound', async () => {
    const text = 'Track 1 channel 0 { SetMixingLevel(90); Play("t.wav"); Wait(stream); }';
    const sound = sine(4800, 1200, 0.5).fill(0, 0, 2400);
    const { script } = await buildWithTimeline(text, { 't.wav': wav(sound) });
    const { stream } = traceTracks(script, [1]).items.find(({ kind }) => kind === 'stream');
    const waveform = new Waveform(stream.parts, stream.frameCount, '1994');
    while (!waveform.isDone) waveform.decode(3);
    expect(waveform.peaks[20]).toBeLessThan(0.01);
    expect(waveform.peaks[120]).toBeCloseTo(0.5, 1);
  });
});

describe('where a timeline stops', () => {
  const traceOf = (tracks, numbers = [1]) => traceTracks(liveScriptOf(`Stream A "a.wav"; ${tracks}`), numbers);

  it.each([
    ['Play(A); Wait(stream);', { ending: 'ends', length: 100 }],
    ['Play(A); Wait(forever);', { ending: 'holds', length: 100 }],
    ['Play(A, repeat forever); Wait(forever);', { ending: 'goes-on', length: 300, period: 100 }],
    ['Wait(7); Loop { Play(A); Wait(stream); }', { ending: 'goes-on', length: 307, period: 100 }],
    ['Wait(9) Queue(1); Wait(5);', { ending: 'goes-on', length: 30, period: 10 }],
    ['Play(A, repeat forever); Wait(5000);', { ending: 'ends', length: 5000 }],
    ['Wait(1000000);', { ending: 'ends', length: 1_000_000 }],
  ])('%s', (steps, expected) => expect(traceOf(`Track 1 channel 0 { ${steps} }`)).toMatchObject(expected));

  it('does not take a track that is queued many times for an endless one', () => {
    const tracks = 'Track 1 channel 0 { Loop (9) { Wait(10) Queue(2); } } Track 2 channel 1 { Wait(50); }';
    expect(traceOf(tracks)).toMatchObject({ ending: 'ends', length: 141 });
  });

  it('stops at its limit', () => {
    const { ending, items } = traceOf('Track 1 channel 0 { Loop (255) { Loop (255) { Loop (255) { Wait(1); } } } }');
    expect([ending, items.length]).toEqual(['too-long', MAX_ITEMS]);
  });

  it('finds the track that starts a deferred one', () => {
    const script = liveScriptOf(`Track 1 channel 0 { Loop { Wait(20) StartDeferred(0); } }
      Track 2 channel 0 { Wait(5); } Track 3 channel 0 Defer(2); Track 4 channel 1 { StartDeferred(1); }`);
    expect(findStarters(script, 3)).toEqual([1]);
    expect(traceTracks(script, [1, 3])).toMatchObject({ ending: 'ends', length: 26 });
  });
});

describe('a script that is being typed', () => {
  const TEXT = '// ; }\r\nTrack 1 channel 0 { /* } */ Wait(5); }\r\nSignature "{";\r\nTrack 2 channel 0 {\r\n}';

  it('is parsed again only where it has changed', () => {
    const before = liveScriptOf(TEXT);
    const after = new LiveScript(new Map([['main', TEXT.replace('5', '\r\n6')]]), before.catalog, before);
    expect(after.trackStatements.get(2)).toBe(before.trackStatements.get(2));
    expect([3, 4, 5, 6].map((line) => after.trackAt('main', { line, column: 1 }))).toEqual([1, undefined, 2, 2]);
    expect(traceTracks(after, [1]).length).toBe(6);
  });

  it('tells of an error, and of a stream that has not been encoded', () => {
    const { catalog } = liveScriptOf(TEXT);
    expect(new LiveScript(new Map([['main', TEXT.slice(0, -1)]]), catalog).error).toBe('this { is never closed');
    const script = new LiveScript(new Map([['main', 'Track 1 channel 0 { Play("new.wav"); }']]), catalog);
    traceTracks(script, [1]);
    expect(script.unmeasuredStream).toBe('"new.wav"');
  });
});
