import { expect, it } from 'vitest';
import { readZip } from '../../core/base/archives/zip';
import { dcsFile, describeWithShared } from '../support/outside';
import { command, loudnessOf } from '../support/game';
import { build, openSet, play } from '../support/project';
import { wavSteps } from '../support/signals';
import { readContents } from '../../core/formats/dcs/rom/contents';
import { readStreamFile } from '../../core/formats/dcs/stream/file';
import { loudnessOfStreams } from '../../core/formats/dcs/stream/levels';
import { SetTracks } from '../../core/formats/dcs/track/set-tracks';
import { RomSet } from '../../core/formats/dcs/rom/rom-set';
import { compareSets } from '../../core/formats/dcs/mod/compare';
import { applyPatch, exportPatch } from '../../core/formats/dcs/mod/share';
import { chipChecksums, expectRoundTrip, extractProject } from '../support/formats/dcs';

const SET_NAMES = [
  'tour-1994',
  'tour-1995',
  'many-chips-1994',
  'many-chips-1995',
  ...['1993a', '1993b', '1994', '1995'].map((family) => `prototype-${family}`),
];

describeWithShared("DCSEncoder's sets", () => {
  const openReferenceSet = (name) => openSet(dcsFile(`roms/${name}.zip`));
  const buildMod = async (name, script, options) =>
    (
      await build(
        script,
        { 'game.zip': dcsFile(`roms/${name}.zip`) },
        { prototype: 'game.zip', patch: true, ...options },
      )
    ).set;

  it.each(['tour-1994', 'tour-1995'])(
    'every track of %s takes a new sound, and still gives its replies',
    async (name) => {
      const game = openReferenceSet(name);
      const tracks = new SetTracks(readContents(game), game.firmware);
      const numbers = tracks.all.filter((track) => tracks.soundOf(track)).map(({ number }) => number);
      const mod = await buildMod(name, `Stream New "a.wav" replaces track ${numbers.join(', ')} (Loudness=match);`);
      const repliesOf = (set, number) =>
        new Set(play(set, { 0: command(number) }, 2000).replies.map(({ byte }) => byte));
      expect(numbers.length).toBeGreaterThan(2);
      for (const number of numbers) expect(repliesOf(mod, number)).toEqual(repliesOf(game, number));
    },
  );

  it("the loudness that is read from a stream's spectra is that of DCSExplorer's decoding", () => {
    const kinds = ['1993a-type0', '1993b-type1', '1994-type0', '1994-type1-sub3'];
    for (const name of ['music', 'speech'].flatMap((sound) => kinds.map((kind) => `vectors/${sound}-${kind}`))) {
      const { stream, format } = readStreamFile(dcsFile(`${name}.dcs`));
      expect(Math.abs(loudnessOfStreams([stream], format) - loudnessOf(wavSteps(dcsFile(`${name}.wav`))))).toBeLessThan(
        0.5,
      );
    }
  });

  it.each(SET_NAMES)('%s extracts to a project that builds it again', async (name) => {
    expect(await expectRoundTrip(openReferenceSet(name))).not.toContain('Keep');
  });

  it('are extracted readably, under the names that they were given', () => {
    const names = { tracks: { $0002: 'ball save!' }, streams: { $006672: 'Stream', $00413A: '../Thème' } };
    const { script, files } = extractProject(openReferenceSet('tour-1994'), { names, withWav: true });
    expect(script).toMatch(/Track BallSave : \$0002 channel 1 \{[^}]*Play\(SoundStream/);
    expect(script).toContain('Wait(stream');
    expect(Object.keys(files)).toContain('wav/00413A-Thème.wav');
  });

  it('extract as far as they can with a chip missing, and say which', () => {
    const { findings, script } = extractProject(RomSet.open(openReferenceSet('many-chips-1994').chipFiles.slice(0, 2)));
    expect(findings[0]).toMatch(/^chip U4: .*no file matches/);
    expect(script.match(/^Track/gm).length + script.match(/^Keep/gm).length).toBe(300);
  });

  it('are compared by tracks and chips', async () => {
    const base = openReferenceSet('tour-1994');
    const script = 'Stream S "a.wav" replaces $6672; Track 0 channel 0 { } Track 9 channel 0 { }';
    const { chips, tracks, sameTracks } = compareSets(base, await buildMod('tour-1994', script));
    expect([chips[0].change, sameTracks, ...tracks.map(Object.values)]).toEqual([
      'changed',
      5,
      [0, ['program'], 'changed'],
      [2, ['sound'], 'changed'],
      [9, [], 'added'],
      [0x10, ['sound'], 'changed'],
    ]);
    expect(
      compareSets(openReferenceSet('many-chips-1995'), await buildMod('many-chips-1995', '', { repack: true })).tracks,
    ).toEqual([]);
  });

  it('take a patch only if they are its base', async () => {
    const base = openReferenceSet('many-chips-1994');
    const changed = await buildMod('many-chips-1994', 'Stream S "a.wav" replaces $58E8;');
    const patch = { name: 'mod.zip', bytes: exportPatch(base, changed) };
    const applied = openSet(applyPatch(base, [patch]));
    expect(chipChecksums(applied)).toEqual(chipChecksums(changed));
    expect(applied.otherFiles).toEqual(base.otherFiles);
    const loose = readZip(patch.bytes);
    expect(loose.map(({ name }) => name)).toEqual(['U2.bps', 'U3.bps', 'U4.bps']);
    expect(chipChecksums(openSet(applyPatch(base, loose.slice(0, 1))))).toEqual(chipChecksums(changed));
    for (const wrong of [changed, openReferenceSet('many-chips-1995')])
      expect(() => applyPatch(wrong, [patch])).toThrow(/^mod.zip: U2.bps: it is for another set/);
  });
});
