/**
 * Reads and writes a .syx file as a list of entries: a tone, a preset, a parameter, or whatever else its messages are.
 */
import { InputError } from '../base/problems/problem';
import { joinBytes } from '../base/binary/join';
import { Status, type Message } from '../midi/messages';
import { describeMessage } from '../midi/monitor';
import { DEVICES, blocksOf } from './catalog';
import { defaultLink, type Block, type Device, type Link, type ParsedMessage } from './device';

const MAX_MEBIBYTES = 16;
const MAX_MESSAGES = 200_000;
const SNIFF_SIZE = 256;
export const MAX_SYX_SIZE = MAX_MEBIBYTES << 20;
/** Transfer programs and old disks leave these bytes at the end of a file. */
const PADDING = [0x00, 0x0a, 0x0d, 0x1a];

export interface SyxEntry extends ParsedMessage {
  /** The bytes are kept as they are in the file, so that an entry that is not edited is saved unchanged. */
  readonly bytes: Uint8Array;
  readonly device?: Device;
}

export interface Syx {
  /** These are the devices that recognise the most messages of the file, the likeliest first. */
  readonly devices: readonly Device[];
  readonly entries: readonly SyxEntry[];
}

interface SplitMessage {
  readonly start: number;
  /** The message is empty if `other` says what is there instead. */
  readonly message: Message;
  readonly other?: ParsedMessage;
}

export const isSyx = (bytes: Uint8Array): boolean =>
  bytes[0] === Status.SysEx &&
  bytes[1]! < 0x80 &&
  bytes.subarray(0, SNIFF_SIZE).every((byte) => byte < 0x80 || byte === Status.SysEx || byte >= Status.EndOfSysEx);

function refuseTooLarge(): never {
  throw new InputError({
    code: 'over-limit',
    problem: `it has over ${MAX_MEBIBYTES} MiB or 200,000 messages`,
    remedy: 'Split it.',
  });
}

function describeDamage(bytes: Message, isWhole: boolean): string {
  if (bytes[0] !== Status.SysEx) return 'it is no SysEx message';
  return isWhole ? 'other bytes follow its end' : 'it is cut short';
}

/** Splits a file into messages. It skips real-time bytes, which a recording may have anywhere. */
function split(bytes: Uint8Array): SplitMessage[] {
  if (bytes.length > MAX_SYX_SIZE) refuseTooLarge();
  const pieces: SplitMessage[] = [];
  for (let start = 0, end; start < bytes.length; start = end) {
    if (pieces.length === MAX_MESSAGES) refuseTooLarge();
    const next = bytes.indexOf(Status.SysEx, start + 1);
    end = next < 0 ? bytes.length : next;
    const found = Array.from(bytes.subarray(start, end)).filter((byte) => byte < Status.Clock);
    const last = found.findIndex((byte, at) => byte >= 0x80 && at > 0);
    const isWhole = found[0] === Status.SysEx && found[last] === Status.EndOfSysEx;
    const isClean = isWhole && found.slice(last + 1).every((byte) => PADDING.includes(byte));
    if (isClean) pieces.push({ start, message: found.slice(0, last + 1) });
    else if (found.length > 0)
      pieces.push({ start, message: [], other: { text: 'A message', fault: describeDamage(found, isWhole) } });
  }
  return pieces;
}

const decoders = new WeakMap<Device, Block[]>();

/** Lists the device's blocks that are a single message each. */
function decodersOf(device: Device): Block[] {
  if (!decoders.has(device))
    decoders.set(
      device,
      blocksOf(device).filter(({ decode }) => decode),
    );
  return decoders.get(device)!;
}

/** Interprets the messages from `at` on as a device would. Returns undefined if it does not know the first. */
export function parseForDevice(device: Device, messages: readonly Message[], at: number): ParsedMessage | undefined {
  const message = messages[at]!;
  const own = message[0] === Status.SysEx ? device.map().read?.(messages, at) : undefined;
  if (own) return own;
  for (const block of decodersOf(device)) {
    const { data, channel } = block.decode!(message) ?? {};
    if (data) return { text: block.title, block, data, link: { channel } };
  }
  return undefined;
}

