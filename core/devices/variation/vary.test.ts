import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { blockOf, dataOf, deviceOf } from '../../../test/support/devices';
import { fullNameOf, isAllowedValue, readField, readName, withValue } from '../../base/binary/fields';
import { blocksOf, DEVICES } from '../catalog';
import { defaultLink } from '../device';
import { messagesFor, parseForDevice } from '../syx';
import { changesFor, soundBlocksOf, soundIn } from './sound';
import { ruleFor, soundFieldsOf } from './sound-rules';
import { morph, mutate, randomise, sectionOf } from './vary';

/** Lists one page for each sort of sound, and each way in which a device holds it. */
const SOUNDS = DEVICES.flatMap((device) => {
  const found = [];
  for (const page of device.map().pages) {
    const blocks = soundBlocksOf(device, page);
    const rule = blocks[0] && ruleFor(device, blocks[0]);
    if (rule && !found.some((each) => each.rule === rule && each.blocks.length === blocks.length))
      found.push({ title: `${device.id} ${page.title}`, device, blocks, rule });
  }
  return found;
});

function applied(device, parts, values) {
  const changes = changesFor(device, parts, values);
  return parts.map((part) => changes.find(({ block }) => block === part.block) ?? part);
}

describe.each(SOUNDS)('$title', ({ device, blocks }) => {
  const plain = blocks.map((block) => ({ block, data: block.initial }));
  const vary = (parts, change) => applied(device, parts, change(soundIn(device, parts)));

  function expectValid(parts) {
    for (const { block, data } of parts) {
      const own = soundFieldsOf(device, block);
      const valuesIn = (bytes) =>
        block.fields.filter((each) => !own.includes(each)).map((each) => readField(each, bytes));
      expect(own.filter((field) => !isAllowedValue(field, readField(field, data))).map(fullNameOf)).toEqual([]);
      expect(valuesIn(data)).toEqual(valuesIn(block.initial));
      if (block.name) expect(readName(block.name, data)).toBe(readName(block.name, block.initial));
      const parsed = parseForDevice(device, messagesFor(block, data, defaultLink(device)), 0);
      expect([parsed.fault, parsed.data.join()]).toEqual([undefined, data.join()]);
    }
  }

  it('stays valid, and changes only its sound parameters', () => {
    const fraction = fc.integer({ min: 0, max: 100 }).map((percent) => percent / 100);
    const property = fc.property(fc.nat(), fraction, fraction, (seed, amount, position) => {
      const random = vary(plain, (sound) => randomise(sound, seed));
      const mutated = vary(random, (sound) => mutate(sound, amount, seed + 1));
      const target = randomise(soundIn(device, plain), seed + 2);
      [random, mutated, vary(mutated, (sound) => morph(sound, target, position))].forEach(expectValid);
    });
    fc.assert(property, { seed: 23, numRuns: 10 });
  });

  it('follows its seed, and morphs from one sound exactly to the other', () => {
    const sound = soundIn(device, plain);
    const target = randomise(sound, 1);
    expect(randomise(sound, 1)).toEqual(target);
    expect(randomise(sound, 2)).not.toEqual(target);
    expect(changesFor(device, plain, morph(sound, target, 0))).toEqual([]);
    expect(changesFor(device, plain, mutate(sound, 0, 1))).toEqual([]);
    expect(soundIn(device, applied(device, plain, morph(sound, target, 1))).values).toEqual(target);
  });
});

it('varies no volume, system, MIDI or unconfirmed setting of any device', () => {
  const forbidden = /volume|master|system|midi|channel|receive|bypass|mix|output|input|scale base|switches|variation/i;
  const varied = DEVICES.flatMap((device) =>
    blocksOf(device).flatMap((block) => soundFieldsOf(device, block).map((field) => ({ block, field }))),
  );
  expect(varied.map(({ field }) => fullNameOf(field)).filter((name) => forbidden.test(name))).toEqual([]);
  expect(varied.filter(({ block }) => block.risk ?? !block.fetch)).toEqual([]);
  expect([...new Set(SOUNDS.map(({ device }) => device.id))].join(' ')).toBe(
    'ctk-4200 ct-x cz-101 cz-5000 cz-1 e-09 vt-4 d-two',
  );
});

describe('a CZ tone', () => {
  const device = deviceOf('cz-101');
  const block = blockOf('cz-101', 'Current tone');
  const soundOf = (data) => soundIn(device, [{ block, data }]);

  it('always falls silent after its key is released', () => {
    for (let seed = 0; seed < 50; seed++) {
      const [{ data }] = changesFor(device, [{ block, data: block.initial }], randomise(soundOf(block.initial), seed));
      const valueOf = (name) => soundOf(data).values.get(`DCA 1 (amplitude), ${name}`);
      expect([valueOf(`Level ${valueOf('End')}`), valueOf('Sustain') < valueOf('End')]).toEqual([0, true]);
    }
  });

  it('glides its numbers, and switches its choices halfway', () => {
    const target = soundOf(dataOf(block, { 'Vibrato, Depth': 40, 'Vibrato, Wave': 3 })).values;
    const vibratoAt = (position) =>
      ['Depth', 'Wave'].map((name) => morph(soundOf(block.initial), target, position).get(`Vibrato, ${name}`));
    expect([0.25, 0.75].map(vibratoAt)).toEqual([
      [10, 0],
      [30, 3],
    ]);
  });

  it('mutates by no more than the amount, and one section leaves the others alone', () => {
    const rate = block.fields.find((each) => fullNameOf(each) === 'Vibrato, Rate');
    const data = withValue(rate, block.initial, 60);
    for (let seed = 0; seed < 50; seed++) {
      const [change] = changesFor(device, [{ block, data }], mutate(sectionOf(soundOf(data), 'Vibrato'), 0.1, seed));
      expect(Math.abs(readField(rate, change?.data ?? data) - 60)).toBeLessThanOrEqual(10);
      expect(change?.fields.filter(({ section }) => section !== 'Vibrato') ?? []).toEqual([]);
    }
  });
});
