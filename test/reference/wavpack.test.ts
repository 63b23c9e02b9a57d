import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pcmSound } from '../../core/audio/pcm-sound';
import { readWav, writeWav } from '../../core/audio/wav';
import { InputError } from '../../core/base/problems/problem';
import { joinBytes } from '../../core/base/binary/join';
import { decodeWithFfmpeg, md5Of, samplesOf, synthesise } from '../support/audio';
import {
  casesFromShared,
  dcsFile,
  dcsJson,
  describeWithShared,
  describeWithTool,
  runTool,
  sharedFile,
  sharedSamples,
} from '../support/outside';
import { scratchFolder } from '../support/scratch';
import { describeWavPack, readWavPack, surveyWavPack } from '../../core/formats/wavpack/read';
import { writeWavPack } from '../../core/formats/wavpack/write';

function packWithWavpack(wav, options = '') {
  const folder = scratchFolder({ 'a.wav': wav });
  runTool('wavpack', ['-q', ...options.split(' ').filter(Boolean), folder.path('a.wav')]);
  return ['a.wv', 'a.wvc'].map((name) => (folder.has(name) ? new Uint8Array(folder.read(name)) : undefined));
}

function unpackWithWvunpack(bytes, correction = undefined) {
  const { path } = scratchFolder({ 'a.wv': bytes, ...(correction && { 'a.wvc': correction }) });
  return runTool('wvunpack', ['-q', '-r', path('a.wv'), '-o', '-']).stdout;
}

describeWithShared('real WavPack files', () => {
  it.each(sharedSamples('wavpack'))('reads %s as expected.json has it', (name, expected) => {
    const bytes = sharedFile(`wavpack/samples/${name}`);
    const { blocks, first, kinds } = surveyWavPack(bytes);
    expect(blocks.length).toEqual(expected.blocks);
    expect(kinds.includes('APEv2')).toEqual(expected.hasApeTag);
    expect([...first.parts.keys()]).toEqual(expected.firstBlock.subBlockIds.map(Number));
    if (name !== 'dsd.wv') return expect(md5Of(readWavPack(bytes).pcm.bytes)).toBe(expected.rawMd5);
    expect(describeWavPack(bytes).data).toMatchObject({ encoding: '1-bit DSD', sampleRate: 2822400 });
    expect(() => readWavPack(bytes)).toThrow(/DSD/);
  });

  describeWithTool('wavpack', 'the corpus', () => {
    it.each(casesFromShared(() => Object.keys(dcsJson('peer-results.json'))))(
      "packs %s to within 3%% of wavpack's size",
      (name) => {
        const wav = dcsFile(`corpus/${name}`);
        expect(writeWavPack(readWav(wav)).length / packWithWavpack(wav)[0].length, name).toBeLessThan(1.03);
      },
    );
  });
});

