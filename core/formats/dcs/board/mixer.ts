/**
 * Keeps the board's mixing levels and the host's volumes. Each channel's program sets its own level on each channel.
 */
import { gainToDecibels } from '../../../audio/sound';
import { clamp } from '../../../base/clamp';
import type { Firmware } from '../rom/firmware';
import { Op } from '../rom/program';

/** Levels are kept with this many more bits than a level operand has, so that fades can be smooth. */
const LEVEL_SHIFT = 6;
const MAX_LEVEL = 8191;
export const MAX_VOLUME = 255;
export const POWER_ON_VOLUME = 0x67;

const clampLevel = (level: number): number => clamp(level, -MAX_LEVEL, MAX_LEVEL);

/** Each step of a level, and of the master volume, multiplies the gain by this fraction of 32,768. */
export const LEVEL_RATIO = 0x7c94;
export const VOLUME_RATIO = 0x7d98;
export const DECIBELS_PER_LEVEL = -gainToDecibels(LEVEL_RATIO / 0x8000);

/** Returns the ratio to the powers 1, 2, 4 and so on up to 128, with the rounding of the board's fixed-point arithmetic. */
export function ratioPowers(ratio: number): number[] {
  const powers = [ratio];
  while (powers.length < 8) powers.push((powers.at(-1)! ** 2) >> 15);
  return powers;
}

const LEVEL_POWERS = ratioPowers(LEVEL_RATIO);
const VOLUME_POWERS = ratioPowers(VOLUME_RATIO);

/** Returns start * ratio^(255 - setting). */
const attenuate = (start: number, powers: readonly number[], setting: number): number =>
  powers.reduce((value, power, bit) => (setting & (1 << bit) ? value : (value * power) >> 15), start);

export const masterGain = (volume: number): number =>
  volume === 0 ? 0 : attenuate(0x3fff, VOLUME_POWERS, volume) / 0x4000;

interface Level {
  value: number;
  target: number;
  step: number;
  stepsLeft: number;
}

const zeroLevel = (): Level => ({ value: 0, target: 0, step: 0, stepsLeft: 0 });

export class Mixer {
  /** These are each channel's gains at the end of the last frame, since a level takes effect one frame late. */
  readonly gains: number[];
  readonly channelVolumes: number[];
  /** The first index is the channel whose level it is, and the second is the channel whose program set it. */
  private readonly levels: Level[][];

  constructor(private readonly firmware: Firmware) {
    const channels = Array.from({ length: firmware.channelCount });
    this.levels = channels.map(() => channels.map(zeroLevel));
    this.channelVolumes = channels.map(() => MAX_VOLUME);
    this.gains = channels.map((_, channel) => this.gainOf(channel));
  }

  /** Returns the sum of the levels that all programs have set on a channel, from -128 to 127. */
  levelOf(channel: number): number {
    return clampLevel(this.levels[channel]!.reduce((sum, { value }) => sum + value, 0)) >> LEVEL_SHIFT;
  }

  /** Tells whether a level that this channel's program has set is still fading. */
  isFading(sourceChannel: number): boolean {
    return this.levels.some((row) => row[sourceChannel]!.stepsLeft > 0);
  }

  /** Returns the level that a channel will have once the fade that one program has begun there is over. */
  levelAfterFade(sourceChannel: number, channel: number): number {
    const shares = this.levels[channel]!.map(({ value, target }, source) =>
      source === sourceChannel ? target : value,
    );
    return clampLevel(shares.reduce((sum, share) => sum + share)) >> LEVEL_SHIFT;
  }

  private gainOf(channel: number): number {
    const start = this.firmware.family === '1993a' ? 0x7fff : this.channelVolumes[channel]! << 7;
    return attenuate(start, LEVEL_POWERS, this.levelOf(channel) + 0x80) / 0x8000;
  }

  /** Carries out opcodes $07 to $0C. A change starts from the current level, even in the middle of a fade. */
  change(sourceChannel: number, opcode: number, [channel, amount, steps = 0]: readonly number[]): void {
    const level = this.levels[channel!]![sourceChannel]!;
    const scaled = amount! << LEVEL_SHIFT;
    // The opcodes come in threes: set, raise and lower.
    const wanted = [scaled, level.value + scaled, level.value - scaled][(opcode - Op.SetLevel) % 3]!;
    level.target = clampLevel(wanted);
    level.stepsLeft = steps;
    if (steps === 0) level.value = level.target;
    else level.step = Math.trunc((wanted - level.value) / steps);
  }

  /** Forgets what one channel's program has set: on `target`, or else on every channel. */
  clear(sourceChannel: number, target?: number): void {
    this.levels.forEach((row, channel) => {
      if ((target ?? channel) === channel) row[sourceChannel] = zeroLevel();
    });
  }

  endFrame(): void {
    this.levels.forEach((row, channel) => {
      for (const level of row) {
        if (level.stepsLeft === 0) continue;
        level.stepsLeft--;
        level.value = level.stepsLeft > 0 ? clampLevel(level.value + level.step) : level.target;
      }
      this.gains[channel] = this.gainOf(channel);
    });
  }
}
