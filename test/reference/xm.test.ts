import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readWav } from '../../core/audio/wav';
import { InputError } from '../../core/base/problems/problem';
import { joinBytes } from '../../core/base/binary/join';
import { md5Of, samplesOf } from '../support/audio';
import { describeWithShared, describeWithTool, runTool, sharedFile, sharedSamples } from '../support/outside';
import { scratchFolder } from '../support/scratch';
import { rms, snr } from '../support/signals';
import { BUFFER_LENGTH, buffersOf, largestDifference, playBuffers, startLive } from '../support/xm';
import { cellsOf } from '../../core/formats/xm/cells';
import { describeXm } from '../../core/formats/xm/describe';
import { channelCountOf, editSample, renameInstrument, renameSample, renameSong } from '../../core/formats/xm/edit';
import { exportSamples } from '../../core/formats/xm/export-samples';
import { SongHeader, isXm, numberOf, ordersOf, readXm, SampleHeader, writeXm } from '../../core/formats/xm/module';
import { renderXm } from '../../core/formats/xm/render';
import { channelsOf, replaceAudio, soundOf } from '../../core/formats/xm/samples';
import { timelineOf } from '../../core/formats/xm/timeline';
import { toVariant, variantOf } from '../../core/formats/xm/variants';

const rewrittenAs = (module, ...variants) =>
  variants.reduce((each, variant) => readXm(writeXm(toVariant(each, variant))), module);
const samplesIn = ({ instruments }) => instruments.flatMap(({ samples }) => samples);
const musicOf = (module) => ({
  order: ordersOf(module),
  patternRows: module.patterns.map(({ rows }) => rows),
  cellsMd5: md5Of(joinBytes(module.patterns.map((pattern) => cellsOf(pattern, channelCountOf(module))))),
  samples: samplesIn(module).map((sample) => {
    const field = (name) => numberOf(sample.header, SampleHeader[name]);
    return {
      lengthBytes: field('length'),
      loopStart: field('loopStart'),
      loopLength: field('loopLength'),
      volume: field('volume'),
      finetune: (field('finetune') << 24) >> 24,
      type: field('type'),
      panning: field('panning'),
      relativeNote: (field('relativeNote') << 24) >> 24,
      pcmMd5: md5Of(joinBytes(channelsOf(sample).map(({ buffer }) => new Uint8Array(buffer)))),
    };
  }),
});

