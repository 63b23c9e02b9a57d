import { expect, it } from 'vitest';
import { findLoop } from '../../core/audio/find-loop';
import { CLICK_DECIBELS, measureClick } from '../../core/audio/seam';
import { withLevels } from '../../core/audio/shape';
import { checkDump } from '../../core/formats/fz/check';
import { readDump, voicesOf, writeDump } from '../../core/formats/fz/dump';
import { audioOf, shapeOfVoice, withVoiceShape } from '../../core/formats/fz/shape';
import { editSample } from '../../core/formats/xm/edit';
import { readXm, writeXm } from '../../core/formats/xm/module';
import { channelsOf, replaceAudio, soundOf } from '../../core/formats/xm/samples';
import { shapeOfSample, withSampleShape } from '../../core/formats/xm/shape';
import { describeWithShared, describeWithTool, runTool, sharedFile } from '../support/outside';
import { scratchFolder } from '../support/scratch';

const DUMPS = ['CASIO140.FZF', 'CASIO142.FZV', 'Keyboard-Percussion.fzf', 'STAB.fzf'];
const SONGS = ['song-dans-la-rue.xm', 'song-rhino-sting.xm', 'song-tekilla-groove.xm', 'song-v102-dontyou.xm'];

const readSharedDump = (name) => readDump(sharedFile(`casio-fz/samples/${name}`));
const readSong = (name) => readXm(sharedFile(`xm/samples/${name}`));
const samplesOf = (dump, index) => new Int16Array(audioOf(dump, index).slice().buffer);
const widened = (values) => Int16Array.from(values, (value) => value << (16 - 8 * values.BYTES_PER_ELEMENT));
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function realSounds() {
  const voices = DUMPS.map(readSharedDump).flatMap((dump) =>
    voicesOf(dump).map((_, index) => ({ samples: samplesOf(dump, index), sampleRate: 36_000 })),
  );
  const samples = SONGS.flatMap((name) => readSong(name).instruments.flatMap((instrument) => instrument.samples));
  const instruments = samples.map((each) => ({
    samples: widened(channelsOf(each)[0]),
    sampleRate: soundOf(each).sampleRate,
  }));
  return [...voices, ...instruments].filter((sound) => sound.samples.length >= 2000);
}

describeWithShared('the waveform editor on real sounds', () => {
  it('suggests loops that hardly ever click, where loops at arbitrary points often do', ({ annotate }) => {
    const results = realSounds().map(({ samples, sampleRate }) => {
      const { length } = samples;
      const loop = findLoop([samples], sampleRate, { start: 0, end: length });
      const clickOf = (range) => (range ? measureClick((at) => samples[at], range) : Infinity);
      return { suggested: clickOf(loop), arbitrary: clickOf({ start: length >> 2, end: (3 * length) >> 2 }) };
    });
    const clicking = (kind) => results.filter((result) => result[kind] > CLICK_DECIBELS).length;
    expect(clicking('suggested') / results.length).toBeLessThan(0.05);
    expect(clicking('arbitrary') / results.length).toBeGreaterThan(0.25);
    expect(median(results.map(({ suggested }) => suggested))).toBeLessThan(0);
    return annotate(
      `Of ${results.length} sounds, ${clicking('suggested')} suggested and ${clicking('arbitrary')} arbitrary loops click.`,
    );
  });

  it.each(DUMPS)('leaves %s as it is unless a handle moves, and valid if they all do', (name) => {
    const dump = readSharedDump(name);
    let edited = dump;
    for (const index of voicesOf(dump).keys()) {
      const original = samplesOf(edited, index);
      if (original.length < 1000) continue;
      const same = withVoiceShape(edited, index, 0, original, shapeOfVoice(edited, index, 0));
      expect(Buffer.compare(writeDump(same), writeDump(edited))).toBe(0);
      const range = { start: 100, end: 900, loop: { start: 300, end: 800 } };
      edited = withVoiceShape(edited, index, 0, original, { ...range, fadeIn: 50, fadeOut: 50, gain: -3 });
      expect(shapeOfVoice(edited, index, 0)).toMatchObject(range);
    }
    expect(checkDump(readDump(writeDump(edited)))).toEqual(checkDump(dump));
  });

  describeWithTool('openmpt123', 'in openmpt123', () => {
    function play(module) {
      const { path } = scratchFolder({ 'a.xm': writeXm(module) });
      const options = ['--batch', '--stdout', '--quiet', '--float', '--end-time', '3'];
      return Buffer.from(runTool('openmpt123', [...options, path('a.xm')]).stdout);
    }

    function withEachSample(module, change) {
      let edited = module;
      for (const [instrument, { samples }] of module.instruments.entries())
        for (const index of samples.keys())
          edited = editSample(edited, instrument, index, (each) =>
            shapeOfSample(each).end < 16 ? each : change(each),
          );
      return edited;
    }

    it.each(['song-rhino-sting.xm', 'adpcm-lucifer.xm'])('%s sounds as if its samples were cut beforehand', (name) => {
      const shapeFor = (sample) => {
        const { end } = shapeOfSample(sample);
        const loop = { start: end >> 2, end: end >> 1, isPingPong: end % 4 === 0 };
        return { start: 3, end: end - 2, fadeIn: 5, fadeOut: 5, gain: -6, loop };
      };
      const song = readSong(name);
      const edited = withEachSample(song, (sample) => withSampleShape(sample, sample, shapeFor(sample)));
      const cut = withEachSample(song, (sample) => {
        const shape = shapeFor(sample);
        const steps = widened(withLevels(channelsOf(sample)[0], shape).slice(shape.start, shape.end));
        const loop = { ...shape.loop, start: shape.loop.start - shape.start, end: shape.loop.end - shape.start };
        const { header, data } = replaceAudio(sample, steps, { sampleRate: 8363, loop });
        // Replacing the audio tunes the sample, so its own tuning is put back.
        return { header: header.with(13, sample.header[13]).with(16, sample.header[16]), data };
      });
      const heard = play(edited);
      expect(heard.equals(play(cut))).toBe(true);
      expect(heard.equals(play(song))).toBe(false);
    });
  });
});
