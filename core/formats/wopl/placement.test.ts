import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { defaultBank } from './default-bank';
import { findExportLosses } from './exchange';
import { isImported, planImport } from './import-plan';
import { gatherImport } from './import-source';
import { mergeFiles } from './merge';
import { blankBank, blankFile, instrumentAt, isEmpty, nameField, slotsOf, textOf } from './model';
import { blanksFor, placeAround, placeAtOwnNumbers, placeInSequence, slotKey, takeInstruments } from './placement';
import { withInstruments, withOnlySlots, withoutEmptyBanks } from './placement';
import { MAX_BANKS, readWopl, writeWopl } from './wopl';

const PIANO = defaultBank().melodic[0].instruments[0];
const slot = (number, bank = 0, kind = 'melodic') => ({ kind, bank, number });
const named = (name) => ({ ...PIANO, name: nameField(name) });
const numbersOf = (placed) => placed?.map((each) => each.slot.number);
const filledSlotsOf = (file) => slotsOf(file).filter((each) => !isEmpty(instrumentAt(file, each)));
const contentsOf = (file) =>
  filledSlotsOf(file).map((each) => `${slotKey(each)} ${textOf(instrumentAt(file, each).name)}`);

/** Makes a file with a melodic bank for each MSB, whose instruments have these names. */
function fileOf(namesByMsb) {
  const melodic = Object.entries(namesByMsb).map(([msb, names]) => {
    const bank = blankBank('melodic');
    const instruments = bank.instruments.map((blank, number) => (names[number] ? named(names[number]) : blank));
    return { ...bank, msb: Number(msb), instruments };
  });
  return { ...blankFile(), melodic };
}

describe('placing instruments', () => {
  const file = fileOf({ 0: { 2: 'a', 3: 'b', 7: 'c' }, 1: { 2: 'd' } });
  const ofOneBank = takeInstruments(file, [slot(2), slot(3), slot(7)]);
  const ofTwoBanks = takeInstruments(file, [slot(2), slot(2, 1)]);

  it('pastes one after another, or at the same numbers, or not at all', () => {
    expect(numbersOf(placeInSequence(ofOneBank, slot(125)))).toEqual([125, 126, 127]);
    expect(placeInSequence(ofOneBank, slot(126))).toBeUndefined();
    expect(placeAtOwnNumbers(ofOneBank, slot(50, 1)).map((each) => each.slot)).toEqual([
      slot(2, 1),
      slot(3, 1),
      slot(7, 1),
    ]);
    expect(placeAtOwnNumbers(ofTwoBanks, slot(0))).toBeUndefined();
  });

  it('drops the grabbed instrument under the pointer', () => {
    expect(numbersOf(placeAround(ofOneBank, slot(3), slot(10)))).toEqual([9, 10, 14]);
    expect(placeAround(ofOneBank, slot(3), slot(0))).toBeUndefined();
    expect(numbersOf(placeAround(ofTwoBanks, slot(2, 1), slot(10)))).toEqual([9, 10]);
  });

  it('moves onto slots that it leaves, and makes no edit of a move to the same place', () => {
    const vacated = blanksFor(ofOneBank.map((each) => each.slot));
    const moved = withInstruments(file, [...vacated, ...placeAround(ofOneBank, slot(2), slot(3))]);
    expect(contentsOf(moved)).toEqual(['melodic 0 3 a', 'melodic 0 4 b', 'melodic 0 8 c', 'melodic 1 2 d']);
    expect(withInstruments(file, [...vacated, ...ofOneBank])).toBe(file);
  });

  it("gives a nameless instrument its old slot's name, if it goes to another", () => {
    const nameless = [{ slot: slot(8), instrument: named('') }];
    const nameAt = (target) => textOf(placeInSequence(nameless, target)[0].instrument.name);
    expect([nameAt(slot(8, 1)), nameAt(slot(9))]).toEqual(['', 'Celesta']);
    const source = gatherImport([{ name: '', banks: withInstruments(blankFile(), nameless) }]);
    const plan = planImport(blankFile(), source, [slot(8)], { rule: 'sequence', start: slot(0), keepsOwn: false });
    expect(contentsOf(plan.file)).toEqual(['melodic 0 0 Celesta']);
  });

  it('makes a bank of a selection', () => {
    const part = readWopl(writeWopl(withoutEmptyBanks(withOnlySlots(file, [slot(2, 1)]))));
    expect([part.melodic.map(({ msb }) => msb), contentsOf(part)]).toEqual([[1], ['melodic 0 2 d']]);
  });

  it('warns once of what exported instruments lose', () => {
    const loud = { ...PIANO, velocityOffset: 9, keyOnMs: 500 };
    const bank = withInstruments(
      blankFile(),
      [0, 1].map((number) => ({ slot: slot(number), instrument: loud })),
    );
    expect(findExportLosses(bank, 'opli')).toEqual([]);
    expect(findExportLosses(bank, 'sbi')).toMatchObject([
      { problem: 'as SBI it loses the velocity offset of 2 instruments' },
    ]);
  });
});

