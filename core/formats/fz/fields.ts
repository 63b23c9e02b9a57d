/** The fields that can be edited in an FZ's voices, banks and controller settings. */
import { withoutUnit } from '../../base/binary/field-displays';
import {
  bitFieldCoding,
  BYTE,
  choice,
  field,
  multiByteCoding,
  inSection,
  inUnits,
  range,
  SWITCH,
} from '../../base/binary/fields';
import type { Coding, Field, NameField, ValueRange } from '../../base/binary/fields';
import { clamp } from '../../base/clamp';
import { noteName } from '../../midi/messages';
import { AREA_LISTS, BANK_NAME_OFFSET, AREA_LISTS_OFFSET, MAX_AREAS, VOICE_LIST_OFFSET } from './bank';
import { VoiceOffset, LOOPS, VoiceMode, NAME_SIZE, type Voice } from './voice';

export const EFFECTS_OFFSET = 960;
export const VOICE_NAME_FIELD: NameField = { offset: VoiceOffset.name, length: NAME_SIZE, coding: BYTE };
export const BANK_NAME_FIELD: NameField = { offset: BANK_NAME_OFFSET, length: NAME_SIZE, coding: BYTE };
const WORD = multiByteCoding(2, 8, 'little');
const ADDRESS = multiByteCoding(3, 8, 'little');
const SIGNED = multiByteCoding(1, 8, 'little', true);
const AMOUNT = range(0, 127);
const SIGNED_AMOUNT = range(-127, 127);
const KEY = range(0, 127, { show: noteName });
const STEPS = 8;
const FALLING_BIT = 0x80;
const LOOP_NAMES = LOOPS.map((loop) => `Loop ${loop + 1}`);
/** Steps are shown from 1, and stored from 0. */
const STEP = { ...choice(Object.fromEntries(LOOPS.map((step) => [step + 1, `Step ${step + 1}`]))), zero: -1 };

/**
 * Codes the level of an envelope's step. The bytes start at the rates, since the top bit of a step's rate says whether
 * its level falls.
 */
const levelCoding = (step: number): Coding => ({
  size: STEPS * 2,
  read: (bytes) => bytes[STEPS + step],
  write(bytes, value) {
    bytes[STEPS + step] = value;
    for (const each of [step, step + 1].filter((each) => each < STEPS)) {
      const change = bytes[STEPS + each]! - (each === 0 ? 0 : bytes[STEPS + each - 1]!);
      if (change !== 0) bytes[each] = (bytes[each]! & ~FALLING_BIT) | (change < 0 ? FALLING_BIT : 0);
    }
  },
});

const envelope = (start: number): Field[] => [
  { ...field('Sustain', start, STEP), role: 'sustain' },
  { ...field('End', start + 1, STEP), role: 'end' },
  ...LOOPS.flatMap((step): Field[] => [
    { ...field(`Rate ${step + 1}`, start + 2 + step, AMOUNT, bitFieldCoding(0, 7)), role: 'rate' },
    { ...field(`Level ${step + 1}`, start + 2, range(0, 255), levelCoding(step)), role: 'level' },
  ]),
];

/** Makes a range of addresses that is shown from the start of the voice's own audio. */
const addressRange = ({ waveStart }: Voice, min: number, max: number): ValueRange =>
  range(min - waveStart, max - waveStart, { zero: waveStart });

function showLoopTime(value: number): string {
  if (value === 1024) return 'For ever';
  if (value === 1023) return 'While held';
  return inUnits('s', 0.016, 2)(value);
}

/** Lists a loop's fields, of which its start and end come first. The start may not pass the end. */
export function loopFields(voice: Voice, loop: number): Field[] {
  const { playStart, playEnd } = voice;
  const start = clamp(voice.loops[loop]!.start, playStart, playEnd);
  const end = clamp(voice.loops[loop]!.end, playStart, playEnd);
  return inSection(LOOP_NAMES[loop]!, [
    field('Start', VoiceOffset.loopStarts + loop * 4, addressRange(voice, playStart, end), ADDRESS),
    field('End', VoiceOffset.loopEnds + loop * 4, addressRange(voice, start, playEnd), ADDRESS),
    field('Fine start', VoiceOffset.loopStarts + loop * 4 + 3, range(0, 255)),
    field('Cross-fade', VoiceOffset.loopFades + loop * 2, withoutUnit(range(0, 1023)), WORD),
    field('Time', VoiceOffset.loopTimes + loop * 2, range(1, 1024, { show: showLoopTime }), WORD),
    field('To the next loop', VoiceOffset.loopEnds + loop * 4 + 3, choice(['Play on', 'Skip']), bitFieldCoding(7, 1)),
  ]);
}

const MODES = {
  [VoiceMode.Normal]: 'Forwards',
  [VoiceMode.Reversed]: 'Reversed',
  [VoiceMode.Cue]: 'Cue',
  [VoiceMode.Synthesised]: 'Synthesised',
  [VoiceMode.Silent]: 'Silent',
};

