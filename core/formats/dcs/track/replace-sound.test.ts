import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { buildPatch, expectUntouched } from '../../../../test/support/formats/dcs';
import { command, heardLoudness, smallGame } from '../../../../test/support/game';
import { build, play, wav } from '../../../../test/support/project';
import { rms, sine, snr, strengthAt, tune } from '../../../../test/support/signals';
import { monoSound } from '../../../audio/sound';
import { writeWav } from '../../../audio/wav';
import { SoundBoard } from '../board/board';
import { readContents } from '../rom/contents';
import { Op, streamsOf } from '../rom/program';
import { toInstructions } from '../rom/steps';
import { replaceSound } from './replace-sound';
import { actionsThrough, timelineOf } from './timeline';
import { soundOf } from './track-sound';

const FAST = { effort: 'fast' };
const tone = (frames, hertz = 1000, amplitude = 0.3) => wav(sine(frames * 240, hertz, amplitude));
const withIntro = (introFrames, loopFrames) => {
  const samples = Float32Array.of(...sine(introFrames * 240, 500, 0.3), ...sine(loopFrames * 240, 2000, 0.3));
  return writeWav({ ...monoSound(samples, 31250), loop: { start: introFrames * 240, end: samples.length } });
};

/** a.wav is 100 frames long, and b.wav 40. Track 9 replies $99 as soon as it starts, and track 8 defers it. */
async function replaced(program, file, parameters = '') {
  const others = 'Track 8 channel 0 Defer(9); Track 9 channel 0 { WriteDataPort($99); }';
  const game = await build(`Track 1 ${program} ${others}`, {}, FAST);
  const script = `Stream New "new.wav" replaces track 1 (Loudness=match${parameters});`;
  const mod = await buildPatch(game.zip, script, FAST, { 'new.wav': file });
  expect(mod.messages).toEqual([]);
  return mod.set;
}

const repliesOf = (set, frames, commands = {}) => play(set, { 0: '0001', ...commands }, frames).log;
const framesOf = (samples, from, to) => samples.subarray(from * 240, to * 240);

function levelsOf(set, number, channel, frames) {
  const board = new SoundBoard(set);
  board.send([number >> 8, number & 0xff]);
  return Array.from({ length: frames }, () => {
    board.render(new Int16Array(240), 0);
    return board.mixer.levelOf(channel);
  });
}

describe('a track that played once', () => {
  const CALLOUT = `channel 3 { SetMixingLevel(channel 0, decrease 40); SetMixingLevel($70); Wait(1) Play("a.wav");
    Wait(5) WriteDataPort(1); Wait(45) WriteDataPort(2); Wait(47) WriteDataPort(3); Wait(stream) WriteDataPort(4);
    SetMixingLevel(channel 0, increase 40); Wait(10); }`;

  it('keeps each cue near the start, in the middle or near the end of a longer or a shorter sound', async () => {
    expect(repliesOf(await replaced(CALLOUT, tone(300)))).toEqual(['6:01', '149:02', '298:03', '301:04']);
    expect(repliesOf(await replaced(CALLOUT, tone(30)))).toEqual(['6:01', '17:02', '28:03', '31:04']);
  });

  it('gives each reply a frame of its own, however short the sound is', async () => {
    expect(repliesOf(await replaced(CALLOUT, tone(1)))).toEqual(['1:01', '2:02', '3:03', '4:04']);
  });

  it('ducks the music for as long as the new sound plays, at its own level and on its own channel', async () => {
    const set = await replaced(CALLOUT, tone(300));
    expect(levelsOf(set, 1, 0, 305).findIndex((level) => level !== -40)).toBe(301);
    expect(levelsOf(set, 1, 3, 2)).toEqual([0x70, 0x70]);
    expect(rms(framesOf(play(set, { 0: '0001' }).samples, 295, 300))).toBeGreaterThan(500);
  });

  it('plays the whole of the new sound, where it cut the old one off or repeated it', async () => {
    for (const steps of ['Play("a.wav"); Wait(20)', 'Loop (3) { Play("b.wav"); Wait(stream); }'])
      expect(
        repliesOf(await replaced(`channel 1 { SetMixingLevel(127); ${steps} WriteDataPort(1); }`, tone(200))),
      ).toEqual(['200:01']);
  });

  it('repeats on request, and its deferred start does too', async () => {
    const jingle = 'channel 0 { SetMixingLevel(127); Play("b.wav"); Wait(stream) StartDeferred(0); }';
    const set = await replaced(jingle, tone(200), ', Loop=yes');
    expect(repliesOf(set, 700, { 450: '0008' })).toEqual(['601:99']);
  });
});

