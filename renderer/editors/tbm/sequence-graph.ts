/** How an instrument's sequences are graphed: their axes, and what plays after their ends. */
import { hex } from '../../../core/base/text/wording';
import { MAX_VOLUME } from '../../../core/formats/tbm/envelope';
import { resizeSequence } from '../../../core/formats/tbm/hidden';
import {
  MAX_SEQUENCE,
  NOISE_CHANNEL,
  restingValueOf,
  SEQUENCE_KINDS,
  WAVE_CHANNEL,
} from '../../../core/formats/tbm/model';
import type { Instrument, InstrumentSequence, SequenceKind } from '../../../core/formats/tbm/model';
import { loopOf, SEQUENCE_RANGES, sequenceOf, valuesOf } from '../../../core/formats/tbm/text';

const MIN_TICKS = 16;
const TICK_STEP = 8;
const OCTAVE = 12;
const DUTIES = ['12.5%', '25%', '50%', '75%'];
const WAVE_VOLUMES = ['0%', '25%', '50%', '100%'];
const NOISE_KINDS = ['Hiss', 'Tonal', 'Tonal', 'Tonal'];
const SIDES = ['Mute', 'Left', 'Right', 'Both'];

export interface SequenceGraph {
  /** This says what a value means. */
  readonly meaning: string;
  readonly values: readonly number[];
  /** These are the values in force on the ticks after the end. */
  readonly tail: readonly number[];
  readonly min: number;
  readonly max: number;
  readonly nameOf: (value: number) => string;
}

type ValueAxis = Omit<SequenceGraph, 'values' | 'tail'>;

/** The graph of a volume envelope shows and changes only the high digit of each value. */
const showsVolume = ({ channel }: Instrument, kind: SequenceKind): boolean =>
  kind === 'envelope' && channel !== WAVE_CHANNEL;

/** All the graphs of an instrument show this many ticks, with some to spare for drawing. */
export function ticksShownOf(instrument: Instrument): number {
  const longest = Math.max(...SEQUENCE_KINDS.map((kind) => instrument[kind].data.length));
  return Math.min(MAX_SEQUENCE, Math.max(MIN_TICKS, Math.ceil((longest + 1) / TICK_STEP) * TICK_STEP));
}

/** A sequence loops, or else leaves its last value in force. Pitch values add up, so after them nothing is added. */
function valuesOverTicks(instrument: Instrument, kind: SequenceKind, ticks: number): number[] {
  const values = valuesOf(instrument[kind], kind);
  const loop = loopOf(instrument[kind]);
  const held = kind === 'pitch' ? 0 : (values.at(-1) ?? restingValueOf(kind, instrument.channel));
  return Array.from(
    { length: ticks },
    (_, tick) => values[tick] ?? (loop === undefined ? held : values[loop + ((tick - loop) % (values.length - loop))]!),
  );
}

function namedAxis(meaning: string, names: readonly string[], max: number): ValueAxis {
  return { meaning, min: 0, max, nameOf: (value) => names[value] ?? names.at(-1)! };
}

function valueAxisOf(kind: SequenceKind, channel: number, values: readonly number[]): ValueAxis {
  const highest = Math.max(0, ...values);
  if (kind === 'panning') return namedAxis('speakers', SIDES, Math.max(3, highest));
  if (kind === 'timbre') {
    if (channel === NOISE_CHANNEL) return namedAxis('kind of noise', NOISE_KINDS, Math.max(1, highest));
    if (channel === WAVE_CHANNEL) return namedAxis('wave volume', WAVE_VOLUMES, Math.max(3, highest));
    return namedAxis('pulse width', DUTIES, Math.max(3, highest));
  }
  if (kind === 'envelope')
    return channel === WAVE_CHANNEL
      ? { meaning: 'waveform', min: 0, max: Math.max(7, highest + 1), nameOf: (value) => hex(value, 2) }
      : { meaning: 'starting volume', min: 0, max: MAX_VOLUME, nameOf: String };
  // The axis reaches past the furthest value, so that drawing again or an arrow key can always go further.
  const reach = (distance: number): number => Math.max(OCTAVE, Math.ceil((distance + 1) / 4) * 4);
  return {
    meaning: kind === 'arpeggio' ? 'semitones' : 'added each tick',
    min: Math.max(SEQUENCE_RANGES[kind][0], -reach(-Math.min(0, ...values))),
    max: Math.min(SEQUENCE_RANGES[kind][1], reach(highest)),
    nameOf: (value) => (value > 0 ? `+${value}` : String(value)),
  };
}

export function graphOf(instrument: Instrument, kind: SequenceKind): SequenceGraph {
  const played = valuesOverTicks(instrument, kind, ticksShownOf(instrument));
  const bars = showsVolume(instrument, kind) ? played.map((value) => value >> 4) : played;
  const { length } = instrument[kind].data;
  const values = bars.slice(0, length);
  return { ...valueAxisOf(kind, instrument.channel, values), values, tail: bars.slice(length) };
}

/** Returns a sequence with the bars that were drawn. Hidden values that they do not cover stay hidden. */
export function drawnSequence(instrument: Instrument, kind: SequenceKind, bars: readonly number[]): InstrumentSequence {
  const played = valuesOverTicks(instrument, kind, bars.length);
  const values = showsVolume(instrument, kind)
    ? bars.map((volume, tick) => (volume << 4) | (played[tick]! & 15))
    : bars;
  const resized = resizeSequence(instrument, kind, bars.length);
  return { ...sequenceOf(values, loopOf(resized)), hidden: resized.hidden };
}
