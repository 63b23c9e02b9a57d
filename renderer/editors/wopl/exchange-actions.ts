/** Exports and compares banks and instruments. */
import { writeZip } from '../../../core/base/archives/zip';
import { counted } from '../../../core/base/text/wording';
import { compareFiles } from '../../../core/formats/wopl/compare';
import {
  exportInstruments,
  findExportLosses,
  WRITABLE_BANK_CODECS,
  WRITABLE_INSTRUMENT_CODECS,
  writeBankAs,
  writeInstrumentAs,
  type WrittenFile,
} from '../../../core/formats/wopl/exchange';
import {
  instrumentAt,
  isEmpty,
  LATEST_VERSION,
  textOf,
  type BankFile,
  type Slot,
} from '../../../core/formats/wopl/model';
import { withOnlySlots, withoutEmptyBanks } from '../../../core/formats/wopl/placement';
import { useDialogs } from '../../base/dialogs';
import { chooseFiles } from '../../base/incoming-files';
import { useNotices } from '../../base/notices';
import { offerFile } from '../../base/outgoing-files';
import { nameOf } from '../../base/paths';
import type { BankContent } from './bank-content';
import { OPL_KINDS } from './file-kinds';
import { openBank } from './open-bank';

interface ExportChoice {
  readonly label: string;
  /** This is the name of the file that is written. */
  readonly detail: string;
  write(file: BankFile): WrittenFile;
}

const zipOfInstruments = (file: BankFile, id: string): WrittenFile => ({
  bytes: writeZip(exportInstruments(file, id), new Date()),
  findings: findExportLosses(file, id),
});

function choicesForInstrument(file: BankFile, slot: Slot, stem: string): ExportChoice[] {
  const instrument = instrumentAt(file, slot);
  if (!instrument) return [];
  const percussion = Number(slot.kind === 'percussion');
  return WRITABLE_INSTRUMENT_CODECS.map(({ id, title }) => ({
    label: `This one as ${title}`,
    detail: `${textOf(instrument.name).trim() || stem}.${id}`,
    write: () => writeInstrumentAs(id, { version: LATEST_VERSION, percussion, instrument }),
  }));
}

function choicesForSelection(slots: readonly Slot[], stem: string): ExportChoice[] {
  const subject = `The ${counted(slots.length, 'selected instrument')}`;
  const asFiles = WRITABLE_INSTRUMENT_CODECS.map(({ id }): ExportChoice => ({
    label: `${subject} as ${id.toUpperCase()} files`,
    detail: `${stem} selection.zip`,
    write: (file) => zipOfInstruments(withOnlySlots(file, slots), id),
  }));
  const asBank: ExportChoice = {
    label: `${subject} as a WOPL bank`,
    detail: `${stem} selection.wopl`,
    write: (file) => writeBankAs('wopl', withoutEmptyBanks(withOnlySlots(file, slots))),
  };
  return [asBank, ...asFiles];
}

function choicesForFile({ kind, bank }: Slot, stem: string): ExportChoice[] {
  // The other formats hold one bank of a kind, so the chosen one goes first.
  const chosenFirst = (file: BankFile, id: string): BankFile =>
    id.startsWith('wopl') || !file[kind][bank]
      ? file
      : { ...file, [kind]: [file[kind][bank], ...file[kind].toSpliced(bank, 1)] };
  const asBanks = WRITABLE_BANK_CODECS.map(({ id, title }): ExportChoice => ({
    label: title,
    detail: `${stem}.${id}`,
    write: (file) => writeBankAs(id, chosenFirst(file, id), kind),
  }));
  return [
    ...asBanks,
    { label: 'Every instrument as OPLI', detail: `${stem}.zip`, write: (file) => zipOfInstruments(file, 'opli') },
  ];
}

/** Asks what to export and in which format. `slot` is the instrument that is being edited. */
export async function exportAs(
  content: BankContent,
  slot: Slot,
  selected: readonly Slot[],
  stem: string,
): Promise<void> {
  const file = content.model.value;
  const filled = selected.filter((each) => !isEmpty(instrumentAt(file, each)!));
  const chosen = await useDialogs().pick('Export', [
    ...(selected.length > 1 && filled.length > 0
      ? choicesForSelection(filled, stem)
      : choicesForInstrument(file, slot, stem)),
    ...(file.single ? [] : choicesForFile(slot, stem)),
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
