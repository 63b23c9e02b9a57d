/** Runs the built program, as a user does. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { readZip } from '../../../core/base/archives/zip';
import { dcsFile, dcsPath, describeWithShared, describeWithTool, runTool, sharedFile } from '../../support/outside';
import { wav } from '../../support/project';
import { signal, sine, snr, tune, wavSteps } from '../../support/signals';

const CLI = resolve('out/main/cli.js');
const scriptFor = (file) =>
  `Signature "Test <date>";\nTrack 1 channel 0 {\n  SetMixingLevel(127);\n  Play("${file}");\n  Wait(stream) WriteDataPort($81);\n}\n`;
let folder;

const read = (name) => readFileSync(join(folder, name));
function write(name, contents) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), contents);
}

function romsmith(line, more = [], env = {}) {
  const settings = { ...process.env, ROMSMITH_CACHE: join(folder, 'cache'), SOURCE_DATE_EPOCH: '1000000000', ...env };
  const result = spawnSync(process.execPath, [CLI, ...line.split(' '), ...more], {
    cwd: folder,
    encoding: 'utf8',
    env: settings,
  });
  expect(result.stderr).not.toMatch(/internal error|\n +at /);
  return result;
}

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'romsmith-'));
  write('a.wav', wav(tune(24000)));
  write('game.dcsrom', scriptFor('a.wav'));
});
afterEach(() => rmSync(folder, { recursive: true }));

describe('dcs build', () => {
  it('makes a set that verifies, is described and plays', () => {
    const built = romsmith('dcs build game.dcsrom');
    expect(built.stdout).toMatch(/U2 +snd_u2.rom +1M +\[#*\.+\][^]*Wrote game.zip: 1 track, 1 stream/);
    expect(built.stdout).toMatch(/Romsmith's own firmware[^]*emulators only.*prototype remains the proven way/);
    expect(built.stderr).toContain('\nTrack $03E7 channel 3 { WriteDataPort($10); }\n');
    expect(romsmith('verify game.zip')).toMatchObject({ status: 0, stdout: 'game.zip: OK\n' });
    expect(JSON.parse(romsmith('info game.zip --json').stdout)).toMatchObject({
      format: 'dcs-set',
      board: 'DCS',
      firmware: '1994',
      hasFirmware: true,
      firmwareOrigin: 'romsmith',
      channels: 6,
      signature: 'Test 09/09/2001',
      chips: [{ socket: 'U2', file: 'snd_u2.rom', size: 1 << 20, checksum: 0, state: 'intact' }],
      tracks: [{ number: 1, type: 'program', channel: 0 }],
      streams: [{ frames: 100, seconds: 0.768 }],
    });
    expect(romsmith('dcs play game.zip -o out.wav --track 1').stdout).toMatch(/^frame 100: data port \$81/);
    expect(snr(wavSteps(read('a.wav')).subarray(240), wavSteps(read('out.wav')).subarray(256))).toBeGreaterThan(25);
  });

  it('takes the firmware that is asked for, or says why it cannot', () => {
    expect(romsmith('dcs build game.dcsrom --firmware none').stderr).toMatch(/not on a real board.*--firmware/);
    expect(JSON.parse(romsmith('info game.zip --json').stdout)).toMatchObject({
      hasFirmware: false,
      firmwareOrigin: 'none',
    });
    expect(romsmith('dcs build --repack game.zip --firmware romsmith -o own.zip').status).toBe(0);
    expect(romsmith('dcs extract own.zip -o extracted').stdout).toContain("The set has Romsmith's own firmware.");
    expect(romsmith('dcs build game.dcsrom --firmware prototype').stderr).toMatch(/no prototype.*--prototype/);
  });

  it('gives the same bytes in any time zone, cached or not', () => {
    romsmith('dcs build game.dcsrom -q -o 1.zip', [], { TZ: 'Pacific/Kiritimati' });
    romsmith('dcs build game.dcsrom -q -o 2.zip', [], { TZ: 'America/Los_Angeles' });
    expect(romsmith('dcs build game.dcsrom -q -o 3.zip --no-cache').stdout).toBe('');
    expect([read('2.zip').equals(read('1.zip')), read('3.zip').equals(read('1.zip'))]).toEqual([true, true]);
  });

  it('reads a script however it was saved, and finds its files as Windows would', () => {
    write('Sounds/Caf\u0065\u0301.WAV', read('a.wav'));
    write('far/b.wav', read('a.wav'));
    const windows = scriptFor('sounds\\café.wav').replaceAll('\n', '\r\n');
    const scripts = [
      Buffer.from(`\ufeff${windows}`, 'utf16le'),
      Buffer.from(windows, 'latin1'),
      `\ufeff${windows}\x1a`,
      scriptFor('B.wav').replaceAll('\n', '\r'),
    ];
    romsmith('dcs build game.dcsrom');
    for (const script of scripts) {
      write('other.txt', script);
      expect(romsmith('dcs build other.txt --stream-dir=far').status).toBe(0);
      expect(read('other.zip').equals(read('game.zip'))).toBe(true);
    }
  });

  it.each([
    [
      'a script error',
      () => write('game.dcsrom', 'Track 1 channel 9 { }'),
      /^game.dcsrom:1:17: error: there is no channel 9.*\n 1 \| Track/,
    ],
    ['missing audio', () => rmSync(join(folder, 'a.wav')), /^game.dcsrom:4:8: error: there is no file "a.wav"/],
    [
      'broken audio',
      () => write('a.wav', read('a.wav').subarray(0, 99)),
      /^game.dcsrom:4:8: error: a.wav: byte 99: the data ends/,
    ],
    ['empty audio', () => write('a.wav', wav(new Float32Array(0))), /a.wav: it holds no audio/],
    [
      'too much audio',
      () =>
        write(
          'game.dcsrom',
          `Chips 512K; ${Array.from({ length: 9 }, (_, at) => `Track ${at} channel 0 { ${'Nop;'.repeat(20000)} }`).join('')}`,
        ),
      /must all lie in the first chip/,
    ],
  ])('leaves the earlier set alone after %s', (_, spoil, pattern) => {
    write('game.zip', 'earlier');
    spoil();
    expect(romsmith('dcs build game.dcsrom')).toMatchObject({ status: 1, stderr: expect.stringMatching(pattern) });
    expect(read('game.zip').toString()).toBe('earlier');
    expect(readdirSync(folder).filter((name) => name.startsWith('game'))).toEqual(['game.dcsrom', 'game.zip']);
  });

  it('never writes over its own input', () => {
    romsmith('dcs build game.dcsrom');
    for (const flags of ['--prototype game.zip', '-o a.wav', '-o game.dcsrom']) {
      expect(romsmith(`dcs build game.dcsrom ${flags}`)).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/would overwrite/),
      });
    }
  });
});

describe('the cache', () => {
  const usesCache = () => romsmith('dcs build game.dcsrom').stdout.includes('nothing needed encoding');

  it('answers until the audio or its settings change', () => {
    expect([usesCache(), usesCache()]).toEqual([false, true]);
    write('game.dcsrom', scriptFor('a.wav').replace('$81', '$82'));
    expect(usesCache()).toBe(true);
    write('a.wav', wav(tune(24000, 2)));
    expect(usesCache()).toBe(false);
    write('game.dcsrom', `Default encoding parameters (Gain=-1); ${scriptFor('a.wav')}`);
    expect(usesCache()).toBe(false);
  });

  it('is rebuilt when damaged, and done without when it cannot be written', () => {
    usesCache();
    const zip = read('game.zip');
    const entry = join('cache', readdirSync(join(folder, 'cache'))[0]);
    for (const damaged of [
      Uint8Array.from(read(entry), (byte, at) => (at === 900 ? ~byte : byte)),
      read(entry).subarray(0, 20),
    ]) {
      write(entry, damaged);
      expect([usesCache(), read('game.zip').equals(zip), usesCache()]).toEqual([false, true, true]);
    }
    expect(romsmith('dcs build game.dcsrom', [], { ROMSMITH_CACHE: join(folder, 'a.wav', 'x') }).status).toBe(0);
  });
});

describe('convert', () => {
  it('goes to .dcs and back, one frame longer and 16 samples late', () => {
    write('cd.wav', wav(sine(44100, 1000, 0.5, 44100), 44100));
    expect(romsmith('convert cd.wav x.DCS --format 1993b --type 1 --max-bytes 3000 --effort best').status).toBe(0);
    const info = JSON.parse(romsmith('info x.DCS --json').stdout);
    expect(info).toMatchObject({
      format: 'dcs-stream',
      version: '1993b',
      kind: '1993b Type 1',
      type: 1,
      frames: 131,
      bytes: read('x.DCS').length - 36,
    });
    expect(info.bytes).toBeLessThanOrEqual(3000);
    romsmith('convert x.DCS back.wav');
    expect(JSON.parse(romsmith('info back.wav --json').stdout)).toMatchObject({
      format: 'wav',
      sampleRate: 31250,
      channels: 1,
      samples: 132 * 240,
    });
    expect(snr(sine(31000, 1000, 16384), wavSteps(read('back.wav')).subarray(16))).toBeGreaterThan(20);
    romsmith('convert x.DCS same.dcs');
    expect(read('same.dcs').equals(read('x.DCS'))).toBe(true);
  });

  it('warns when it turns a sound down', () => {
    write('loud.wav', wav(signal(9000, (i) => (i % 300 < 150 ? 1 : -1))));
    expect(romsmith('convert loud.wav x.dcs')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^warning: loud.wav: .*turned down/),
    });
  });
});

it.each([
  ['frobnicate', 2, /unknown command/],
  ['convert a.wav x.mp3', 2, /must end in .wav, .flac, .wv, .dcs, .xm/],
  ['convert a.wav x.dcs --quality 200', 2, /from 0 to 100/],
  ['convert a.wav x.wav --quality 20', 2, /for .dcs output/],
  ['dcs build game.dcsrom --chips 9x1M', 2, /like 512K,1M,1M/],
  ['dcs build game.dcsrom --rom-prefix ../x', 2, /plain file name/],
  ['dcs play x.zip -o x.wav --send 3:1', 2, /like 30:0002/],
  ['dcs build a.wav', 1, /a.wav: this is not a text file/],
  ['dcs build game.dcsrom --patch', 1, /patching needs a prototype.*\(option: --prototype\)/],
  ['info nothing.wav', 1, /nothing.wav: there is no such file/],
  ['verify a.wav nothing.dcsrom', 1, /nothing.dcsrom: there is no such file/],
  ['convert a.wav a.wav/x.dcs', 1, /not a folder/],
])('romsmith %s exits with %i', (line, status, pattern) => {
  expect(romsmith(line)).toMatchObject({ status, stderr: expect.stringMatching(pattern) });
});

it('builds the example without a warning', () => {
  const { status, stderr } = romsmith('dcs build -q -o example.zip', [
    resolve('resources/examples/pinball/project.dcsrom'),
  ]);
  expect([status, stderr]).toEqual([0, '']);
});

/** DCSEncoder's sets have firmware, and no version tracks. */
const ONLY_THE_VERSION_WARNING = expect.stringMatching(/^warning: the set does not answer .*\n(Track .*\n)+$/);

