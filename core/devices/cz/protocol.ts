/**
 * Casio's handshake is one SysEx each way, sent in turns, which a MIDI interface cannot carry. The turns of each side
 * are joined instead, and the synthesiser takes them from its buffer as it goes.
 */
import { sameBytes } from '../../base/binary/equal';
import { BYTE, choice, field } from '../../base/binary/fields';
import { hex } from '../../base/text/wording';
import { Status, type Message } from '../../midi/messages';
import { beginsWith, consecutive, fromNibbles, NO_DATA, lazy, PLUS_CHANNEL, toNibbles } from '../blocks';
import type { Block, ParsedMessage, Session, Simulator } from '../device';
import { ReplyError } from '../dialogue';
import { requestReply, withRetries } from '../exchange';
import { SimulatedMemory } from '../simulated-memory';
import { asCz1Tone, blankTone, CZ1_TONE_SIZE, TONE_SIZE, toneFields, withoutCz1Parts } from './tone';

const PREFIX = [Status.SysEx, 0x44, 0, 0];
export const START = [...PREFIX, 0x70 + PLUS_CHANNEL];
const Command = {
  AskTone: 0x10,
  AskCz1Tone: 0x11,
  AskSequence: 0x14,
  AskPanel: 0x19,
  Tone: 0x20,
  Cz1Tone: 0x21,
  Sequence: 0x24,
  Ready: 0x30,
  GoOn: 0x31,
  PieceEnd: 0x32,
};
export const CURRENT_SLOT = 0x60;
export const SEQUENCE_SLOT = 0x61;
/** A sequence takes one turn of the handshake for each 256 bytes. This many leave some to spare. */
const SEQUENCE_TURNS = 64;
const SEQUENCE_MILLISECONDS = 15_000;

const frame = (channel: number, ...rest: number[]): Message => [...PREFIX, 0x70 + channel, ...rest, Status.EndOfSysEx];
const request = (channel: number, command: number, slot: number, turns = 1): Message =>
  frame(channel, command, slot, ...consecutive(turns).flatMap(() => [0x70 + channel, Command.GoOn]));
export const toneRequest = (channel: number, slot: number): Message => request(channel, Command.AskTone, slot);
export const cz1ToneRequest = (channel: number, slot: number): Message => request(channel, Command.AskCz1Tone, slot);
export const panelRequest = (channel: number): Message => request(channel, Command.AskPanel, 0);

function readFrame(message: Message): { channel: number; command: number; body: Message } | undefined {
  if (!beginsWith(message, PREFIX) || message[4]! >> 4 !== 7 || message.length < 7) return undefined;
  return { channel: message[4]! & 15, command: message[5]!, body: message.slice(6, -1) };
}

/** Reads a reply, which is a frame that starts with "ready". */
export const replyIn = (message: Message): ReturnType<typeof readFrame> =>
  message[5] === Command.Ready ? readFrame(message) : undefined;

const askFor = <T>(
  session: Session,
  message: Message,
  read: (body: Message) => T | undefined,
  milliseconds?: number,
): Promise<T> =>
  requestReply(
    session,
    message,
    (reply) => (replyIn(reply)?.channel === session.link.channel ? read(replyIn(reply)!.body) : undefined),
    milliseconds,
  );

const toneIn = (nibbles: Message, size = TONE_SIZE): Uint8Array | undefined =>
  nibbles.length === size * 2 ? fromNibbles(nibbles, 'low first') : undefined;

/**
 * Reads the panel's state. The guidebook does not say whether that is two bytes or four nibbles, so both are accepted.
 */
export function panelIn(body: Message): Uint8Array | undefined {
  if (body.length === 2) return Uint8Array.from(body);
  return body.length === 4 ? fromNibbles(body, 'low first') : undefined;
}

const NAME = { offset: TONE_SIZE, length: CZ1_TONE_SIZE - TONE_SIZE, coding: BYTE };

const toneLayout = lazy(() => {
  const fields = toneFields();
  return { fields, initial: blankTone(fields), name: NAME };
});