describe('planning an import', () => {
  const own = fileOf({ 0: { 1: 'mine', 127: 'last' } });
  const other = fileOf({ 0: { 0: 'a', 1: 'b' }, 4: {}, 8: { 1: 'c' } });
  const source = gatherImport([{ name: 'other.wopl', banks: other }]);
  const plan = (rule, start = slot(0), keepsOwn = false, from = source, into = own) =>
    planImport(into, from, filledSlotsOf(from.banks), { rule, start, keepsOwn });
  const outcomesOf = ({ steps }) => steps.map(({ outcome, target }) => `${outcome} ${target?.number ?? ''}`.trim());

  it('keeps banks and numbers, and adds only the banks that it needs', () => {
    const planned = plan('own banks', slot(0), false, source, { ...own, version: 1 });
    expect(outcomesOf(planned)).toEqual(['added 0', 'replaces 1', 'added 1']);
    expect(textOf(planned.steps[1].occupant.name)).toBe('mine');
    expect([planned.file.version, planned.file.melodic.map(({ msb }) => msb)]).toEqual([2, [0, 8]]);
  });

  it('gives a slot to the first that wants it', () => {
    expect(outcomesOf(plan('own numbers'))).toEqual(['added 0', 'replaces 1', 'slot taken 1']);
    expect(outcomesOf(plan('own numbers', slot(0), true))).toEqual(['added 0', 'own kept 1', 'own kept 1']);
  });

  it('steps over filled slots if asked to, and stops at the end of the bank', () => {
    expect(outcomesOf(plan('sequence', slot(0), true))).toEqual(['added 0', 'added 2', 'added 3']);
    expect(outcomesOf(plan('sequence', slot(126)))).toEqual(['added 126', 'replaces 127', 'no room']);
    expect(outcomesOf(plan('sequence', slot(0, 5)))).toEqual(['no room', 'no room', 'no room']);
  });

  it('adds no bank to a file that has the most that it may', () => {
    const full = { ...own, melodic: Array(MAX_BANKS - 1).fill(own.melodic[0]) };
    expect(outcomesOf(plan('own banks', slot(0), false, source, full)).at(-1)).toBe('no room');
  });

  it('takes several files, and gives single instruments no number', () => {
    const several = gatherImport([
      { name: 'x.opli', kind: 'melodic', instrument: named('x') },
      { name: 'one.wopl', banks: fileOf({ 0: { 5: 'p' } }) },
      { name: 'two.wopl', banks: fileOf({ 0: { 6: 'q' } }) },
    ]);
    const planned = plan('own banks', slot(0), false, several);
    expect([outcomesOf(planned), planned.file.melodic.length]).toEqual([['added 5', 'added 6', 'no number'], 1]);
  });

  const names = fc.dictionary(fc.nat(7).map(String), fc.constantFrom('a', 'b', 'c'));
  const files = fc.dictionary(fc.nat(2).map(String), names, { minKeys: 1 }).map(fileOf);
  const runs = { seed: 3, numRuns: 40 };

  it('changes exactly the slots that it lists', () => {
    const rules = fc.constantFrom('own banks', 'own numbers', 'sequence');
    const property = fc.property(
      files,
      files,
      rules,
      fc.nat(127),
      fc.boolean(),
      (into, banks, rule, number, keepsOwn) => {
        const { file, steps } = plan(rule, slot(number), keepsOwn, gatherImport([{ name: '', banks }]), into);
        const listed = new Map(steps.filter(isImported).map((step) => [slotKey(step.target), step.instrument]));
        const expectedAt = (each) => listed.get(slotKey(each)) ?? instrumentAt(into, each);
        const isWrong = (each) =>
          expectedAt(each) ? instrumentAt(file, each) !== expectedAt(each) : !isEmpty(instrumentAt(file, each));
        expect(slotsOf(file).filter(isWrong)).toEqual([]);
      },
    );
    fc.assert(property, runs);
  });

  it('gives what a merge does, when everything is chosen', () => {
    const property = fc.property(files, files, fc.boolean(), (into, banks, keepsOwn) => {
      const { file } = plan('own banks', slot(0), keepsOwn, gatherImport([{ name: '', banks }]), into);
      expect(contentsOf(file)).toEqual(contentsOf(mergeFiles(into, banks, keepsOwn).file));
    });
    fc.assert(property, runs);
  });
});