describeWithShared("DCSEncoder's command line", () => {
  it('is accepted as it is', () => {
    const files = [dcsPath('roms/prototype-1995.zip'), dcsPath('roms/tour.txt')];
    expect(romsmith('dcs build -o tour.zip -q --rom-prefix=* --rom-size=*', files)).toMatchObject({
      status: 0,
      stdout: '',
      stderr: ONLY_THE_VERSION_WARNING,
    });
    expect(romsmith('verify tour.zip', [dcsPath('roms/many-chips-1995.zip')])).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^tour.zip: OK\n.*FAILED/),
      stderr: expect.stringMatching(/\$0AD7F8/),
    });
  });
});

describeWithShared('modding', () => {
  /** Under names that say nothing, among files that are no part of it. */
  const unpack = (name) => {
    readZip(dcsFile(`roms/${name}.zip`)).forEach(({ bytes }, at) => write(`set/${'zyxw'[at]}`, bytes));
    write('set/long.wav', wav(tune(40000)));
  };
  const json = (line) => JSON.parse(romsmith(`${line} --json`).stdout);

  it('opens a set as a folder, by one of its chips or by all, and names a chip that is cut short or missing', () => {
    unpack('many-chips-1994');
    for (const set of ['set', 'set/y', 'set/x set/z set/y'])
      expect(json(`info ${set}`).chips.map(({ file, state }) => `${file} ${state}`)).toEqual([
        'z intact',
        'y intact',
        'x intact',
      ]);
    expect(romsmith('dcs play set/z --track 5 -o out.wav').status).toBe(0);
    expect(romsmith('dcs play set --track 5 -o set/y').stderr).toMatch(/would overwrite/);
    write('set/y', read('set/y').subarray(0, 500_001));
    rmSync(join(folder, 'set/x'));
    expect(romsmith('verify set')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/chip U3: .* y has 500,001 bytes.*\n.*chip U4: .*no file/),
    });
  });

  it('extracts into a new folder only, and builds that again', () => {
    unpack('tour-1995');
    expect(romsmith('dcs extract set -o out --wav').stdout).toMatch(/8 tracks, 2 streams/);
    expect(readdirSync(join(folder, 'out/wav'))).toEqual(['00613A.wav', '008672.wav']);
    expect(romsmith('dcs extract set -o out')).toMatchObject({ status: 1, stderr: expect.stringMatching(/not empty/) });
    expect(romsmith('dcs build out/project.dcsrom -o again.zip').stderr).toEqual(ONLY_THE_VERSION_WARNING);
    expect(json('dcs compare set again.zip')).toMatchObject({ tracks: [], sameTracks: 8 });
  });

  it('patches, shares the patch, and applies it to the right base only', () => {
    unpack('many-chips-1994');
    write('mod.dcsrom', 'Prototype "SET"; Stream New "a.wav" replaces $58E8;');
    const warned = romsmith('dcs build mod.dcsrom --patch');
    expect(warned.stdout).toContain('Burn U2. Unchanged: U3 and U4.');
    expect(warned.stderr).toMatch(/New is \d+ frames (longer|shorter)[^]*--retime/);
    expect(romsmith('dcs build mod.dcsrom --patch --retime').stderr).toEqual(ONLY_THE_VERSION_WARNING);
    expect(romsmith('dcs compare set mod.zip').stdout).toMatch(
      /U3 +same[^]*program and sound changed\n\n1 track different, 299 the same/,
    );
    romsmith('dcs export-patch set mod.zip -o patch.zip');
    expect(romsmith('dcs apply-patch set patch.zip -o theirs.zip').stdout).toContain('Chips to burn: U2.');
    expect(json('dcs compare mod.zip theirs.zip').chips.map(({ change }) => change)).toEqual(['same', 'same', 'same']);
    expect(romsmith('dcs apply-patch mod.zip patch.zip -o no.zip')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/for another set/),
    });
  });

  it('repacks a set with no script', () => {
    expect(romsmith('dcs build --repack -o mended.zip', [dcsPath('roms/many-chips-1995.zip')]).status).toBe(0);
    expect(romsmith('verify mended.zip')).toMatchObject({ status: 0, stderr: '' });
  });
});

