/** The operations that back up, restore and erase a device's memory. */
import { asWarning, hasErrors, inFile, InputError, warning, type Finding } from '../../base/problems/problem';
import { counted } from '../../base/text/wording';
import { hasExtensionOf } from '../../contracts/format';
import { defineCommand } from '../../contracts/operation';
import { flagOption, listOf, numberOption, outputFile, pathOption, required } from '../../contracts/options';
import { textOption, type ValuesOf } from '../../contracts/options';
import { backupOf, blocksToBackUp, fetchForBackup } from '../../devices/backup';
import { CT_X } from '../../devices/casio/ct-x';
import { blocksOf, findBlock, findPages, type ConnectedDevice } from '../../devices/catalog';
import type { Block, Device } from '../../devices/device';
import { openSession } from '../../devices/identify';
import { describePlaces, offerPlaces, planErasure, planWrites, type PlanItem, type Plan } from '../../devices/plan';
import { fileIn, devicesFor, itemsIn } from '../../formats/syx/device-files';
import { STORED_FORMATS, SYX } from '../../formats/syx/formats';
import { ENTRY_NUMBER } from '../../formats/syx/operations';
import { freeBackupPath, refuseExisting, saveBackup } from './backup-files';
import { chooseDevice, DEVICE_OPTIONS, withChosenPorts } from './connection';
import { midiOf, type MidiContext } from './services';
import { carryOut, WRITE_OPTIONS, type DeviceWriteResult } from './write';

export interface DeviceBackupResult {
  readonly output: string;
  readonly size: number;
}

const SLOT = numberOption({
  min: 1,
  max: 1000,
  description: "The number of a user rhythm, or of a place of the same kind in the device's memory.",
});

function slotOf(device: Device, slot: number, suits: (block: Block) => boolean): Block {
  const places = blocksOf(device).filter((block) => block.keeps === 'memory' && suits(block));
  if (places[slot - 1]) return places[slot - 1]!;
  throw new InputError({
    code: 'not-found',
    problem: `the ${device.title} has ${counted(places.length, 'slot')} for that`,
    remedy: 'Name another.',
  });
}

function refuseIncomplete(gaps: readonly Finding[], isAllowed: boolean, context: MidiContext): void {
  context.report(isAllowed ? gaps.map(asWarning) : gaps);
  if (hasErrors(gaps) && !isAllowed)
    throw new InputError({
      code: 'incomplete-backup',
      problem: 'the backup is incomplete',
      remedy: 'Nothing was saved. To save what did come, allow an incomplete backup.',
      option: 'allowIncomplete',
    });
}

export const BACKUP = defineCommand({
  summary: "Save a device's memory to a file.",
  input: {
    ...DEVICE_OPTIONS,
    only: listOf(
      textOption({ valueName: 'page', description: 'A page or a group of pages to save.', byDefault: 'all user data' }),
    ),
    slot: SLOT,
    output: outputFile(
      'The new .syx file to write. A single rhythm or FZ dump may also be saved as a file of its own format.',
      'a name with the date, in the folder backups',
    ),
    allowIncomplete: flagOption({ description: 'Saves the backup even if a part of it seems to be missing.' }),
  },
  command: { examples: ['--device vt-4 -o vt-4.syx', '--slot 3 -o BOSSA.AC7'] },
  async run(input, context: MidiContext): Promise<DeviceBackupResult> {
    const { slot, only, allowIncomplete = false } = input;
    const { device, link } = chooseDevice(input, slot ? [CT_X] : []);
    const pages = only?.flatMap((name) => findPages(device, name));
    const blocks = slot ? [slotOf(device, slot, ({ holds }) => holds === 'rhythm')] : blocksToBackUp(device, pages);
    const slotName = `${device.id}-slot-${String(slot).padStart(2, '0')}.AC7`;
    const output = input.output ?? (slot ? slotName : freeBackupPath(device, context));
    const isOwnFormat = STORED_FORMATS.some((format) => hasExtensionOf(format, output));
    if (isOwnFormat && (blocks.length > 1 || !blocks[0]!.holds))
      throw new InputError({
        code: 'wrong-format',
        file: output,
        problem: 'only one rhythm or FZ dump can be such a file',
        remedy: 'Name a .syx file.',
      });
    refuseExisting(output, context);
    const { bytes, gaps } = await withChosenPorts(input, context, async (dialogue) => {
      const session = await openSession(dialogue, device, link);
      const { data, gaps } = await fetchForBackup(session, blocks);
      if (isOwnFormat) return { gaps, bytes: fileIn({ block: blocks[0], data: data[0] })?.bytes };
      return { gaps, bytes: backupOf(device, session.link, blocks, data) };
    });
    refuseIncomplete(gaps, allowIncomplete, context);
    if (!bytes?.length) {
      const what = blocks.length > 1 ? 'all that' : blocks[0]!.title;
      const problem = gaps.length > 0 ? `nothing of ${what} came` : `${what} is empty`;
      throw new InputError({ code: 'empty', problem, remedy: 'Nothing was saved.' });
    }
    const ownFormat = isOwnFormat ? STORED_FORMATS.find((format) => format.detect(bytes)) : undefined;
    await saveBackup(output, bytes, ownFormat ?? SYX, context);
    return { output, size: bytes.length };
  },
  report: ({ output, size }) => `Wrote ${output}: ${counted(size, 'byte')}.`,
});

