/**
 * Maps the 128 bytes of a CZ tone to the values on the panel. The tables are computed, since the printed ones are
 * damaged.
 */
import { withoutUnit } from '../../base/binary/field-displays';
import {
  bitFieldCoding,
  choice,
  encodeValue,
  field,
  multiByteCoding,
  initialData,
  inSection,
  range,
  SWITCH,
  tableCoding,
} from '../../base/binary/fields';
import type { Coding, Field } from '../../base/binary/fields';
import { consecutive } from '../blocks';

export const TONE_SIZE = 128;
/** A CZ-1's tone ends with a name. */
export const CZ1_TONE_SIZE = 144;
const FIRST_LINE = 14;
const LINE_SIZE = 57;
const STEPS = 8;
const FLAG = 0x80;
const SPACE = 0x20;
const PANEL_VALUES = consecutive(100);
const WORD = multiByteCoding(2, 8);
const LOW_BITS = bitFieldCoding(0, 7);

/**
 * Codes the panel's 0 to 99 as `lowest` to `lowest + top`. A byte between two of the panel's values is shown as the
 * higher.
 */
function scaled(top: number, lowest = 0): Coding {
  const stored = PANEL_VALUES.map((value) => Math.floor((top * value) / 99) + lowest);
  const read = (byte: number): number | undefined =>
    byte < lowest || byte > lowest + top ? undefined : stored.findIndex((each) => each >= byte);
  return { ...tableCoding(stored, LOW_BITS), read: (bytes) => read(LOW_BITS.read(bytes)!) };
}

const tabledBy = (storedFor: (value: number) => number): Coding => tableCoding(PANEL_VALUES.map(storedFor), LOW_BITS);

/**
 * Each offset counts from the start of a line. An envelope is its end step, and then a rate and a level for each step.
 */
const ENVELOPES = {
  pitch: { offset: 40, rates: scaled(127), levels: tabledBy((value) => (value < 64 ? value : value + 4)) },
  wave: { offset: 23, rates: scaled(119, 8), levels: scaled(127) },
  amplitude: { offset: 6, rates: scaled(119), levels: tabledBy((value) => value && value + 28) },
};
const KEY_FOLLOW = {
  amplitude: [0x00, 0x08, 0x11, 0x1a, 0x24, 0x2f, 0x3a, 0x45, 0x52, 0x5f],
  wave: [0x00, 0x1f, 0x2c, 0x39, 0x46, 0x53, 0x60, 0x6e, 0x92, 0xff],
  waveOnCz1: [0x00, 0x19, 0x33, 0x4e, 0x6a, 0x86, 0xa3, 0xc1, 0xdf, 0xff],
};
const WAVES = [
  '1 Saw',
  '2 Square',
  '3 Pulse',
  'Silent (not on the panel)',
  '4 Double sine',
  '5 Saw pulse',
  '6-8 Resonance',
  'Double pulse (not on the panel)',
];
const WINDOWS = [
  'None',
  'Saw (wave 6)',
  'Triangle (wave 7)',
  'Trapezoid (wave 8)',
  ...consecutive(4, 4).map((code) => `Code ${code} (not on the panel)`),
];

const doubling = (value: number): number => 2 ** (Math.floor(value / 16) - 1);
const delayOf = (value: number): number => (value < 32 ? value : (17 + (value % 16)) * doubling(value) - 1);
const depthOf = (value: number): number => (value < 32 ? value + 1 : delayOf(value) + doubling(value));

/** A vibrato setting is stored as the panel's value, and then as a word that follows from that value. */
const vibrato = (wordOf: (value: number) => number): Coding => ({
  size: 3,
  read: ([value]) => (value! < 100 ? value : undefined),
  write: (bytes, value) => bytes.set([value, wordOf(value) & 255, wordOf(value) >> 8]),
});

/** Key follow is in the low nibble only, since a CZ-1 keeps the line's level in the high one. */
const keyFollow = (table: readonly number[]): Coding => ({
  size: 2,
  read: ([value]) => ((value! & 15) < 10 ? value! & 15 : undefined),
  write: (bytes, value) => bytes.set([(bytes[0]! & 0xf0) | value, table[value]!]),
});

