/** Randomises, mutates and morphs sounds. The same seed always gives the same result. */
import { fullNameOf, isAllowedValue, type Field } from '../../base/binary/fields';
import { clamp } from '../../base/clamp';
import { labelsOf } from '../shown-values';
import type { Sound } from './sound';
import type { SoundValues } from './sound-rules';

type Random = () => number;

/** Returns a source of numbers from 0 up to 1. It scrambles a counter, so that seeds in a row have nothing in common. */
function seededRandom(seed: number): Random {
  let counter = seed >>> 0;
  return () => {
    counter = (counter + 0x9e3779b9) >>> 0;
    const mixed = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    const remixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((remixed ^ (remixed >>> 16)) >>> 0) / 2 ** 32;
  };
}

function limitsOf({ rule }: Sound, field: Field): { readonly min: number; readonly max: number } {
  const limit = rule.limits?.find(([names]) => names.test(fullNameOf(field)));
  return limit ? { min: limit[1], max: limit[2] } : field;
}

function pickValue(sound: Sound, field: Field, random: Random): number {
  const { min, max } = limitsOf(sound, field);
  const labels = labelsOf(field);
  if (!labels) return min + Math.floor(random() * (max - min + 1));
  const values = Object.keys(labels)
    .map(Number)
    .filter((value) => value >= min && value <= max && !labels[value]!.includes('not on the panel'));
  return values[Math.floor(random() * values.length)]!;
}

/** Gives each field the value that `choose` returns for it. Undefined leaves the field as it is. */
function vary(sound: Sound, choose: (field: Field, value: number | undefined) => number | undefined): SoundValues {
  const values = new Map(sound.values);
  for (const field of sound.fields) {
    const value = choose(field, sound.values.get(fullNameOf(field)));
    // Adding zero turns a rounded -0 into 0.
    if (value !== undefined && isAllowedValue(field, value)) values.set(fullNameOf(field), value + 0);
  }
  return sound.rule.mend?.(values, sound.values) ?? values;
}

/** Returns a sound of which only one section can be varied. */
export const sectionOf = (sound: Sound, section: string): Sound => ({
  ...sound,
  fields: sound.fields.filter((field) => (field.section ?? '') === section),
});

export function randomise(sound: Sound, seed: number): SoundValues {
  const random = seededRandom(seed);
  return vary(sound, (field) => pickValue(sound, field, random));
}

/**
 * Moves each number by up to `amount` of its range, where `amount` is from 0 to 1. A choice has no neighbours, so it is
 * picked again instead, with half that probability.
 */
export function mutate(sound: Sound, amount: number, seed: number): SoundValues {
  const random = seededRandom(seed);
  return vary(sound, (field, value) => {
    if (value === undefined) return undefined;
    if (labelsOf(field)) return random() < amount / 2 ? pickValue(sound, field, random) : value;
    const { min, max } = limitsOf(sound, field);
    const moved = Math.round(value + (2 * random() - 1) * amount * (max - min));
    // A value that is already outside the limits may stay there, but goes no further out.
    return clamp(moved, Math.min(min, value), Math.max(max, value));
  });
}

/** Returns the sound at `position` on the way to another, from 0 to 1. Numbers glide, and choices switch halfway. */
export function morph(sound: Sound, target: SoundValues, position: number): SoundValues {
  if (position <= 0) return sound.values;
  // The end is the other sound as its maker left it, so it is not mended.
  const rule = position < 1 ? sound.rule : { ...sound.rule, mend: undefined };
  return vary({ ...sound, rule }, (field, from) => {
    const to = target.get(fullNameOf(field));
    if (from === undefined || to === undefined || labelsOf(field)) return position < 0.5 ? from : to;
    return Math.round(from + (to - from) * Math.min(1, position));
  });
}
