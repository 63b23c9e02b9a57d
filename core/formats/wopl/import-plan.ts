/** Works out where imported instruments go and what they replace, so that it can be shown before it is done. */
import { bankKeysOf } from './compare';
import type { ImportSource } from './import-source';
import { BANK_SIZE, blankBank, instrumentAt, isEmpty, withInstrument } from './model';
import type { BankFile, Instrument, Slot } from './model';
import { namedForMove, slotKey } from './placement';
import { MAX_BANKS } from './wopl';

/** This is the first version that stores the numbers of banks. */
const NUMBERED_BANKS_VERSION = 2;

export interface ImportDestination {
  /**
   * With 'own banks', an instrument keeps its number and goes to the bank with the MSB and LSB of its own, which is
   * added if it is missing. With 'own numbers', it keeps its number and goes to the bank of `start`. With 'sequence',
   * the instruments follow one another from `start`.
   */
  readonly rule: 'own banks' | 'own numbers' | 'sequence';
  readonly start: Slot;
  /** Filled slots stay as they are. A sequence steps over them. */
  readonly keepsOwn: boolean;
}

/** Only 'added' and 'replaces' import the instrument. The others are the reasons for leaving it out. */
export type ImportOutcome = 'added' | 'replaces' | 'own kept' | 'slot taken' | 'no room' | 'no number';

export interface ImportStep {
  readonly source: Slot;
  readonly instrument: Instrument;
  readonly outcome: ImportOutcome;
  readonly target?: Slot;
  /** This is what the target holds before the step, unless it is empty. */
  readonly occupant?: Instrument;
}

export interface ImportPlan {
  /** This is the file as the import leaves it. */
  readonly file: BankFile;
  readonly steps: readonly ImportStep[];
}

export const isImported = ({ outcome }: ImportStep): boolean => outcome === 'added' || outcome === 'replaces';

/** Where two of the chosen instruments would go to one slot, the first has it. */
export function planImport(
  original: BankFile,
  { banks, origins }: ImportSource,
  chosen: readonly Slot[],
  { rule, start, keepsOwn }: ImportDestination,
): ImportPlan {
  let file = original;
  let nextNumber = start.number;
  const bankKeys = { melodic: bankKeysOf(file.melodic), percussion: bankKeysOf(file.percussion) };
  const takenSlots = new Set<string>();

  function nextInSequence(): Slot | undefined {
    while (nextNumber < BANK_SIZE) {
      const slot = { ...start, number: nextNumber++ };
      const occupant = instrumentAt(file, slot);
      if (occupant && (!keepsOwn || isEmpty(occupant))) return slot;
    }
    return undefined;
  }

  function inOwnBank(source: Slot, bankKey: string): Slot | undefined {
    const { kind } = source;
    if (!bankKeys[kind].includes(bankKey)) {
      if (file.melodic.length + file.percussion.length >= MAX_BANKS) return undefined;
      const added = { ...banks[kind][source.bank]!, instruments: blankBank(kind).instruments };
      file = { ...file, version: Math.max(NUMBERED_BANKS_VERSION, file.version), [kind]: [...file[kind], added] };
      bankKeys[kind].push(bankKey);
    }
    return { ...source, bank: bankKeys[kind].indexOf(bankKey) };
  }

  function targetOf(source: Slot): Slot | 'no room' | 'no number' {
    if (rule === 'sequence') return nextInSequence() ?? 'no room';
    const origin = origins[source.kind][source.bank];
    if (!origin) return 'no number';
    const target = rule === 'own banks' ? inOwnBank(source, origin.bankKey) : { ...start, number: source.number };
    return target && instrumentAt(file, target) ? target : 'no room';
  }

  function takeStep(source: Slot): ImportStep {
    const instrument = instrumentAt(banks, source)!;
    const target = targetOf(source);
    if (typeof target === 'string') return { source, instrument, outcome: target };
    const held = instrumentAt(file, target)!;
    const occupant = isEmpty(held) ? undefined : held;
    const step = { source, instrument, target, occupant };
    if (takenSlots.has(slotKey(target))) return { ...step, outcome: 'slot taken' };
    if (occupant && keepsOwn) return { ...step, outcome: 'own kept' };
    takenSlots.add(slotKey(target));
    file = withInstrument(file, target, namedForMove({ slot: source, instrument }, target));
    return { ...step, outcome: occupant ? 'replaces' : 'added' };
  }

  const steps = chosen.map(takeStep);
  return { file, steps };
}
