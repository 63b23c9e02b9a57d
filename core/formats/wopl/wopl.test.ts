import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeText, encodeText } from '../../base/text/encoding';
import { convert } from '../conversion';
import { readSound } from '../registry';
import { noteOn } from '../../midi/messages';
import { md5Of } from '../../../test/support/audio';
import { rms, wavSteps } from '../../../test/support/signals';
import { compareFiles } from './compare';
import { defaultBank } from './default-bank';
import { ENDLESS_MS, measureDurations } from './durations';
import { readAnyBank, writeBankAs } from './exchange';
import { mergeFiles } from './merge';
import { bankFileWith, blankFile, instrumentAt, nameField, withField, withInstrument } from './model';
import { withSynth } from './render';
import { DurationCache } from './duration-cache';
import { readWopl, writeWopl } from './wopl';
import { readWoplx } from './woplx';

const FIRST_SLOT = { kind: 'melodic', bank: 0, number: 0 };
const PIANO = instrumentAt(defaultBank(), FIRST_SLOT);

describe('banks', () => {
  it('keeps every byte of any bank', () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 3 }), fc.uint8Array({ minLength: 97, maxLength: 97 }), (version, noise) => {
        const bytes = writeWopl({ ...blankFile(), version, trailing: noise }).map((byte, at) =>
          at < 17 ? byte : noise[at % 97],
        );
        expect(md5Of(writeWopl(readWopl(bytes)))).toBe(md5Of(bytes));
      }),
    );
  });

  it('refuses a later version, and a file that is cut short', () => {
    expect(() => readWopl(writeWopl(blankFile()).with(11, 4))).toThrow('byte 11: it is of version 4');
    expect(() => readWopl(writeWopl(blankFile()).subarray(0, -1))).toThrow('cut short');
  });

  it('reads WOPLX however it was saved, and names a wrong line', () => {
    const file = bankFileWith(
      { ...PIANO, name: nameField('Flügel'), flags: 0x4b, detune: -2, noteOffsets: [12, -5], key: 60 },
      'melodic',
    );
    const text = decodeText(writeBankAs('woplx', file).bytes);
    for (const bytes of [
      encodeText(text),
      Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
      Buffer.from(text, 'latin1'),
    ])
      expect(compareFiles(file, readAnyBank(new Uint8Array(bytes)))).toEqual({ settings: [], differences: [] });
    expect(() => readWoplx(encodeText(text.replace('AT=15', 'AT=16')))).toThrow(
      'line 17: AT cannot be "16". Give 0 to 15.',
    );
    expect(() => readWoplx(encodeText(text.slice(0, 200)))).toThrow(/line|cut short/);
  });

  it('merges by bank number, and tells the difference', () => {
    const own = bankFileWith(PIANO, 'melodic');
    const other = defaultBank();
    const theirs = withInstrument(
      { ...other, melodic: [...other.melodic, { ...other.melodic[0], msb: 8 }] },
      FIRST_SLOT,
      {
        ...PIANO,
        detune: 3,
      },
    );
    const replaced = mergeFiles(own, theirs);
    const kept = mergeFiles(own, theirs, true);
    expect(replaced.clashes).toBe(1);
    expect(compareFiles(replaced.file, theirs).differences).toEqual([]);
    expect(compareFiles(kept.file, theirs).differences).toMatchObject([
      { number: 0, change: 'changed', fields: ['detune'] },
    ]);
    expect(compareFiles(other, kept.file).differences).toMatchObject([{ msb: 8, number: null, change: 'added' }]);
  });

  it('measures only what sounds otherwise than before', async () => {
    const keeper = new DurationCache(defaultBank());
    const held = {
      ...PIANO,
      operators: PIANO.operators.with(0, withField(withField(PIANO.operators[0], 'sustains', 1), 'sustain', 0)),
    };
    const edited = withInstrument(
      withInstrument(defaultBank(), FIRST_SLOT, held),
      { ...FIRST_SLOT, number: 1 },
      { ...PIANO, name: nameField('Other') },
    );
    await keeper.measure(edited, measureDurations);
    expect(compareFiles(edited, keeper.apply(edited)).differences).toMatchObject([
      { number: 0, fields: ['durations'] },
    ]);
    expect(keeper.durationsOf(held).keyOnMs).toBe(ENDLESS_MS);
  });

  it('tells stored durations from measured ones', async () => {
    const stored = { ...PIANO, keyOnMs: 7, keyOffMs: 8 };
    const keeper = new DurationCache(bankFileWith(stored, 'melodic'));
    expect(keeper.isMeasured(stored)).toBe(false);
    await keeper.measureInstruments([stored], async () => [{ keyOnMs: 900, keyOffMs: 100 }]);
    expect([keeper.durationsOf(stored), keeper.isMeasured(stored)]).toEqual([{ keyOnMs: 7, keyOffMs: 8 }, false]);
    const measured = keeper.withMeasurement(stored);
    expect([measured.keyOnMs, keeper.isMeasured(measured)]).toEqual([900, true]);
  });

  it('takes a changed instrument without a reload, and then sounds as after one', async () => {
    const edited = withInstrument(defaultBank(), FIRST_SLOT, {
      ...instrumentAt(defaultBank(), { ...FIRST_SLOT, number: 56 }),
      noteOffsets: [-5, 0],
      velocityOffset: -20,
    });
    const play = (...banks) =>
      withSynth(48000, 1, (synth) => {
        const left = new Float32Array(9600);
        for (const bank of banks) synth.setBank(bank);
        synth.send(noteOn(0, 60, 100));
        synth.render(left, left.slice());
        return md5Of(left);
      });
    expect(await play(defaultBank(), edited)).toBe(await play(edited));
    expect(await play(defaultBank())).not.toBe(await play(edited));
  });

  it('has an example in which everything sounds, and which plays its tune', async () => {
    const [bank, bytes] = ['project.wopl', 'tune.mid'].map(
      (name) => new Uint8Array(readFileSync(`resources/examples/opl3/${name}`)),
    );
    const file = readWopl(bank);
    expect(new Set(compareFiles(file, defaultBank()).differences.flatMap(({ fields }) => fields))).toEqual(
      new Set(['durations']),
    );
    expect(
      [...file.melodic[0].instruments, ...file.percussion[0].instruments.slice(35, 82)].filter(
        ({ keyOnMs }) => keyOnMs < 20,
      ),
    ).toEqual([]);
    const { bytes: wav } = await convert({ bytes }, '.wav', { bank });
    expect(rms(wavSteps(wav))).toBeGreaterThan(500);
    expect((await readSound({ bytes })).loop).toEqual({ start: 0, end: 8 * 48000 });
  });
});
