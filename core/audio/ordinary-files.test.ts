/** Files as taggers, rippers, samplers and interrupted copies leave them. */
import { describe, expect, it } from 'vitest';
import { md5Of, samplesOf } from '../../test/support/audio';
import { fixture } from '../../test/support/fixtures';
import { sine } from '../../test/support/signals';
import { convert } from '../formats/conversion';
import { describeFile, readSound, secondsOf, verifyFile } from '../formats/registry';
import { writeFlac } from './flac-writer';
import { isMp3 } from './mp3-frames';
import { pageCrc } from './ogg-pages';
import { monoSound } from './sound';
import { readComments, readCommentSampler } from './vorbis-comments';
import { writeWav } from './wav';

const file = (name) => Buffer.from(fixture('audio', name));
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
const word = (value) => Buffer.from(Uint32Array.of(value).buffer);
const chunk = (tag, ...parts) => join(tag, word(join(...parts).length), ...parts);
const riff = (...chunks) => chunk('RIFF', 'WAVE', ...chunks);
const patched = (bytes, offset, field) => join(bytes.subarray(0, offset), field, bytes.subarray(offset + field.length));

const TONE = monoSound(sine(20_000, 440), 44100);
const WAV = Buffer.from(writeWav(TONE));
const FORMAT = WAV.subarray(12, 36);
const DATA = WAV.subarray(36);
const FLAC = Buffer.from(writeFlac(TONE));
const MP3 = file('joined.mp3').subarray(0, 4696);
const BARE_MP3 = file('zeros-in-front.mp3').subarray(file('zeros-in-front.mp3').indexOf(0xff));

async function open(contents) {
  const bytes = new Uint8Array(contents);
  const warnings = [];
  const sound = await readSound({ bytes, onWarning: ({ severity }) => warnings.push(severity) });
  const isFaulty = (await verifyFile({ bytes })).some(({ severity }) => severity === 'error');
  return { ...sound, digest: md5Of(samplesOf(sound)), warnings, isFaulty };
}

const CLEAN = { warnings: [], isFaulty: false };
const MENDED = { warnings: expect.arrayContaining(['warning']), isFaulty: true };
const refusal = (bytes) => open(bytes).catch((error) => error.details.code);

function oggPage(flags, stream, packet) {
  const page = join('OggS\0', [flags], Buffer.alloc(8), word(stream), Buffer.alloc(8), [1, packet.length], packet);
  return patched(page, 22, word(pageCrc(page)));
}

