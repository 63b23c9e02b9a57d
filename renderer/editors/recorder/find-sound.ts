/** Finds the part of a take that is wanted: not the room's noise around it, nor the clicks that started and stopped it. */
import { decibelsToGain } from '../../../core/audio/sound';
import type { Block } from './capture-messages';

/** A part of a take, in whole milliseconds, which is how a script says it. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** These times are in milliseconds. */
const WINDOW = 5;
/** A shorter dip, such as that between two pulses of a low voice, does not end a burst. */
const SHORTEST_GAP = 20;
const LONGEST_CLICK = 80;
/** The button of a mouse or a key is heard within this time of either end. */
const CLICK_ZONE = 400;
/** A burst this close to the rest belongs to it, as the T of "jackpot" does, however much it is like a click. */
const LONGEST_STOP = 150;
const MARGIN_BEFORE = 30;
/** A voice dies away more slowly than it starts. */
const MARGIN_AFTER = 100;

/** The room's noise is taken to be the level below which this share of the windows lie. */
const NOISE_SHARE = 0.1;
const ABOVE_NOISE = decibelsToGain(10);
/** These bound the threshold, relative to the loudest window. The upper one keeps a sound that never pauses. */
const LOWEST_THRESHOLD = decibelsToGain(-50);
const HIGHEST_THRESHOLD = decibelsToGain(-12);

/** Returns the RMS about the mean, so that an input's DC offset does not count as sound. */
function deviationOf(samples: Float32Array): number {
  let sum = 0;
  let sumOfSquares = 0;
  for (let at = 0; at < samples.length; at++) {
    sum += samples[at]!;
    sumOfSquares += samples[at]! ** 2;
  }
  return Math.sqrt(Math.max(0, sumOfSquares / samples.length - (sum / samples.length) ** 2));
}

export const sampleAt = (milliseconds: number, sampleRate: number): number =>
  Math.round((milliseconds * sampleRate) / 1000);

export const millisecondsIn = (channels: Block, sampleRate: number): number =>
  Math.floor((channels[0]!.length * 1000) / sampleRate);

function windowLevels(channels: Block, sampleRate: number): Float64Array {
  const count = Math.floor(millisecondsIn(channels, sampleRate) / WINDOW);
  return Float64Array.from({ length: count }, (_, index) => {
    const from = sampleAt(index * WINDOW, sampleRate);
    const to = sampleAt((index + 1) * WINDOW, sampleRate);
    return Math.max(...channels.map((samples) => deviationOf(samples.subarray(from, to))));
  });
}

function findBursts(levels: Float64Array): Span[] {
  const sorted = levels.toSorted();
  const loudest = sorted.at(-1) ?? 0;
  const noise = sorted[Math.floor(sorted.length * NOISE_SHARE)] ?? 0;
  const threshold = Math.min(Math.max(noise * ABOVE_NOISE, loudest * LOWEST_THRESHOLD), loudest * HIGHEST_THRESHOLD);
  const bursts: { start: number; end: number }[] = [];
  levels.forEach((level, index) => {
    if (level <= threshold) return;
    const start = index * WINDOW;
    const last = bursts.at(-1);
    if (last && start - last.end < SHORTEST_GAP) last.end = start + WINDOW;
    else bursts.push({ start, end: start + WINDOW });
  });
  return bursts;
}

/** Returns undefined if the take holds nothing but clicks at its ends. */
export function findSound(channels: Block, sampleRate: number): Span | undefined {
  const length = millisecondsIn(channels, sampleRate);
  const bursts = findBursts(windowLevels(channels, sampleRate));
  const isWanted = ({ start, end }: Span): boolean =>
    end - start > LONGEST_CLICK || (end > CLICK_ZONE && start < length - CLICK_ZONE);
  let first = bursts.findIndex(isWanted);
  let last = bursts.findLastIndex(isWanted);
  if (first < 0) return undefined;

  const gapAfter = (index: number): number =>
    (bursts[index + 1]?.start ?? Infinity) - (bursts[index]?.end ?? -Infinity);
  // Only one burst is taken in on each side, or the press of a button would bring its release along.
  if (gapAfter(first - 1) <= LONGEST_STOP) first--;
  if (gapAfter(last) <= LONGEST_STOP) last++;
  // The margins are shorter than any gap that remains, so they never reach a click.
  return {
    start: Math.max(0, bursts[first]!.start - MARGIN_BEFORE),
    end: Math.min(length, bursts[last]!.end + MARGIN_AFTER),
  };
}
