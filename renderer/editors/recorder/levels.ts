/** Measures what comes in, for the meter and for the warnings about a take. */
import { decibelsToGain, gainToDecibels } from '../../../core/audio/sound';
import type { Block } from './capture-messages';

/** A converter that is driven too hard stops a step or two short of full scale. */
export const CLIPPING_LEVEL = decibelsToGain(-0.01);
export const METER_FLOOR_DECIBELS = -60;
const FALL_DECIBELS_PER_SECOND = 30;
/** The highest peak, and with it a warning of clipping, stays for this long, so that it can be read. */
const HOLD_SECONDS = 2;

export function peakOf(channels: Block): number {
  let peak = 0;
  for (const samples of channels) {
    for (let at = 0; at < samples.length; at++) peak = Math.max(peak, Math.abs(samples[at]!));
  }
  return peak;
}

/** Levels are in dBFS, and are never below the meter's floor. */
export interface MeterReading {
  readonly level: number;
  readonly heldLevel: number;
  readonly heldSeconds: number;
}

export const METER_AT_REST: MeterReading = {
  level: METER_FLOOR_DECIBELS,
  heldLevel: METER_FLOOR_DECIBELS,
  heldSeconds: 0,
};

export const isClipping = ({ heldLevel }: MeterReading): boolean => decibelsToGain(heldLevel) >= CLIPPING_LEVEL;

/** Returns the reading after one more block. The meter keeps time by the samples, and needs no clock. */
export function advanceMeter(reading: MeterReading, block: Block, sampleRate: number): MeterReading {
  const seconds = block[0]!.length / sampleRate;
  const peak = Math.min(0, gainToDecibels(peakOf(block)));
  const level = Math.max(peak, reading.level - FALL_DECIBELS_PER_SECOND * seconds, METER_FLOOR_DECIBELS);
  const heldSeconds = reading.heldSeconds + seconds;
  if (peak >= reading.heldLevel || heldSeconds > HOLD_SECONDS) return { level, heldLevel: level, heldSeconds: 0 };
  return { level, heldLevel: reading.heldLevel, heldSeconds };
}
