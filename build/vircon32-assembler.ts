/**
 * Assembles just enough of Vircon32's language for the example and the starter. An instruction's bits are 31-26 opcode,
 * 25 "an immediate word follows", 24-21 first register, 20-17 second register, 16-14 addressing mode and 13-0 port.
 */
import { ByteWriter } from '../core/base/binary/writer';
import { ASSETS, blankAsset, shapeOf } from '../core/formats/vircon32/assets';

const CARTRIDGE_START = 0x20000000;
const HAS_IMMEDIATE = 1 << 25;
const Shift = { opcode: 26, firstRegister: 21, secondRegister: 17, mode: 14 } as const;
const MoveMode = { fromRegister: 1, fromRegisterAddress: 3 } as const;

const OPCODES: Readonly<Record<string, number>> = {
  wait: 1,
  jmp: 2,
  call: 3,
  ret: 4,
  jt: 5,
  jf: 6,
  ieq: 7,
  mov: 19,
  push: 21,
  pop: 22,
  in: 23,
  out: 24,
  or: 34,
  iadd: 38,
  isub: 39,
  idiv: 41,
  imod: 42,
};

const NAMES: Readonly<Record<string, number>> = {
  GPU_Command: 0x200,
  GPU_ClearColor: 0x202,
  GPU_MultiplyColor: 0x203,
  GPU_SelectedTexture: 0x205,
  GPU_SelectedRegion: 0x206,
  GPU_DrawingPointX: 0x207,
  GPU_DrawingPointY: 0x208,
  GPU_DrawingScaleX: 0x209,
  GPU_DrawingScaleY: 0x20a,
  GPU_RegionMinX: 0x20c,
  GPU_RegionMinY: 0x20d,
  GPU_RegionMaxX: 0x20e,
  GPU_RegionMaxY: 0x20f,
  GPU_RegionHotspotX: 0x210,
  GPU_RegionHotspotY: 0x211,
  SPU_Command: 0x300,
  SPU_SelectedSound: 0x302,
  SPU_SelectedChannel: 0x303,
  SPU_SoundPlayWithLoop: 0x305,
  SPU_ChannelAssignedSound: 0x309,
  INP_SelectedGamepad: 0x400,
  INP_GamepadLeft: 0x402,
  INP_GamepadRight: 0x403,
  INP_GamepadUp: 0x404,
  INP_GamepadDown: 0x405,
  INP_GamepadButtonA: 0x407,
  INP_GamepadButtonB: 0x408,
  CAR_NumberOfTextures: 0x502,
  CAR_NumberOfSounds: 0x503,
  GPUCommand_ClearScreen: 0x10,
  GPUCommand_DrawRegion: 0x11,
  GPUCommand_DrawRegionZoomed: 0x12,
  SPUCommand_PlaySelectedChannel: 0x30,
  SPUCommand_StopAllChannels: 0x35,
};

/** A word that is still text is a name or a number, and is resolved once every label is known. */
type Word = number | string;

const isRegister = (operand: string): boolean => /^\[?R\d+\]?$/.test(operand);
const registerAt = (operand: string, shift: number): number => Number(operand.replace(/\D/g, '')) << shift;
const bitsOfFloat = (text: string): number => new Uint32Array(Float32Array.of(Number(text)).buffer)[0]!;

function encode(name: string, [first, second]: readonly string[]): Word[] {
  if (OPCODES[name] === undefined) throw new Error(`Cannot assemble "${name}".`);
  const opcode = OPCODES[name] * 2 ** Shift.opcode;
  if (first === undefined) return [opcode];
  if (name === 'out') {
    const word = opcode + NAMES[first]!;
    return isRegister(second!) ? [word + registerAt(second!, Shift.secondRegister)] : [word + HAS_IMMEDIATE, second!];
  }
  if (!isRegister(first)) return [opcode + HAS_IMMEDIATE, first];
  const word = opcode + registerAt(first, Shift.firstRegister);
  if (second === undefined) return [word];
  if (name === 'in') return [word + NAMES[second]!];
  if (!isRegister(second)) return [word + HAS_IMMEDIATE, second];
  const moveMode = second.startsWith('[') ? MoveMode.fromRegisterAddress : MoveMode.fromRegister;
  return [word + registerAt(second, Shift.secondRegister) + (name === 'mov' ? moveMode << Shift.mode : 0)];
}

export function assemble(source: string): Uint8Array {
  const names = { ...NAMES };
  const words: Word[] = [];
  for (const line of source.split('\n')) {
    const code = line.replace(/;.*/, '').trim();
    const [head = '', ...operands] = code.split(/[\s,]+/);
    if (head.endsWith(':')) names[head.slice(0, -1)] = CARTRIDGE_START + words.length;
    else if (head === 'string') words.push(...Array.from(code.split('"')[1]!, (each) => each.charCodeAt(0)), 0);
    else if (head === 'float') words.push(...operands.map(bitsOfFloat));
    else if (head) words.push(...encode(head, operands));
  }
  const writer = new ByteWriter(blankAsset(shapeOf('program', words.length)), 'little', ASSETS.program.headerSize);
  for (const word of words) {
    const value = names[word] ?? Number(word);
    if (Number.isNaN(value)) throw new Error(`Cannot assemble "${word}".`);
    writer.unsigned(4, value >>> 0);
  }
  return writer.bytes;
}