describe('what surrounds the sound', () => {
  const ID3V1 = 'TAG'.padEnd(128, 'x');
  const apeMark = (flags) => join('APETAGEX', word(2000), word(47), word(1), word(flags), Buffer.alloc(8));
  const APE = join(apeMark(0xa0000000), word(1), word(0), 'Title\0x', apeMark(0x80000000));
  const TRAILERS = [
    ID3V1,
    join(APE, 'LYRICSBEGINLYR00002la000021LYRICS200', ID3V1),
    join('LYRICSBEGINla laLYRICSEND', ID3V1),
    Buffer.alloc(300),
  ];

  it.each(['tones.wav', 's16be.aiff', 'tones.flac', 'piped.flac', 'tones.mp3', 'tones.ogg', 'tones.opus'])(
    'passes over tags and zeros after %s',
    async (name) => {
      const { digest } = await open(file(name));
      for (const trailer of TRAILERS) expect(await open(join(file(name), trailer))).toMatchObject({ digest, ...CLEAN });
    },
  );

  it.each([
    ['zeros-in-front.mp3', 24192],
    ['joined.mp3', 47279],
    ['id3v1-at-end.flac', 22050],
    ['oggflac.oga', 22050],
    ['tones.mp3', 800],
  ])('reads and measures %s as %i samples', async (name, length) => {
    const sound = await open(file(name));
    expect(sound).toMatchObject({ length, ...CLEAN });
    expect(await secondsOf({ bytes: file(name) })).toBe(length / sound.sampleRate);
  });

  it('finds MP3 frames behind junk, but not behind a bare tag or in another container', async () => {
    expect(await open(join('HTTP/1.0 200 OK\r\n\r\n\xff\xfb', BARE_MP3))).toMatchObject({ length: 24192 });
    expect(isMp3(join('ID3\x03\0\0\0\0\0\0', WAV))).toBe(false);
    expect(isMp3(join('\0\0\0\x08ftyp', BARE_MP3))).toBe(false);
  });

  it('reads MP3 inside a WAV file, and converts it to plain samples', async () => {
    const bytes = riff(patched(FORMAT, 8, [0x55]), chunk('data', BARE_MP3));
    expect((await open(bytes)).digest).toBe((await open(BARE_MP3)).digest);
    expect(await open((await convert({ bytes }, '.wav')).bytes)).toMatchObject({ encoding: '16-bit integer' });
  });

  it.each([
    ['tones.ogg', 'tones.ogg', 16000, 1600],
    ['tones.ogg', 'tones.opus', 48000, 4800],
    ['oggflac.oga', 'oggflac.oga', 44100, 44100],
    ['tones.mp3', 'zeros-in-front.mp3', 44100, 2205 + 24192],
  ])('plays %s and then %s', async (first, second, sampleRate, length) => {
    const bytes = join(file(first), file(second));
    expect(await open(bytes)).toMatchObject({ sampleRate, length, isFaulty: false });
    expect(await secondsOf({ bytes })).toBeCloseTo(length / sampleRate, 4);
  });

  it("passes over an Ogg file's skeleton", async () => {
    const ogg = file('tones.ogg');
    const split = ogg.indexOf('OggS', 4);
    const bytes = join(oggPage(2, 7, 'fishead\0'), ogg.subarray(0, split), oggPage(4, 7, ''), ogg.subarray(split));
    expect(await open(bytes)).toMatchObject({ digest: (await open(ogg)).digest, ...CLEAN });
  });

  it('passes over an odd chunk, however it is padded', async () => {
    const aiff = file('loop.aiff');
    for (const pad of ['', '\0', ' ']) {
      expect(await open(riff(FORMAT, chunk('note', 'abc'), pad, DATA))).toMatchObject({ length: 20_000, ...CLEAN });
      const bytes = join(aiff.subarray(0, 12), 'NAME\0\0\0\x03abc', pad, aiff.subarray(12));
      expect(await open(bytes)).toMatchObject({ length: 22050, ...CLEAN });
    }
  });

  it.each([
    ['GSM in WAV', patched(WAV, 20, [0x31])],
    ['Speex in Ogg', oggPage(2, 1, 'Speex   ')],
    ['Theora beside Vorbis', join(oggPage(2, 1, '\x80theora'), file('tones.ogg'))],
    ['IMA in AIFC', Buffer.from(file('alaw.aiff').toString('latin1').replace('alaw', 'ima4'), 'latin1')],
  ])('calls %s unsupported', async (_, bytes) => {
    expect(await refusal(bytes)).toBe('unsupported');
  });
});

describe('small faults', () => {
  const SAMPLER = file('root-note-69.wav').subarray(-68);
  const XING_COUNT = MP3.indexOf('Info') + 8;

  it.each([
    ['a WAV size that counts the header', patched(WAV, 40, word(40_044)), 20_000],
    ['a WAV size that is far too large', patched(WAV, 40, word(400_000)), 20_000],
    ['a WAV size that is too small', patched(WAV, 40, word(20_000)), 20_000],
    ['a wrong WAV size before a chunk', riff(FORMAT, patched(DATA, 4, word(40_044)), SAMPLER), 20_000],
    ['a WAV without its last byte', WAV.subarray(0, -1), 19_999],
    ['a wrong AIFF count', patched(file('loop.aiff'), 22, [0, 1, 0, 0]), 22050],
    ['a wrong AIFF size', patched(file('loop.aiff'), 42, [0, 1, 0, 0]), 22050],
    ['an AIFF without its last bytes', file('s16be.aiff').subarray(0, -5), 798],
    ['a FLAC count that is too large', patched(FLAC, 22, [0, 9, 0, 0]), 20_000],
    ['a FLAC count that is too small', patched(FLAC, 22, [0, 0, 9, 0]), 20_000],
    ['a FLAC without its last CRC', FLAC.subarray(0, -2), 20_000],
    ['a wrong MP3 count', patched(MP3, XING_COUNT, [0, 0, 1, 0]), 21 * 1152 - 1105],
    ['an MP3 without its last bytes', MP3.subarray(0, -4), 22050],
  ])('reads %s with a warning, and fails it in verify', async (_, bytes, length) => {
    expect(await open(bytes)).toMatchObject({ length, ...MENDED });
  });

  it.each(['tones.flac', 'piped.flac', 'oggflac.oga', 'tones.ogg', 'tones.opus'])(
    'reads the start of %s unchanged without its last bytes',
    async (name) => {
      const whole = await open(file(name));
      const cut = await open(file(name).subarray(0, -5));
      expect(cut).toMatchObject(MENDED);
      expect(cut.length).toBeGreaterThan(whole.length / 2);
      expect(cut.digest).toBe(md5Of(samplesOf(whole).subarray(0, cut.length * cut.channelCount)));
    },
  );

  it.each(['tones.wav', 'loop.aiff', 'id3v1-at-end.flac', 'oggflac.oga', 'tones.opus'])(
    'refuses the first half of %s',
    async (name) => {
      expect(await refusal(file(name).subarray(0, file(name).length / 2))).toBe('truncated');
    },
  );

  it('finds no fault in the placeholder that a pipe leaves for the length of an AIFF file', async () => {
    expect(await open(patched(file('loop.aiff'), 22, [0x3f, 0x80, 0, 0]))).toMatchObject({ length: 22050, ...CLEAN });
  });

  it('refuses the first half of an MP3 that states its length', async () => {
    expect(await refusal(MP3.subarray(0, 2400))).toBe('truncated');
  });

  it.each([
    ['.wav', patched(WAV, 40, word(40_044)), WAV],
    ['.wav', riff(FORMAT, patched(DATA, 4, word(50_000)), SAMPLER), riff(FORMAT, DATA, SAMPLER)],
    ['.wav', riff(FORMAT, DATA, SAMPLER).subarray(0, -3), riff(FORMAT, DATA, patched(SAMPLER, 16, word(22676)))],
    ['.flac', FLAC.subarray(0, -1), FLAC],
  ])('mends a file in converting it to its own format, %s', async (extension, bytes, whole) => {
    expect(md5Of((await convert({ bytes }, extension)).bytes)).toBe(md5Of(whole));
  });
});