describeWithTool(['wavpack', 'wvunpack', 'ffmpeg'], 'against wavpack', () => {
  const LAYOUTS = {
    mono: { layout: 'mono', channels: 1, rate: 31250 },
    stereo: {},
    surround: { layout: '5.1', channels: 6 },
    many: { layout: '', channels: 21 },
  };
  const makeWav = (layout, codec, ...more) =>
    synthesise('a.wav', { seconds: 0.9, ...LAYOUTS[layout] }, '-c:a', `pcm_${codec}`, ...more);

  it.each([
    ...[
      '-f',
      '-m',
      '-hh -x4 -m',
      '-j0',
      '-b3',
      '-b3 -c -m',
      '-b2 -cc -x3 -h',
      '-b4 -c -s-0.7',
      '-b4 -c -s0.8',
      '-b3 -c -s0',
    ].map((options) => ['stereo', 's16le', options]),
    ...['u8', 's24le', 's32le', 'f32le'].flatMap((codec) =>
      ['-m', '-b4', '-b4 -c -m'].map((options) => ['stereo', codec, options]),
    ),
    ...['mono', 'surround', 'many'].flatMap((layout) => ['-m', '-b3 -c'].map((options) => [layout, 's16le', options])),
    ['stereo', 's24le', '--pre-quantize=18'],
  ])('decodes %s %s packed with %s as wvunpack does', (layout, codec, options) => {
    const [bytes, correction] = packWithWavpack(makeWav(layout, codec), options);
    for (const each of new Set([undefined, correction]))
      expect(md5Of(readWavPack(bytes, each).pcm.bytes)).toBe(md5Of(unpackWithWvunpack(bytes, each)));
  });

  it("refuses another file's correction", () => {
    const [[bytes], [, correction]] = ['-b3 -c', '-b4 -c'].map((options) =>
      packWithWavpack(makeWav('stereo', 's16le'), options),
    );
    expect(() => readWavPack(bytes, correction)).toThrow(InputError);
  });

  it.each([
    ['mono', 'u8', []],
    ['stereo', 's16le', []],
    ['stereo', 's16le', ['-af', 'pan=stereo|c0=c0|c1=c0']],
    ['stereo', 's24le', ['-af', 'aformat=s16']],
    ['surround', 's24le', ['-af', 'volume=4']],
    ['many', 's16le', []],
  ])('writes %s %s %j that others decode exactly', (layout, codec, filter) => {
    const wav = makeWav(layout, codec, ...filter);
    const sound = readWav(wav);
    const tags = { Title: 'Jäger ☃' };
    const bytes = writeWavPack(sound, tags);
    expect(md5Of(unpackWithWvunpack(bytes))).toBe(md5Of(sound.pcm.bytes));
    // FFmpeg 5 cannot read so many channels when they have no speakers.
    if (layout !== 'many') expect(md5Of(decodeWithFfmpeg(bytes))).toBe(md5Of(samplesOf(sound)));
    const { path } = scratchFolder({ 'a.wv': bytes });
    expect(
      runTool('wvunpack', ['-vm', path('a.wv')]).stderr.match(new RegExp(md5Of(sound.pcm.bytes), 'g')),
    ).toHaveLength(2);
    expect(
      Buffer.from(runTool('wvunpack', ['-q', '--no-utf8-convert', '-x', 'Title', path('a.wv')]).stdout).toString(),
    ).toBe(tags.Title);
    expect(surveyWavPack(bytes).tags).toEqual(tags);
    expect(writeWavPack(sound).length / packWithWavpack(wav)[0].length).toBeLessThan(1.03);
  });

  it("keeps a WAV file's other chunks, and so its loop", () => {
    const loop = { start: 5, end: 900, isPingPong: false };
    const wav = joinBytes([
      writeWav({ ...readWav(makeWav('stereo', 's16le')), loop }),
      Buffer.from('note\x02\0\0\0Hi'),
    ]);
    const bytes = writeWavPack(readWav(wav), {}, wav);
    const { path } = scratchFolder({ 'a.wv': bytes });
    expect(md5Of(runTool('wvunpack', ['-q', path('a.wv'), '-o', '-']).stdout)).toBe(md5Of(wav));
    expect(readWavPack(bytes).loop).toEqual(loop);
  });

  const sounds = fc
    .record({
      sampleSize: fc.integer({ min: 1, max: 3 }),
      channelCount: fc.integer({ min: 1, max: 3 }),
      runs: fc.array(
        fc.tuple(
          fc
            .constantFrom([0], [0x80], [0xff, 0x7f, 0, 0x80], [0, 0, 1])
            .chain((usual) => fc.oneof(fc.constant(usual), fc.array(fc.nat(255), { minLength: 1 }))),
          fc.integer({ min: 9, max: 300 }),
        ),
        { minLength: 1 },
      ),
    })
    .map(({ sampleSize, channelCount, runs }) => {
      const bytes = Uint8Array.from(runs.flatMap(([pattern, count]) => Array(count).fill(pattern).flat()));
      return pcmSound({ bytes, kind: 'integer', sampleSize, bits: sampleSize * 8 }, { sampleRate: 8000, channelCount });
    });

  it('writes any samples so that wvunpack gives them back', () => {
    const property = fc.property(sounds, (sound) => {
      const raw = unpackWithWvunpack(writeWavPack(sound));
      expect(md5Of(raw)).toBe(
        md5Of(sound.pcm.bytes.subarray(0, sound.length * sound.channelCount * sound.pcm.sampleSize)),
      );
    });
    fc.assert(property);
  });

  it('gives a clear error for any damage to a file without checksums', () => {
    const original = synthesise('a.wv', { seconds: 0.1 }, '-sample_fmt', 's16p');
    const property = fc.property(fc.nat(400), fc.integer({ min: 1, max: 255 }), (at, flip) => {
      try {
        expect(readWavPack(original.with(at, original[at] ^ flip)).length).toBe(4410);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { numRuns: 400 });
  });
});