describeWithShared('real XM files', () => {
  const readSampleModule = (name) => readXm(sharedFile(`xm/samples/${name}`));

  it.each(sharedSamples('xm'))(
    '%s is as expected, is rewritten unchanged, and keeps its music when stripped',
    (name, { file, openmpt123 }) => {
      const bytes = sharedFile(`xm/samples/${name}`);
      const module = readSampleModule(name);
      expect(file).toMatchObject(musicOf(module));
      expect(isXm(bytes)).toBe(true);
      expect(module.trailer.length).toEqual(file.trailingBytes);
      expect(numberOf(module.header, SongHeader.restart)).toEqual(file.restart);
      expect(md5Of(writeXm(module))).toBe(md5Of(bytes));
      const stripped = writeXm(toVariant(module, 'stripped'));
      expect(isXm(stripped)).toBe(true);
      expect(stripped.length).toBeLessThanOrEqual(bytes.length);
      expect(musicOf(rewrittenAs(module, 'stripped', 'regular'))).toEqual(musicOf(module));
      // This song never leaves its loop in the way that it entered it, so players disagree on where it repeats.
      if (name === 'openmpt-PatLoop-Break.xm') return;
      const [minutes, seconds] = (openmpt123?.Duration ?? '0:23.04').split(':').map(Number);
      expect(timelineOf(module, 48000).length / 48000).toBeCloseTo(minutes * 60 + seconds, 1);
    },
  );

  it.each(sharedSamples('xm', ({ openmpt123Rms }) => openmpt123Rms))(
    '%s renders about as loud as in openmpt123',
    async (name, { openmpt123Rms }) => {
      const left = samplesOf(await renderXm(readSampleModule(name), { rate: 44100 })).filter((_, at) => at % 2 === 0);
      expect(rms(left) / openmpt123Rms.left).toBeCloseTo(1, 0);
    },
  );

  it('finds the loop, and repeats it for as long as is asked', async () => {
    const module = readSampleModule('song-tekilla-groove.xm');
    const { rows, loopStart } = timelineOf(module, 8000);
    expect(rows.find(({ start }) => start === loopStart)).toMatchObject({ order: 2, row: 0 });
    const once = await renderXm(module, { rate: 8000 });
    const longer = await renderXm(module, { rate: 8000, seconds: 70 });
    const again = samplesOf(longer).subarray(once.length * 2);
    expect(longer.length).toBe(560000);
    expect(md5Of(again)).toEqual(md5Of(samplesOf(once).subarray(loopStart * 2, loopStart * 2 + again.length)));
  });

  it.each(['stripped-deep-in-my-soul.xm', 'song-v102-dontyou.xm'])(
    '%s can be renamed, and a sample replaced and exported',
    (name) => {
      const steps = Int16Array.of(0, 32767, -32768, 5);
      const loop = { start: 1, end: 4, isPingPong: true };
      const named = renameInstrument(renameSong(readSampleModule(name), 'Jäger ☃'), 0, 'Lead');
      const edited = readXm(
        writeXm(
          editSample(named, 0, 0, (sample) =>
            renameSample(replaceAudio(sample, steps, { sampleRate: 44100, loop }), '../New'),
          ),
        ),
      );
      const { title, instruments } = describeXm(edited).data;
      expect(title).toBe('Jäger ?');
      expect(instruments[0].name).toBe('Lead');
      expect(musicOf(edited).cellsMd5).toEqual(musicOf(readSampleModule(name)).cellsMd5);
      const [file] = exportSamples(edited, 0);
      const sound = readWav(file.bytes);
      expect(file.name).toBe('01-1 New.wav');
      expect(sound.loop).toEqual(loop);
      expect([...samplesOf(sound)].map((value) => value * 32768)).toEqual([...steps]);
      expect(sound.sampleRate / 44100).toBeCloseTo(1, 3);
    },
  );

  it('gives a module or a clear error for any damage', () => {
    const bytes = sharedFile('xm/samples/libxm-position-jump.xm');
    const property = fc.property(fc.nat(bytes.length - 1), fc.nat(255), fc.nat(bytes.length), (at, value, cut) => {
      for (const damaged of [bytes.with(at, value), bytes.subarray(0, cut)]) {
        try {
          describeXm(readXm(damaged));
          toVariant(readXm(damaged), 'stripped');
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }
    });
    fc.assert(property, { numRuns: 300 });
  });

  describeWithTool('openmpt123', 'in openmpt123', () => {
    const playInOpenmpt = (module) => {
      const { path } = scratchFolder({ 'a.xm': writeXm(module) });
      return new Float32Array(
        runTool('openmpt123', ['--batch', '--stdout', '--quiet', '--float', '--end-time', '6', path('a.xm')]).stdout
          .buffer,
      );
    };

    it('an ADPCM file made regular sounds the same', () => {
      const module = readSampleModule('adpcm-lucifer.xm');
      expect(variantOf(module)).toBe('adpcm');
      expect(variantOf(rewrittenAs(module, 'regular'))).toBe('regular');
      expect(md5Of(playInOpenmpt(rewrittenAs(module, 'regular')))).toBe(md5Of(playInOpenmpt(module)));
    });

    it('our ADPCM is read as we read it, and is near the original', () => {
      const module = readSampleModule('song-v102-dontyou.xm');
      const packed = rewrittenAs(readSampleModule('song-v102-dontyou.xm'), 'adpcm');
      expect(md5Of(playInOpenmpt(packed))).toBe(md5Of(playInOpenmpt(rewrittenAs(packed, 'regular'))));
      expect(snr(playInOpenmpt(module), playInOpenmpt(packed))).toBeGreaterThan(10);
      expect(soundOf(samplesIn(packed)[0]).length).toBe(soundOf(samplesIn(module)[0]).length);
    });

    it('a stripped file made regular plays as ours does', async () => {
      const module = readSampleModule('stripped-deep-in-my-soul.xm');
      const ours = samplesOf(await renderXm(module, { seconds: 5 }));
      expect(snr(ours, playInOpenmpt(rewrittenAs(module, 'regular')))).toBeGreaterThan(20);
    });
  });
});

describeWithShared('real XM files, played live', () => {
  const RATE = 48000;
  const SECONDS = 4;
  /** This is a quarter of a 16-bit step. libopenmpt's rounding depends a little on how much it mixes at a time. */
  const TOLERANCE = 2 ** -17;

  it.each(sharedSamples('xm'))('%s gives the samples that it is rendered to', async (name) => {
    const module = readXm(sharedFile(`xm/samples/${name}`));
    const length = Math.min(SECONDS * RATE, timelineOf(module, RATE).length);
    const count = Math.floor(length / BUFFER_LENGTH);
    const sound = await renderXm(module, { rate: RATE, seconds: length / RATE });
    const song = await startLive(module, RATE);
    expect(largestDifference(buffersOf(sound, 0, count), playBuffers(song, count))).toBeLessThan(TOLERANCE);
    song.stop();
  });
});
