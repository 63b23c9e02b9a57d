/** Gathers the banks and single instruments of several files, so that they can be browsed as one. */
import { bankKeysOf } from './compare';
import { BANK_KINDS, BANK_SIZE, bankOf, blankFile, blankInstrument, nameField } from './model';
import type { Bank, BankFile, BankKind, Instrument } from './model';
import { countInstruments } from './placement';

export type ImportedFile =
  | { readonly name: string; readonly banks: BankFile }
  | { readonly name: string; readonly kind: BankKind; readonly instrument: Instrument };

export interface BankOrigin {
  readonly fileName: string;
  /** This is the bank's key within its own file, as `bankKeysOf` gives it. */
  readonly bankKey: string;
}

export interface ImportSource {
  readonly banks: BankFile;
  /** There is one for each bank. It is undefined for a bank that only gathers single instruments. */
  readonly origins: Readonly<Record<BankKind, readonly (BankOrigin | undefined)[]>>;
}

const SINGLES_BANK_NAME = 'Single instruments';

/** Banks that hold nothing are left out. */
export function gatherImport(files: readonly ImportedFile[]): ImportSource {
  const banks: Record<BankKind, Bank[]> = { melodic: [], percussion: [] };
  const origins: Record<BankKind, (BankOrigin | undefined)[]> = { melodic: [], percussion: [] };

  function add(kind: BankKind, bank: Bank, origin?: BankOrigin): void {
    if (countInstruments(bank) === 0) return;
    banks[kind].push(bank);
    origins[kind].push(origin);
  }

  for (const kind of BANK_KINDS) {
    const singles: Instrument[] = [];
    for (const file of files) {
      if ('banks' in file) {
        const keys = bankKeysOf(file.banks[kind]);
        file.banks[kind].forEach((bank, at) => add(kind, bank, { fileName: file.name, bankKey: keys[at]! }));
      } else if (file.kind === kind) {
        singles.push(file.instrument);
      }
    }
    for (let first = 0; first < singles.length; first += BANK_SIZE) {
      const bank = bankOf((number) => singles[first + number] ?? blankInstrument(kind));
      add(kind, { ...bank, name: nameField(SINGLES_BANK_NAME) });
    }
  }
  return { banks: { ...blankFile(), ...banks }, origins };
}
