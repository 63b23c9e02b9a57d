/** Words the names of instruments and banks, and an instrument's durations. */
import { generalMidiName, textOf } from '../../../core/formats/wopl/model';
import type { BankFile, Instrument, Slot } from '../../../core/formats/wopl/model';
import type { BankPlace } from '../../../core/formats/wopl/placement';
import type { KnownDurations } from './bank-content';

/** A note that sounds for this long is taken to be endless. */
const ENDLESS_MILLISECONDS = 40_000;
/** A word of this length stands for any that begins with it, as "Clav" does for "Clavinet". */
const STEM_LENGTH = 4;
const KIND_NAMES = { melodic: 'Melodic', percussion: 'Percussion' };

const wordsOf = (text: string): string[] => text.toLowerCase().match(/\p{L}+|\d+/gu) ?? [];

/** Tells whether a name has a word already, even if it is shortened or run together with another. */
function hasWord(name: string, word: string): boolean {
  const words = wordsOf(name);
  if (words.includes(word)) return true;
  if (word.length < STEM_LENGTH) return false;
  return words.join('').includes(word) || words.some((own) => own.length >= STEM_LENGTH && word.startsWith(own));
}

/**
 * Returns what to show of a slot's General MIDI name beside the instrument's own, so that no word is said twice. A name
 * that overlaps the standard one gets nothing, unless other slots have it too and the rest tells them apart.
 */
export function standardNameBeside(name: string, standardName: string, isNameShared: boolean): string {
  if (wordsOf(name).join('') === wordsOf(standardName).join('')) return '';
  const parts = standardName.split(' ');
  const unsaid = parts.filter((part) => !wordsOf(part).some((word) => hasWord(name, word)));
  return unsaid.length === parts.length || isNameShared ? unsaid.join(' ') : '';
}

export const ownNameOf = ({ name }: Instrument): string => textOf(name).trim();

/** An instrument without a name goes by that of its slot. */
export const instrumentLabel = (instrument: Instrument, slot: Slot): string =>
  ownNameOf(instrument) || generalMidiName(slot) || 'Unnamed';

export interface BankLabel {
  /** This is the MSB and the LSB, such as "8:0". */
  readonly number: string;
  /** This is the bank's name, or its kind if it has none. */
  readonly name: string;
  /** This has the number, the kind and the name, such as "0:16 Percussion, Power Kit". */
  readonly full: string;
  /** This is set where the banks of several files are listed together. */
  readonly fileName?: string;
}

export function bankLabel(file: BankFile, { kind, bank }: BankPlace): BankLabel {
  const stored = file[kind][bank]!;
  const number = `${stored.msb}:${stored.lsb}`;
  const name = textOf(stored.name).trim() || KIND_NAMES[kind];
  return { number, name, full: hasWord(name, kind) ? `${number} ${name}` : `${number} ${KIND_NAMES[kind]}, ${name}` };
}

const seconds = (ms: number): string => (ms >= ENDLESS_MILLISECONDS ? 'without end' : `${(ms / 1000).toFixed(2)} s`);

export function describeDurations(durations: KnownDurations | undefined): string {
  if (!durations) return 'Measuring…';
  const { keyOnMs, keyOffMs, isMeasured } = durations;
  const times = `held ${seconds(keyOnMs)}, released ${seconds(keyOffMs)}`;
  if (isMeasured) return `Measured: ${times}.`;
  return keyOnMs + keyOffMs === 0 ? 'The file stores no durations for it.' : `Stored in the file: ${times}.`;
}