describe('loops and root notes', () => {
  it.each(['loop.aiff', 'root-note-69.wav'])('keeps those of %s in every copy', async (name) => {
    const bytes = file(name);
    expect(await describeFile({ bytes })).toMatchObject({ loop: { start: 4410, end: 15435 }, rootNote: 69 });
    for (const extension of ['.wav', '.flac']) {
      const copy = await convert({ bytes }, extension, { rate: 88200 });
      expect(await open(copy.bytes)).toMatchObject({ loop: { start: 8820, end: 30870 }, rootNote: 69 });
    }
  });

  it.each([writeWav, writeFlac])('stores a fraction of a note, and a loop that goes back and forth', async (write) => {
    const settings = { rootNote: 57.3, loop: { start: 5, end: 900, isPingPong: true } };
    expect(await open(write({ ...TONE, ...settings }))).toMatchObject(settings);
    expect(await open(write({ ...TONE, rootNote: 40 }))).toMatchObject({ rootNote: 40, loop: undefined });
  });

  it.each([
    [chunk('inst', [64, 25, 0, 0, 127, 1, 127]), 63.75],
    [chunk('acid', word(3), word(57), Buffer.alloc(16)), 57],
    [chunk('acid', word(1), word(57), Buffer.alloc(16)), undefined],
  ])('takes a root note from the other chunks of a WAV file', async (extra, rootNote) => {
    expect((await open(riff(FORMAT, DATA, extra))).rootNote).toBe(rootNote);
  });

  it('takes them from a chunk that a FLAC file has kept', async () => {
    const block = join('riff', file('root-note-69.wav').subarray(-68));
    const bytes = join(FLAC.subarray(0, 42), [2, 0, 0, block.length], block, FLAC.subarray(42));
    expect(await open(bytes)).toMatchObject({ loop: { start: 4410, end: 15435 }, rootNote: 69 });
  });

  it.each([
    ['LOOPSTART=100 LOOPLENGTH=200', 100, 300],
    ['loop_start=100 Loop-End=200', 100, 200],
    ['LOOPSTART=100', 100, 90_000],
    ['LOOPSTART=0 LOOPLENGTH=0', 0, 90_000],
    ['LOOP_START=0.5 LOOP_END=1:02.25', 500, 62_250],
    ['LOOPSTART=00:00:01.000 LOOPEND=99999999', 1000, 90_000],
    ['COMMENT=LOOPPOINT=77', 77, 90_000],
    ['LOOPMS=1500', 1500, 90_000],
    ['LOOPSTART=soon', undefined, undefined],
    ['LOOPSTART=90000', undefined, undefined],
  ])('reads the tags %s', (text, start, end) => {
    const texts = text.split(' ');
    const comments = readComments(join(word(0), word(texts.length), ...texts.map((each) => chunk('', each))));
    const { loop } = readCommentSampler(comments, { length: 90_000, sampleRate: 1000 });
    expect([loop?.start, loop?.end]).toEqual([start, end]);
  });
});