const cz1ToneLayout = lazy(() => {
  const fields = toneFields(true);
  return { fields, initial: asCz1Tone(blankTone(fields)) };
});

const toneMessage = (data: Uint8Array, channel: number, slot: number): Message =>
  frame(channel, data.length === TONE_SIZE ? Command.Tone : Command.Cz1Tone, slot, ...toNibbles(data, 'low first'));

async function storeTone(session: Session, data: Uint8Array, slot: number): Promise<void> {
  const message = toneMessage(data, session.link.channel, slot);
  try {
    await withRetries(session, () => askFor(session, message, (body) => (body.length === 0 ? true : undefined)));
  } catch (error) {
    throw error instanceof ReplyError
      ? new ReplyError('the synthesiser did not take the tone, perhaps because its memory is protected')
      : error;
  }
  await session.dialogue.pause(100);
}

export const toneBlock = (title: string, slot: number, keeps: Block['keeps'], isInBackup = false): Block => ({
  title,
  keeps,
  kind: 'CZ tone',
  isInBackup,
  lacksChecksum: true,
  gap: 100,
  encode: (data, { channel }) => [toneMessage(data, channel, slot)],
  ...toneLayout(),
  fetch: (session) => askFor(session, toneRequest(session.link.channel, slot), toneIn),
  matches: (sent, held) => sameBytes(withoutCz1Parts(sent), held),
  store: (session, data) => storeTone(session, withoutCz1Parts(data), slot),
  lossOf: (data) =>
    data.length === TONE_SIZE ? undefined : "this model has no room for a CZ-1 tone's name, velocities and line levels",
});

/** A CZ-1 takes the other models' tones as they are, and its own with their names and velocities. */
export const cz1ToneBlock: typeof toneBlock = (title, slot, keeps, isInBackup) => ({
  ...toneBlock(title, slot, keeps, isInBackup),
  ...cz1ToneLayout(),
  fetch: (session) =>
    askFor(session, cz1ToneRequest(session.link.channel, slot), (body) => toneIn(body, CZ1_TONE_SIZE)),
  matches: (sent, held) =>
    sent.length === TONE_SIZE
      ? sameBytes(withoutCz1Parts(asCz1Tone(sent)), withoutCz1Parts(held))
      : sameBytes(sent, held),
  store: (session, data) => storeTone(session, data, slot),
  lossOf: undefined,
});

export const panelBlock = (tones: Readonly<Record<number, string>>): Block => ({
  title: 'Panel',
  keeps: 'fixed',
  initial: new Uint8Array(2),
  lacksChecksum: true,
  fields: [
    field('Tone', 0, choice(tones)),
    field(
      'Switched on',
      1,
      choice({ 0: 'Neither', 0x10: 'Vibrato', 0x20: 'Portamento', 0x30: 'Vibrato and portamento' }),
    ),
  ],
  encode: (data, { channel }) => [frame(channel, Command.Ready, ...data)],
  fetch: (session) => askFor(session, panelRequest(session.link.channel), panelIn),
});

/** Sets the channel in the marks that lie between a sequence's pieces. */
const withChannelMarks = (body: Message | Uint8Array, channel: number): number[] =>
  Array.from(body, (byte, at) => (byte >> 4 === 7 && body[at + 1] === Command.PieceEnd ? 0x70 + channel : byte));

export const sequenceBlock = (): Block => ({
  title: 'Sequencer',
  keeps: 'memory',
  fields: [],
  initial: NO_DATA,
  lacksChecksum: true,
  gap: 1000,
  risk: 'its layout is not documented, and it goes out without the pauses of the handshake',
  encode: (data, { channel }) => [frame(channel, Command.Sequence, SEQUENCE_SLOT, ...withChannelMarks(data, channel))],
  fetch(session) {
    const message = request(session.link.channel, Command.AskSequence, SEQUENCE_SLOT, SEQUENCE_TURNS);
    return askFor(
      session,
      message,
      (body) => (body.length > 0 ? Uint8Array.from(withChannelMarks(body, 0)) : undefined),
      SEQUENCE_MILLISECONDS,
    );
  },
});

