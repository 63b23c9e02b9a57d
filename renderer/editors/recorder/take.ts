/** One recording, and what is made of it. Its samples never change: cutting only chooses a part of them. */
import { pcmSound, putSample } from '../../../core/audio/pcm-sound';
import { decibelsToGain, gainToDecibels, toInt16Sample } from '../../../core/audio/sound';
import { writeWav } from '../../../core/audio/wav';
import { clamp } from '../../../core/base/clamp';
import type { Block } from './capture-messages';
import { findSound, millisecondsIn, sampleAt, type Span } from './find-sound';
import { CLIPPING_LEVEL, peakOf } from './levels';

const SILENCE_LEVEL = decibelsToGain(-60);
const QUIET_LEVEL = decibelsToGain(-30);
/** A channel that is this far below the other has nothing plugged into it. */
const UNUSED_CHANNEL_RATIO = decibelsToGain(-30);
/** A take is often raised a long way afterwards, which 24 bits leave room for. */
const BITS = 24;
const SAMPLE_SIZE = BITS / 8;
const FULL_SCALE = 2 ** (BITS - 1);

export interface Take {
  readonly number: number;
  readonly channels: Block;
  readonly sampleRate: number;
  /** This is the part that holds the sound. A take of nothing but clicks has none. */
  readonly found: Span | undefined;
  /** This is the part that is heard and used. */
  readonly kept: Span;
  /** This is the peak of the part that is kept. */
  readonly peak: number;
  /** This is the file that the take was saved as, once it has been added to the project. */
  readonly savedAs?: string;
}

type Samples = Pick<Take, 'channels' | 'sampleRate'>;

export const wholeOf = ({ channels, sampleRate }: Samples): Span => ({
  start: 0,
  end: millisecondsIn(channels, sampleRate),
});

const partOf = ({ channels, sampleRate }: Samples, { start, end }: Span): Block =>
  channels.map((samples) => samples.subarray(sampleAt(start, sampleRate), sampleAt(end, sampleRate)));

export function joinBlocks(blocks: readonly Block[]): Block {
  const length = blocks.reduce((sum, block) => sum + block[0]!.length, 0);
  return (blocks[0] ?? []).map((_, channel) => {
    const joined = new Float32Array(length);
    let at = 0;
    for (const block of blocks) {
      joined.set(block[channel]!, at);
      at += block[channel]!.length;
    }
    return joined;
  });
}

/** One microphone comes as two equal channels, or as one side of an interface. Mixing in the other would halve it. */
function channelsInUse(channels: Block): Block {
  const first = channels[0]!;
  if (channels.every((samples) => samples.every((sample, at) => sample === first[at]))) return [first];
  const loudest = peakOf(channels);
  return channels.filter((samples) => peakOf([samples]) > loudest * UNUSED_CHANNEL_RATIO);
}

/** Returns undefined if what was captured is silent. */
export function makeTake(number: number, captured: Block, sampleRate: number): Take | undefined {
  if (peakOf(captured) < SILENCE_LEVEL || millisecondsIn(captured, sampleRate) === 0) return undefined;
  const samples = { channels: channelsInUse(captured), sampleRate };
  const found = findSound(samples.channels, sampleRate);
  const kept = found ?? wholeOf(samples);
  return { ...samples, number, found, kept, peak: peakOf(partOf(samples, kept)) };
}

export const keeping = (take: Take, kept: Span): Take => ({ ...take, kept, peak: peakOf(partOf(take, kept)) });

/** Returns the times at which the take is cut, without an end at which nothing is. */
export function cutsOf(take: Take): Partial<Span> {
  const { start, end } = take.kept;
  return { ...(start > 0 && { start }), ...(end < wholeOf(take).end && { end }) };
}

export const isCut = (take: Take): boolean => Object.keys(cutsOf(take)).length > 0;

export const describeSeconds = (milliseconds: number): string => `${(milliseconds / 1000).toFixed(2)} s`;

export const describePeak = ({ peak }: Take): string =>
  peak > 0 ? `peak ${Math.round(gainToDecibels(peak)) + 0} dB` : 'silent';

export interface Flaw {
  readonly label: string;
  readonly advice: string;
}

export function flawOf({ found, peak }: Take): Flaw | undefined {
  if (!found)
    return {
      label: 'Only clicks',
      advice: 'This take seems to hold only clicks. Check that the right input is chosen.',
    };
  if (peak >= CLIPPING_LEVEL)
    return { label: 'Clipped', advice: 'This take is clipped. Turn the input down or step back, and record it again.' };
  if (peak < QUIET_LEVEL)
    return {
      label: 'Quiet',
      advice: 'This take is very quiet. Turn the input up or come closer, and record it again.',
    };
  return undefined;
}

/** Returns the whole take in 16 bits, for drawing and hearing. */
export const previewOf = ({ channels }: Samples): Int16Array[] =>
  channels.map((samples) => new Int16Array(samples.length).map((_, at) => toInt16Sample(samples[at]!)));

/** Writes the whole take, or else the part of it that is given. */
export function wavOf(take: Samples, part?: Span): Uint8Array {
  const channels = part ? partOf(take, part) : take.channels;
  const channelCount = channels.length;
  const bytes = new Uint8Array(channels[0]!.length * channelCount * SAMPLE_SIZE);
  channels.forEach((samples, channel) => {
    for (let at = 0; at < samples.length; at++) {
      const value = clamp(Math.round(samples[at]! * FULL_SCALE), -FULL_SCALE, FULL_SCALE - 1);
      putSample(bytes, at * channelCount + channel, SAMPLE_SIZE, value);
    }
  });
  const pcm = { bytes, kind: 'integer', sampleSize: SAMPLE_SIZE, bits: BITS } as const;
  return writeWav(pcmSound(pcm, { sampleRate: take.sampleRate, channelCount }));
}
