/** Plans what to write to a device, and checks all of it before anything is sent. */
import type { ProblemCode } from '../base/problems/codes';
import { InputError, warning, type Finding } from '../base/problems/problem';
import { counted, listed } from '../base/text/wording';
import { NO_DATA } from './blocks';
import { blocksOf, findBlock } from './catalog';
import { findPileUp, placeOf } from './check';
import { fullTitleOf, type Block, type Device } from './device';
import type { SyxEntry } from './syx';

export interface PlanItem extends Omit<SyxEntry, 'bytes'> {
  /** The data is still a file, and has yet to be converted to the device's form. */
  readonly isFile?: boolean;
}

export interface Write {
  readonly block: Block;
  /** Empty data erases a block in memory. */
  readonly data: Uint8Array;
  readonly isFile?: boolean;
}

export interface Plan {
  readonly device: Device;
  readonly writes: readonly Write[];
  /** These are the reasons why the plan runs only if the user allows unconfirmed messages. */
  readonly risks: readonly string[];
}

export const memoryWritesIn = ({ writes }: Plan): Write[] => writes.filter(({ block }) => block.keeps === 'memory');
export const isErasure = ({ block, data }: Write): boolean => block.erase !== undefined && data.length === 0;

/** Lists the blocks that carrying out the plan replaces, each once. */
export function blocksReplacedBy({ writes }: Plan): Block[] {
  const replaced = writes.flatMap(({ block }) => [block.overwrites?.() ?? block, ...(block.alsoReplaces?.() ?? [])]);
  return [...new Map(replaced.map((block) => [block.title, block])).values()];
}

/** Says whether the plan replaces something that the user made: stored data, or the sound in an edit buffer. */
export const replacesUserData = (plan: Plan): boolean =>
  blocksReplacedBy(plan).some(({ keeps, kind, isInBackup }) => keeps === 'memory' || kind !== undefined || isInBackup);

/** Lists the blocks to which data of that kind can be written. */
export const placesFor = (device: Device, kind: string | undefined): Block[] =>
  blocksOf(device).filter((block) => kind && block.kind === kind && block.keeps !== 'fixed');

function refuse(code: ProblemCode, place: string | undefined, problem: string, remedy: string): never {
  throw new InputError({ code, place, problem, remedy: `Nothing was sent. ${remedy}`.trim() });
}

/** Lists a block and those of its kind that follow it in its group. */
function roomFrom(device: Device, first: Block): Block[] {
  const { pages } = device.map();
  const { group } = pages.find(({ blocks }) => blocks.includes(first))!;
  const places = pages
    .flatMap((page) => (page.group === group ? page.blocks : []))
    .filter(({ kind }) => kind === first.kind);
  return places.slice(places.indexOf(first));
}

export interface PlacesOffer {
  /** This says why the items cannot go where their messages would put them. */
  readonly problem: string;
  /** These are the first places in memory that hold all the items. There are none if the items do not fit. */
  readonly places: readonly Block[];
}

/** Returns an offer of places in memory, if the items would otherwise replace each other in an edit buffer. */
export function offerPlaces(device: Device, all: readonly PlanItem[]): PlacesOffer | undefined {
  const pileUp = findPileUp(all);
  if (!pileUp) return undefined;
  const { problem, block: buffer } = pileUp;
  const items = all.filter(({ block }) => block);
  const first = placesFor(device, buffer.kind).find(({ keeps }) => keeps === 'memory');
  const room = first && items.every(({ block }) => block!.kind === buffer.kind) ? roomFrom(device, first) : [];
  return { problem, places: room.length < items.length ? [] : room.slice(0, items.length) };
}

export const describePlaces = (places: readonly Block[]): string => `${places[0]!.title} to ${places.at(-1)!.title}`;

function refusePileUp({ problem, places }: PlacesOffer): never {
  const fits = places.length > 0;
  const advice = fits
    ? `To keep them all in ${describePlaces(places)}, send them to "${places[0]!.title}".`
    : 'Choose which of the entries to send.';
  throw new InputError({
    code: 'duplicate',
    problem,
    remedy: `Nothing was sent. ${advice}`,
    option: fits ? 'to' : 'entry',
  });
}

