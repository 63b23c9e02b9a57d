/** Reads the files of an import. */
import { inFile } from '../../../core/base/problems/problem';
import { kindOfFile, readAnyBank, readAnyInstrument } from '../../../core/formats/wopl/exchange';
import type { ImportedFile } from '../../../core/formats/wopl/import-source';
import { nameField, type BankKind, type Instrument } from '../../../core/formats/wopl/model';
import { countInstruments } from '../../../core/formats/wopl/placement';
import type { IncomingFile } from '../../base/incoming-files';
import { nameOf, stemOf } from '../../base/paths';
import { ownNameOf } from './labels';
import { openBank } from './open-bank';

/** Some formats do not say whether their bank holds drums, so each file is read both ways. */
export type ImportReadings = Readonly<Record<BankKind, readonly ImportedFile[]>>;

/** An instrument without a name takes its file's, since it has no slot to go by. */
const namedAfter = (fileName: string, instrument: Instrument): Instrument =>
  ownNameOf(instrument) ? instrument : { ...instrument, name: nameField(stemOf(fileName)) };

export async function readImport(files: readonly IncomingFile[]): Promise<ImportReadings> {
  const melodic: ImportedFile[] = [];
  const percussion: ImportedFile[] = [];
  for (const file of files) {
    const name = nameOf(file.path);
    const bytes = await file.read();
    const single = inFile(name, () => readAnyInstrument(bytes, name));
    const instrument = single && { name, kind: kindOfFile(single), instrument: namedAfter(name, single.instrument) };
    melodic.push(instrument ?? { name, banks: openBank(name, bytes, 'melodic') });
    percussion.push(instrument ?? { name, banks: inFile(name, () => readAnyBank(bytes, 'percussion')) });
  }
  return { melodic, percussion };
}

const holdsMelodic = (file: ImportedFile): boolean =>
  'banks' in file && file.banks.melodic.some((bank) => countInstruments(bank) > 0);

/** Tells whether any of the files leaves it to the user to say that it holds drums. */
export const isKindUnstated = ({ melodic, percussion }: ImportReadings): boolean =>
  melodic.some((file, at) => holdsMelodic(file) !== holdsMelodic(percussion[at]!));