const SEND_OPTIONS = {
  file: required(pathOption({ description: 'A .syx file, a rhythm or an FZ dump.' })),
  ...WRITE_OPTIONS,
  entry: listOf({ ...ENTRY_NUMBER, description: 'An entry of the file to send, counting from 1.', byDefault: 'all' }),
  to: textOption({ valueName: 'place', description: 'The place to which the first entry goes. The others follow it.' }),
  slot: SLOT,
};

type SendChoice = ValuesOf<typeof SEND_OPTIONS>;

function chosenItems(items: readonly PlanItem[], numbers: readonly number[] | undefined): readonly PlanItem[] {
  const missing = numbers?.find((number) => number > items.length);
  if (missing === undefined) return numbers?.map((number) => items[number - 1]!) ?? items;
  throw new InputError({
    code: 'not-found',
    problem: `it has no entry ${missing}`,
    remedy: "List the file's entries to see their numbers.",
    operation: 'info',
  });
}

interface Sending {
  readonly connected: ConnectedDevice;
  readonly plan: Plan;
  readonly findings: readonly Finding[];
}

/** Other places than the file's own are planned only with `willAsk`, since `yes` cannot answer for those. */
function planSending(bytes: Uint8Array, choice: SendChoice, willAsk: boolean): Sending {
  const connected = chooseDevice(choice, devicesFor(bytes));
  const { device } = connected;
  const items = chosenItems(itemsIn(bytes, device), choice.entry);
  const kind = items.find(({ block }) => block)?.block!.kind;
  const isSameKind = (block: Block): boolean => Boolean(kind) && block.kind === kind;
  const to = choice.slot ? slotOf(device, choice.slot, isSameKind).title : choice.to;
  if (items[0]?.isFile && to === undefined)
    throw new InputError({
      code: 'invalid-option',
      problem: 'a rhythm needs a place',
      remedy: 'Name the slot that it goes to.',
      option: 'slot',
    });
  const offer = to === undefined && willAsk ? offerPlaces(device, items) : undefined;
  if (!offer?.places[0]) return { connected, plan: planWrites(device, items, to), findings: [] };
  const finding = warning('duplicate', offer.problem, `They can go to ${describePlaces(offer.places)} instead.`);
  return { connected, plan: planWrites(device, items, offer.places[0].title), findings: [finding] };
}

export const SEND = defineCommand({
  summary: 'Check a file, save what it replaces, write it to a device, and read it back.',
  input: SEND_OPTIONS,
  command: { arguments: ['file'], examples: ['BOSSA.AC7 --slot 3', 'leads.syx --entry 2 --to "Internal 5"'] },
  async run(choice, context: MidiContext): Promise<DeviceWriteResult> {
    const { file, yes } = choice;
    const bytes = inFile(file, () => context.files.read(file));
    const willAsk = !yes && (await midiOf(context)).confirm !== undefined;
    const { connected, plan, findings } = inFile(file, () => planSending(bytes, choice, willAsk));
    context.report(findings, file);
    return carryOut(plan, connected, choice, context);
  },
  report: ({ summary }) => summary,
});

export const RESTORE: typeof SEND = {
  ...SEND,
  summary: 'Check a backup, save what it replaces, write it to its device, and read it back.',
  command: { arguments: ['file'], examples: ['vt-4.syx'] },
};

export const ERASE = defineCommand({
  summary: 'Save presets, and then delete them from a device.',
  input: { places: required(listOf(textOption({ description: 'The places to erase.' }))), ...WRITE_OPTIONS },
  command: { arguments: ['places'], examples: ['"User preset 7" --device fireworx'] },
  run(choice, context: MidiContext): Promise<DeviceWriteResult> {
    const connected = chooseDevice(choice);
    const blocks = choice.places.map((title) => findBlock(connected.device, title));
    return carryOut(planErasure(connected.device, blocks), connected, choice, context);
  },
  report: ({ summary }) => summary,
});
