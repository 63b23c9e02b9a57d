/** A sandboxed process has room for about 125 WebAssembly memories, so their number must not grow with the sounds. */
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { reusingDecoder } from '../../core/audio/decoder-reuse';
import { readSound } from '../../core/formats/registry';
import { describeWithShared, describeWithTool, runTool, sharedFile } from '../support/outside';
import { wav } from '../support/project';
import { scratchFolder } from '../support/scratch';
import { tune } from '../support/signals';
import { watchMemories } from '../support/wasm-memories';

const SOUND_COUNT = 300;

const bytesOf = (samples) => Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);

async function countMemoriesToRead(bytes) {
  const memories = watchMemories();
  await Promise.all(Array.from({ length: SOUND_COUNT }, () => readSound({ bytes }, { seconds: 0.02 })));
  return memories.size;
}

describeWithShared('libopenmpt', () => {
  it('plays hundreds of songs in one memory', async () => {
    expect(await countMemoriesToRead(sharedFile('xm/samples/libxm-vibrato.xm'))).toBe(1);
  });
});

describeWithTool('ffmpeg', "other people's decoders", () => {
  function pack(extension, length, ...options) {
    const folder = scratchFolder({ 'a.wav': wav(tune(length, length), 48000) });
    runTool('ffmpeg', ['-i', folder.path('a.wav'), ...options, folder.path(`a.${extension}`)]);
    return new Uint8Array(folder.read(`a.${extension}`));
  }

  const SOURCES = {
    mp3: () => pack('mp3', 4000),
    ogg: () => pack('ogg', 4000),
    opus: () => pack('opus', 4000),
    mid: () => new Uint8Array(readFileSync('resources/examples/opl3/tune.mid')),
  };

  it.each(Object.keys(SOURCES))('read hundreds of .%s files in at most two memories', async (extension) => {
    // Some decoders use a second memory to unpack their own code.
    expect([1, 2]).toContain(await countMemoriesToRead(SOURCES[extension]()));
  });

  it.each([
    ['mp3', () => import('@audio/decode-mp3')],
    ['ogg', () => import('@audio/decode-vorbis')],
  ])('give the samples of a new instance for .%s, after any other files, whole or damaged', async (extension, load) => {
    const files = [
      pack(extension, 30_000),
      pack(extension, 9000, '-ac', '2', '-ar', '44100'),
      pack(extension, 20_000, '-ar', '16000'),
    ];
    const whole = fc.constantFrom(...files);
    const cut = fc.tuple(whole, fc.nat()).map(([bytes, at]) => bytes.slice(0, at % bytes.length));
    const flipped = fc.tuple(whole, fc.nat()).map(([bytes, at]) => bytes.with(at % bytes.length, at >> 16));
    const outcomeOf = (decoding) =>
      decoding.then(
        ({ channelData, sampleRate }) => [sampleRate, ...channelData.map((each) => bytesOf(each).toString('base64'))],
        () => 'refused',
      );
    const decodeOnKept = reusingDecoder(load);
    const { default: decodeOnNew } = await load();
    const property = fc.asyncProperty(fc.array(fc.oneof(whole, cut, flipped), { maxLength: 4 }), async (batch) => {
      const outcomes = await Promise.all(batch.map((bytes) => outcomeOf(decodeOnKept(bytes))));
      expect(outcomes).toEqual(await Promise.all(batch.map((bytes) => outcomeOf(decodeOnNew(bytes)))));
    });
    await fc.assert(property);
  });
});
