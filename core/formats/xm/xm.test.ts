/** The fixtures hold one short song in each layout of XM. The recording of it is openmpt123's. */
import { describe, expect, it } from 'vitest';
import { samplesOf } from '../../../test/support/audio';
import { fixturesOf } from '../../../test/support/fixtures';
import { rms, snr } from '../../../test/support/signals';
import { readFlac } from '../../audio/flac';
import { readWav } from '../../audio/wav';
import { InputError } from '../../base/problems/problem';
import { cellsOf } from './cells';
import { describeXm } from './describe';
import { editSample, renameInstrument, renameSample, renameSong } from './edit';
import { exportSamples } from './export-samples';
import { numberOf, readXm, SampleHeader, withFields, writeXm } from './module';
import { notesOf } from './notes';
import { renderXm } from './render';
import { replaceAudio, soundOf } from './samples';
import { toVariant, variantOf, VARIANTS } from './variants';

const FILES = fixturesOf('formats/xm');
const RATE = 8000;
const CHANNELS = 2;
const CELL_SIZE = 5;
const KEY_OFF = 97;

/** Each cell is a note, an instrument, a volume, an effect and its parameter. The others are empty. */
const CELLS = [
  { pattern: 0, row: 0, channel: 0, cell: [61, 1, 0x40, 0, 0] },
  { pattern: 0, row: 1, channel: 1, cell: [68, 2, 0x30, 0x8, 0xe0] },
  { pattern: 0, row: 2, channel: 0, cell: [65, 1, 0, 0x0, 0x37] },
  { pattern: 0, row: 3, channel: 0, cell: [KEY_OFF, 0, 0, 0, 0] },
  { pattern: 1, row: 0, channel: 0, cell: [56, 1, 0, 0xf, 4] },
  { pattern: 1, row: 2, channel: 1, cell: [73, 2, 0, 0, 0] },
  { pattern: 1, row: 3, channel: 1, cell: [0, 0, 0, 0xa, 0x04] },
];
const TRIANGLE = Float32Array.from({ length: 65 }, (_, at) => (Math.abs(((at + 24) % 32) - 16) - 8) / 16);
const SINE = Float32Array.from(
  { length: 48 },
  (_, at) => (Math.round(20000 * Math.sin((Math.PI * at) / 16)) | 0) / 32768,
);

const openFixture = (name = 'regular.xm') => readXm(FILES[name]);
const render = async (module, options = {}) => samplesOf(await renderXm(module, { rate: RATE, ...options }));

function expectTheSong(module) {
  const patterns = [0, 1].map(() => new Uint8Array(4 * CHANNELS * CELL_SIZE));
  for (const { pattern, row, channel, cell } of CELLS)
    patterns[pattern].set(cell, (row * CHANNELS + channel) * CELL_SIZE);
  expect(module.patterns.map((pattern) => cellsOf(pattern, CHANNELS))).toEqual(patterns);
  expect(describeXm(module).data).toMatchObject({ title: 'Two waves', orders: [0, 1], restart: 1, speed: 3, bpm: 125 });
  const sounds = module.instruments.map(({ samples }) => soundOf(samples[0]));
  expect(sounds.map(({ rootNote }) => rootNote)).toEqual([60, 60]);
  expect(sounds.map(samplesOf)).toEqual([TRIANGLE, SINE]);
  expect(sounds.map(({ loop }) => loop)).toEqual([
    { start: 0, end: 32, isPingPong: false },
    { start: 8, end: 40, isPingPong: true },
  ]);
}

describe.each([
  ['regular.xm', 'regular'],
  ['version-0102.xm', 'regular'],
  ['adpcm.xm', 'adpcm'],
  ['stripped.xm', 'stripped'],
])('%s', (name, variant) => {
  it('has the patterns and samples that it was made from', () => {
    expect(variantOf(openFixture(name))).toBe(variant);
    expectTheSong(openFixture(name));
  });

  it.each(['regular', 'stripped'])('keeps its song when it is saved as %s', (target) => {
    const saved = readXm(writeXm(toVariant(openFixture(name), target)));
    expect(variantOf(saved)).toBe(target);
    expectTheSong(saved);
  });

  it('sounds as the song does in openmpt123', async () => {
    const recording = samplesOf(await readFlac(FILES['regular.openmpt123.flac']));
    expect(snr(await render(openFixture(name)), recording)).toBeGreaterThan(20);
  });
});

