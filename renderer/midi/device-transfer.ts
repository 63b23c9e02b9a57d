/** Sends to a device and fetches from it, after asking the user what needs to be asked. */
import { describeProblem, hasErrors, type Finding } from '../../core/base/problems/problem';
import { backupOf } from '../../core/devices/backup';
import { connectedFor, slugOf } from '../../core/devices/catalog';
import type { Block, Device } from '../../core/devices/device';
import {
  describePlaces,
  lossesOf,
  offerPlaces,
  placesFor,
  planErasure,
  planWrites,
  questionFor,
  type Plan,
} from '../../core/devices/plan';
import { refuseRisks, reportOf, type Restored } from '../../core/devices/restore';
import { devicesThatTake, fileIn, itemsIn } from '../../core/formats/syx/device-files';
import type { DeviceAddress, DeviceFetched, DeviceWrite } from '../../main/service/api';
import { useDialogs } from '../base/dialogs';
import { Cancelled } from '../base/errors';
import { useJobs, type Job } from '../base/jobs';
import { useNotices } from '../base/notices';
import { folderOf, joinPath } from '../base/paths';
import { service } from '../base/service';
import { useTabs } from '../documents/tabs';
import { useDeviceLink } from './device-link';
import { findDevice, rememberTransfer } from './find-device';
import { useMidi } from './midi';

const MAX_DESCRIBED_GAPS = 3;

function describeGaps(gaps: readonly Finding[]): string {
  const others = gaps.length - MAX_DESCRIBED_GAPS;
  const described = gaps.slice(0, MAX_DESCRIBED_GAPS).map(describeProblem);
  return [...described, ...(others > 0 ? [`There are gaps in ${others} more.`] : [])].join(' ');
}

/** Writes to a device. Returns undefined if the backup is incomplete and the user declines to write without it. */
export async function writeWithBackup(
  address: DeviceAddress,
  plan: Plan,
  request: Omit<DeviceWrite, 'waived'>,
): Promise<Restored | undefined> {
  const waived: string[] = [];
  for (;;) {
    const written = await useDeviceLink().write(address, plan, { ...request, waived });
    if ('restored' in written) return written.restored;
    const answer = await useDialogs().ask({
      title: 'The backup may be incomplete',
      message: `Nothing has been written. ${describeGaps(written.gaps)}`,
      buttons: ['Try again', 'Write even so'],
    });
    if (!answer) return undefined;
    if (answer.button === 'Write even so') waived.push(...written.gaps.map(({ place }) => place!));
  }
}

interface Confirmation {
  readonly verb: string;
  /** The user is not offered to write without a backup. */
  readonly needsBackup?: boolean;
  /** This sentence opens the question. */
  readonly preface?: string;
}

/** Asks for confirmation where the plan needs it, and then writes. Resolves to undefined if the user backs out. */
export async function confirmAndWrite(
  address: DeviceAddress,
  plan: Plan,
  what: DeviceWrite['what'],
  { verb, needsBackup, preface }: Confirmation,
): Promise<Restored | undefined> {
  const optsIn = useMidi().allowsUnconfirmed;
  const question = questionFor(plan);
  refuseRisks(plan, optsIn);
  if (!(await useDialogs().acceptLosses(lossesOf(plan), 'Send'))) return undefined;
  const withoutBackup = `${verb} without a backup`;
  const buttons = [`Back up and ${verb.toLowerCase()}`, ...(needsBackup ? [] : [withoutBackup])];
  const message = [
    ...(preface ? [preface] : []),
    `This goes to ${address.output}.`,
    ...(question?.cautions ?? []),
    `What is there ${needsBackup ? 'is' : 'can be'} saved in the folder "backups" first.`,
  ].join(' ');
  const answer = question && (await useDialogs().ask({ title: question.title, message, buttons }));
  if (question && !answer) return undefined;
  const restored = await writeWithBackup(address, plan, { what, optsIn, backsUp: answer?.button !== withoutBackup });
  if (!restored) return undefined;
  await rememberTransfer(address);
  const report = [reportOf(plan, restored), ...restored.findings.map(describeProblem)].join(' ');
  useNotices().show(report, restored.findings.length > 0);
  return restored;
}

const confirmAndSend = async (address: DeviceAddress, plan: Plan, what: DeviceWrite['what']): Promise<boolean> =>
  (await confirmAndWrite(address, plan, what, { verb: 'erase' in what ? 'Erase' : 'Send' })) !== undefined;

