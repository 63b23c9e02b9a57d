import { expect, it } from 'vitest';
import { dcsFile, dcsJson, describeWithShared } from '../support/outside';
import { build, listTrack, openSet, play } from '../support/project';
import { wavSteps } from '../support/signals';
import { readContents } from '../../core/formats/dcs/rom/contents';
import { verifySet } from '../../core/formats/dcs/rom/verify';
import { heardSnr, trackPlayingOnce } from '../support/formats/dcs';

describeWithShared('with a prototype', () => {
  const buildOnPrototype = (script, name, options = {}, files = {}) =>
    build(script, { 'game.zip': dcsFile(`roms/${name}.zip`), ...files }, { prototype: 'game.zip', ...options });

  it.each(['1994', '1995'])("builds the tour for %s to DCSEncoder's bytes", async (family) => {
    const names = ['music-1994-type1-sub3', 'speech-1994-type0'].map((name) => `vectors/${name}.dcs`);
    const files = Object.fromEntries(names.map((name) => [`../${name}`, dcsFile(name)]));
    const { set, messages } = await buildOnPrototype(dcsFile('roms/tour.txt'), `prototype-${family}`, {}, files);
    const theirs = openSet(dcsFile(`roms/tour-${family}.zip`));
    expect(messages).toEqual([]);
    const listing = set.trackNumbers().map((number) => [number.toString(16).padStart(4, '0'), listTrack(set, number)]);
    expect(Object.fromEntries(listing)).toEqual(dcsJson('roms/expected.json').tourTracks);
    const upToFixUp = ({ u2, firmware }) => Buffer.from(u2.subarray(0, firmware.catalogOffset + 0x32));
    expect(upToFixUp(set).equals(upToFixUp(theirs))).toBe(true);
    expect(set.chips[0].file.name).toEqual(theirs.chips[0].file.name);
    expect(set.otherFiles).toEqual(theirs.otherFiles);
    expect(set.catalog).toEqual(theirs.catalog);
    const commands = { 0: '0001', 20: '0003' };
    expect(play(set, commands, 400).samples).toEqual(play(theirs, commands, 400).samples);
  });

  it.each(['1993a', '1993b', '1994', '1995'])('builds, verifies and plays the corpus for %s', async (family) => {
    const names = Object.keys(dcsJson('peer-results.json'));
    const files = Object.fromEntries(names.map((name) => [name, dcsFile(`corpus/${name}`)]));
    const { set } = await buildOnPrototype(
      names.map((name, at) => trackPlayingOnce(at, `"${name}"`)).join(''),
      `prototype-${family}`,
      {},
      files,
    );
    expect(verifySet(set)).toEqual([]);
    names.forEach((name, at) => {
      const { samples, overflows } = play(set, { 0: `000${at}` });
      expect(heardSnr(wavSteps(files[name]), samples)).toBeGreaterThan(20);
      expect(overflows).toBe(0);
    });
  });

  it("keeps all of the prototype's chips and names, unless told otherwise", async () => {
    const chipsOf = async (options) => {
      const { set, report } = await buildOnPrototype(trackPlayingOnce(1, '"a.wav"'), 'many-chips-1994', options);
      const mismatches = report.notices.filter(({ code }) => code === 'mismatch');
      return [...set.chips.map(({ file, size }) => `${file.name} ${size >> 10}`), mismatches.length];
    };
    expect(await chipsOf({})).toEqual(['snd_u2.rom 512', 'snd_u3.rom 1024', 'snd_u4.rom 1024', 0]);
    expect(await chipsOf({ romSize: 1 << 20, romPrefix: 'my' })).toEqual(['myu2.rom 1024', 1]);
  });

  it('patches streams and tracks, and keeps the rest', async () => {
    const script = `Stream New replaces $6672 "b.wav"; Var Mine; ${trackPlayingOnce('$20', '$413A')} Track 3 channel 1 { SetVariable(Mine, 9); }`;
    const { set, messages } = await buildOnPrototype(script, 'tour-1994', { patch: true });
    const original = openSet(dcsFile('roms/tour-1994.zip'));
    expect(messages).toEqual([
      expect.stringMatching(/New is 91 frames shorter.*tracks \$0002 \$0010/),
      expect.stringContaining('New is 6.4 dB louder'),
      expect.stringContaining('$0003 sends the replies $01 and $02'),
      expect.stringContaining('$0003 is on channel 2'),
    ]);
    for (const number of [0, 1, 2, 4, 5, 0x10, 0x11])
      expect(listTrack(set, number)).toEqual(listTrack(original, number));
    expect(listTrack(set, 3).program).toBe('0000 06 01 09 0000 00');
    expect(set.signature).toBe('Language tour');
    expect(set.tableEntry(0, 1)).toBe(0x11);
    const streams = readContents(set).streams;
    expect(streams.map(({ preamble }) => preamble.frameCount)).toEqual([131, 40]);
    expect(streams[0].bytes).toEqual(readContents(original).streams[0].bytes);
  });

  it('refuses a prototype for another board', async () => {
    expect(
      (await buildOnPrototype(`Board 1995; ${trackPlayingOnce(1, '"a.wav"')}`, 'prototype-1994')).messages.join(),
    ).toMatch(/holds 1994 firmware/);
  });
});
