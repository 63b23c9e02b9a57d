import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { monoSound } from '../../core/audio/sound';
import { writeWav } from '../../core/audio/wav';
import { InputError } from '../../core/base/problems/problem';
import { readField, withValue } from '../../core/base/binary/fields';
import { hex } from '../../core/base/text/wording';
import { convert } from '../../core/formats/conversion';
import { run } from '../../core/library/run';
import { readSound, verifyFile } from '../../core/formats/registry';
import { describeWithShared, sharedFile, sharedSamples } from '../support/outside';
import { readBank } from '../../core/formats/fz/bank';
import { buildDump } from '../../core/formats/fz/build';
import { banksOf, readDump, voicesOf, writeDump } from '../../core/formats/fz/dump';
import { withoutVoice, withVoices } from '../../core/formats/fz/edit';
import { voiceFields } from '../../core/formats/fz/fields';
import { soundOf, dumpOfOneVoice } from '../../core/formats/fz/sounds';
import { readVoice } from '../../core/formats/fz/voice';

const readSample = (name) => sharedFile(`casio-fz/samples/${name}`);

describeWithShared('real FZ dumps', () => {
  const dumps = sharedSamples('casio-fz', ({ kind }) => kind === 'fz-dump');

  it('are all five there to test', () => {
    expect(dumps).toHaveLength(5);
  });

  it.each(dumps)(
    '%s is read as expected.json has it, and rewritten byte for byte but for a missing header',
    async (name, { hasHeader, bankCount, voiceCount, waveBlocks, banks, voices, missingBytes }) => {
      const bytes = readSample(name);
      const dump = readDump(readSample(name));
      expect(dump, name).toMatchObject({ hasHeader, bankCount, voiceCount, waveBlocks });
      const order = [
        'voice',
        'lowKey',
        'highKey',
        'lowVelocity',
        'highVelocity',
        'rootKey',
        'channel',
        'outputs',
        'volume',
      ];
      const read = banksOf(dump)
        .map(readBank)
        .map(({ name: title, areas }) => ({
          name: title,
          areaCount: areas.length,
          areas: areas.map((area) => order.map((field) => area[field])),
        }));
      expect(read).toEqual(banks);
      for (const [at, { pcmComplete, pcmSha256, firstSamples, ...expected }] of voices.entries()) {
        const voice = readVoice(voicesOf(dump)[at]);
        expect({
          ...voice,
          mode: hex(voice.mode, 4),
          loop1Start: voice.loops[0].start,
          loop1End: voice.loops[0].end,
        }).toMatchObject(expected);
        if (!pcmComplete) expect(() => soundOf(dump, at)).toThrow(/cut off/);
        else
          expect(createHash('sha256').update(soundOf(dump, at).pcm.bytes).digest('hex'), String(firstSamples)).toBe(
            pcmSha256,
          );
      }
      const written = writeDump(dump);
      expect(readDump(written)).toMatchObject({ hasHeader: true, bankCount, voiceCount, waveBlocks });
      expect(Buffer.compare(hasHeader ? written : written.fill(0, 1000, 1014), bytes), name).toBe(0);
      const findings = await verifyFile({ bytes });
      expect(findings.some(({ severity }) => severity === 'error')).toBe(false);
      expect(findings.some(({ problem }) => /lacks/.test(problem))).toEqual(missingBytes > 0);
    },
  );

  it('give one voice with its loop, fine setting and envelopes', async () => {
    const bytes = readSample('CASIO140.FZF');
    const made = (await convert({ bytes }, '.fzv', { song: 3 })).bytes;
    const before = await readSound({ bytes }, { song: 3 });
    const after = await readSound({ bytes: made });
    expect(after.loop).toEqual({ start: 0x1342d - 54_000, end: 0x139d7 - 54_000 });
    expect(Buffer.compare(after.pcm.bytes, before.pcm.bytes)).toBe(0);
    expect(made.subarray(84, 192)).toEqual(voicesOf(readDump(bytes))[2].subarray(84));
  });

  it('have the addresses, mode, loops and keys that we give the same audio', () => {
    const real = readDump(readSample('STAB.fzv'));
    const steps = new Int16Array(soundOf(real, 0).pcm.bytes.slice(0, 36_061 * 2).buffer);
    const { dump } = buildDump([{ name: 'Stab', sound: monoSound(steps, 36_000) }]);
    for (const [start, end] of [
      [0, 138],
      [174, 192],
    ])
      expect(dump.tables.subarray(start, end)).toEqual(real.tables.subarray(start, end));
    expect(Buffer.compare(dump.wave.subarray(0, 72_122), real.wave.subarray(0, 72_122))).toBe(0);
  });

  it('give only our own errors when damaged', async () => {
    const check = async (name, changes, extension) => {
      const bytes = readSample(name);
      for (const [offset, value] of changes) bytes[offset] = value;
      await convert({ bytes }, extension).catch((error) => expect(error).toBeInstanceOf(InputError));
    };
    const changes = fc.array(
      fc.tuple(fc.oneof(fc.nat(20), fc.integer({ min: 1004, max: 1014 }), fc.constant(177)), fc.nat(255)),
      { maxLength: 3 },
    );
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom('CASIO142.FZV', 'STAB.fzv', 'STAB.fzf'),
        changes,
        fc.constantFrom('.fzv', '.fzf', '.wav'),
        check,
      ),
      { seed: 11, numRuns: 300 },
    );
  });
});

