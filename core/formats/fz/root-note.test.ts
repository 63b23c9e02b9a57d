import { expect, it } from 'vitest';
import { monoSound } from '../../audio/sound';
import { buildDump } from './build';
import { newBank, readBank } from './bank';
import { banksOf, DumpKind, newDump, voicesOf } from './dump';
import { withVoices } from './edit';
import { FZ_VOICE } from './formats';
import { soundOf } from './sounds';
import { readVoice } from './voice';

const soundWith = (properties) => ({ ...monoSound(new Int16Array(22_050), 44_100), ...properties });
const sample = (rootNote, given = {}) => ({ name: 'a', sound: soundWith({ rootNote }), ...given });

async function convertSound(name, properties) {
  const source = { name, format: {}, sound: () => Promise.resolve(soundWith(properties)) };
  const { bytes, findings } = await FZ_VOICE.writer.convert(source, {});
  return { voice: readVoice(bytes), sound: FZ_VOICE.readSound({ bytes }, {}), findings };
}

it("gives a voice the sound's root note and loop, and takes them back", async () => {
  const { voice, sound, findings } = await convertSound('a.wav', { rootNote: 69, loop: { start: 4410, end: 15_435 } });
  expect(voice).toMatchObject({ rootKey: 69, pitch: 0, lowKey: 36, highKey: 96 });
  expect(sound).toMatchObject({ rootNote: 69, loop: { start: 3600, end: 12_600 } });
  expect(findings).toEqual([]);
});

it.each([
  ['a.wav', 69.25, 69, -64, 0],
  ['a.wav', 68.75, 69, 64, 0],
  ['a A4.wav', 69.25, 69, -64, 0],
  ['a C3.wav', 69.25, 48, 0, 1],
  ['a C3.wav', 60, 48, 0, 0],
  ['a.wav', 127.9, 127, 0, 0],
  ['a.wav', undefined, 72, 0, 0],
])('gives %s, whose file says %f, the root %i and the tuning %i', async (name, rootNote, rootKey, pitch, warnings) => {
  const { voice, findings } = await convertSound(name, { rootNote });
  expect(voice).toMatchObject({ rootKey, pitch });
  expect(findings).toHaveLength(warnings);
});

it.each([
  ['roots in the files', [sample(48), sample(60)], [48, 60], 0],
  ['a stated root', [sample(48), sample(69, { rootKey: 72, isRootStated: true })], [48, 72], 0],
  ['drums that all claim middle C', [sample(60), sample(60)], [36, 37], 0],
  ['drums of which one has a root', [sample(50), sample(undefined)], [36, 37], 1],
])('maps a bank with %s', (_, samples, roots, warnings) => {
  const { dump, findings } = buildDump(samples, 'bank');
  expect(readBank(banksOf(dump)[0]).areas.map(({ rootKey }) => rootKey)).toEqual(roots);
  expect(voicesOf(dump).map((_, at) => soundOf(dump, at).rootNote)).toEqual(roots);
  expect(findings).toHaveLength(warnings);
});

it('maps voices that are added to an empty bank by their own roots', () => {
  const empty = newDump(DumpKind.Bank, [newBank('a', [])], [], new Uint8Array());
  const added = [48, 60].map((rootNote) => buildDump([sample(rootNote)]));
  expect(readBank(banksOf(withVoices(empty, added, 0))[0]).areas).toMatchObject([
    { rootKey: 48, highKey: 54 },
    { rootKey: 60, lowKey: 55 },
  ]);
});
