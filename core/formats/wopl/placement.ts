/** Takes instruments out of their slots, and works out where they go when they are pasted or dragged. */
import { BANK_KINDS, BANK_SIZE, blankBank, blankInstrument, instrumentAt, isEmpty, withInstrument } from './model';
import { generalMidiName, nameField, textOf } from './model';
import type { Bank, BankFile, BankKind, Instrument, Slot } from './model';

export type BankPlace = Pick<Slot, 'kind' | 'bank'>;

export interface PlacedInstrument {
  readonly slot: Slot;
  readonly instrument: Instrument;
}

export const slotKey = ({ kind, bank, number }: Slot): string => `${kind} ${bank} ${number}`;

export const isSameBank = (a: BankPlace, b: BankPlace): boolean => a.kind === b.kind && a.bank === b.bank;

export const bankPlacesOf = (file: BankFile): BankPlace[] =>
  BANK_KINDS.flatMap((kind) => file[kind].map((_, bank) => ({ kind, bank })));

export const takeInstruments = (file: BankFile, slots: readonly Slot[]): PlacedInstrument[] =>
  slots.map((slot) => ({ slot, instrument: instrumentAt(file, slot)! }));

export const blanksFor = (slots: readonly Slot[]): PlacedInstrument[] =>
  slots.map((slot) => ({ slot, instrument: blankInstrument(slot.kind) }));

/**
 * Puts instruments into their slots, where the later of two wins. If that changes nothing, it returns the same file, so
 * that there is no step to undo.
 */
export function withInstruments(file: BankFile, placed: readonly PlacedInstrument[]): BankFile {
  const lastOfEachSlot = new Map(placed.map((each) => [slotKey(each.slot), each]));
  let result = file;
  for (const { slot, instrument } of lastOfEachSlot.values()) {
    const isUnchanged = JSON.stringify(instrumentAt(file, slot)) === JSON.stringify(instrument);
    if (!isUnchanged) result = withInstrument(result, slot, instrument);
  }
  return result;
}

/**
 * An instrument without a name goes by that of its slot. It takes that name along to a slot
 * that has another, where it would otherwise pass for something else.
 */
export function namedForMove({ slot, instrument }: PlacedInstrument, target: Slot): Instrument {
  const standardName = generalMidiName(slot);
  const isNameless = textOf(instrument.name).trim() === '' && !isEmpty(instrument);
  if (!isNameless || standardName === '' || standardName === generalMidiName(target)) return instrument;
  return { ...instrument, name: nameField(standardName) };
}

/** Returns undefined unless each instrument gets a slot of its own inside the bank. */
function renumbered(
  taken: readonly PlacedInstrument[],
  { kind, bank }: BankPlace,
  numberOf: (slot: Slot, index: number) => number,
): PlacedInstrument[] | undefined {
  const numbers = taken.map(({ slot }, index) => numberOf(slot, index));
  const fits = numbers.every((number) => number >= 0 && number < BANK_SIZE);
  if (!fits || new Set(numbers).size < numbers.length) return undefined;
  return taken.map((each, index) => {
    const slot = { kind, bank, number: numbers[index]! };
    return { slot, instrument: namedForMove(each, slot) };
  });
}

/** Places instruments one after another. Returns undefined if they run past the end of the bank. */
export const placeInSequence = (taken: readonly PlacedInstrument[], start: Slot): PlacedInstrument[] | undefined =>
  renumbered(taken, start, (_, index) => start.number + index);

/** Places instruments in another bank at the numbers that they had. Returns undefined if two had the same. */
export const placeAtOwnNumbers = (
  taken: readonly PlacedInstrument[],
  bank: BankPlace,
): PlacedInstrument[] | undefined => renumbered(taken, bank, ({ number }) => number);

/**
 * Places dragged instruments so that the one that was grabbed lands on `target`. Those of one bank keep their spacing,
 * and those of several banks follow one another. Returns undefined if any would fall outside the bank.
 */
export function placeAround(
  taken: readonly PlacedInstrument[],
  grabbed: Slot,
  target: Slot,
): PlacedInstrument[] | undefined {
  if (taken.every(({ slot }) => isSameBank(slot, grabbed)))
    return renumbered(taken, target, ({ number }) => number + target.number - grabbed.number);
  const grabbedIndex = taken.findIndex(({ slot }) => slotKey(slot) === slotKey(grabbed));
  return placeInSequence(taken, { ...target, number: target.number - grabbedIndex });
}

/** Returns the file with every slot blank except these. */
export function withOnlySlots(file: BankFile, slots: readonly Slot[]): BankFile {
  const emptied = (kind: BankKind): Bank[] => {
    const { instruments } = blankBank(kind);
    return file[kind].map((bank) => ({ ...bank, instruments }));
  };
  const blank = { ...file, melodic: emptied('melodic'), percussion: emptied('percussion') };
  return withInstruments(blank, takeInstruments(file, slots));
}

export const countInstruments = ({ instruments }: Bank): number => instruments.filter((each) => !isEmpty(each)).length;

/** Drops the banks that hold nothing. A kind that would have no bank left gets a blank one, as in a new file. */
export function withoutEmptyBanks(file: BankFile): BankFile {
  const filled = (kind: BankKind): Bank[] => {
    const banks = file[kind].filter((bank) => countInstruments(bank) > 0);
    return banks.length > 0 ? banks : [blankBank(kind)];
  };
  return { ...file, melodic: filled('melodic'), percussion: filled('percussion') };
}
