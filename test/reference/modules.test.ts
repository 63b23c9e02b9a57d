import { expect, it } from 'vitest';
import { describeFile, readSound } from '../../core/formats/registry';
import { samplesOf } from '../support/audio';
import { fixturesOf } from '../support/fixtures';
import { describeWithTool, runTool } from '../support/outside';
import { scratchFolder } from '../support/scratch';
import { snr } from '../support/signals';

const FILES = fixturesOf('formats/xm');
const RATE = 48_000;
/** openmpt123 plays on for this many samples after a song's end, as it fades out. */
const FADE_LENGTH = RATE / 10;

describeWithTool('openmpt123', 'MOD, S3M and IT in openmpt123', () => {
  it.each(Object.keys(FILES).filter((name) => /\.(mod|s3m|it)$/.test(name)))(
    '%s has the same songs, lengths, loops and sound',
    async (name) => {
      const bytes = FILES[name];
      const file = scratchFolder({ [name]: bytes }).path(name);
      const report = new TextDecoder().decode(runTool('openmpt123', ['--info', file]).stdout);
      const { songs } = await describeFile({ bytes });
      expect(songs.length).toBe(Number(/Subsongs\.*: (\d+)/.exec(report)[1]));
      for (const index of songs.keys()) {
        const flags = `--batch --stdout --quiet --float --subsong ${index} --repeat`.split(' ');
        const play = (repeats) => new Float32Array(runTool('openmpt123', [...flags, repeats, file]).stdout.buffer);
        const once = play('0');
        const sound = await readSound({ bytes }, { rate: RATE, song: index + 1 });
        expect(sound.length).toBe(once.length / 2 - FADE_LENGTH);
        expect(sound.loop.end - sound.loop.start).toBe((play('1').length - once.length) / 2);
        expect(snr(samplesOf(sound), once)).toBeGreaterThan(20);
      }
    },
  );
});