/** The value -1 means that there is no second wave. */
const SECOND_WAVE: Coding = {
  size: 1,
  read: ([byte]) => (byte! & 2 ? (byte! >> 2) & 7 : -1),
  write: (bytes, value) => (bytes[0] = (bytes[0]! & 0xe1) | (value < 0 ? 0 : (value << 2) | 2)),
};

const rateAt = (step: number): number => 1 + step * 2;
const levelAt = (step: number): number => 2 + step * 2;

/** Sets a step's level. The top bit of a step's rate says whether its level is lower than the one before. */
function setLevel(bytes: Uint8Array, step: number, stored: number): void {
  const levelOf = (each: number): number => (each < 0 ? 0 : bytes[levelAt(each)]! & ~FLAG);
  bytes[levelAt(step)] = (bytes[levelAt(step)]! & FLAG) | stored;
  for (const each of [step, step + 1].filter((each) => each < STEPS && levelOf(each) !== levelOf(each - 1)))
    bytes[rateAt(each)] = (bytes[rateAt(each)]! & ~FLAG) | (levelOf(each) < levelOf(each - 1) ? FLAG : 0);
}

function envelope(start: number, kind: keyof typeof ENVELOPES, isOpen: boolean): Field[] {
  const { offset, rates, levels } = ENVELOPES[kind];
  const at = start + offset;
  const size = 1 + STEPS * 2;
  const end: Coding = {
    size,
    read: ([byte]) => ((byte! & 15) < STEPS ? (byte! & 15) + 1 : undefined),
    // As on the panel, the last step goes to level 0.
    write(bytes, value) {
      bytes[0] = (bytes[0]! & 0xf0) | (value - 1);
      setLevel(bytes, value - 1, 0);
    },
  };
  const sustain: Coding = {
    size,
    read: (bytes) => consecutive(STEPS).findIndex((step) => bytes[levelAt(step)]! & FLAG) + 1,
    write: (bytes, value) =>
      consecutive(STEPS).forEach((step) =>
        bitFieldCoding(7, 1).write(bytes.subarray(levelAt(step)).subarray(0, 1), Number(step === value - 1)),
      ),
  };
  const level = (step: number): Coding => ({
    size,
    read: (bytes) => levels.read(bytes.subarray(levelAt(step), levelAt(step) + 1)),
    write: (bytes, value) => setLevel(bytes, step, encodeValue(levels, value)[0]!),
  });
  const steps = Object.fromEntries(consecutive(STEPS, 1).map((step) => [step, `Step ${step}`]));
  return [
    { ...field('Sustain', at, choice({ 0: 'None', ...steps }, Number(isOpen)), sustain), role: 'sustain' },
    { ...field('End', at, choice(steps, 2), end), role: 'end' },
    ...consecutive(STEPS).flatMap((step): Field[] => [
      {
        ...field(`Rate ${step + 1}`, at + rateAt(step), range(0, 99, { initial: step === 0 ? 99 : 50 }), rates),
        role: 'rate',
      },
      {
        ...field(`Level ${step + 1}`, at, range(0, 99, { initial: isOpen && step === 0 ? 99 : 0 }), level(step)),
        role: 'level',
      },
    ]),
  ];
}

/** A CZ-1 keeps these in nibbles that the other models leave at 0. The level is stored as an attenuation. */
function cz1LineFields(start: number): Field[] {
  const highNibble = bitFieldCoding(4, 4);
  const attenuation: Coding = {
    size: 1,
    read: (bytes) => 15 - highNibble.read(bytes)!,
    write: (bytes, value) => highNibble.write(bytes, 15 - value),
  };
  return [
    field('Level', start + 2, range(1, 15, { initial: 15 }), attenuation),
    field('Velocity to pitch', start + ENVELOPES.pitch.offset, range(0, 15), highNibble),
    field('Velocity to wave', start + ENVELOPES.wave.offset, range(0, 15), highNibble),
    field('Velocity to amplitude', start + ENVELOPES.amplitude.offset, range(0, 15), highNibble),
  ];
}

