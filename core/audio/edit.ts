import { InputError } from '../base/problems/problem';
import { measureLoudness } from './loudness';
import { decibelsToGain } from './sound';

/** Times are in seconds, and levels in dB. The edits are applied in the order listed here. */
export interface Edits {
  readonly start?: number;
  readonly end?: number;
  /** Sound below this level, in dBFS, is cut from both ends. */
  readonly trimSilence?: number;
  readonly fadeIn?: number;
  readonly fadeOut?: number;
  /** The sound is normalised to this loudness, in LUFS. */
  readonly loudness?: number;
  readonly gain?: number;
}

/** This much is kept around the loud part, so that trimming does not clip an attack or a decay. */
const SILENCE_MARGIN_SECONDS = 0.002;

/** Returns the samples that `start`, `end` and `trimSilence` keep. */
export function keptRange(
  samples: Float32Array,
  sampleRate: number,
  { start = 0, end, trimSilence }: Edits,
): { start: number; end: number } {
  const offset = Math.round(start * sampleRate);
  const kept = samples.subarray(offset, end === undefined ? end : Math.round(end * sampleRate));
  if (kept.length === 0) {
    throw new InputError({
      code: 'empty',
      problem: `trimming leaves nothing of its ${(samples.length / sampleRate).toFixed(3)} seconds`,
      remedy: 'Give a start that lies inside the sound, and before the end.',
    });
  }
  if (trimSilence === undefined) return { start: offset, end: offset + kept.length };
  const threshold = decibelsToGain(trimSilence);
  const isLoud = (sample: number): boolean => Math.abs(sample) > threshold;
  const first = kept.findIndex(isLoud);
  if (first < 0) {
    throw new InputError({
      code: 'empty',
      problem: `all of it is below ${trimSilence} dB, so trimming silence leaves nothing`,
      remedy: 'Lower the threshold, or do not trim this sound.',
    });
  }
  const margin = Math.round(SILENCE_MARGIN_SECONDS * sampleRate);
  return {
    start: offset + Math.max(0, first - margin),
    end: offset + Math.min(kept.length, kept.findLastIndex(isLoud) + 1 + margin),
  };
}

export function trimSamples(samples: Float32Array, sampleRate: number, edits: Edits): Float32Array {
  const { start, end } = keptRange(samples, sampleRate, edits);
  return samples.subarray(start, end);
}

/** Returns the level of a fade at this many samples from its silent end. The curve is a raised cosine. */
export const fadeLevel = (distance: number, length: number): number =>
  Math.sin((Math.PI * distance) / (2 * length)) ** 2;

/** Applies fades, loudness and gain in place. Silence stays as it is. Returns the dB that the loudness needed. */
export function applyFadesAndLevel(samples: Float32Array, sampleRate: number, edits: Edits): number {
  const fade = (seconds: number, indexOf: (i: number) => number): void => {
    const length = Math.min(samples.length, Math.round(seconds * sampleRate));
    for (let i = 0; i < length; i++) samples[indexOf(i)]! *= fadeLevel(i, length);
  };
  fade(edits.fadeIn ?? 0, (i) => i);
  fade(edits.fadeOut ?? 0, (i) => samples.length - 1 - i);
  const change = edits.loudness === undefined ? 0 : edits.loudness - measureLoudness(samples, sampleRate);
  const levelling = Number.isFinite(change) ? change : 0;
  const gain = decibelsToGain(levelling + (edits.gain ?? 0));
  if (gain !== 1) for (let i = 0; i < samples.length; i++) samples[i]! *= gain;
  return levelling;
}
