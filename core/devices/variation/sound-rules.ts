/**
 * Lists the parameters that randomising, mutating and morphing may change. Whatever is not named here is left alone,
 * which keeps them from names, volumes, system and MIDI settings, and settings whose meaning is in doubt.
 */
import { fullNameOf, type Field } from '../../base/binary/fields';
import { mendCzTone } from '../cz/mend-tone';
import type { Block, Device } from '../device';

/** A sound is the values of its parameters, by their full names. */
export type SoundValues = ReadonlyMap<string, number>;

/** Chance picks from `min` to `max`, where the rest of the range would mostly be silent, harsh or unconfirmed. */
type Limit = readonly [names: RegExp, min: number, max: number];

export interface SoundRule {
  readonly devices: readonly string[];
  /** This matches the kind of a block, or its title if it has no kind. */
  readonly blocks: RegExp;
  /** This matches the full names of the fields. */
  readonly fields: RegExp;
  readonly limits?: readonly Limit[];
  /** Makes values that depend on each other agree. */
  readonly mend?: (values: SoundValues, original: SoundValues) => SoundValues;
}

const D_TWO_LIMITS: readonly Limit[] = [
  // The document gives a second limit of 5 s without saying when it holds.
  [/^Delay, Delay$|^Taps, Time/, 20, 2000],
  [/^Delay, Feedback level$/, 0, 80],
  [/^Chorus, Feedback$/, -80, 80],
  [/^Taps, Gain/, 0, 4],
];
const D_TWO_EFFECT =
  /^Delay, (Delay|Feedback .*|Subdivision|Shuffle)$|^(Spatial|Filter|Chorus|Ping-pong|Dynamic|Reverse), /;

const vt4Rule = (noun: string, fields: RegExp, limits?: readonly Limit[]): SoundRule => ({
  devices: ['vt-4'],
  blocks: new RegExp(`^VT-4 ${noun}$`),
  fields,
  limits,
});

const RULES: readonly SoundRule[] = [
  {
    devices: ['cz-101', 'cz-5000', 'cz-1'],
    blocks: /^CZ tone$/,
    fields: /^Tone, (Lines|Octave|Modulation)$|^(Detune|Vibrato|DC[OWA] .*), |^Line \d, (?!Level)/,
    limits: [
      [/^DCO .*, Level/, 0, 8],
      [/^DCA .*, Level 1$/, 70, 99],
      [/^DCA .*, Rate 1$/, 55, 99],
      [/^DC.*, Rate/, 30, 99],
      [/^DC.*, End$/, 2, 8],
      [/^Vibrato, Depth$/, 0, 20],
      [/^Detune, Semitones$/, 0, 12],
      [/^Detune, Fine$/, 0, 15],
    ],
    mend: mendCzTone,
  },
  // The third setting of the robot is a MIDI mode, and the variations run past the four that are documented.
  vt4Rule('patch', /^(Effects|Voice), /, [[/^Effects, Robot$/, 0, 1]]),
  vt4Rule('robot', /^(Octave|Feedback|Feedback resonance)$/),
  vt4Rule('harmony', /^Harmony \d /),
  // The last two parameters are the output's volume in some types, so a change of type could raise that too.
  vt4Rule('megaphone', /^Parameter [12]$/),
  vt4Rule('reverb', /^(Type|Parameter \d)$/, [[/^Parameter 2$/, 0, 200]]),
  vt4Rule('vocoder', /^(Type|Parameter [123])$/, [[/^Type$/, 0, 3]]),
  { devices: ['d-two'], blocks: /^(?!System|Rhythm$|Taps)/, fields: D_TWO_EFFECT, limits: D_TWO_LIMITS },
  { devices: ['d-two'], blocks: /^(Rhythm$|Taps)/, fields: /^Taps, /, limits: D_TWO_LIMITS },
  {
    devices: ['e-09'],
    blocks: /^(Reverb|Chorus) /,
    fields: /^(Reverb|Chorus), (?!.* macro$)/,
    limits: [[/feedback$/, 0, 100]],
  },
  { devices: ['e-09'], blocks: /^(Song|Keyboard) part/, fields: /^Tone changes, |^Sound, (Reverb|Chorus) send$/ },
  { devices: ['ctk-4200'], blocks: /^Part /, fields: /^(Pan|(Reverb|Chorus) send)$/ },
  { devices: ['ct-x'], blocks: /^User tone/, fields: /^(Octave shift|Stretch tuning|(Reverb|Chorus|Delay) send)$/ },
];

/** A block that cannot be read has no rule, since undo could not bring back what it held. */
export function ruleFor(device: Device, block: Block): SoundRule | undefined {
  if (!block.fetch || block.risk) return undefined;
  const rule = RULES.find(
    ({ devices, blocks }) => devices.includes(device.id) && blocks.test(block.kind ?? block.title),
  );
  return rule && block.fields.some((each) => rule.fields.test(fullNameOf(each))) ? rule : undefined;
}

export function soundFieldsOf(device: Device, block: Block): Field[] {
  const rule = ruleFor(device, block);
  return rule ? block.fields.filter((each) => rule.fields.test(fullNameOf(each))) : [];
}
