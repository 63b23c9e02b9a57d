/**
 * Reads and writes tracks. A track is a type byte and a channel byte, followed by a program's instructions or by a
 * deferred track's UINT16. An instruction is a UINT16 count of frames to wait first, an opcode, and its operands.
 */
import { InputError } from '../../../base/problems/problem';
import { ByteReader } from '../../../base/binary/reader';
import { hex } from '../../../base/text/wording';
import { ByteWriter } from '../../../base/binary/writer';
import { is1993, type Firmware } from './firmware';

export const Op = {
  End: 0x00,
  Play: 0x01,
  Stop: 0x02,
  Queue: 0x03,
  WriteDataPort: 0x04,
  StartDeferred: 0x05,
  SetVariable: 0x06,
  SetLevel: 0x07,
  RaiseLevel: 0x08,
  LowerLevel: 0x09,
  FadeToLevel: 0x0a,
  FadeUp: 0x0b,
  FadeDown: 0x0c,
  Nop: 0x0d,
  StartLoop: 0x0e,
  EndLoop: 0x0f,
} as const;

export const WAIT_FOREVER = 0xffff;
/** A repeat count or a loop count of zero means forever. */
export const ENDLESS = 0;
/** The firmware has room for only this many variables, and does not check an index. */
export const VARIABLE_COUNT = 80;
export const MAX_TRACK_NUMBER = 0x7fff;
export const FIRST_SPECIAL_COMMAND = 0x55aa;
export const LAST_SPECIAL_COMMAND = 0x55ff;

/** The place in a script that something came from. The ROM code only carries it along. */
export type Origin = object;

export interface Instruction {
  readonly wait: number;
  readonly opcode: number;
  /** A stream operand is a pointer in a ROM, and an index into the list of streams until it is laid out. */
  readonly operands: readonly number[];
  readonly origin?: Origin;
  readonly waitOrigin?: Origin;
}

export type TrackBody =
  | { readonly type: 'program'; readonly instructions: readonly Instruction[] }
  | { readonly type: 'deferred'; readonly target: number }
  | { readonly type: 'indirect'; readonly table: number; readonly variable: number }
  /** An invalid track has a type byte that resets the board. */
  | { readonly type: 'invalid'; readonly code: number };

export type Track = TrackBody & { readonly number: number; readonly channel: number; readonly origin?: Origin };

const OPERAND_SIZES = { channel: 1, stream: 3, track: 2, variable: 1, level: 1, byte: 1, word: 2 } as const;
export type OperandKind = keyof typeof OPERAND_SIZES;

/** Returns the kinds of an opcode's operands, or undefined if the opcode would make this firmware reset. */
export function operandsOf(opcode: number, firmware: Firmware): readonly OperandKind[] | undefined {
  if (opcode === Op.End || opcode === Op.Nop || opcode === Op.EndLoop) return [];
  if (opcode === Op.Play) return ['channel', 'stream', 'byte'];
  if (opcode === Op.Stop || opcode === Op.StartDeferred) return ['channel'];
  if (opcode === Op.Queue) return ['track'];
  if (opcode === Op.WriteDataPort) return firmware.family === '1993a' ? ['byte', 'word'] : ['byte'];
  if (opcode === Op.SetVariable) return is1993(firmware) ? [] : ['variable', 'byte'];
  if (opcode <= Op.LowerLevel) return ['channel', 'level'];
  if (opcode <= Op.FadeDown) return ['channel', 'level', 'word'];
  if (opcode === Op.StartLoop) return ['byte'];
  if (opcode > 0x12 || firmware.family !== '1995') return undefined;
  return opcode === 0x10 ? ['byte', 'byte'] : ['byte', 'byte', 'word'];
}

export const setsLevel = (opcode: number): boolean => opcode >= Op.SetLevel && opcode <= Op.FadeDown;
export const isSpecialCommand = (number: number): boolean =>
  number >= FIRST_SPECIAL_COMMAND && number <= LAST_SPECIAL_COMMAND;
/** Tests whether the board takes this number, when the game sends it, as a track to play. */
export const isPlayableTrack = (number: number): boolean => number <= MAX_TRACK_NUMBER && !isSpecialCommand(number);
/** A step's mixing level lies between these. */
export const MIN_LEVEL = -128;
export const MAX_LEVEL = 127;

export const describeTrackNumber = (number: number): string => `$${hex(number, 4)}`;

export const instructionsOf = (track: Track): readonly Instruction[] =>
  track.type === 'program' ? track.instructions : [];

/** Returns a copy of the track with each stream operand replaced. */
export function mapStreams(track: Track, replace: (stream: number) => number): Track {
  if (track.type !== 'program') return track;
  const instructions = track.instructions.map((instruction) =>
    instruction.opcode === Op.Play
      ? { ...instruction, operands: instruction.operands.with(1, replace(instruction.operands[1]!)) }
      : instruction,
  );
  return { ...track, instructions };
}

