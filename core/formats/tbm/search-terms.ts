/** Reads what the user types to find and replace: a note, an instrument and an effect, any of which may be left out. */
import { InputError } from '../../base/problems/problem';
import { MINUS_SIGNS } from '../../base/text/typed-numbers';
import { PITCH_NAMES } from '../../midi/messages';
import { isNoteByte } from './edit';
import { effectTypeOf } from './effects';
import type { FieldKind } from './field-counts';
import { MAX_ITEMS, NOTE_CUT } from './model';

const ANY = '*';
const NONE = 'NONE';
const CUTS = ['===', 'CUT'];
const LOWEST_OCTAVE = 2;

export type Terms = Readonly<Record<FieldKind, string>>;

/** An effect in which some parts are left open. `mask` has the bits of the parameter that are given. */
export interface EffectTerm {
  readonly type?: number;
  readonly parameter: number;
  readonly mask: number;
}

/** A row matches if it has all of these. The functions take a field's stored byte. */
export interface Query {
  readonly note?: (byte: number) => boolean;
  readonly instrument?: (byte: number) => boolean;
  readonly effect?: EffectTerm;
}

/** A part that is left out stays as it is. Notes and instruments are stored bytes, in which 0 is none. */
export interface Replacement {
  readonly note?: { readonly byte: number } | { readonly semitones: number };
  readonly instrument?: number;
  readonly effect?: EffectTerm | 'none';
}

function refuse(text: string, what: string, remedy: string): never {
  throw new InputError({ code: 'invalid-value', problem: `"${text}" is not ${what}`, remedy });
}

const normalise = (text: string): string => text.trim().replace(MINUS_SIGNS, '-').toUpperCase();
const pitchOf = (name: string): number => PITCH_NAMES.findIndex((each) => each === name);

function noteByteOf(text: string): number | undefined {
  if (CUTS.includes(text)) return NOTE_CUT;
  const match = /^([A-G]#?)-?([2-8])$/.exec(text);
  if (!match || pitchOf(match[1]!) < 0) return undefined;
  return (Number(match[2]) - LOWEST_OCTAVE) * 12 + pitchOf(match[1]!) + 1;
}

function instrumentByteOf(text: string): number | undefined {
  if (text === NONE) return 0;
  const id = /^[\dA-F]{1,2}$/.test(text) ? parseInt(text, 16) : NaN;
  return id < MAX_ITEMS ? id + 1 : undefined;
}

function effectTermOf(text: string): EffectTerm | undefined {
  const match = /^(.)([\dA-F?XY]{2})?$/.exec(text);
  if (!match) return undefined;
  const letter = match[1]!;
  const digits = (match[2] ?? '??').replace(/[XY]/g, '?');
  const type = letter === '?' || letter === ANY ? undefined : effectTypeOf(letter);
  if (type === 0) return undefined;
  const parameter = parseInt(digits.replaceAll('?', '0'), 16);
  const mask = parseInt(digits.replace(/[^?]/g, 'F').replaceAll('?', '0'), 16);
  return { type, parameter, mask };
}

function noteTestOf(text: string): Query['note'] {
  if (text === ANY) return isNoteByte;
  const pitch = pitchOf(text);
  if (pitch >= 0) return (byte) => isNoteByte(byte) && (byte - 1) % 12 === pitch;
  const wanted =
    noteByteOf(text) ?? refuse(text, 'a note', 'Give C-2 to B-8, C# for any octave, === for a cut, or * for any note.');
  return (byte) => byte === wanted;
}

function instrumentTestOf(text: string): Query['instrument'] {
  if (text === ANY) return (byte) => byte !== 0;
  const wanted = instrumentByteOf(text) ?? refuse(text, 'an instrument', 'Give 00 to 3F, "none", or * for any.');
  return (byte) => byte === wanted;
}

function newNoteOf(text: string): Replacement['note'] {
  if (/^[+-]\d{1,2}$/.test(text)) return { semitones: Number(text) };
  const byte = text === NONE ? 0 : noteByteOf(text);
  return { byte: byte ?? refuse(text, 'a note', 'Give C-2 to B-8, ===, "none", or semitones such as +12.') };
}

const newInstrumentOf = (text: string): number =>
  instrumentByteOf(text) ?? refuse(text, 'an instrument', 'Give 00 to 3F, or "none".');

const effectOf = (text: string): EffectTerm =>
  effectTermOf(text) ?? refuse(text, 'an effect', 'Give its letter and two digits, such as EF1. A ? leaves one open.');

const newEffectOf = (text: string): Replacement['effect'] => (text === NONE ? 'none' : effectOf(text));

function parseTerm<T>(text: string, parse: (term: string) => T): T | undefined {
  const term = normalise(text);
  return term === '' ? undefined : parse(term);
}

export const isBlank = (terms: Terms): boolean => Object.values(terms).every((text) => text.trim() === '');

export const parseQuery = (terms: Terms): Query => ({
  note: parseTerm(terms.note, noteTestOf),
  instrument: parseTerm(terms.instrument, instrumentTestOf),
  effect: parseTerm(terms.effect, effectOf),
});

export const parseReplacement = (terms: Terms): Replacement => ({
  note: parseTerm(terms.note, newNoteOf),
  instrument: parseTerm(terms.instrument, newInstrumentOf),
  effect: parseTerm(terms.effect, newEffectOf),
});