describe('music of several streams', () => {
  const MUSIC = `channel 0 { SetMixingLevel($70); Play("b.wav"); Wait(stream) WriteDataPort(7);
    Loop { Play("a.wav"); Wait(stream) StartDeferred(0); Play("b.wav"); Wait(stream) StartDeferred(0); WriteDataPort(8); } }`;

  it('becomes one seamless loop, with the cues of its intro once and those of its loop in every round', async () => {
    const set = await replaced(MUSIC, tone(360, 976.5625));
    expect(repliesOf(set, 1100)).toEqual(['80:07', '360:08', '720:08', '1080:08']);
    const { samples } = play(set, { 0: '0001' }, 730);
    expect(snr(framesOf(samples, 100, 120), framesOf(samples, 350, 370))).toBeGreaterThan(25);
    expect(new Set(streamsOf(set.track(1))).size).toBe(1);
    expect(soundOf(set.track(1), () => 360)).toMatchObject({ loopStart: 0, end: 360 });
  });

  it('lets the next music in as often as before, if the new sound is long', async () => {
    const set = await replaced(MUSIC, tone(4000));
    for (const frame of [1500, 3333, 4100]) {
      const [started] = repliesOf(set, frame + 200, { [frame]: '0008' }).filter((reply) => reply.endsWith(':99'));
      expect(parseInt(started) - frame).toBeLessThanOrEqual(101);
    }
  });

  it("plays a file's own intro once", async () => {
    const set = await replaced(MUSIC, withIntro(50, 200));
    const { samples, log } = play(set, { 0: '0001' }, 460);
    expect(log).toEqual(['50:07', '250:08', '450:08']);
    const hasIntroAt = (frame) => strengthAt(framesOf(samples, frame, frame + 8), 500, 31250) > 500;
    expect([10, 60, 260].map(hasIntroAt)).toEqual([true, false, false]);
  });

  it('plays once on request, and still lets the next music in', async () => {
    const set = await replaced(MUSIC, tone(90), ', Loop=no');
    const { samples, log } = play(set, { 0: '0001', 300: '0008' }, 500);
    expect(rms(framesOf(samples, 95, 300))).toBe(0);
    expect(log.some((reply) => reply.endsWith(':99'))).toBe(true);
  });

  it('keeps the pace of cues that had nothing to do with the stream', async () => {
    const polled =
      'channel 0 { SetMixingLevel(127); Play("a.wav", repeat forever); Loop { Wait(3) StartDeferred(0); } }';
    const set = await replaced(polled, tone(900));
    expect(repliesOf(set, 1010, { 1000: '0008' })).toEqual(['1003:99']);
    expect(set.track(1).instructions.length).toBeLessThan(15);
  });

  it('keeps the pause of an alarm', async () => {
    const set = await replaced('channel 1 { SetMixingLevel(127); Loop { Play("b.wav"); Wait(120); } }', tone(10));
    const { samples } = play(set, { 0: '0001' }, 140);
    expect([5, 15, 110, 125].map((frame) => rms(framesOf(samples, frame, frame + 2)) > 0)).toEqual([
      true,
      false,
      false,
      true,
    ]);
  });
});

