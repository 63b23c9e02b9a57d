import { closeSync, ftruncateSync, openSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, it, vi } from 'vitest';
import { readWav } from '../../../core/audio/wav';
import { joinBytes } from '../../../core/base/binary/join';
import { cliFolder } from '../../support/cli';
import { fixture } from '../../support/fixtures';
import { inMacBinary } from '../../support/formats/mac-binary';
import { describeWithShared, describeWithTool, runTool, sharedFile } from '../../support/outside';
import { wav } from '../../support/project';
import { sine, strengthAt, wavSteps } from '../../support/signals';

const TONE = wav(sine(24000, 1000, 0.5, 48000), 48000);
const text = (letters) => Uint8Array.from(Buffer.from(letters, 'latin1'));

describeWithTool('ffmpeg', 'a container that Romsmith does not read', () => {
  function encoded(name, ...options) {
    const folder = cliFolder({ 'tone.wav': TONE });
    runTool('ffmpeg', ['-v', 'error', '-i', folder.path('tone.wav'), ...options, folder.path(name)]);
    return folder;
  }

  it.each([
    ['a.aac'],
    ['a.wma'],
    ['a.ac3'],
    ['a.caf'],
    ['a.w64'],
    ['a.mka', '-c:a', 'libvorbis'],
    ['a.ts'],
    ['a.avi'],
    ['gsm.wav', '-ar', '8000', '-c:a', 'gsm_ms'],
    ['speex.ogg', '-ar', '16000', '-c:a', 'libspeex'],
    ['film.mp4', '-f', 'lavfi', '-i', 'color=size=32x32:duration=0.5', '-c:v', 'mpeg4'],
  ])('%s is a source', (name, ...options) => {
    const folder = encoded(name, ...options);
    folder.succeed('convert --rate 48000', name, 'out.wav');
    expect(strengthAt(wavSteps(folder.bytes('out.wav')).subarray(4800, 19200), 1000, 48000)).toBeGreaterThan(7000);
    expect(folder.info(name).seconds).toBeCloseTo(0.5, 0);
  });

  it('keeps the samples of a lossless codec, at their depth', () => {
    const folder = encoded('a.m4a', '-c:a', 'alac');
    folder.succeed('convert a.m4a out.wav');
    expect(folder.bytes('out.wav')).toEqual(TONE);
    const deep = encoded('b.m4a', '-c:a', 'alac', '-sample_fmt', 's32p', '-af', 'volume=0.3');
    deep.succeed('convert b.m4a out.wav');
    expect(readWav(deep.bytes('out.wav')).pcm.bits).toBe(24);
  });

  it('goes into a set and an FZ voice under any name', () => {
    const folder = encoded('a.m4a');
    const name = '-i concat:$(x) %d.m4a';
    folder.write(name, folder.read('a.m4a'));
    folder.write('game.dcsrom', `Track 1 channel 0 { SetMixingLevel(127); Play("${name}"); Wait(stream); }`);
    folder.succeed('dcs build game.dcsrom');
    expect(folder.info('game.zip').streams[0].seconds).toBeCloseTo(0.5, 1);
    folder.succeed('convert', `./${name}`, 'a.fzv');
  });

  it('is refused if it has no sound, is cut off, or only lists other files', () => {
    const folder = encoded('a.m4a');
    runTool('ffmpeg', [
      '-v',
      'error',
      '-f',
      'lavfi',
      '-i',
      'color=size=32x32:duration=0.2',
      '-c:v',
      'mpeg4',
      folder.path('mute.mp4'),
    ]);
    folder.write('cut.m4a', folder.read('a.m4a').subarray(0, 2000));
    folder.write('list.m4a', '#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\na.m4a\n#EXT-X-ENDLIST\n');
    expect(folder.romsmith('info mute.mp4').stderr).toContain('it holds no audio');
    expect(folder.romsmith('convert cut.m4a out.wav').stderr).toMatch(
      /cut.m4a: ffmpeg cannot decode it: moov atom not found/,
    );
    expect(folder.romsmith('convert list.m4a out.wav').stderr).toContain('this is a playlist');
  });

  describeWithShared('as phones and browsers write it', () => {
    it.each(['memo.m4a', 'rec.webm'])('%s is read', (name) => {
      expect(cliFolder({ [name]: sharedFile(`../cases/${name}`) }).info(name).seconds).toBeCloseTo(0.5, 1);
    });
  });
});

it('without ffmpeg, the format and the remedy are named', () => {
  vi.stubEnv('ROMSMITH_FFMPEG', 'absent');
  const { status, stderr } = cliFolder({ 'memo.m4a': text('\0\0\0\x18ftypM4A \0\0\0\0') }).romsmith(
    'convert memo.m4a a.wav',
  );
  vi.unstubAllEnvs();
  expect(status).toBe(1);
  expect(stderr).toMatch(/memo.m4a: this is MP4, M4A or QuickTime, .* Install ffmpeg/);
});

describe('a file', () => {
  const tagged = (bytes) => joinBytes([text('ID3\x03\0\0\0\0\0\x14'), new Uint8Array(20), bytes]);

  it.each([
    ['an ID3 tag', tagged],
    ['a tag and padding', (bytes) => tagged(joinBytes([new Uint8Array(500), bytes]))],
    ['gzip', (bytes) => gzipSync(bytes)],
    ['MacBinary', (bytes) => inMacBinary(bytes, 40)],
  ])('is found behind %s', (_, wrap) => {
    const module = fixture('formats/xm', 'regular.xm');
    const folder = cliFolder({ 'a.wav': wrap(TONE), 'a.xm': wrap(module), 'plain.xm': module });
    folder.succeed('convert a.wav b.wav');
    expect(folder.bytes('b.wav')).toEqual(TONE);
    expect(folder.info('a.xm')).toEqual(folder.info('plain.xm'));
    expect(folder.romsmith('verify a.wav').status).toBe(0);
    expect(folder.romsmith('verify a.xm').status).toBe(1);
    folder.succeed('convert a.xm b.xm');
    expect(folder.bytes('b.xm')).toEqual(module);
  });

  it('is found in a zip only if it is alone there, apart from notes', () => {
    const module = fixture('formats/xm', 'regular.xm');
    const files = { 'Song/SONG.XM': module, 'file_id.diz': text('Greetings'), '__MACOSX/._SONG.XM': text('x') };
    const folder = cliFolder({
      'plain.xm': module,
      'song.xmz': zipSync(files),
      'set.zip': zipSync({ ...files, 'u2.rom': new Uint8Array(100) }),
    });
    expect(folder.info('song.xmz')).toEqual(folder.info('plain.xm'));
    expect(folder.romsmith('info set.zip').stderr).toContain('DCS');
  });

  it('of junk is refused from its start, although it is too large to be read', () => {
    const folder = cliFolder({ 'junk.wav': 'junk', 'game.dcsrom': 'Track 1 channel 0 { Play("junk.wav"); }' });
    const handle = openSync(folder.path('junk.wav'), 'r+');
    ftruncateSync(handle, 3 * 2 ** 30);
    closeSync(handle);
    for (const line of [
      'info junk.wav',
      'verify junk.wav',
      'convert junk.wav a.dcs',
      'dcs build game.dcsrom',
      'fz bank junk.wav -o a.fzb',
    ])
      expect(folder.romsmith(line).stderr).toMatch(/junk.wav: its format is not one that Romsmith knows/);
  });
});
