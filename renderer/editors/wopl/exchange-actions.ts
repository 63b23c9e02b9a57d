/** Imports, exports and compares banks and instruments. */
import { writeZip } from '../../../core/base/archives/zip';
import { inFile } from '../../../core/base/problems/problem';
import { counted } from '../../../core/base/text/wording';
import { compareFiles } from '../../../core/formats/wopl/compare';
import {
  exportInstruments,
  readAnyInstrument,
  WRITABLE_BANK_CODECS,
  WRITABLE_INSTRUMENT_CODECS,
  writeBankAs,
  writeInstrumentAs,
  type WrittenFile,
} from '../../../core/formats/wopl/exchange';
import { mergeFiles } from '../../../core/formats/wopl/merge';
import {
  instrumentAt,
  LATEST_VERSION,
  textOf,
  withInstrument,
  type BankFile,
  type Slot,
} from '../../../core/formats/wopl/model';
import { useDialogs } from '../../base/dialogs';
import { chooseFiles, type IncomingFile } from '../../base/incoming-files';
import { useNotices } from '../../base/notices';
import { offerFile } from '../../base/outgoing-files';
import { nameOf } from '../../base/paths';
import type { BankContent } from './bank-content';
import { OPL_KINDS } from './file-kinds';
import { openBank } from './open-bank';

/**
 * Imports an instrument into the chosen slot, or merges a bank. A bank that does not say of which kind it is
 * is read as the same kind as the chosen one.
 */
export async function importFile(content: BankContent, slot: Slot, file: IncomingFile): Promise<void> {
  const bytes = await file.read();
  const name = nameOf(file.path);
  const single = inFile(name, () => readAnyInstrument(bytes, name));
  if (single && !instrumentAt(content.model.value, slot)) throw new Error(`Add a ${slot.kind} bank first.`);
  if (single) return content.edit(withInstrument(content.model.value, slot, single.instrument));
  if (content.model.value.single) throw new Error(`${name} is not an instrument, and this file holds just one.`);
  const other = openBank(name, bytes, slot.kind);
  const { clashes } = mergeFiles(content.model.value, other);
  const question = {
    title: `Merge ${name}`,
    message: `Both banks fill ${counted(clashes, 'slot')}.`,
    buttons: ['Replace mine', 'Keep mine'],
  };
  const choice = clashes === 0 ? '' : (await useDialogs().ask(question))?.button;
  if (choice === undefined) return;
  const { file: merged, added } = mergeFiles(content.model.value, other, choice === 'Keep mine');
  content.edit(merged);
  useNotices().show(
    `Added ${counted(added, 'instrument')}${choice === 'Replace mine' ? `, and replaced ${clashes}` : ''}.`,
  );
}

export async function exportAs(content: BankContent, slot: Slot, stem: string): Promise<void> {
  const instrument = instrumentAt(content.model.value, slot);
  const choice = (
    label: string,
    name: string,
    write: (file: BankFile) => WrittenFile,
  ): { label: string; detail: string; write: typeof write } => ({ label, detail: name, write });
  const ofInstrument = WRITABLE_INSTRUMENT_CODECS.map(({ id, title }) =>
    choice(`This one as ${title}`, `${(instrument && textOf(instrument.name).trim()) || stem}.${id}`, () =>
      writeInstrumentAs(id, {
        version: LATEST_VERSION,
        percussion: Number(slot.kind === 'percussion'),
        instrument: instrument!,
      }),
    ),
  );
  // The other formats hold one bank of a kind, so the chosen one goes first.
  const chosenFirst = (file: BankFile, id: string): BankFile =>
    id.startsWith('wopl') || !instrument
      ? file
      : { ...file, [slot.kind]: [file[slot.kind][slot.bank], ...file[slot.kind].toSpliced(slot.bank, 1)] };
  const ofBank = [
    ...WRITABLE_BANK_CODECS.map(({ id, title }) =>
      choice(title, `${stem}.${id}`, (file) => writeBankAs(id, chosenFirst(file, id), slot.kind)),
    ),
    choice('Every instrument as OPLI', `${stem}.zip`, (file) => ({
      bytes: writeZip(exportInstruments(file, 'opli'), new Date()),
      findings: [],
    })),
  ];
  const chosen = await useDialogs().pick('Export', [
    ...(instrument ? ofInstrument : []),
    ...(content.model.value.single ? [] : ofBank),
  ]);
  if (!chosen) return;
  await content.prepareToSave();
  const { bytes, findings } = chosen.write(content.measured);
  if (await useDialogs().acceptLosses(findings, 'Export')) await offerFile(chosen.detail, bytes);
}

/** Asks for another bank and lists the differences. Returns the slot of the difference that the user picks. */
export async function compareWith(file: BankFile, slot: Slot): Promise<Slot | undefined> {
  const [other] = await chooseFiles({ kinds: OPL_KINDS, multiple: false });
  if (!other) return undefined;
  const bytes = await other.read();
  const { settings, differences } = compareFiles(file, openBank(nameOf(other.path), bytes, slot.kind));
  const settingsNote = settings.length > 0 ? ` These settings differ: ${settings.join(', ')}.` : '';
  if (differences.length === 0) {
    useNotices().show(`The instruments are the same.${settingsNote}`);
    return undefined;
  }
  const chosen = await useDialogs().pick(
    `${counted(differences.length, 'difference')} in ${nameOf(other.path)}.${settingsNote}`,
    differences.map((each) => ({
      ...each,
      label: `${each.kind} ${each.msb}:${each.lsb} ${each.number ?? ''} ${each.name}`,
      detail: each.change === 'changed' ? each.fields.join(', ') : each.change,
    })),
  );
  if (!chosen) return undefined;
  const bank = file[chosen.kind].findIndex(({ msb, lsb }) => msb === chosen.msb && lsb === chosen.lsb);
  return bank < 0 ? undefined : { kind: chosen.kind, bank, number: chosen.number ?? 0 };
}
