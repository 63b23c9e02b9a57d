import { expect, it } from 'vitest';
import { md5Of } from '../../../test/support/audio';
import { fixturesOf } from '../../../test/support/fixtures';
import { pcmSound } from '../../audio/pcm-sound';
import { writeWav } from '../../audio/wav';
import { MemoryFileSystem } from '../../base/files/memory-file-system';
import { inMemory } from '../../base/files/ranged';
import { operationNamed, runOperation } from '../../operations/run';
import { convert } from '../conversion';
import { planInPieces } from './in-pieces';
import { PIECE_SAMPLES, runJob } from './jobs';

const FILES = fixturesOf('formats/wavpack');

function makeWav(samples, channelCount, sampleSize, more = {}) {
  const bytes = new Uint8Array(samples * sampleSize);
  for (let at = 0; at < bytes.length; at += 97) bytes[at] = at % 251;
  const pcm = { bytes, kind: 'integer', sampleSize, bits: sampleSize * 8 };
  return writeWav(pcmSound(pcm, { sampleRate: 44100, channelCount, ...more }));
}

/** Runs `convert` on files that may be read only in pieces. */
async function convertInPieces(inputs, output, pieces = {}) {
  const files = new MemoryFileSystem(Object.entries(inputs).map(([name, bytes]) => ({ name, bytes })));
  files.openRanged = (path) => inMemory(inputs[path]);
  files.read = () => expect.unreachable('A file was read whole.');
  const request = { input: Object.keys(inputs)[0], output };
  const { result, findings } = await runOperation(await operationNamed('convert'), request, { files, pieces });
  expect(result.size).toBe(files.outputs[0].bytes.length);
  return { bytes: files.outputs[0].bytes, findings };
}

it.each([
  ['a loop', makeWav(PIECE_SAMPLES + 2, 2, 2, { loop: { start: 5, end: 200_000 } })],
  ['an odd size', makeWav(3 * 1001, 3, 3, { speakerMask: 7 })],
])('packs and unpacks a file with %s as it does when the file is held whole', async (_, wav) => {
  const packed = await convertInPieces({ 'a.wav': wav }, 'b.wv');
  expect(md5Of(packed.bytes)).toBe(md5Of((await convert({ bytes: wav }, '.wv')).bytes));
  expect(md5Of((await convertInPieces({ 'a.wv': packed.bytes }, 'b.wav')).bytes)).toBe(md5Of(wav));
});

it('uses the correction file, and warns of a short last block', async () => {
  const bytes = FILES['hybrid.wv'];
  const correction = FILES['hybrid.wvc'];
  const unpacked = await convertInPieces({ 'a.wv': bytes.subarray(0, -1), 'a.wvc': correction }, 'b.wav');
  expect(md5Of(unpacked.bytes)).toBe(md5Of((await convert({ bytes, correction }, '.wav')).bytes));
  expect(unpacked.findings).toMatchObject([{ severity: 'warning', code: 'truncated', file: 'a.wv' }]);
});

it('writes nothing if what was packed is not the source', async () => {
  const spoil = (job) => (job.kind === 'pack' ? { ...job, pcm: job.pcm.with(0, 1) } : job);
  const pieces = {
    threads: { count: 2, run: async (job) => runJob(job.start === 0 ? spoil(job) : job) },
  };
  await expect(convertInPieces({ 'a.wav': makeWav(8 * PIECE_SAMPLES, 1, 1) }, 'b.wv', pieces)).rejects.toThrow(
    /would be faulty.*MD5/,
  );
});

it('leaves a WAV file that is cut short to the reader of whole files', async () => {
  const whole = inMemory(makeWav(1000, 2, 2).subarray(0, -2));
  expect(await planInPieces({ whole }, 'wavpack', {})).toBeUndefined();
});