describe('any program', () => {
  const action = (opcode, ...operands) => ({ kind: 'action', opcode, operands });
  const wait = fc.integer({ min: 1, max: 90 }).map((frames) => ({ kind: 'wait', frames }));
  const plain = fc.oneof(
    wait,
    fc.tuple(fc.nat(1), fc.nat(2), fc.nat(2)).map((operands) => action(Op.Play, ...operands)),
    fc.nat(3).map((byte) => action(Op.WriteDataPort, byte)),
    fc.constantFrom(action(Op.StartDeferred, 0), action(Op.LowerLevel, 2, 10), action(Op.Stop, 1)),
  );
  const loop = (count) =>
    fc
      .tuple(count, fc.array(plain, { maxLength: 5 }), wait)
      .map(([times, body, last]) => ({ kind: 'loop', count: times, body: [...body, last] }));
  const ending = fc.oneof(fc.constantFrom(action(Op.End), { kind: 'wait', frames: Infinity }), loop(fc.constant(0)));
  const tracks = fc
    .tuple(fc.array(fc.oneof(plain, plain, loop(fc.integer({ min: 1, max: 4 })))), ending)
    .map(([steps, last]) => ({
      number: 1,
      channel: 0,
      type: 'program',
      instructions: toInstructions([...steps, last]),
    }));
  const cuesOf = (actions) =>
    actions
      .filter(({ action: { opcode } }) => opcode === Op.WriteDataPort || opcode === Op.StartDeferred)
      .map(({ action: { opcode, operands } }) => `${opcode} ${operands}`);

  it('keeps every cue, plays nothing but the new sound, and plays all of it without a gap', () => {
    const lengths = fc.oneof(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 9000 }));
    const property = fc.property(
      tracks,
      lengths,
      fc.option(lengths, { nil: undefined }),
      fc.boolean(),
      (track, length, introLength, isFlipped) => {
        const old = soundOf(track, (stream) => [20, 50, 7][stream]);
        fc.pre(old !== undefined);
        const repeats = (old.loopStart !== undefined) !== isFlipped;
        const intro = repeats && introLength && !old.hasPause ? { id: 11, frameCount: introLength } : undefined;
        const written = replaceSound(track, old, { stream: { id: 10, frameCount: length }, intro, repeats });
        const before = actionsThrough(old.timeline, 1);
        const after = timelineOf(written);
        expect(new Set(cuesOf(actionsThrough(after, 1)))).toEqual(new Set(cuesOf(before)));
        if (old.timeline.ending.kind === 'loop' && cuesOf(old.timeline.ending.actions).length > 0)
          expect(new Set(cuesOf(after.ending.actions))).toEqual(new Set(cuesOf(old.timeline.ending.actions)));

        const sound = soundOf(written, (stream) => (stream === 10 ? length : introLength));
        expect(sound.loopStart !== undefined).toBe(repeats);
        expect(sound.hasPause && !old.hasPause).toBe(false);
        for (const { stream, channel, start, end } of sound.segments) {
          expect(channel).toBe(old.channel);
          expect((end - start) % (stream === 10 ? length : introLength)).toBe(0);
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

describe('in a game', () => {
  const patch = async (script, files = { 'new.wav': tone(60) }) =>
    buildPatch((await smallGame()).zip, script, FAST, files);

  it('the tracks that shared the old stream are left alone', async () => {
    const game = await smallGame();
    const mod = await patch('Stream New "new.wav" (Loudness=match) replaces track $0067;');
    expect(streamsOf(game.set.track(0x68))).toEqual(streamsOf(game.set.track(0x67)));
    expectUntouched(game.set, mod.set, [0x67]);
    expect(play(mod.set, { 0: '0068' }).samples).toEqual(play(game.set, { 0: '0068' }).samples);
    expect(strengthAt(play(mod.set, { 0: '0067' }).samples, 1000, 31250)).toBeGreaterThan(500);
  });

  it('the clause and the parameters may stand in any order', async () => {
    const builds = await Promise.all(
      [
        '"new.wav" replaces track $0064 (Gain=-9 dB)',
        '"new.wav" (Gain=-9 dB) replaces track 100',
        'replaces track $64 "new.wav" (Gain=-9 dB)',
      ].map((rest) => patch(`Stream New ${rest};`)),
    );
    expect(new Set(builds.map(({ zip }) => zip.join())).size).toBe(1);
  });

  it.each([0x0001, 0x0067, 0x0068, 0x0203])('track %i can be matched in loudness', async (number) => {
    const game = await smallGame();
    const mod = await patch(`Stream New "new.wav" replaces track ${number} (Loudness=match);`, {
      'new.wav': wav(tune(240 * 200)),
    });
    const frames = number === 1 ? 700 : undefined;
    expect(Math.abs(heardLoudness(mod.set, number, frames) - heardLoudness(game.set, number, frames))).toBeLessThan(
      0.8,
    );
    expect(mod.messages).toEqual([]);
  });

  it('a sound that is 6 dB off gets a warning, unless that is meant', async () => {
    const address = streamsOf((await smallGame()).set.track(0x64))[0];
    for (const what of ['track $0064', address]) {
      const messagesFor = async (parameters) =>
        (await patch(`Retime; Stream New "new.wav" replaces ${what} (${parameters});`)).messages;
      expect(await messagesFor('')).toEqual([
        expect.stringMatching(/warning: New is 1\d\.\d dB louder than the sound that it replaces/),
      ]);
      expect(await messagesFor('Gain=-40 dB')).toEqual([expect.stringMatching(/dB quieter/)]);
      expect(await messagesFor('Loudness=match, Gain=8 dB')).toEqual([]);
    }
  });

  it('Track and Match are still good names for constants', async () => {
    const address = streamsOf((await smallGame()).set.track(0x64))[0];
    const mod = await patch(
      `Retime; Const Track = ${address}, Match = -29 LUFS; Stream New "new.wav" replaces Track (Loudness=Match);`,
    );
    expect(readContents(mod.set).streams.some(({ preamble }) => preamble.frameCount === 60)).toBe(true);
  });

  it.each([
    ['Stream New "new.wav" replaces track $0999;', /the game has no track \$0999/],
    ['Stream New "new.wav" replaces track $0040;', /\$0040 plays no sound of its own/, /leads to track \$0001/],
    ['Stream New "new.wav" replaces track $03E7;', /plays no sound of its own/, /write it anew/],
    ['Stream New "new.wav" replaces track $64; Mute $64;', /already changed/],
    ['Stream New "new.wav" replaces track $64; Track $64 channel 1 { }', /already defined/],
    ['Track 5 channel 1 { Play("new.wav" (Loudness=match)); }', /replaces no sound to match/],
    ['Shrink 1 (Gain=3 dB);', /Gain cannot be used here/],
  ])('%s is an error', async (script, problem, remedy = /./) => {
    const { diagnostics } = await patch(script);
    expect(diagnostics.find(({ severity }) => severity === 'error')).toMatchObject({
      problem: expect.stringMatching(problem),
      remedy: expect.stringMatching(remedy),
    });
  });

  it('a track that is written by hand is warned of what it drops', async () => {
    const problemsOf = async (script) => (await patch(script)).diagnostics.map(({ problem }) => problem);
    const steps = 'SetMixingLevel($70); Play("new.wav"); Wait(stream);';
    expect(await problemsOf(`Track 1 channel 2 { ${steps} }`)).toEqual([
      "the game's track $0001 sends the reply $20 on the data port, and this one does not",
      "the game's track $0001 starts the deferred track of channel 0, and this one does not",
      "the game's track $0001 is on channel 0, and this one is on channel 2",
    ]);
    expect(
      await problemsOf(
        `Track 1 channel 0 { ${steps} StartDeferred(0); Queue(7); } Track 7 channel 4 { WriteDataPort($20); }`,
      ),
    ).toEqual([]);
  });

  it('a muted track keeps its reply, and its room is blank for a later patch', async () => {
    const game = await smallGame();
    const mod = await patch('Mute $0200;');
    const heard = play(mod.set, { 0: command(0x200) });
    expect(heard.log).toEqual(play(game.set, { 0: command(0x200) }).log);
    expect(rms(heard.samples)).toBe(0);
    expect([...mod.set.bytesAt(streamsOf(game.set.track(0x200))[0]).subarray(0, 300)]).toEqual(Array(300).fill(0xff));
  });

  it('a shrunk track takes fewer bytes, keeps its timing, and has no click where its streams join', async () => {
    const whole = sine(240 * 80, 700, 0.3);
    const script =
      'Track 1 channel 0 { SetMixingLevel(127); Play("long.wav" (Loop=yes, Quality=90), repeat 3); Wait(stream) WriteDataPort(1); }';
    const game = await build(script, {
      'long.wav': wav(whole.map((sample, at) => sample + 0.2 * Math.sin((2 * Math.PI * 29 * at) / 240))),
    });
    const mod = await buildPatch(game.zip, 'Shrink 1 (Quality=70);');
    const before = play(game.set, { 0: '0001' });
    const after = play(mod.set, { 0: '0001' });
    expect(mod.report.streams[0].size).toBeLessThan(0.91 * game.report.streams[0].size);
    expect(after.log).toEqual(before.log);
    const seam = before.replies[0].frame / 3;
    expect(
      snr(before.samples.subarray(seam * 240, seam * 240 + 16), after.samples.subarray(seam * 240, seam * 240 + 16)),
    ).toBeGreaterThan(20);
  });
});