it('packs a sample as ADPCM without loss where its steps are all in the table', () => {
  const packed = readXm(writeXm(toVariant(openFixture(), 'adpcm')));
  expect(variantOf(packed)).toBe('adpcm');
  expect(samplesOf(soundOf(packed.instruments[0].samples[0]))).toEqual(TRIANGLE);
});

it('finds the loop, and repeats it for as long as is asked', async () => {
  // A tick is 20 ms. The intro has four rows of 3 ticks, and the loop has four rows of 4.
  const loopStart = 2 * 0.24 * RATE;
  const loopLength = 2 * 0.32 * RATE;
  const samples = await render(openFixture(), { seconds: 1 });
  expect(samples.length).toBe(2 * RATE);
  const pass = (number) => samples.slice(loopStart + number * loopLength, loopStart + (number + 1) * loopLength);
  expect(rms(pass(0))).toBeGreaterThan(0.01);
  expect(pass(1)).toEqual(pass(0));
});

it('finds a second song in an order that the first never reaches', async () => {
  const module = openFixture();
  // The first pattern becomes one row that plays a note and jumps to itself.
  const data = Uint8Array.of(61, 1, 0, 0xb, 0, 0x80);
  const header = withFields(module.patterns[0].header, [[7, 2], data.length]);
  const twoSongs = { ...module, patterns: module.patterns.with(0, { ...module.patterns[0], header, data }) };
  expect(describeXm(twoSongs).data.songs).toEqual([
    { seconds: 0.06, loopSeconds: 0 },
    { seconds: 0.32, loopSeconds: 0 },
  ]);
  expect(await renderXm(twoSongs, { rate: RATE, song: 2 })).toMatchObject({ loop: { start: 0, end: 0.32 * RATE } });
  expect(notesOf(twoSongs, { song: 2 }).sequence.end).toBe(4 * 24);
  await expect(renderXm(twoSongs, { song: 3 })).rejects.toThrow('it has 2 songs');
});

it.each([
  [undefined, 0, 0],
  [69, -9, 0],
  [47.75, 12, 32],
])('tunes a sample whose root note is %s', (rootNote, relativeNote, finetune) => {
  const [sample] = openFixture().instruments[0].samples;
  const { header } = replaceAudio(sample, Int16Array.of(1, 2), { sampleRate: 8363, rootNote });
  expect(numberOf(header, SampleHeader.relativeNote)).toBe(relativeNote & 0xff);
  expect(numberOf(header, SampleHeader.finetune)).toBe(finetune);
});

it.each([
  [0, 8363],
  [-48, 1046],
])('exports a sample that is tuned by %i semitones at a rate that can be read', (tuning, sampleRate) => {
  const tune = (sample) => ({
    ...sample,
    header: withFields(sample.header, [SampleHeader.relativeNote, tuning & 0xff]),
  });
  const [file] = exportSamples(editSample(openFixture(), 0, 0, tune), 0);
  expect(readWav(file.bytes)).toMatchObject({ sampleRate, loop: { start: 0, end: 32 } });
});

it.each(['regular.xm', 'stripped.xm', 'version-0102.xm'])('renames %s, and replaces and exports a sample', (name) => {
  const steps = Int16Array.of(0, 32767, -32768, 5);
  const loop = { start: 1, end: 4, isPingPong: true };
  const renamed = renameInstrument(renameSong(openFixture(name), 'Jäger'), 0, 'Lead');
  const replace = (sample) => renameSample(replaceAudio(sample, steps, { sampleRate: 44100, loop }), '../New');
  const saved = readXm(writeXm(editSample(renamed, 0, 0, replace)));
  expect(describeXm(saved).data).toMatchObject({ title: 'Jäger', instruments: [{ name: 'Lead' }, {}] });
  const [file] = exportSamples(saved, 0);
  const sound = readWav(file.bytes);
  expect(file.name).toBe('01-1 New.wav');
  expect(sound.loop).toEqual(loop);
  expect([...samplesOf(sound)].map((value) => value * 32768)).toEqual([...steps]);
});

it.each(['regular.xm', 'stripped.xm', 'adpcm.xm'])('gives a module or a clear error wherever %s is damaged', (name) => {
  const bytes = FILES[name];
  for (const at of bytes.keys())
    for (const damaged of [bytes.with(at, 0xff), bytes.subarray(0, at)])
      try {
        describeXm(readXm(damaged));
        for (const variant of VARIANTS) toVariant(readXm(damaged), variant);
      } catch (error) {
        expect(error, `byte ${at}`).toBeInstanceOf(InputError);
      }
});
