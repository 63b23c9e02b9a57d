import { expect, it } from 'vitest';
import { areaFor, newBank, withAreas } from './bank';
import { DumpKind, newDump } from './dump';
import { voicesForKey } from './playing';
import { newVoice, VoiceMode, VoiceOffset } from './voice';

const KEYS = { lowKey: 48, highKey: 72, rootKey: 60 };
const VOICE = { kind: 'Voice', index: 0 };
const voiceWith = (settings) =>
  newVoice({ name: 'TEST', sampleRate: 18_000, waveEnd: 500, playEnd: 400, pitch: 0, ...KEYS, ...settings });
const dumpOf = (voices, banks = []) => newDump(DumpKind.Full, banks, voices, new Uint8Array(1024));

it('plays a voice at the pitch of any key, with its tuning and its loop', () => {
  const voice = voiceWith({ loop: { start: 100, end: 300 }, pitch: 128 });
  voice[VoiceOffset.playStart] = 40;
  expect(voicesForKey(dumpOf([voice]), VOICE, 84, 1)).toEqual([
    {
      voice: 0,
      range: { start: 40, end: 400 },
      loop: { start: 60, end: 260 },
      isReversed: false,
      sampleRate: 18_000,
      speed: 2 ** (24.5 / 12),
    },
  ]);
});

it('plays a reversed voice once, and a silent or damaged one not at all', () => {
  const playedIn = (mode, settings) => {
    const voice = voiceWith({ loop: { start: 100, end: 300 }, ...settings });
    voice.set([mode & 255, mode >> 8], VoiceOffset.mode);
    return voicesForKey(dumpOf([voice]), VOICE, 60, 100);
  };
  expect(playedIn(VoiceMode.Reversed)).toMatchObject([{ isReversed: true, loop: undefined }]);
  expect(playedIn(VoiceMode.Normal, { loop: undefined })).toMatchObject([{ loop: undefined, speed: 1 }]);
  expect(playedIn(VoiceMode.Silent)).toEqual([]);
  expect(playedIn(VoiceMode.Normal, { waveEnd: 9000 })).toEqual([]);
});

it("plays every area of a bank that has the key and the velocity, from the area's own root", () => {
  const areas = [
    { ...areaFor(0, KEYS), highVelocity: 63 },
    { ...areaFor(1, KEYS), lowVelocity: 64, rootKey: 72 },
    areaFor(0, { lowKey: 72, highKey: 80, rootKey: 84 }),
    areaFor(9, KEYS),
  ];
  const dump = dumpOf([voiceWith(), voiceWith()], [withAreas(newBank('TEST', []), areas)]);
  const played = (key, velocity) =>
    voicesForKey(dump, { kind: 'Bank', index: 0 }, key, velocity).map(({ voice, speed }) => `${voice} x${speed}`);
  expect([played(60, 63), played(60, 64), played(72, 127), played(47, 100)]).toEqual([
    ['0 x1'],
    ['1 x0.5'],
    ['1 x1', '0 x0.5'],
    [],
  ]);
});
