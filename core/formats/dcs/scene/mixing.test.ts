import { describe, expect, it } from 'vitest';
import { build, wav } from '../../../../test/support/project';
import { tune } from '../../../../test/support/signals';
import { MemoryFiles } from '../../../library/memory-files';
import { Diagnostics } from '../../../base/problems/diagnostics';
import { SourceFile } from '../../../base/problems/source-file';
import { masterGain } from '../board/mixer';
import { renderSet } from '../board/perform';
import { analyseScript } from '../project/build';
import { measureBalance } from './balance';
import { changeLevel } from './change-level';
import { mixScene } from './scene-mix';

const track = (number, steps, channel = number) => `Track ${number} channel ${channel} { ${steps} }\n`;
const once = (level) => `SetMixingLevel(${level}); Wait(1) Play("b.wav" (Gain=3 dB)); Wait(stream);`;

describe('the overflows of a mix', () => {
  it.each(['1994', '1993b'])('are placed, named and measured on %s firmware', async (family) => {
    const tracks = [1, 2, 3].map((number) => track(number, once(127))).join('');
    const { set } = await build(`Board ${family}; ${tracks}`);
    const sends = [
      { frame: 0, bytes: [0, 1] },
      { frame: 100, bytes: [0, 1, 0, 2, 0, 3] },
      { frame: 300, bytes: [0, 3, 0, 2, 0, 1] },
    ];
    const { overflows, peaks } = mixScene(set, sends, 400);
    expect(peaks).toHaveLength(400);
    expect(overflows.map(({ startFrame, tracks }) => [Math.floor(startFrame / 50), tracks])).toEqual([
      [2, [1, 2, 3]],
      [6, [1, 2, 3]],
    ]);
    expect(overflows[0].frames + overflows[1].frames).toBe(renderSet(set, sends, 255, 400).overflows);

    // Turning the volume down by the excess is just enough.
    let volume = 255;
    while (-20 * Math.log10(masterGain(volume) / masterGain(255)) < overflows[0].decibels) volume--;
    expect(renderSet(set, sends, volume, 400).overflows).toBe(0);
    expect(renderSet(set, sends, volume + 2, 400).overflows).toBeGreaterThan(0);
  });
});

describe('the balance of a set', () => {
  it('compares each track with the median of its own role', async () => {
    const effects = [100, 100, 127, 40, 102].map((level, at) => track(at + 1, once(level), 1));
    const music = track(9, 'SetMixingLevel(10); Play("c.wav", repeat forever); Wait(forever);', 0);
    const script = [...effects, music, track(10, 'Queue(3);', 2), track(11, 'Stop(1);', 2)].join('');
    const { set } = await build(script, { 'c.wav': wav(tune(9600)) });
    const roles = measureBalance(set).map(({ role, tracks }) => [
      role,
      tracks.map(({ number, offset }) => `${number}:${Math.round(offset / 2) * 2}`).join(' '),
    ]);
    expect(roles).toEqual([
      ['music', '9:0'],
      ['effect', '3:6 5:0 1:0 2:0 4:-14'],
    ]);
  });
});

describe("changing a track's level", () => {
  function change(steps, decibels) {
    const text = `Const Loud = 90; Stream S "b.wav"; Track 1 channel 1 { ${steps} Play(S); Wait(stream); }`;
    const files = new MemoryFiles({ 'b.wav': wav(tune(2400)) });
    const { project, statements, evaluator } = analyseScript(
      new SourceFile('a.dcsrom', text),
      files,
      {},
      new Diagnostics(),
    );
    const { edits, decibels: changed } = changeLevel(project, statements, evaluator, 1, decibels);
    const apply = (all, { range, text }) => all.slice(0, range.column - 1) + text + all.slice(range.endColumn - 1);
    return { steps: /\{ (.*) Play/.exec(edits.reduceRight(apply, text))[1], changed };
  }

  it.each([
    ['$68', '$5E'],
    ['level 0x68, steps 1 s', 'level 0x5E, steps 1 s'],
    ['-3', '-13'],
    ['$05', '-5'],
    ['Loud', 'Loud - 10'],
    ['Loud + 4', 'Loud - 6'],
    ['Loud + 10', 'Loud'],
    ['Loud - $10', 'Loud - $1A'],
    ['(Loud + 4)', '(Loud + 4) - 10'],
    ['Loud / 2', 'Loud / 2 - 10'],
    ['Loud /* why */ + 4', 'Loud /* why */ + 4 - 10'],
  ])('turns %s into %s', (before, after) => {
    expect(change(`SetMixingLevel(${before});`, -2.35).steps).toBe(`SetMixingLevel(${after});`);
  });

  it('moves fades along, and leaves ducking, relative steps and silence alone', () => {
    const steps = (a, b) =>
      `SetMixingLevel(channel 0, 20); SetMixingLevel(${a}); Loop (2) { Wait(9) SetMixingLevel(${b}, steps 5); } ` +
      'SetMixingLevel(decrease 4); SetMixingLevel(-128, steps 30);';
    expect(change(steps(100, 60), 2.35).steps).toBe(steps(110, 70));
  });

  it('goes as far as the levels do, and says why it cannot go at all', () => {
    expect(change('SetMixingLevel(117);', 9)).toEqual({ steps: 'SetMixingLevel(127);', changed: expect.closeTo(2.35) });
    expect(() => change('SetMixingLevel(127);', 3)).toThrow(/already the highest.*Gain/);
    expect(() => change('SetMixingLevel(increase 100);', 3)).toThrow(/sets no level/);
  });
});
