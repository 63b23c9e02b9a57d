/** The single parameters of the CTK-4200 family. */
import { asPan, withoutNames, withoutUnit } from '../../base/binary/field-displays';
import { choice, field, inUnits, ON, range, SWITCH, type ValueRange } from '../../base/binary/fields';
import { PITCH_NAMES } from '../../midi/messages';
import { CENTRED, consecutive, levelScale, page, SEVEN_BITS } from '../blocks';
import type { Block, Page } from '../device';
import { SEMITONES } from '../standard-blocks';
import { codingOfWidth, textParameter, WORD, type CasioParameterSpec, type ParameterMap } from './parameters';

export const Category = {
  System: 0,
  Patch: 2,
  Scale: 0x12,
  Song: 0x20,
  Sequence: 0x21,
  Registration: 0x22,
  Lesson: 0x23,
  Rhythm: 0x24,
};
export const MODEL_NAME = { category: Category.System, memory: 0, id: 0 };
export const NAME_LENGTH = 8;
export const FIRST_SCALE = 3;
const SIZE = range(0, 2 ** 32 - 1, { show: inUnits('bytes') });
const FIXED = { keeps: 'fixed' } as const;

const PART_NAMES = [
  'Main',
  'Layer',
  'Split',
  'Harmonize',
  'Sampling phrase',
  'Guide sound',
  'Guide voice',
  'Metronome',
  'Percussion',
  'Drums',
  'Bass',
  'Chord 1',
  'Chord 2',
  'Chord 3',
  'Chord 4',
  'Chord 5',
];

const value = (name: string, scale: ValueRange, width = 7): CasioParameterSpec => ({
  fields: [field(name, 0, scale, codingOfWidth(width))],
});

/** These are a part's parameters, from id $68 on: a name, a scale, and a width in bits if that is not 7. */
const PART: readonly (readonly [string, ValueRange, number?])[] = [
  ['Part', ON],
  ['Scale tuning', ON],
  ['Tone number', withoutNames(range(0, 0x3fff)), 14],
  ['Fine tuning', { ...CENTRED, show: inUnits('cents', 100 / 64) }],
  ['Coarse tuning', SEMITONES],
  ['Volume', levelScale(100)],
  ['Accompaniment volume', levelScale(127)],
  ['Pan', asPan(CENTRED)],
  ['Chorus send', SEVEN_BITS],
  ['Reverb send', levelScale(40)],
  ['Bend range', range(0, 24, { initial: 2, show: inUnits('semitones') })],
];

/** The first three of these parameters select a parameter set, and the others describe the selected set. */
export type Management = Readonly<
  Record<'category' | 'memory' | 'set' | 'exists' | 'size' | 'maxSize' | 'isProtected', Block>
>;

export function systemParameters(parameters: ParameterMap): { model: Block; management: Management; pages: Page[] } {
  const add = (id: number, name: string, layout: CasioParameterSpec): Block =>
    parameters.add(name, { ...MODEL_NAME, id }, layout);
  const selector = (id: number, name: string, width: number): Block =>
    add(id, name, { ...value(name, range(0, 2 ** width - 1), width), fetch: undefined, gap: 0 });
  const readOnlyParameter = (id: number, name: string, scale = SIZE, width = 32): Block =>
    add(id, name, { ...value(name, scale, width), ...FIXED });
  const model = add(0, 'Model', { ...textParameter(NAME_LENGTH), ...FIXED });
  const management = {
    category: selector(5, 'Category', 7),
    memory: selector(6, 'Memory', 7),
    set: selector(7, 'Set', 14),
    exists: readOnlyParameter(9, 'Exists', choice(['No', 'Yes']), 1),
    isProtected: readOnlyParameter(0xa, 'Protection', SWITCH, 1),
    size: readOnlyParameter(0xb, 'Size'),
    maxSize: readOnlyParameter(0xe, 'Largest size'),
  };
  const others = [
    readOnlyParameter(8, 'Data type', range(0, 255), 8),
    readOnlyParameter(0xc, 'Size of its parts'),
    add(0xd, 'Name', { ...textParameter(NAME_LENGTH, 8), ...FIXED }),
    readOnlyParameter(0xf, 'Most sets', range(0, 0x3fff), 14),
    readOnlyParameter(0x10, 'Free'),
    readOnlyParameter(0x11, 'Free at most'),
  ];
  // Delete is listed so that its message can be described. It is never sent, since it may delete one set or the whole
  // category.
  add(0x12, 'Delete', { ...FIXED, initial: new Uint8Array(1), fetch: undefined });
  const revision = add(1, 'Program revision', { ...textParameter(NAME_LENGTH), ...FIXED });
  const pages = [
    page('Model', [model, revision, add(2, 'Test register', value('Test register', range(0, 255), 8))]),
    page('Data management', [...Object.values(management), ...others]),
  ];
  return { model, management, pages };
}

export function masterParameters(parameters: ParameterMap): Block[] {
  const add = (id: number, name: string, scale: ValueRange, width?: number): Block =>
    parameters.add(name, { category: Category.Patch, memory: 0, id }, value(name, scale, width));
  return [
    add(0, 'Master fine tuning', range(-512, 511, { zero: 512, show: inUnits('cents', 100 / 512) }), 10),
    add(1, 'Master coarse tuning', SEMITONES),
    add(2, 'Master volume', levelScale(127)),
  ];
}

export const partPages = (parameters: ParameterMap): Page[] =>
  consecutive(32).map((part) => {
    const title =
      part < 16 ? `Part A${part + 1} (${PART_NAMES[part]})` : `Part B${part - 15} (MIDI channel ${part - 15})`;
    const blocks = PART.map(([name, scale, width], at) =>
      parameters.add(
        `${title}, ${name}`,
        { category: Category.Patch, memory: 0, part, id: 0x68 + at },
        value(name, scale, width),
      ),
    );
    return page(title, blocks, 'Parts');
  });

export const scalePages = (parameters: ParameterMap): Page[] =>
  consecutive(4).map((at) => {
    const title = `Scale tuning ${at + 1}`;
    const place = { category: Category.Scale, memory: 0, set: FIRST_SCALE + at };
    const fields = PITCH_NAMES.map((name, note) =>
      field(name, note * WORD.size, withoutUnit(range(-128, 127, { zero: 128 })), WORD),
    );
    const blocks = [
      parameters.add(`${title}, Notes`, { ...place, id: 0 }, { keeps: 'memory', count: 12, fields }),
      parameters.add(
        `${title}, Key of A`,
        { ...place, id: 1 },
        { keeps: 'memory', ...value('Key of A', choice(['Relative', 'Absolute'])) },
      ),
    ];
    return page(title, blocks, 'Scale tunings');
  });

/** Makes a page with the names and sizes of a category's sets. */
export function directoryPage(parameters: ParameterMap, noun: string, category: number, count: number): Page {
  const hasNames = category === Category.Song || category === Category.Rhythm;
  const blocks = consecutive(count).flatMap((set) => {
    const title = `${noun} ${set + 1}`;
    const place = { category, memory: 0, set };
    const size = parameters.add(
      `Size of ${title}`,
      { ...place, id: hasNames ? 2 : 1 },
      { ...value(`Size of ${title}`, SIZE, 32), ...FIXED },
    );
    return hasNames
      ? [parameters.add(`Name of ${title}`, { ...place, id: 0 }, { ...textParameter(NAME_LENGTH), ...FIXED }), size]
      : size;
  });
  return page(`Directory of ${noun}s`, blocks, 'Directories');
}