function line(number: number, isCz1: boolean): Field[] {
  const start = FIRST_LINE + (number - 1) * LINE_SIZE;
  return [
    ...inSection(`Line ${number}`, [
      field('First wave', start, choice(WAVES), bitFieldCoding(13, 3, WORD)),
      field('Second wave', start, choice({ '-1': 'Off', ...WAVES }), SECOND_WAVE),
      field('Window', start, choice(WINDOWS), bitFieldCoding(6, 3, WORD)),
      field('DCW key follow', start + 4, range(0, 9), keyFollow(isCz1 ? KEY_FOLLOW.waveOnCz1 : KEY_FOLLOW.wave)),
      field('DCA key follow', start + 2, range(0, 9), keyFollow(KEY_FOLLOW.amplitude)),
      ...(isCz1 ? cz1LineFields(start) : []),
    ]),
    ...inSection(`DCO ${number} (pitch)`, envelope(start, 'pitch', false)),
    ...inSection(`DCW ${number} (wave)`, envelope(start, 'wave', true)),
    ...inSection(`DCA ${number} (amplitude)`, envelope(start, 'amplitude', true)),
  ];
}

/** The codes for fine detuning skip every multiple of 16. */
const FINE_CODES = consecutive(64).filter((code) => code === 0 || code % 16 > 0);

export const toneFields = (isCz1 = false): Field[] => [
  ...inSection('Tone', [
    field('Lines', 0, choice(['1', '2', "1+1'", "1+2'"]), bitFieldCoding(0, 2)),
    field('Octave', 0, choice(['0', '+1', '-1']), bitFieldCoding(2, 2)),
    field('Modulation', FIRST_LINE, choice({ 0: 'Off', 4: 'Ring', 3: 'Noise' }), bitFieldCoding(3, 3, WORD)),
    field('Mute line 1', FIRST_LINE, SWITCH, bitFieldCoding(2, 1, WORD)),
  ]),
  ...inSection('Detune', [
    field('Direction', 1, choice(['Up', 'Down'])),
    field('Semitones', 3, range(0, 47)),
    field('Fine', 2, withoutUnit(range(0, 60)), tableCoding(FINE_CODES, bitFieldCoding(2, 6))),
  ]),
  ...inSection('Vibrato', [
    field('Wave', 4, choice(['Triangle', 'Saw up', 'Saw down', 'Square']), tableCoding([0x08, 0x04, 0x20, 0x02])),
    field('Delay', 5, withoutUnit(range(0, 99)), vibrato(delayOf)),
    field(
      'Rate',
      8,
      withoutUnit(range(0, 99, { initial: 50 })),
      vibrato((value) => 32 * depthOf(value)),
    ),
    field(
      'Depth',
      11,
      withoutUnit(range(0, 99)),
      vibrato((value) => (value === 99 ? 0x300 : depthOf(value))),
    ),
  ]),
  ...line(1, isCz1),
  ...line(2, isCz1),
];

export const blankTone = (fields: readonly Field[]): Uint8Array => initialData(fields, TONE_SIZE);

/** Gives a tone of another model a blank name, which makes it a CZ-1's. */
export function asCz1Tone(data: Uint8Array): Uint8Array {
  const tone = new Uint8Array(CZ1_TONE_SIZE).fill(SPACE);
  tone.set(data);
  return tone;
}

/**
 * Converts a CZ-1's tone for the other models. It drops the name after the tone, and the velocities and levels in
 * nibbles that they do not use.
 */
export function withoutCz1Parts(data: Uint8Array): Uint8Array {
  if (data.length === TONE_SIZE) return data;
  const tone = data.slice(0, TONE_SIZE);
  for (const start of [FIRST_LINE, FIRST_LINE + LINE_SIZE])
    for (const offset of [2, ...Object.values(ENVELOPES).map((each) => each.offset)]) tone[start + offset]! &= 15;
  return tone;
}
