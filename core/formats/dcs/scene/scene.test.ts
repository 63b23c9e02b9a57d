import { describe, expect, it } from 'vitest';
import { SourceFile } from '../../../base/problems/source-file';
import { MAX_RENDERED_FRAMES } from '../board/perform';
import { SceneRecorder } from './recorder';
import { resolveScene } from './resolve-scene';
import { MAX_SCENE_COMMANDS } from './scene';
import { TrackDirectory } from './track-directory';
import { writeScene } from './write-scene';

const TRACKS = [
  { number: 1, name: 'Theme' },
  { number: 0x200, name: 'Jackpot' },
  { number: 0xa1c, label: 'Gong' },
  { number: 5, name: 'Say "hi" : 3 // now' },
  { number: 6, name: 'Twin' },
  { number: 7, name: 'Twin' },
];
const SCRIPT = new TrackDirectory(TRACKS, 'script');

const resolve = (text, tracks = SCRIPT) => resolveScene(new SourceFile('a.dcsscene', text), tracks);
const sendsOf = ({ commands }) => commands.map(({ frame, bytes }) => `${frame}:${Buffer.from(bytes).toString('hex')}`);
const messagesOf = ({ diagnostics }) =>
  diagnostics.map(({ line, severity, problem, remedy }) => `${line} ${severity}: ${problem}. ${remedy}`);

describe('reading a scene', () => {
  it('takes times, tracks and bytes as people write them, in any order', () => {
    const lines = ['// A run', 'SCENE 1', '2 s End', '0 track theme // music', '1s Track $0200', '+768 ms Volume $C0'];
    const scene = resolve([...lines, '30 Track 0A1C', '+1\tSend $55AB c0 3F', '0.5 sec Track 512'].join('\r\n'));
    expect(messagesOf(scene)).toEqual([]);
    expect(sendsOf(scene)).toEqual(['0:0001', '30:0a1c', '31:55abc03f', '65:0200', '130:0200', '230:55aac03f']);
    expect(scene.frameCount).toBe(260);
  });

  it('adds relative times up without drifting', () => {
    expect(resolve(`Scene 1\n${'+10 ms Track 1\n'.repeat(768)}`).commands.at(-1).frame).toBe(1000);
  });

  it.each([
    ['Track Theme', /does not start with a time/],
    ['1.5 Track Theme', /For seconds, write 1.5 s/],
    ['1,5 s Track Theme', /decimal comma/],
    ['60 min Track Theme', /under an hour/],
    ['1 s Trak Theme', /Did you mean Track\?/],
    ['1 s Track Jakpot', /no track named "Jakpot". Did you mean Jackpot\?/],
    ['1 s Track Gone : $0009', /no track named "Gone" or with the number \$0009/],
    ['1 s Track Twin', /several tracks.*Twin : \$0006/],
    ['1 s Track $55AA', /use Send/],
    ['1 s Track', /a name, a number or both/],
    ['1 s Volume 256', /from 0 to 255/],
    ['1 s Send 5', /whole bytes/],
    ['0 s End', /ends before it starts/],
    ['Project game.dcsrom', /in quotes/],
    [`1 s Send ${'00'.repeat(500)}`, /1,000 characters/],
  ])('refuses %.30s, and reads on', (line, message) => {
    const scene = resolve(`Scene 1\n${line}\n0 Track 1`);
    expect(messagesOf(scene)).toEqual([expect.stringMatching(new RegExp(`^2 error: .*${message.source}`))]);
    expect(sendsOf(scene)).toEqual(['0:0001']);
  });

  it('gives one error for another version, no version or too many commands', () => {
    expect(messagesOf(resolve('Scene 2\nfuture'))).toEqual([expect.stringContaining('a newer Romsmith')]);
    expect(messagesOf(resolve(''))).toEqual([expect.stringContaining('first line Scene 1')]);
    const long = resolve(`Scene 1\n${'+1 Track 1\n'.repeat(MAX_SCENE_COMMANDS + 50)}`);
    expect(messagesOf(long)).toEqual([expect.stringContaining('20,000 commands')]);
  });

  it('warns of commands after the end, and of a crowded frame', () => {
    expect(messagesOf(resolve('Scene 1\n5 End\n5 Track 1'))).toEqual([expect.stringMatching(/^3 warning: .*ended/)]);
    expect(messagesOf(resolve(`Scene 1\n${'0 Track 1\n'.repeat(20)}`))).toEqual([expect.stringMatching(/^18 warning/)]);
  });
});