/** Lists the block with that title and those after it in its group, and checks that the items fit there. */
function placesFrom(device: Device, title: string, items: readonly PlanItem[]): Block[] {
  const first = findBlock(device, title);
  const room = roomFrom(device, first);
  const misfit = items.find(({ block }) => !first.kind || block!.kind !== first.kind);
  if (misfit) refuse('mismatch', misfit.text, `it cannot go to ${first.title}`, 'Choose a place of its own kind.');
  if (room.length < items.length)
    refuse(
      'no-room',
      undefined,
      `${items.length} entries do not fit the ${counted(room.length, 'place')} from ${first.title} on`,
      'Choose fewer, or an earlier place.',
    );
  return room;
}

/** Plans to write each item to its own block. With `to`, they go instead to that block and the ones after it. */
export function planWrites(device: Device, all: readonly PlanItem[], to?: string): Plan {
  for (const [index, item] of all.entries()) {
    const place = placeOf(item, index);
    if (item.fault) refuse('malformed', place, item.fault, 'Dump it again.');
    if (item.isHarmless) continue;
    if (item.device && item.device !== device)
      refuse('wrong-device', place, `it is for the ${fullTitleOf(item.device)}, not the ${device.title}`, '');
    if (!item.block) refuse('unsupported', place, 'Romsmith cannot tell what it would do', 'Leave it out.');
  }
  const items = all.filter(({ block }) => block);
  if (items.length === 0) refuse('empty', undefined, 'it has nothing to send', '');
  const offer = to === undefined ? offerPlaces(device, items) : undefined;
  if (offer) refusePileUp(offer);
  const places = to === undefined ? items.map(({ block }) => block!) : placesFrom(device, to, items);
  const writes = items.map(({ data, isFile }, at) => ({ block: places[at]!, data: data!, isFile }));
  const written = new Set<string>();
  for (const { title, keeps, kind } of writes.map(({ block }) => block)) {
    if (keeps === 'fixed')
      refuse(
        'hardware-rule',
        title,
        `the ${device.title} cannot be written there`,
        kind ? 'Choose another place for it.' : 'Leave it out.',
      );
    if (keeps === 'memory' && written.has(title))
      refuse('duplicate', title, 'it would be written twice', 'Choose which of the entries to send.');
    written.add(title);
  }
  const risks = writes.flatMap(({ block }, at) => {
    const risk = items[at]!.risk ?? block.risk;
    return risk ? `${block.title}: ${risk}` : [];
  });
  return { device, writes, risks };
}

export function planErasure(device: Device, blocks: readonly Block[]): Plan {
  const kept = blocks.find(({ erase }) => !erase);
  if (kept) refuse('unsupported', kept.title, 'it cannot be erased over MIDI', '');
  const writes = blocks.map((block) => ({ block, data: NO_DATA }));
  return { device, writes, risks: blocks.map(({ title, erase }) => `${title}: ${erase!.risk}`) };
}

/** Says what the device cannot keep of the plan's data. */
export function lossesOf({ writes }: Plan): Finding[] {
  const losses = new Set(writes.flatMap(({ block, data }) => block.lossOf?.(data) ?? []));
  return [...losses].map((loss) => warning('lossy', loss, 'The file keeps them.'));
}

/** Returns the question to ask before a plan is carried out, or undefined if it writes no memory. */
export function questionFor(plan: Plan): { readonly title: string; readonly cautions: readonly string[] } | undefined {
  const writes = memoryWritesIn(plan);
  const titles = writes.map(({ block }) => block.title);
  const what =
    titles.length > 3 ? `${titles.length} places, from ${titles[0]} to ${titles.at(-1)},` : listed(titles, 'and');
  const cautions = [...new Set(writes.flatMap(({ block }) => block.caution ?? []))];
  return writes.length === 0
    ? undefined
    : { title: `${isErasure(writes[0]!) ? 'Erase' : 'Overwrite'} ${what} on the ${plan.device.title}?`, cautions };
}