export const voiceFields = (voice: Voice, loop: number): Field[] => [
  ...loopFields(voice, loop),
  ...inSection('Playing', [
    field('Mode', VoiceOffset.mode, choice(MODES), WORD),
    field('From', VoiceOffset.playStart, addressRange(voice, voice.waveStart, voice.playEnd), ADDRESS),
    field('To', VoiceOffset.playEnd, addressRange(voice, voice.playStart, voice.waveEnd), ADDRESS),
    field('Sustain loop', VoiceOffset.sustainLoop, choice([...LOOP_NAMES, 'None'])),
    field('Last loop', VoiceOffset.lastLoop, choice([...LOOP_NAMES, 'All'])),
    field(
      'Tuning',
      VoiceOffset.pitch,
      range(-255, 255, { show: inUnits('cents', 100 / 256) }),
      multiByteCoding(2, 8, 'little', true),
    ),
  ]),
  ...inSection('Keys and filter', [
    field('Root key', VoiceOffset.rootKey, KEY),
    field('Lowest key', VoiceOffset.lowKey, KEY),
    field('Highest key', VoiceOffset.highKey, KEY),
    field('Cut-off', VoiceOffset.cutOff, withoutUnit(AMOUNT)),
    field('Resonance', VoiceOffset.cutOff + 1, withoutUnit(AMOUNT)),
  ]),
  ...inSection('DCA (amplitude)', envelope(VoiceOffset.dca)),
  ...inSection('DCF (filter)', envelope(VoiceOffset.dcf)),
  ...inSection('LFO', [
    field(
      'Wave',
      VoiceOffset.lfoWave,
      choice(['Sine', 'Saw up', 'Saw down', 'Triangle', 'Square', 'Random']),
      bitFieldCoding(0, 7),
    ),
    field('Starts with the note', VoiceOffset.lfoWave, SWITCH, bitFieldCoding(7, 1)),
    field('Delay', VoiceOffset.lfoWave - 2, range(0, 0xffff, { show: inUnits('ms', 2) }), WORD),
    ...['Attack', 'Rate', 'Pitch', 'Amplitude', 'Filter', 'Resonance'].map((name, at) =>
      field(name, VoiceOffset.lfoWave + 1 + at, withoutUnit(AMOUNT)),
    ),
  ]),
  ...[VoiceOffset.keyToLevel, VoiceOffset.velocityToLevel].flatMap((start) =>
    inSection(
      start === VoiceOffset.keyToLevel ? 'Key follow' : 'Velocity',
      ['DCA level', 'DCA rate', 'DCF level', 'DCF rate'].map((name, at) =>
        field(name, start + at, SIGNED_AMOUNT, SIGNED),
      ),
    ),
  ),
  ...inSection('Velocity', [field('Resonance', VoiceOffset.keyToLevel - 1, SIGNED_AMOUNT, SIGNED)]),
];

export function areaFields(area: number, voiceNames: readonly string[]): Field[] {
  const areaField = (name: string, list: (typeof AREA_LISTS)[number], scale: ValueRange, coding = BYTE): Field =>
    field(name, AREA_LISTS_OFFSET + AREA_LISTS.indexOf(list) * MAX_AREAS + area, scale, coding);
  return [
    ...inSection('Keys', [
      field('Voice', VOICE_LIST_OFFSET + area * 2, choice(voiceNames), WORD),
      areaField('Root key', 'rootKey', KEY),
      areaField('Lowest key', 'lowKey', KEY),
      areaField('Highest key', 'highKey', KEY),
    ]),
    ...inSection('Playing', [
      areaField('Lowest velocity', 'lowVelocity', range(1, 127)),
      areaField('Highest velocity', 'highVelocity', range(1, 127)),
      areaField('MIDI channel', 'channel', range(1, 16, { zero: -1 })),
      areaField('Volume', 'volume', AMOUNT),
    ]),
    ...inSection(
      'Outputs',
      LOOPS.map((output) => areaField(`Output ${output + 1}`, 'outputs', SWITCH, bitFieldCoding(output, 1))),
    ),
  ];
}

/** A controller can be routed to each of these. */
const TARGETS = ['LFO pitch', 'LFO amplitude', 'LFO filter', 'LFO resonance', 'Amplitude', 'Filter', 'Resonance'];
/**
 * The documents disagree on which of two settings of the modulation wheel is the filter's, and which the amplitude's.
 */
const WHEEL_TARGETS = TARGETS.with(4, 'Filter or amplitude').with(5, 'Amplitude or filter');

/** These settings are in a dump's first block. */
export const EFFECT_FIELDS: readonly Field[] = [
  ...inSection('Bender', [field('Depth', EFFECTS_OFFSET, range(0, 127, { show: inUnits('semitones', 1 / 8, 2) }))]),
  ...['Modulation wheel', 'Foot pedal', 'Aftertouch'].flatMap((source, row) =>
    inSection(
      source,
      (row === 0 ? WHEEL_TARGETS : TARGETS).map((name, at) => field(name, EFFECTS_OFFSET + 3 + row * 7 + at, AMOUNT)),
    ),
  ),
];