describeWithShared('a real FZ disk image', () => {
  it('gives its files, from which it is rebuilt byte for byte', async () => {
    const image = readSample('STAB.img');
    expect(await verifyFile({ bytes: image })).toEqual([]);
    const { outputs } = await run('fz extract', { images: ['a.img'], output: 'out' }, { files: { 'a.img': image } });
    expect(outputs.map(({ name }) => name)).toEqual(['out/STAB.fzv', 'out/FULL-DATA-FZ.fzf']);
    for (const [at, name] of ['STAB.fzv', 'STAB.fzf'].entries())
      expect(Buffer.compare(outputs[at].bytes, writeDump(readDump(readSample(name))))).toBe(0);
    const files = Object.fromEntries(outputs.map(({ name, bytes }) => [name, bytes]));
    const rebuilt = await run('fz disk', { files: Object.keys(files), output: 'stab.img' }, { files });
    expect(Buffer.compare(rebuilt.outputs[0].bytes, image)).toBe(0);
  });
});

describeWithShared('editing a real FZ dump', () => {
  const voiceDigests = (dump) =>
    voicesOf(dump).map((_, at) =>
      createHash('md5')
        .update(writeWav(soundOf(dump, at)))
        .digest('hex'),
    );
  const voiceNamesByBank = (dump) =>
    banksOf(dump).map((bytes) => readBank(bytes).areas.map(({ voice }) => readVoice(voicesOf(dump)[voice]).name));

  it('removes and adds any voice, and leaves the others, their loops, areas and the controllers as they were', () => {
    const dump = readDump(readSample('CASIO140.FZF'));
    for (let index = 0; index < dump.voiceCount; index++) {
      const less = readDump(writeDump(withoutVoice(dump, index)));
      const { name } = readVoice(voicesOf(dump)[index]);
      expect(voiceDigests(less)).toEqual(voiceDigests(dump).toSpliced(index, 1));
      expect(less.tables.subarray(960, 984)).toEqual(dump.tables.subarray(960, 984));
      expect(
        voiceNamesByBank(less)
          .flat()
          .filter((each) => each !== name),
      ).toEqual(
        voiceNamesByBank(dump)
          .flat()
          .filter((each) => each !== name),
      );
      const again = withVoices(less, [{ dump: dumpOfOneVoice(dump, index), rootKey: 100 }], 1);
      expect([voiceDigests(again).at(-1), readBank(banksOf(again)[1]).areas.at(-1)]).toMatchObject([
        voiceDigests(dump)[index],
        { voice: 6, rootKey: 100 },
      ]);
      expect(again.waveBlocks).toBeLessThanOrEqual(dump.waveBlocks + (less.waveBlocks < dump.waveBlocks ? 0 : 200));
    }
  });

  it('changes only the field that is set', () => {
    for (const bytes of voicesOf(readDump(readSample('CASIO142.FZV'))).slice(0, 6)) {
      const fields = voiceFields(readVoice(bytes), 0);
      const valuesIn = (data) => fields.map((each) => readField(each, data));
      for (const [at, field] of fields.entries())
        expect(valuesIn(withValue(field, bytes, field.max)), field.name).toEqual(valuesIn(bytes).with(at, field.max));
    }
  });

  it('takes a headerless dump of one bank for a bank', async () => {
    const { bytes } = await convert({ bytes: readSample('STAB.fzf') }, '.fzb');
    expect(readDump(bytes)).toMatchObject({ kind: 2, bankCount: 1, hasHeader: true });
  });
});
