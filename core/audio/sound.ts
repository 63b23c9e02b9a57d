import { clamp } from '../base/clamp';

export type SampleKind = 'integer' | 'float' | 'A-law' | 'µ-law';

/**
 * Samples in WAV's form: interleaved, little-endian, and aligned to the top of their bytes. One-byte samples are
 * unsigned.
 */
export interface Pcm {
  readonly bytes: Uint8Array;
  readonly kind: SampleKind;
  readonly sampleSize: number;
  readonly bits: number;
}

export interface SoundProperties {
  readonly sampleRate: number;
  readonly channelCount: number;
  /**
   * This says which speakers the channels feed, as in WAVE_FORMAT_EXTENSIBLE. It is absent for the usual arrangement.
   */
  readonly speakerMask?: number;
  /** This says how the file stores the samples, such as "16-bit integer". */
  readonly encoding?: string;
  /** The file marks these samples for repeating, from `start` up to, but not including, `end`. */
  readonly loop?: { readonly start: number; readonly end: number; readonly isPingPong?: boolean };
  /** The file says that its sound has the pitch of this MIDI note. A fraction is a part of a semitone. */
  readonly rootNote?: number;
}

/** Audio from any source. It is read in pieces, so that a long file is never held twice. Full scale is ±1. */
export interface Sound extends SoundProperties {
  /** The length is in samples per channel. */
  readonly length: number;
  /** These are the exact samples, if the file stores any. */
  readonly pcm?: Pcm;
  /** Fills `interleaved` with whole sample frames, from frame `start` on. */
  read(start: number, interleaved: Float32Array): void;
}

/** Samples of one channel, either held whole or made as they are asked for. */
export type MonoSamples = Float32Array | { readonly length: number; copyTo(start: number, target: Float32Array): void };

export const secondsIn = ({ length, sampleRate }: Pick<Sound, 'length' | 'sampleRate'>): number => length / sampleRate;

/** This is full scale for a 16-bit sample. */
export const FULL_SCALE = 32768;

export const toInt16Sample = (sample: number): number =>
  clamp(Math.round(sample * FULL_SCALE), -FULL_SCALE, FULL_SCALE - 1);

export const decibelsToGain = (decibels: number): number => 10 ** (decibels / 20);
export const gainToDecibels = (gain: number): number => 20 * Math.log10(gain);

/** Makes a sound of one channel from its samples. */
export function monoSound(samples: Float32Array | Int16Array, sampleRate: number): Sound {
  const scale = samples instanceof Int16Array ? 1 / FULL_SCALE : 1;
  return {
    sampleRate,
    channelCount: 1,
    length: samples.length,
    read(start, interleaved) {
      for (let i = 0; i < interleaved.length; i++) interleaved[i] = samples[start + i]! * scale;
    },
  };
}

const BLOCK_SAMPLES = 16384;

/** Visits a sound from start to end, a block at a time. Each call gets the same buffer, so `visit` must not keep it. */
export function forEachBlock(sound: Sound, visit: (interleaved: Float32Array, start: number) => void): void {
  const blockLength = Math.ceil(BLOCK_SAMPLES / sound.channelCount);
  const buffer = new Float32Array(blockLength * sound.channelCount);
  for (let start = 0; start < sound.length; start += blockLength) {
    const block = buffer.subarray(0, Math.min(blockLength, sound.length - start) * sound.channelCount);
    sound.read(start, block);
    visit(block, start);
  }
}