describeWithShared('other sources', () => {
  const json = (name) => JSON.parse(romsmith(`info ${name} --json`).stdout);

  it('converts among the variants of XM, renders it, and exports its samples', () => {
    write('a.xm', sharedFile('xm/samples/stripped-deep-in-my-soul.xm'));
    for (const variant of ['regular', 'adpcm', 'stripped']) {
      expect(romsmith(`convert a.xm b.XM --variant ${variant}`).status).toBe(0);
      expect(json('b.XM')).toMatchObject({ format: 'xm', variant, title: 'deep in my soul' });
    }
    romsmith('convert a.xm song.wv --seconds 2 --rate 22050');
    expect(json('song.wv')).toMatchObject({
      samples: 44100,
      sampleRate: 22050,
      channels: 2,
      tags: { Title: 'deep in my soul' },
    });
    expect(romsmith('xm samples a.xm -o out --instrument 1').stdout).toMatch(/1 sample/);
    expect(json('out/01-1.wav')).toMatchObject({ samples: 61, loop: { start: 7, end: 61 } });
    expect(
      ['convert a.wav b.wv --seconds 1', 'convert a.xm b.wav --variant adpcm', 'convert a.wav c.xm'].map(
        (line) => romsmith(line).status,
      ),
    ).toEqual([2, 2, 1]);
  });

  describeWithTool('wavpack', 'hybrid WavPack', () => {
    it('is lossless with its .wvc, and a build notices that go', () => {
      runTool('wavpack', ['-q', '-b2', '-c', join(folder, 'a.wav')]);
      romsmith('convert a.wv back.wav');
      expect([read('back.wav'), json('a.wv').mode]).toEqual([read('a.wav'), 'hybrid lossless']);
      write('game.dcsrom', scriptFor('a.wv'));
      romsmith('dcs build game.dcsrom');
      rmSync(join(folder, 'a.wvc'));
      expect(romsmith('dcs build game.dcsrom').stdout).not.toContain('nothing needed encoding');
    });
  });
});
