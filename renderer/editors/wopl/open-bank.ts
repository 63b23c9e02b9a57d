import { describeProblem, inFile } from '../../../core/base/problems/problem';
import type { OnWarning } from '../../../core/formats/wopl/damage';
import { readAnyBank } from '../../../core/formats/wopl/exchange';
import type { BankFile, BankKind } from '../../../core/formats/wopl/model';
import { useNotices } from '../../base/notices';

/** Returns a function that shows a reader's warnings about the file of this name. */
export const warningsAbout =
  (name: string): OnWarning =>
  (finding) =>
    useNotices().show(describeProblem({ ...finding, file: name }));

/** Reads a bank of any format, and shows what had to be mended or left out. */
export const openBank = (name: string, bytes: Uint8Array, kind: BankKind): BankFile =>
  inFile(name, () => readAnyBank(bytes, kind, warningsAbout(name)));
