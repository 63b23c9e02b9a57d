import { expect, it } from 'vitest';
import { readWav } from '../../core/audio/wav';
import { detectFormat, FORMATS, readSound, secondsOf, sourceOf, verifyFile } from '../../core/formats/registry';
import { decodeWithFfmpeg, md5Of, samplesOf, synthesise } from '../support/audio';
import { describeWithTool, runTool } from '../support/outside';
import { build, play } from '../support/project';
import { rms, snr } from '../support/signals';

const MONO = { layout: 'mono', channels: 1 };
const SURROUND = { layout: '5.1', channels: 6 };
const TAGS = ['-metadata', 'title=Jäger ☃', '-metadata', 'artist=Us'];
const convertToFormat = async (bytes, id) =>
  (await FORMATS.find((format) => format.id === id).writer.convert(sourceOf({ bytes }), {})).bytes;

describeWithTool('ffmpeg', 'common audio', () => {
  it.each([
    ...['s8', 's16be', 's16le', 's24be', 'f32be', 'alaw', 'mulaw'].map((codec) => ['a.aiff', {}, `-c:a pcm_${codec}`]),
    ['a.flac', {}, '-sample_fmt s16 -af volume=4'],
    ['a.flac', { ...SURROUND, rate: 96000 }, '-sample_fmt s32 -af volume=4'],
    ['a.flac', { ...MONO, rate: 12345 }, '-sample_fmt s16'],
  ])('reads %s %j %s exactly, and converts it exactly', async (name, layout, options) => {
    const bytes = synthesise(name, layout, ...options.split(' '));
    const sound = await readSound({ bytes });
    const theirs = md5Of(decodeWithFfmpeg(bytes));
    expect(md5Of(samplesOf(sound))).toEqual(theirs);
    expect(md5Of(decodeWithFfmpeg(await convertToFormat(bytes, 'wav')))).toEqual(theirs);
    expect(sound.sampleRate).toEqual(layout.rate ?? 44100);
    expect(await secondsOf({ bytes })).toBeCloseTo(1.3, 3);
  });

  it.each([
    ['a.mp3', {}, []],
    ['a.mp3', { ...MONO, rate: 22050 }, ['-q:a', '4']],
    ['a.ogg', {}, []],
    ['a.ogg', SURROUND, []],
    ['a.opus', { rate: 48000 }, []],
    ['a.opus', { ...SURROUND, rate: 48000 }, []],
  ])('reads %s %j to the sample, with its tags', async (name, layout, options) => {
    const bytes = synthesise(name, layout, ...options, ...TAGS);
    const sound = await readSound({ bytes });
    expect(sound.length).toEqual(Math.round(1.3 * sound.sampleRate));
    expect(sound.channelCount).toEqual(layout.channels ?? 2);
    const ours = samplesOf(sound);
    const decoder = name === 'a.opus' ? ['-c:a', 'libopus'] : [];
    expect(snr(decodeWithFfmpeg(bytes, ...decoder).subarray(0, ours.length), ours)).toBeGreaterThan(60);
    expect((await detectFormat(bytes).describe({ bytes })).data.tags).toMatchObject({ Title: 'Jäger ☃', Artist: 'Us' });
  });

  it.each([
    [MONO, 'pcm_u8'],
    [{ seconds: 13 }, 'pcm_s16le'],
    [{ ...SURROUND, rate: 12345 }, 'pcm_s24le'],
  ])("writes %j %s as FLAC that ffmpeg reads exactly, about as small as ffmpeg's own", async (layout, codec) => {
    const wav = synthesise('a.wav', layout, '-c:a', codec);
    const flac = await convertToFormat(wav, 'flac');
    expect(md5Of(decodeWithFfmpeg(flac, '-err_detect', 'crccheck+explode'))).toBe(md5Of(decodeWithFfmpeg(wav)));
    expect(flac.length).toBeLessThan(1.02 * runTool('ffmpeg', ['-i', '-', '-f', 'flac', '-'], wav).stdout.length);
  });

  it.each(['a.ogg', 'a.opus', 'a.oga', 'a.flac'])('reads the loop in the tags of %s', async (name) => {
    const bytes = synthesise(name, MONO, '-metadata', 'LOOPSTART=1000', '-metadata', 'LOOPLENGTH=20000', ...TAGS);
    expect((await detectFormat(bytes).describe({ bytes })).data).toMatchObject({
      loop: { start: 1000, end: 21000 },
      tags: { Title: 'Jäger ☃' },
    });
  });

  it.each(['a.wav', 'a.aiff'])('reads the title of %s in UTF-8, and in Windows-1252', async (name) => {
    const bytes = Buffer.from(synthesise(name, MONO, ...TAGS));
    const title = async () => (await detectFormat(bytes).readTags(bytes)).Title;
    expect(await title()).toBe('Jäger ☃');
    bytes.write('J\xe4ger \x80 12', bytes.indexOf('Jäger'), 'latin1');
    expect(await title()).toBe('Jäger € 12');
  });

  it.each(['a.aiff', 'a.flac', 'a.mp3', 'a.ogg', 'a.opus', 'a.wv'])(
    'notices that %s is cut short or has a hole',
    async (name) => {
      const bytes = synthesise(name, { seconds: 3 });
      const half = bytes.length >> 1;
      expect(await verifyFile({ bytes })).toEqual([]);
      const holed = Uint8Array.from([...bytes.subarray(0, half), ...bytes.subarray(half + 1001)]);
      for (const damaged of [bytes.subarray(0, half), bytes.subarray(0, -700), bytes.subarray(0, 20), holed])
        expect(await verifyFile({ bytes: damaged })).toMatchObject([{ severity: 'error' }]);
    },
  );

  it.each(['a.flac', 'a.ogg', 'a.opus', 'a.wv'])('notices one wrong bit in %s', async (name) => {
    const bytes = synthesise(name);
    bytes[bytes.length - 900] ^= 4;
    expect(await verifyFile({ bytes })).toMatchObject([{ severity: 'error' }]);
  });

  it('measures a FLAC file that states neither length nor MD5, and notices damage to it', async () => {
    const bytes = runTool('ffmpeg', ['-i', '-', '-f', 'flac', '-'], synthesise('a.wav')).stdout;
    expect(await secondsOf({ bytes })).toBeCloseTo(1.3, 6);
    expect(await verifyFile({ bytes })).toEqual([]);
    for (const damaged of [bytes.subarray(0, -700), bytes.with(20000, bytes[20000] ^ 1)])
      expect(await verifyFile({ bytes: damaged })).toMatchObject([{ severity: 'error' }]);
  });

  it('lets a script name any of them', async () => {
    const names = ['a.aiff', 'a.flac', 'a.mp3', 'a.ogg', 'a.opus', 'a.wv'];
    const files = Object.fromEntries(names.map((name) => [name, synthesise(name)]));
    const script = names.map(
      (name, at) => `Track ${at} channel 0 { SetMixingLevel(127); Play("${name}"); Wait(stream); }`,
    );
    const { set } = await build(script.join('\n'), files);
    const [first, ...others] = names.map((_, at) => play(set, { 0: `000${at}` }).samples);
    expect(rms(Float32Array.from(first))).toBeGreaterThan(5000);
    for (const samples of others) expect(snr(Float32Array.from(first), samples)).toBeGreaterThan(20);
  });
});

describeWithTool(['sox', 'ffmpeg'], 'ADPCM', () => {
  it.each(
    ['ms-adpcm', 'ima-adpcm'].flatMap((codec) => [
      [codec, 1],
      [codec, 2],
    ]),
  )('%s in %i channels decodes as sox does', (codec, channels) => {
    const raw = synthesise('a.wav', channels === 1 ? MONO : {});
    const bytes = runTool('sox', ['-t', 'wav', '-', '-e', codec, '-t', 'wav', '-'], raw).stdout;
    const theirs = new Int16Array(runTool('sox', ['-t', 'wav', '-', '-t', 's16', '-'], bytes).stdout.buffer);
    const { pcm, length } = readWav(bytes);
    expect(length).toBeGreaterThanOrEqual(57330);
    expect(md5Of(pcm.bytes)).toBe(md5Of(theirs.subarray(0, length * channels)));
  });
});