export const streamsOf = (track: Track): number[] =>
  instructionsOf(track).flatMap(({ opcode, operands }) => (opcode === Op.Play ? [operands[1]!] : []));

const TRACK_HEADER_SIZE = 2;
const DEFERRED_BODY_SIZE = 2;
const WAIT_AND_OPCODE_SIZE = 3;
const TRACK_TYPES = { program: 1, deferred: 2, indirect: 3 } as const;

type OnFault = (problem: string) => void;

function refuse(problem: string): never {
  throw new InputError({
    code: 'hardware-rule',
    problem,
    remedy: 'A board would reset here. Rebuild the set, or read its chips again.',
  });
}

/** What follows an endless wait or loop never runs and may be anything, so it is read as a plain End. */
function readInstructions(reader: ByteReader, firmware: Firmware, onFault: OnFault): Instruction[] {
  const instructions: Instruction[] = [];
  const loopCounts: number[] = [];
  for (;;) {
    const wait = reader.unsigned(2, 'a program');
    const opcode = wait === WAIT_FOREVER ? Op.End : reader.unsigned(1, 'a program');
    const kinds = operandsOf(opcode, firmware);
    if (!kinds) {
      onFault(`${firmware.family} firmware has no opcode $${hex(opcode, 2)}`);
      return [...instructions, { wait, opcode, operands: [] }];
    }
    const operands = kinds.map((kind) => {
      const value = reader.unsigned(OPERAND_SIZES[kind], 'a program');
      return kind === 'level' ? (value << 24) >> 24 : value;
    });
    instructions.push({ wait, opcode, operands });
    if (opcode === Op.End) return instructions;
    if (opcode === Op.StartLoop) loopCounts.push(operands[0]!);
    if (opcode === Op.EndLoop && loopCounts.pop() === ENDLESS) {
      return [...instructions, { wait: 0, opcode: Op.End, operands: [] }];
    }
  }
}

/** If `onFault` does not throw, the track is read up to and including the byte at which the board would reset. */
export function readTrack(reader: ByteReader, number: number, firmware: Firmware, onFault: OnFault = refuse): Track {
  const byte = (): number => reader.unsigned(1, 'a track');
  const type = byte();
  const channel = byte();
  switch (type) {
    case TRACK_TYPES.program:
      return { number, channel, type: 'program', instructions: readInstructions(reader, firmware, onFault) };
    case TRACK_TYPES.deferred:
      return { number, channel, type: 'deferred', target: reader.unsigned(2, 'a track') };
    case TRACK_TYPES.indirect:
      return { number, channel, type: 'indirect', variable: byte(), table: byte() };
    default:
      onFault(`its type is ${type}, not 1, 2 or 3`);
      return { number, channel, type: 'invalid', code: type };
  }
}

const instructionSize = ({ opcode }: Instruction, firmware: Firmware): number =>
  (operandsOf(opcode, firmware) ?? []).reduce((size, kind) => size + OPERAND_SIZES[kind], WAIT_AND_OPCODE_SIZE);

export function trackSize(track: Track, firmware: Firmware): number {
  if (track.type === 'invalid') return TRACK_HEADER_SIZE;
  if (track.type !== 'program') return TRACK_HEADER_SIZE + DEFERRED_BODY_SIZE;
  return track.instructions.reduce((size, each) => size + instructionSize(each, firmware), TRACK_HEADER_SIZE);
}

/** Returns the bytes of the opcode, and those of each operand. */
export function encodeAction({ opcode, operands }: Omit<Instruction, 'wait'>, firmware: Firmware): Uint8Array[] {
  const fields = (operandsOf(opcode, firmware) ?? []).map((kind, index) => {
    const writer = new ByteWriter(new Uint8Array(OPERAND_SIZES[kind]), 'big');
    return writer.unsigned(OPERAND_SIZES[kind], kind === 'level' ? operands[index]! & 0xff : operands[index]!).bytes;
  });
  return [Uint8Array.of(opcode), ...fields];
}

export function writeTrack(track: Track, firmware: Firmware): Uint8Array {
  const writer = new ByteWriter(new Uint8Array(trackSize(track, firmware)), 'big');
  writer.unsigned(1, track.type === 'invalid' ? track.code : TRACK_TYPES[track.type]).unsigned(1, track.channel);
  if (track.type === 'deferred') writer.unsigned(2, track.target);
  if (track.type === 'indirect') writer.unsigned(1, track.variable).unsigned(1, track.table);
  for (const instruction of instructionsOf(track)) {
    writer.unsigned(2, instruction.wait);
    for (const field of encodeAction(instruction, firmware)) writer.put(field);
  }
  return writer.bytes;
}

/** Returns a track's bytes without whatever follows an endless wait or loop, which a ROM need not hold. */
export function essentialBytes(track: Track, firmware: Firmware): Uint8Array {
  const bytes = writeTrack(track, firmware);
  const reader = new ByteReader(bytes, 'big');
  readTrack(reader, track.number, firmware, () => undefined);
  return bytes.subarray(0, reader.offset);
}
