/**
 * Reads and writes the 192 bytes of a voice of a Casio FZ sampler. Addresses count samples from the first wave block.
 */
import { littleEndian } from '../../base/binary/reader';
import { decodeLatin1, untilZero, withoutAccents } from '../../base/text/encoding';
import { ByteWriter } from '../../base/binary/writer';

export const VOICE_SIZE = 192;
export const NAME_SIZE = 12;
/** A voice stores its rate as an index into this list. */
export const RATES = [36_000, 18_000, 9000];
export const VoiceMode = { Silent: 0, Normal: 0x1d7, Reversed: 0x101d, Cue: 0x2014, Synthesised: 0x13, Unknown: 0x157 };

export const VoiceOffset = {
  waveStart: 0,
  waveEnd: 4,
  playStart: 8,
  playEnd: 12,
  mode: 16,
  sustainLoop: 18,
  lastLoop: 19,
  loopStarts: 20,
  loopEnds: 52,
  loopFades: 84,
  loopTimes: 100,
  pitch: 116,
  cutOff: 118,
  dca: 120,
  dcf: 138,
  lfoWave: 158,
  lfoRate: 160,
  keyToLevel: 166,
  velocityToLevel: 170,
  highKey: 174,
  lowKey: 175,
  rootKey: 176,
  rate: 177,
  name: 178,
};
export const LOOPS = [0, 1, 2, 3, 4, 5, 6, 7];
/** An address takes three bytes. The fourth holds the fine setting of a loop's start, or the skip bit of its end. */
const ADDRESS_RANGE = 1 << 24;
const NO_SUSTAIN_LOOP = 8;
/** A loop with this time repeats for as long as the voice sounds. */
export const FOREVER = 1024;
const DEFAULT_LOOP_TIME = 100;

export interface SampleRange {
  readonly start: number;
  readonly end: number;
}

export interface Keys {
  readonly lowKey: number;
  readonly highKey: number;
  readonly rootKey: number;
}

export interface Voice extends Keys {
  readonly name: string;
  readonly waveStart: number;
  readonly waveEnd: number;
  readonly playStart: number;
  readonly playEnd: number;
  readonly mode: number;
  readonly sustainLoop: number;
  readonly lastLoop: number;
  readonly loops: readonly SampleRange[];
  /** The tuning is in 1/256 of a semitone. */
  readonly pitch: number;
  /** The rate is undefined if the voice's code for it is unknown. */
  readonly sampleRate: number | undefined;
}

export const readName = (bytes: Uint8Array, offset: number): string =>
  decodeLatin1(untilZero(bytes.subarray(offset, offset + NAME_SIZE))).trimEnd();

/** Fits a name to its field, in capitals as the names in Casio's library are. */
export const paddedName = (name: string): string =>
  withoutAccents(name)
    .toUpperCase()
    .replace(/[^ -Z]/gu, ' ')
    .padEnd(NAME_SIZE)
    .slice(0, NAME_SIZE);

export const hasName = (bytes: Uint8Array, offset: number): boolean =>
  /^[ -~]{12}$/.test(decodeLatin1(bytes.subarray(offset, offset + NAME_SIZE)));

export function readVoice(bytes: Uint8Array): Voice {
  const field = (offset: number, size = 1): number => littleEndian(bytes.subarray(offset, offset + size));
  return {
    name: readName(bytes, VoiceOffset.name),
    waveStart: field(VoiceOffset.waveStart, 4),
    waveEnd: field(VoiceOffset.waveEnd, 4),
    playStart: field(VoiceOffset.playStart, 4),
    playEnd: field(VoiceOffset.playEnd, 4),
    mode: field(VoiceOffset.mode, 2),
    sustainLoop: field(VoiceOffset.sustainLoop),
    lastLoop: field(VoiceOffset.lastLoop),
    pitch: (field(VoiceOffset.pitch, 2) << 16) >> 16,
    loops: LOOPS.map((loop) => ({
      start: field(VoiceOffset.loopStarts + loop * 4, 3),
      end: field(VoiceOffset.loopEnds + loop * 4, 3),
    })),
    lowKey: field(VoiceOffset.lowKey),
    highKey: field(VoiceOffset.highKey),
    rootKey: field(VoiceOffset.rootKey),
    sampleRate: RATES[field(VoiceOffset.rate)],
  };
}

/** Copies a voice for audio that lies `shift` samples later. Loops outside its audio are unused, and go to its end. */
export function withAudioMoved(bytes: Uint8Array, shift: number): Uint8Array {
  const copy = Uint8Array.from(bytes);
  const { waveStart, waveEnd, playEnd } = readVoice(bytes);
  const loops = LOOPS.flatMap((loop) => [VoiceOffset.loopStarts + loop * 4, VoiceOffset.loopEnds + loop * 4]);
  for (const offset of [
    VoiceOffset.waveStart,
    VoiceOffset.waveEnd,
    VoiceOffset.playStart,
    VoiceOffset.playEnd,
    ...loops,
  ]) {
    const address = littleEndian(bytes.subarray(offset, offset + 3));
    const moved = (address >= waveStart && address <= waveEnd ? address : playEnd) + shift;
    new ByteWriter(copy, 'little', offset).unsigned(3, Math.max(0, moved) % ADDRESS_RANGE);
  }
  return copy;
}

export interface NewVoiceSettings extends Keys {
  readonly name: string;
  readonly sampleRate: number;
  readonly waveEnd: number;
  readonly playEnd: number;
  readonly loop?: SampleRange;
  /** The tuning is in 1/256 of a semitone. */
  readonly pitch: number;
}

/** Makes a voice at address 0 with the defaults of Casio's document. A loop is set as in Casio's looped voices. */
export function newVoice({
  name,
  sampleRate,
  waveEnd,
  playEnd,
  loop,
  pitch,
  highKey,
  lowKey,
  rootKey,
}: NewVoiceSettings): Uint8Array {
  const bytes = new Uint8Array(VOICE_SIZE);
  const at = (offset: number): ByteWriter => new ByteWriter(bytes, 'little', offset);
  at(VoiceOffset.waveEnd).unsigned(4, waveEnd);
  at(VoiceOffset.playEnd)
    .unsigned(4, playEnd)
    .unsigned(2, VoiceMode.Normal)
    .unsigned(1, loop ? NO_SUSTAIN_LOOP : 0);
  for (const index of LOOPS) {
    const used = index === 0 ? loop : undefined;
    at(VoiceOffset.loopStarts + index * 4).unsigned(4, used?.start ?? playEnd);
    at(VoiceOffset.loopEnds + index * 4).unsigned(4, used?.end ?? playEnd);
    at(VoiceOffset.loopTimes + index * 2).unsigned(2, used ? FOREVER : DEFAULT_LOOP_TIME);
  }
  at(VoiceOffset.pitch).signed(2, pitch);
  // The envelope holds at step 0, which rises at once to the top, and it ends at step 7.
  const envelope = (fall: number): number[] => [0, 7, 0x7f, ...Array<number>(7).fill(fall), 0xff];
  at(VoiceOffset.dca).put(envelope(0xc0));
  at(VoiceOffset.dcf).put(envelope(0x90));
  bytes[VoiceOffset.lfoWave] = 0x80;
  bytes[VoiceOffset.lfoRate] = 0x40;
  bytes[VoiceOffset.velocityToLevel] = 0x30;
  at(VoiceOffset.highKey)
    .put([highKey, lowKey, rootKey, RATES.indexOf(sampleRate)])
    .text(paddedName(name));
  return bytes;
}
