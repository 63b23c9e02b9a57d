import { expect, it } from 'vitest';
import { blankBank, blankFile, nameField } from '../../../core/formats/wopl/model';
import { bankLabel, describeDurations, standardNameBeside } from './labels';

it.each([
  ['Celesta', 'Celesta', false, ''],
  ['HONKY TONK PIANO', 'Honky-tonk Piano', true, ''],
  ['Clavinet', 'Clavi', false, ''],
  ['MusicBox', 'Music Box', false, ''],
  ['Nylon Guitar', 'Acoustic Guitar (nylon)', false, ''],
  ['Organ', 'Drawbar Organ', true, 'Drawbar'],
  ['Bell', 'Celesta', false, 'Celesta'],
  ['', 'Celesta', true, 'Celesta'],
])('shows "%s" in the slot of %s with no word twice', (name, standardName, isShared, shown) => {
  expect(standardNameBeside(name, standardName, isShared)).toBe(shown);
});

it("names a bank's kind once", () => {
  const percussion = ['', 'Power Kit', 'GM percussion'].map((name) => ({
    ...blankBank('percussion'),
    name: nameField(name),
  }));
  const labels = percussion.map(
    (_, bank) => bankLabel({ ...blankFile(), percussion }, { kind: 'percussion', bank }).full,
  );
  expect(labels).toEqual(['0:0 Percussion', '0:0 Percussion, Power Kit', '0:0 GM percussion']);
});

it('says where durations come from', () => {
  const times = { keyOnMs: 40_000, keyOffMs: 250 };
  expect(describeDurations({ ...times, isMeasured: true })).toBe('Measured: held without end, released 0.25 s.');
  expect(describeDurations({ ...times, isMeasured: false })).toMatch(/^Stored in the file: /);
  expect(describeDurations({ keyOnMs: 0, keyOffMs: 0, isMeasured: false })).toBe(
    'The file stores no durations for it.',
  );
});
