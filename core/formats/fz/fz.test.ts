import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { monoSound } from '../../audio/sound';
import { readBank } from './bank';
import { buildDump } from './build';
import { banksOf, readDump, voicesOf, writeDump } from './dump';
import { rootKeyIn } from './root-note';
import { readVoice } from './voice';

describe('building for an FZ', () => {
  it('finds a note in a name', () => {
    expect(['piano C4', 'Bb2_soft', 'x-f#3', 'take2', 'tabla5'].map(rootKeyIn)).toEqual([
      60,
      46,
      54,
      undefined,
      undefined,
    ]);
  });

  it('covers the keyboard once, whatever the roots', () => {
    const sound = monoSound(new Int16Array(3), 9000);
    const property = fc.property(
      fc.uniqueArray(fc.integer({ min: 36, max: 96 }), { minLength: 1, maxLength: 30 }),
      (roots) => {
        const dump = readDump(
          writeDump(
            buildDump(
              roots.map((rootKey) => ({ name: 'a', sound, rootKey })),
              'b',
            ).dump,
          ),
        );
        const { areas } = readBank(banksOf(dump)[0]);
        const keys = areas.flatMap(({ lowKey, highKey }) =>
          Array.from({ length: highKey - lowKey + 1 }, (_, at) => lowKey + at),
        );
        expect(keys.sort((a, b) => a - b)).toEqual(Array.from({ length: 61 }, (_, at) => 36 + at));
        expect(
          voicesOf(dump)
            .map(readVoice)
            .map(({ waveStart, rootKey }) => [waveStart, rootKey]),
        ).toEqual(roots.map((root, at) => [at * 11, root]));
      },
    );
    fc.assert(property, { seed: 11 });
  });

  it('refuses what no FZ holds', () => {
    expect(() => buildDump([{ name: 'a', sound: monoSound(new Int16Array(36_000 * 30), 36_000) }])).toThrow(
      /holds up to 1,048,576/,
    );
  });
});
