import { expect, it } from 'vitest';
import { shallowRef } from 'vue';
import { defaultBank } from '../../../core/formats/wopl/default-bank';
import { nameField } from '../../../core/formats/wopl/model';
import { SlotSelection } from './slot-selection';

const [BANK] = defaultBank().melodic;
const FILE = shallowRef({ ...defaultBank(), melodic: [BANK, { ...BANK, msb: 8, name: nameField('Wide') }] });
const slot = (number, bank = 0) => ({ kind: 'melodic', bank, number });
const numbersOf = (selection) => selection.slots.value.map(({ number }) => number);

it('selects ranges from an anchor, and single slots beside them', () => {
  const selection = new SlotSelection(FILE, slot(5));
  selection.extendTo(slot(7));
  selection.extendTo(slot(3));
  expect(numbersOf(selection)).toEqual([3, 4, 5]);
  selection.toggle(slot(4));
  selection.toggle(slot(0));
  selection.extendTo(slot(1), true);
  expect(numbersOf(selection)).toEqual([0, 1, 3, 5]);
  selection.showBank(slot(0, 1));
  expect(selection.slots.value).toEqual([slot(1, 1)]);
});

it('names the bank of each match, and never acts on what a search hides', () => {
  const selection = new SlotSelection(FILE, slot(5));
  selection.query.value = 'trombone';
  expect(selection.rows.value.map(({ bankLabel }) => bankLabel)).toEqual(['0:0 Melodic', '8:0 Melodic, Wide']);
  expect(selection.slots.value).toEqual([]);
  selection.selectAll();
  expect(selection.slots.value).toEqual([slot(57), slot(57, 1)]);
  selection.query.value = 'wide trombone';
  expect(selection.slots.value).toEqual([slot(57, 1)]);
  selection.reveal([slot(57, 1), slot(58, 1)]);
  expect([selection.query.value, numbersOf(selection)]).toEqual(['', [57, 58]]);
});

it("keeps a checklist's ticks in their order, across banks", () => {
  const selection = new SlotSelection(FILE, slot(5), { isChecklist: true, hidesEmpty: true });
  selection.toggle(slot(9));
  selection.showBank({ kind: 'percussion', bank: 0 });
  expect(selection.cursor.value.number).toBe(selection.rows.value[0].slot.number);
  selection.showBank(slot(0, 1));
  selection.goTo(slot(2, 1));
  selection.extendTo(slot(3, 1));
  expect(selection.slots.value).toEqual([slot(9), slot(2, 1), slot(3, 1)]);
});