describe('a scene whose script has changed', () => {
  it('follows a renumbered track, even if another has taken its number', () => {
    const scene = resolve('Scene 1\n0 Track Jackpot : $0001 // here\n9 Track Jackpot : $0001');
    expect(sendsOf(scene)).toEqual(['0:0200', '9:0200']);
    expect(messagesOf(scene)).toEqual([expect.stringMatching(/^2 warning: Jackpot has moved from \$0001 to \$0200/)]);
    expect(scene.updates.map(({ range, text }) => [range.line, range.column, range.endColumn, text])).toEqual([
      [2, 9, 24, 'Jackpot : $0200'],
      [3, 9, 24, 'Jackpot : $0200'],
    ]);
  });

  it('follows a renamed track, and says so', () => {
    const scene = resolve('Scene 1\n0 Track Bonus : $0200');
    expect(sendsOf(scene)).toEqual(['0:0200']);
    expect(messagesOf(scene)).toEqual([expect.stringMatching(/^2 warning: .*write Jackpot : \$0200/)]);
  });

  it('goes by number in a set that has no names', () => {
    const set = new TrackDirectory([{ number: 1 }], 'set');
    const scene = resolve('Scene 1\n0 Track Theme : 1\n1 Track Theme', set);
    expect(sendsOf(scene)).toEqual(['0:0001']);
    expect(messagesOf(scene)).toEqual([expect.stringMatching(/^3 error: .*Play the script itself/)]);
  });
});

describe('recording a scene', () => {
  it('starts with the first pad, at the volume that the board has by then', () => {
    const recorder = new SceneRecorder(100);
    const wait = (frames) => Array.from({ length: frames }, () => recorder.endFrame());
    wait(50);
    recorder.add([0x55, 0xaa, 200, 55]);
    expect(recorder.finish()).toBeUndefined();
    recorder.add([0, 1]);
    wait(130);
    recorder.add([0x0a, 0x1c]);
    recorder.add([0, 9]);
    wait(10);
    expect(writeScene(recorder.finish(), SCRIPT, '../game.dcsrom').split('\n')).toEqual([
      'Scene 1',
      'Project "../game.dcsrom"',
      '',
      '  0.000 s  Volume 200',
      '  0.000 s  Track Theme : $0001',
      '  0.998 s  Track $0A1C  // Gong',
      '  0.998 s  Send 00 09',
      '  1.075 s  End',
      '',
    ]);
  });

  it('reads back as the same bytes in the same frames', () => {
    let seed = 7;
    const random = (limit) => (seed = (seed * 48271) % 0x7fffffff) % limit;
    const makers = [
      ({ number }) => [number >> 8, number & 0xff],
      () => Array.from({ length: 1 + random(6) }, () => random(256)),
      ({ number }) => [0x55, 0xaa, number & 0xff, ~number & 0xff],
    ];
    let frame = 0;
    const sends = Array.from({ length: 900 }, () => ({
      frame: (frame += random(1000)),
      bytes: makers[random(3)](TRACKS[random(TRACKS.length)]),
    }));
    const scene = resolve(writeScene({ sends, frameCount: MAX_RENDERED_FRAMES - 1 }, SCRIPT, 'a"b.dcsrom'));
    expect(messagesOf(scene)).toEqual([]);
    expect(sendsOf(scene)).toEqual(sendsOf({ commands: sends }));
    expect(scene.frameCount).toBe(MAX_RENDERED_FRAMES - 1);
  });
});
