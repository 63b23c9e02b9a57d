import { describe, expect, it } from 'vitest';
import { md5Of } from '../../../test/support/audio';
import { fixture, fixturesOf } from '../../../test/support/fixtures';
import { readWav, writeWav } from '../../audio/wav';
import { joinBytes } from '../../base/binary/join';
import { convert } from '../conversion';
import { detectFormat, verifyFile } from '../registry';
import { readWavPack, surveyWavPack } from './read';
import { writeWavPack } from './write';

const FILES = fixturesOf('formats/wavpack');
const SOURCE = readWav(fixture('audio', 'tones.wav'));
const PACKED = writeWavPack(SOURCE);
const text = (content) => Buffer.from(content, 'latin1');

function open(bytes) {
  const warnings = [];
  return { sound: readWavPack(bytes, undefined, ({ problem }) => warnings.push(problem)), warnings };
}

it("decodes WavPack 5.7's optimised integers as wvunpack 5.9 does", () => {
  expect(md5Of(readWavPack(FILES['opt32.wv']).pcm.bytes)).toBe('90b0ef89ff6127332d613d498ea125ad');
});

describe('what lies around the blocks', () => {
  const closing = surveyWavPack(PACKED).blocks.at(-1).offset;

  it.each([
    ['an ID3v2 tag before them', [text('ID3\x03\0\0\0\0\0\x05wvpk!'), PACKED]],
    ['junk of an odd size before them', [text('A wvpk file follows. '.repeat(101)), PACKED]],
    ['junk between them', [PACKED.subarray(0, closing), text('junk!'), PACKED.subarray(closing)]],
    ['junk after them', [PACKED, text('LYRICSBEGIN and so on')]],
  ])('passes over %s', async (_, parts) => {
    const bytes = joinBytes(parts);
    expect(detectFormat(bytes).id).toBe('wavpack');
    expect(md5Of(readWavPack(bytes).pcm.bytes)).toBe(md5Of(SOURCE.pcm.bytes));
    expect(surveyWavPack(bytes).digest).toHaveLength(16);
    expect(await verifyFile({ bytes })).toEqual([]);
  });
});

describe('a file with a small fault', () => {
  // FFmpeg writes no checksums, so without its tag this file ends with audio.
  const last = surveyWavPack(FILES['ffmpeg.wv']).blocks.at(-1);
  const plain = FILES['ffmpeg.wv'].slice(0, last.offset + last.size);
  const tagged = writeWavPack(SOURCE, { Title: 'Hum' });
  const miscounted = plain.slice();
  new DataView(miscounted.buffer).setUint32(12, SOURCE.length + 1, true);

  it.each([
    ['a short closing block', PACKED.subarray(0, -3), /3 bytes short/, 0],
    ['a short checksum', FILES['very-high.wv'].subarray(0, -2), /2 bytes short/, 0],
    ['short audio', plain.subarray(0, -9), /9 bytes short/, 100],
    ['a wrong count of samples', miscounted, /it says that it has/, 0],
    ['a wrong count of tags', tagged.with(-16, 9), /tag is damaged/, 0],
  ])('is read with a warning, fails verify and is mended by convert: %s', async (_, bytes, warning, mayLose) => {
    const { sound, warnings } = open(bytes);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
    expect(sound.length).toBe(SOURCE.length);
    const keptOf = ({ pcm }) => md5Of(pcm.bytes.subarray(0, pcm.bytes.length - mayLose));
    expect(keptOf(sound)).toBe(keptOf(SOURCE));
    expect(await verifyFile({ bytes })).toMatchObject([{ severity: 'error' }]);
    const mended = await convert({ bytes }, '.wv');
    expect(await verifyFile({ bytes: mended.bytes })).toEqual([]);
  });

  it('is read when it loses some of its low bits', () => {
    const { offset, size } = surveyWavPack(FILES['opt32.wv']).groups.at(-1)[0];
    const { sound } = open(FILES['opt32.wv'].subarray(0, offset + size - 20));
    const startOf = ({ pcm }) => md5Of(pcm.bytes.subarray(0, -1000));
    expect(startOf(sound)).toBe(startOf(readWavPack(FILES['opt32.wv'])));
  });

  it('is refused when it has lost much', () => {
    expect(() => readWavPack(plain.subarray(0, plain.length >> 1))).toThrow(/cut short/);
  });
});

describe('loops', () => {
  const loop = { start: 5, end: 700, isPingPong: true };

  it('go from WAV to WavPack and back, with the root note', async () => {
    const settings = { loop, rootNote: 57.25 };
    const packed = await convert({ bytes: writeWav({ ...SOURCE, ...settings }) }, '.wv');
    expect(surveyWavPack(packed.bytes)).toMatchObject(settings);
    expect(readWav((await convert({ bytes: packed.bytes }, '.wav')).bytes)).toMatchObject(settings);
  });

  it("are kept when the WAV file's other chunks are too large to keep", () => {
    const wav = joinBytes([writeWav({ ...SOURCE, loop }), new Uint8Array(1 << 19)]);
    const packed = writeWavPack(readWav(wav), {}, wav);
    expect([readWavPack(packed).loop, packed.length < 1 << 18]).toEqual([loop, true]);
  });

  it.each([
    [{ LOOPSTART: '100', LOOPLENGTH: '200' }, 300],
    [{ LoopStart: '100', LoopEnd: '250' }, 250],
    [{ LOOPSTART: '100' }, SOURCE.length],
  ])('come from the tags %j', (tags, end) => {
    expect(readWavPack(writeWavPack(SOURCE, tags)).loop).toMatchObject({ start: 100, end });
  });
});
