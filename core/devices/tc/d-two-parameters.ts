/**
 * The D-Two's parameters. Its MIDI document gives ranges, but no names for their values. The names here are those that
 * the DTwoController project lists beside the owner's manual. What that leaves out or doubts stays a number.
 */
import { unnamedChoices, withoutNames, withoutUnit } from '../../base/binary/field-displays';
import { field, multiByteCoding, inUnits, range, SWITCH, type Field, type ValueRange } from '../../base/binary/fields';
import { consecutive } from '../blocks';

export const TAP_COUNT = 10;
export const FIRST_TAP = 32;
export const RHYTHM_BASE = 1;
const MILLISECONDS = range(0, 10_000, { show: inUnits('ms') });
const PERCENT = range(0, 100, { show: inUnits('%') });
const decibels = (min: number, max: number): ValueRange => range(min, max, { show: inUnits('dB') });
const upTo = (max: number): ValueRange => range(0, max);
const SECOND_HAND = "This follows another editor, DTwoController, since TC's MIDI document gives only numbers.";
const named = (...labels: string[]): ValueRange => ({
  ...upTo(labels.length - 1),
  display: { labels, note: SECOND_HAND },
});
const measured = (scale: ValueRange, show: (value: number) => string): ValueRange => ({
  ...scale,
  display: { show, note: SECOND_HAND },
});
const unnamed = (max: number): ValueRange => unnamedChoices(upTo(max));
/** This stored offset delays neither side. */
const NO_OFFSET = 200;
const TAP_GAIN = named('Mute', '-12 dB', '-6 dB', '-3 dB', '0 dB', '+3 dB', '+6 dB');
const REVERSE_STYLES = [
  'All',
  ...['First', 'Second', 'Last', 'Odd', 'Even'].flatMap((taps) => [taps, `${taps}, triggered`]),
];

type Rows = readonly (readonly [name: string, scale: ValueRange])[];

/** Makes a field of one word. A delay can be over 8,191, so only a value that can be negative is signed. */
export const wordField = (name: string, index: number, scale: ValueRange): Field =>
  field(name, index * 2, scale, multiByteCoding(2, 7, 'big', scale.min < 0));

/** The index of a system parameter is its id. */
export const SYSTEM: Rows = [
  ['Input', unnamed(1)],
  ['Output range', unnamed(3)],
  ['Clock', unnamed(2)],
  ['Input range', unnamed(1)],
  ['Dither', unnamed(3)],
  ['Output level', decibels(-100, 0)],
  ['Digital input level', decibels(-100, 6)],
  ['Input level', measured(range(-5, 7), inUnits('dB'))],
  ['Mix', { ...PERCENT, initial: 100 }],
  ['Bypass', SWITCH],
  ['Delay unit', unnamed(17)],
  ['Program bank', unnamed(2)],
  ['MIDI channel', unnamed(17)],
  ['Controllers', SWITCH],
  ['SysEx id', upTo(127)],
  ['MIDI sync', SWITCH],
  ['View angle', unnamed(2)],
  ['Bypass mode', unnamed(2)],
  ['Pedal mode', unnamed(2)],
  ['Preset', range(1, 150)],
  ['Algorithm switches', withoutNames(upTo(127))],
  ['Status bits', unnamed(1)],
  ['Delay mode', unnamed(1)],
  ['Reverse offset', unnamed(1)],
];

/** These switches are on controllers 22 to 28. */
export const SWITCHES = ['Spatial', 'Filter', 'Chorus', 'Reverse', 'Dynamic', 'Ping-pong', 'Rhythm'];

/** The ids of these parameters count on through the sections. */
const ALGORITHM: Readonly<Record<string, Rows>> = {
  Delay: [
    ['Delay', { ...MILLISECONDS, initial: 500 }],
    ['Rhythm scale base', { ...MILLISECONDS, initial: 500 }],
    ['Feedback level', PERCENT],
    ['Feedback repeats', upTo(10)],
    ['Feedback style', named('Normal', 'Step')],
    ['Subdivision', unnamed(12)],
    ['Shuffle', PERCENT],
    ['Track tap', SWITCH],
    ['Quantise', SWITCH],
    ['Effect level', { ...PERCENT, initial: 100 }],
  ],
  Spatial: [
    ['Offset', measured(upTo(400), (value) => `${value - NO_OFFSET} ms`)],
    ['Phase reverse', named('Off', 'Left', 'Right', 'Left and right')],
  ],
  Filter: ['Feedback high cut', 'Feedback low cut', 'High cut', 'Low cut'].map((name) => [name, withoutUnit(upTo(60))]),
  Chorus: [
    ['Speed', withoutUnit(upTo(208))],
    ['Depth', PERCENT],
    ['Amount', PERCENT],
    ['Feedback', { ...PERCENT, min: -100 }],
    ['Time', measured(upTo(500), inUnits('ms', 0.1))],
    ['Golden ratio', SWITCH],
    ['Phase reverse', SWITCH],
    ['LFO curve', unnamed(1)],
    ['LFO phase', named('0°', '90°', '180°')],
  ],
  'Ping-pong': [['Style', named('Left, right', 'Left, centre, right', 'Dynamic')]],
  Dynamic: [
    ['Threshold', decibels(-60, 0)],
    ['Release', withoutUnit(range(11, 26))],
    ['Damping', decibels(-60, 0)],
  ],
  Reverse: [
    ['Threshold', unnamed(5)],
    ['Style', named(...REVERSE_STYLES)],
  ],
};

/** Makes the fields of the taps: ten times from the word `first` on, and then ten gains. */
const tapFields = (first: number): Field[] =>
  consecutive(TAP_COUNT).flatMap((tap): Field[] => [
    {
      ...wordField(`Time ${tap + 1}`, first + tap, { ...MILLISECONDS, initial: 250 * (tap + 1) }),
      section: 'Taps',
      role: 'time',
    },
    {
      ...wordField(`Gain ${tap + 1}`, first + TAP_COUNT + tap, { ...TAP_GAIN, initial: 6 - (tap >> 1) }),
      section: 'Taps',
      role: 'gain',
    },
  ]);

/** Makes the algorithm's fields, each at the word `first` plus its id. */
export const algorithmFields = (first: number): Field[] => [
  ...Object.entries(ALGORITHM)
    .flatMap(([section, rows]) => rows.map((row) => [section, ...row] as const))
    .map(([section, name, scale], id) => ({ ...wordField(name, first + id, scale), section })),
  ...tapFields(first + FIRST_TAP),
];

export const RHYTHM_FIELDS = [
  wordField('Base tempo', 0, { ...MILLISECONDS, initial: 500 }),
  wordField('Rhythm scale base', 1, { ...MILLISECONDS, initial: 500 }),
  ...tapFields(2),
];
