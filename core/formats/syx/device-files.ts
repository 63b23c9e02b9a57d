/** The way between SysEx and the files that devices hold: AC7 rhythms and FZ dumps. */
import { joinBytes } from '../../base/binary/join';
import { littleEndian } from '../../base/binary/reader';
import { attempt, InputError, refuseErrors } from '../../base/problems/problem';
import { CT_X } from '../../devices/casio/ct-x';
import { CTK_4200 } from '../../devices/casio/ctk-4200';
import { blocksOf, relativesOf } from '../../devices/catalog';
import { checkEntries } from '../../devices/check';
import type { Device } from '../../devices/device';
import { FZ, KINDS } from '../../devices/fz/device';
import { HEAD_SIZE } from '../../devices/fz/packets';
import { placesFor, type PlanItem } from '../../devices/plan';
import { isSyx, readSyx, type SyxEntry, type Syx } from '../../devices/syx';
import { isRhythm, readRhythm } from '../ac7/read';
import { checkRhythmBytes } from '../ac7/verify';
import { checkDump } from '../fz/check';
import { BLOCK_SIZE, kindOf, readDump, writeDump } from '../fz/dump';

/** These are the extensions by a dump's kind. */
const FZ_EXTENSIONS = ['.fzf', '.fzv', '.fzb', '.fzf'];

/** A CT-X's packets have no numbers, so only the rhythm itself shows that one is missing. */
function withRhythmChecked(entry: SyxEntry): SyxEntry {
  const { device, block, data } = entry;
  if (device !== CT_X || !block?.holds || !data) return entry;
  const size = littleEndian(data.subarray(4, 8));
  if (!isRhythm(data) || data.length < size || data.length >= size + 128)
    return { ...entry, block: undefined, data: undefined, fault: 'it is not one whole rhythm' };
  let risk: string | undefined;
  attempt(
    () => checkRhythmBytes(data),
    ({ problem }) => (risk = problem),
  );
  return { ...entry, risk };
}

export function openSyx(bytes: Uint8Array, device?: Device): Syx {
  const syx = readSyx(bytes, device);
  return { ...syx, entries: syx.entries.map(withRhythmChecked) };
}

/** If an entry is a rhythm or an FZ dump, this returns it as a file of that format. */
export function fileIn({
  block,
  data,
}: Pick<SyxEntry, 'block' | 'data'>): { bytes: Uint8Array; extension: string } | undefined {
  if (!block?.holds || !data?.length) return undefined;
  if (block.holds === 'rhythm') return { bytes: block.toFile?.(data) ?? data, extension: '.AC7' };
  const [kind = 0, bankCount = 0, voiceCount = 0] = data;
  const waveBlocks = littleEndian(data.subarray(3, HEAD_SIZE));
  const waveStart = data.length - waveBlocks * BLOCK_SIZE;
  const tables = data.subarray(HEAD_SIZE, waveStart);
  const wave = data.subarray(waveStart);
  return {
    bytes: writeDump({ kind, hasHeader: true, bankCount, voiceCount, tables, wave, waveBlocks }),
    extension: FZ_EXTENSIONS[kind]!,
  };
}

function rhythmItem(bytes: Uint8Array, device: Device): PlanItem {
  const block = blocksOf(device).find(({ holds }) => holds === 'rhythm');
  if (!block)
    throw new InputError({
      code: 'wrong-device',
      problem: `the ${device.title} takes no rhythms`,
      remedy: 'Choose a CT-X or a CTK-4200.',
    });
  const has = readRhythm(checkRhythmBytes(bytes)).elements.length;
  const takes = device === CT_X ? 12 : 6;
  if (has === takes) return { text: 'The rhythm', device, block, data: bytes, isFile: true };
  throw new InputError({
    code: 'wrong-device',
    problem: `it has ${has} elements, and the ${device.title} stores ${takes}`,
    remedy: `Make a copy with ${takes}, in the editor under Rhythm or by converting it.`,
    operation: 'convert',
    option: 'elements',
  });
}

function dumpItem(bytes: Uint8Array): PlanItem {
  const dump = readDump(bytes);
  const { kind, bankCount, voiceCount, waveBlocks, tables, wave } = dump;
  refuseErrors(checkDump(dump));
  if (wave.length < waveBlocks * BLOCK_SIZE)
    throw new InputError({ code: 'truncated', problem: 'its audio is cut short', remedy: 'Find a whole copy.' });
  const head = Uint8Array.of(kind, bankCount, voiceCount, waveBlocks, waveBlocks >> 8);
  // The last place of each kind is the sampler's current one.
  const block = placesFor(FZ, KINDS[kind]).at(-1);
  return {
    text: 'The dump',
    device: FZ,
    block,
    data: joinBytes([head, tables, wave.subarray(0, waveBlocks * BLOCK_SIZE)]),
  };
}

function refuseOthers(): never {
  throw new InputError({
    code: 'wrong-format',
    problem: 'it is nothing that a known device stores',
    remedy: 'Name a .syx file, an AC7 rhythm or an FZ dump.',
  });
}

/** Returns the devices that a .syx file, a rhythm or an FZ dump could be sent to. */
export function devicesFor(bytes: Uint8Array): readonly Device[] {
  if (isRhythm(bytes)) return [readRhythm(bytes).elements.length === 12 ? CT_X : CTK_4200];
  if (kindOf(bytes) !== undefined) return [FZ];
  const { devices = [], entries = [] } = isSyx(bytes) ? readSyx(bytes) : {};
  if (devices.length === 0) refuseErrors(checkEntries(entries));
  return devices.length > 0 ? devices : refuseOthers();
}

/** Returns the devices that such a file is for, and then their relatives, which take it too. */
export function devicesThatTake(bytes: Uint8Array): Device[] {
  const devices = devicesFor(bytes);
  return [...new Set([...devices, ...devices.flatMap(relativesOf)])];
}

/** Returns what such a file would write to the device. */
export function itemsIn(bytes: Uint8Array, device: Device): readonly PlanItem[] {
  if (isRhythm(bytes)) return [rhythmItem(bytes, device)];
  if (kindOf(bytes) !== undefined) return [dumpItem(bytes)];
  return isSyx(bytes) ? openSyx(bytes, device).entries : refuseOthers();
}