/** Lists the blocks that one model of CZ has. */
export interface CzModel {
  readonly tones: ReadonlyMap<number, Block>;
  readonly isCz1?: boolean;
  readonly panel?: Block;
  readonly sequence?: Block;
}

export function readCz(
  { tones, isCz1 = false, panel, sequence }: CzModel,
  message: Message,
): ParsedMessage | undefined {
  const { channel = 0, command, body = [] } = readFrame(message) ?? {};
  const [slot = 0, ...rest] = body;
  const link = { channel };
  const requestFor = (asks: Block | undefined, title = asks?.title ?? `slot ${hex(slot, 2)}`): ParsedMessage => ({
    text: `Request for: ${title}`,
    asks,
    link,
    isHarmless: true,
  });
  const tone = (place: number, nibbles: Message, size: number): ParsedMessage => {
    const block =
      tones.get(place) ??
      (isCz1
        ? cz1ToneBlock(`Slot ${hex(place, 2)}, outside the internal memory`, place, 'fixed')
        : toneBlock(`Slot ${hex(place, 2)}, which this model lacks`, place, 'fixed'));
    const isForRelative = size === CZ1_TONE_SIZE && !isCz1;
    const data = toneIn(nibbles, size);
    const fault =
      nibbles.length === size * 2
        ? 'it has a byte that is not a nibble'
        : `it has ${nibbles.length} nibbles, and a tone has ${size * 2}`;
    return data ? { text: block.title, block, data, link, isForRelative } : { text: block.title, fault, isForRelative };
  };
  switch (command) {
    case Command.AskTone:
      return requestFor(tones.get(slot));
    case Command.AskCz1Tone:
      return { ...requestFor(isCz1 ? tones.get(slot) : undefined), isForRelative: !isCz1 };
    case Command.AskPanel:
      return requestFor(panel, 'Panel');
    case Command.AskSequence:
      return requestFor(sequence, 'Sequencer');
    case Command.Tone:
    case Command.Cz1Tone:
      return tone(slot, rest, command === Command.Tone ? TONE_SIZE : CZ1_TONE_SIZE);
    case Command.Sequence:
      return (
        sequence && { text: sequence.title, block: sequence, data: Uint8Array.from(withChannelMarks(rest, 0)), link }
      );
    case Command.Ready:
      if (body.length <= 4) return { text: body.length === 0 ? 'Ready' : 'Panel', isHarmless: true };
      if (sequence && body.length > 2 * CZ1_TONE_SIZE)
        return { text: sequence.title, block: sequence, data: Uint8Array.from(withChannelMarks(body, 0)), link };
      // A reply does not say where the tone was.
      return {
        ...tone(CURRENT_SLOT, body, body.length === 2 * CZ1_TONE_SIZE ? CZ1_TONE_SIZE : TONE_SIZE),
        isPlaceUnknown: true,
      };
    default:
      return undefined;
  }
}

export function simulateCz(model: CzModel): Simulator {
  const memory = new SimulatedMemory({ channel: 0, unit: 0 });
  if (model.sequence)
    memory.set(
      model.sequence,
      Uint8Array.of(...consecutive(256).fill(0), 0x70, Command.PieceEnd, ...consecutive(64).fill(0)),
    );
  return {
    answer(message) {
      const parsed = readCz(model, message);
      if (!parsed || !memory.isAddressed(parsed)) return [];
      const { asks, block, data } = parsed;
      if (asks?.kind) {
        const held = memory.get(asks);
        const tone = message[5] === Command.AskCz1Tone ? asCz1Tone(held) : withoutCz1Parts(held);
        return [frame(0, Command.Ready, ...toNibbles(tone, 'low first'))];
      }
      if (asks) return [frame(0, Command.Ready, ...memory.get(asks))];
      if (!block || !data || block.keeps === 'fixed') return [];
      memory.set(block, data);
      return [frame(0, Command.Ready)];
    },
  };
}