/** Sends a .syx file, a rhythm or an FZ dump. With `asksWhere`, the user chooses the slot for its first entry. */
export async function sendTo(address: DeviceAddress, bytes: Uint8Array, asksWhere = false): Promise<boolean> {
  const { device } = connectedFor(address);
  const items = itemsIn(bytes, device);
  const offer = asksWhere ? undefined : offerPlaces(device, items);
  if (offer?.places[0]) {
    const to = offer.places[0].title;
    const answer = await useDialogs().ask({
      title: 'The entries need places',
      message: `${offer.problem}. They can go to the device's memory instead.`,
      buttons: [`Use ${describePlaces(offer.places)}`],
    });
    return answer !== undefined && confirmAndSend(address, planWrites(device, items, to), { bytes, to });
  }
  const places = asksWhere ? placesFor(device, items.find(({ block }) => block)?.block!.kind) : [];
  const choices = places.map(({ title, keeps }) => ({
    label: title,
    detail: keeps === 'live' ? 'Its memory stays as it is' : undefined,
  }));
  const to = places.length > 1 ? (await useDialogs().pick('Send to', choices))?.label : null;
  return to !== undefined && confirmAndSend(address, planWrites(device, items, to ?? undefined), { bytes, to });
}

/** Sends a file to the device that it is meant for, and asks for that device's ports if they are not known. */
export async function sendToDevice(bytes: Uint8Array, asksWhere = false): Promise<boolean> {
  const address = await findDevice(devicesThatTake(bytes));
  return address !== undefined && sendTo(address, bytes, asksWhere);
}

export const eraseOnDevice = (address: DeviceAddress, block: Block): Promise<boolean> =>
  confirmAndSend(address, planErasure(connectedFor(address).device, [block]), { erase: [block.title] });

/** Returns the new file's path, or undefined if nothing came. */
async function saveFetched(
  { link, data, gaps }: DeviceFetched,
  device: Device,
  blocks: readonly Block[],
  stem: string,
  asOwnFile: boolean,
): Promise<string | undefined> {
  const ownFile = asOwnFile ? fileIn({ block: blocks[0], data: data[0] }) : undefined;
  const bytes = ownFile?.bytes ?? backupOf(device, link, blocks, data);
  if (bytes.length === 0) return undefined;
  const question = { title: 'The backup is incomplete', message: describeGaps(gaps), buttons: ['Save what came'] };
  if (hasErrors(gaps) && !(await useDialogs().ask(question))) throw new Cancelled();
  const suffix = hasErrors(gaps) ? '-incomplete' : '';
  return service.importFile(stem + suffix + (ownFile?.extension ?? '.syx'), bytes);
}

/**
 * Fetches blocks into a new file, and opens it. With `asOwnFile`, a rhythm or FZ dump is saved in its own format, not
 * as SysEx.
 */
export async function fetchToFile(
  address: DeviceAddress,
  blocks: readonly Block[],
  title: string,
  asOwnFile = false,
): Promise<void> {
  const { device } = connectedFor(address);
  const folder = asOwnFile ? folderOf(useTabs().active?.path ?? '') : 'backups';
  const stem = joinPath(folder, `${device.id}-${slugOf(title)}`);
  // Saving is part of the job, so that a window that waits to close also waits for the file.
  const fetchAndSave = async (job: Job): Promise<void> => {
    const fetched = await useDeviceLink().withAccess(address, (turn) => turn.fetch(job, blocks, true));
    const path = await saveFetched(fetched, device, blocks, stem, asOwnFile);
    const hasGaps = fetched.gaps.length > 0;
    await rememberTransfer(address);
    if (path) await useTabs().open(path);
    const whyNoFile = hasGaps ? 'Nothing was saved.' : `There is nothing in ${title}.`;
    const outcome = path ? `Saved ${title} as ${path}.` : whyNoFile;
    useNotices().show(`${outcome} ${describeGaps(fetched.gaps)}`.trim(), hasGaps);
  };
  await useJobs().run(`Fetching ${title}`, fetchAndSave, 'If it stops now, nothing of it is saved.');
}

/** Asks which rhythm or dump to fetch from one of these devices, and saves it in its own format. */
export async function fetchStoredFile(devices: readonly Device[]): Promise<void> {
  const address = await findDevice(devices);
  if (!address) return;
  const { pages } = connectedFor(address).device.map();
  const blocks = pages.flatMap((page) => page.blocks.filter(({ holds }) => holds));
  const choices = blocks.map((block) => ({ label: block.title, block }));
  const chosen = await useDialogs().pick('Fetch', choices);
  if (chosen) await fetchToFile(address, [chosen.block], chosen.label, true);
}
