/** Lists every supported device, and finds devices, pages and blocks by name. */
import { InputError } from '../base/problems/problem';
import { listed } from '../base/text/wording';
import { CT_X } from './casio/ct-x';
import { CTK_4200 } from './casio/ctk-4200';
import { CT_6000, CZ_1, CZ_101, CZ_5000, SZ_1 } from './cz/devices';
import { defaultLink, type Block, type Device, type Link, type Page } from './device';
import { FZ } from './fz/device';
import { E_09 } from './roland/e-09';
import { HPD_20 } from './roland/hpd-20';
import { TD_02 } from './roland/td-02';
import { VT_4 } from './roland/vt-4';
import { D_TWO } from './tc/d-two';
import { FIREWORX } from './tc/fireworx';
import { J_9000 } from './yamaha/j-9000';

export const DEVICES: readonly Device[] = [
  CTK_4200,
  CT_X,
  CZ_101,
  CZ_5000,
  CZ_1,
  CT_6000,
  SZ_1,
  FZ,
  E_09,
  HPD_20,
  TD_02,
  VT_4,
  D_TWO,
  FIREWORX,
  J_9000,
];

/** Lists the other models that take a device's patches. */
export const relativesOf = (device: Device): Device[] =>
  DEVICES.filter((each) =>
    [each.standsInFor?.includes(device.id), device.standsInFor?.includes(each.id)].includes(true),
  );

export const SIMULATED = 'Simulated ';
export const simulatorPortOf = ({ id }: Device): string => SIMULATED + id.toUpperCase();

/** An assignment says which device is on an output port. */
export interface Assignment extends Link {
  readonly device: string;
}

export const assignmentFor = (device: Device): Assignment => ({ device: device.id, ...defaultLink(device) });

export interface ConnectedDevice {
  readonly device: Device;
  readonly link: Link;
}

/** Makes the key for what is known of a device: its output, its channel and its id, whichever input it answers on. */
export const keyOfAddress = ({ output, device, channel, unit }: Assignment & { readonly output: string }): string =>
  JSON.stringify([output, device, channel, unit]);

export function connectedFor({ device: id, channel, unit, isOneWay }: Assignment): ConnectedDevice {
  const device = DEVICES.find((each) => each.id === id);
  if (device) return { device, link: { channel, unit, isOneWay } };
  throw new InputError({
    code: 'not-found',
    problem: `there is no device "${id}"`,
    remedy: 'Choose one from the list.',
  });
}

/** Finds the device on a port. A simulator's port has that simulator, unless the user has assigned another device. */
export function connectedTo(
  port: string,
  assignments: Readonly<Record<string, Assignment>>,
): ConnectedDevice | undefined {
  const link = Object.hasOwn(assignments, port) ? assignments[port] : undefined;
  const device = DEVICES.find((each) => (link ? each.id === link.device : simulatorPortOf(each) === port));
  return device && { device, link: link ?? defaultLink(device) };
}

/** Turns a title into the form that is typed on the command line. */
export const slugOf = (title: string): string =>
  title
    .toLowerCase()
    .replace(/ \(.*?\)|'/g, '')
    .replaceAll('#', ' sharp')
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-|-$/g, '');

/** Lists the blocks of some pages, each once, although a block may be on several pages. */
export const blocksIn = (pages: readonly Page[]): Block[] => [...new Set(pages.flatMap(({ blocks }) => blocks))];

const listedBlocks = new WeakMap<Device, readonly Block[]>();

export function blocksOf(device: Device): readonly Block[] {
  if (!listedBlocks.has(device)) listedBlocks.set(device, blocksIn(device.map().pages));
  return listedBlocks.get(device)!;
}

export function findBlock(device: Device, title: string): Block {
  const blocks = blocksOf(device);
  const slug = slugOf(title);
  const block = blocks.find((each) => each.title === title) ?? blocks.find((each) => slugOf(each.title) === slug);
  if (block) return block;
  throw new InputError({
    code: 'not-found',
    problem: `the ${device.title} has no "${title}"`,
    remedy: `Choose one of the pages that are listed for ${device.id}.`,
    operation: 'midi devices',
  });
}

/** Finds the page with that name, or else the pages of the group with that name. */
export function findPages(device: Device, name: string): Page[] {
  const { pages } = device.map();
  const page = pages.find(({ title }) => slugOf(title) === slugOf(name));
  const found = page ? [page] : pages.filter(({ group }) => slugOf(group) === slugOf(name));
  if (found.length > 0) return found;
  const groups = [...new Set(pages.map(({ group }) => slugOf(group)))];
  throw new InputError({
    code: 'not-found',
    problem: `the ${device.title} has no "${name}"`,
    remedy: `It has ${listed(groups, 'and')}.`,
  });
}