function readUnknown(message: Message): ParsedMessage {
  if (message[1] === 0x7e && message[3] === 8 && message[4] === 8) return { text: 'Scale tuning of some channels' };
  const isIdentity = message[1] === 0x7e && message[3] === 6;
  return isIdentity
    ? { text: `Identity ${message[4] === 1 ? 'request' : 'reply'}`, isHarmless: true }
    : { text: describeMessage(message) };
}

/** Finds the devices that recognise the most messages. The first thousand entries are enough to choose by. */
function rankDevices(messages: readonly Message[]): Device[] {
  const scores = DEVICES.map((device) => {
    let known = 0;
    let placed = 0;
    for (let at = 0, count = 0; at < messages.length && count < 1000; count++) {
      const parsed = parseForDevice(device, messages, at);
      known += Number(parsed !== undefined && !parsed.isForRelative);
      placed += Number(parsed?.block !== undefined && parsed.block.keeps !== 'fixed');
      at += parsed?.count ?? 1;
    }
    return { device, known, placed };
  });
  const most = Math.max(1, ...scores.map(({ known }) => known));
  const best = scores.filter(({ known }) => known === most);
  // A later model is named only for what the earlier ones do not have.
  return best
    .filter(({ device }) => !best.some((other) => device.standsInFor?.includes(other.device.id)))
    .sort((a, b) => b.placed - a.placed)
    .map(({ device }) => device);
}

/** Interprets the messages from `at` on for `chosen` if it takes them, or else for the first device whose own they are. */
function parseForAnyDevice(
  devices: readonly Device[],
  messages: readonly Message[],
  at: number,
  chosen: Device | undefined,
): Omit<SyxEntry, 'bytes'> {
  for (const device of devices) {
    const parsed = parseForDevice(device, messages, at);
    if (parsed && (device === chosen || !parsed.isForRelative)) return { ...parsed, device };
  }
  return readUnknown(messages[at]!);
}

/** Reads a .syx file. A message that several devices know is read for `chosen`, if that is one of them. */
export function readSyx(bytes: Uint8Array, chosen?: Device): Syx {
  const pieces = split(bytes);
  const messages = pieces.map(({ message }) => message);
  const devices = rankDevices(messages);
  const order = [...new Set([...(chosen ? [chosen] : []), ...devices, ...DEVICES])];
  const entries: SyxEntry[] = [];
  for (let at = 0; at < pieces.length; at += entries.at(-1)!.count ?? 1) {
    const parsed = pieces[at]!.other ?? parseForAnyDevice(order, messages, at, chosen);
    const start = at === 0 ? 0 : pieces[at]!.start;
    const end = pieces[at + (parsed.count ?? 1)]?.start;
    entries.push({ ...parsed, bytes: bytes.subarray(start, end) });
  }
  return { devices, entries };
}

export const writeSyx = (entries: readonly SyxEntry[]): Uint8Array => joinBytes(entries.map(({ bytes }) => bytes));

/**
 * Encodes a block, and refuses a data byte with its top bit set: that would be a status, and could mean anything to the
 * device.
 */
export function messagesFor(block: Block, data: Uint8Array, link: Link): Message[] {
  const messages = block.encode(data, link);
  for (const message of messages)
    if (message.slice(1, message[0] === Status.SysEx ? -1 : undefined).some((byte) => !(byte >= 0 && byte < 0x80)))
      throw new InputError({
        code: 'invalid-value',
        place: block.title,
        problem: 'its data cannot be sent',
        remedy: 'Read it from the device again.',
      });
  return messages;
}

export function entryOf(device: Device, block: Block, data: Uint8Array, given: Partial<Link> = {}): SyxEntry {
  const defaults = defaultLink(device);
  const link = { channel: given.channel ?? defaults.channel, unit: given.unit ?? defaults.unit };
  const messages = messagesFor(block, data, link);
  const bytes = joinBytes(messages.map((message) => Uint8Array.from(message)));
  return { text: block.title, count: messages.length, device, block, data, link, bytes };
}
