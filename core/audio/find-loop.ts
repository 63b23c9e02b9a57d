/**
 * Suggests a loop. A jump from the end to the start cannot be heard if the sound around the one is the same as around
 * the other, so the search compares rising zero crossings: first by a few samples, and then the best pairs in full.
 */
import { CLICK_DECIBELS, measureClick } from './seam';
import type { SampleRange } from './shape';
import { mixAt, type Channels } from './zero-crossings';

const MIN_SEARCHED_LENGTH = 64;
const END_COUNT = 32;
const MAX_START_COUNT = 40_000;
const PAIRS_KEPT_PER_END = 4;
/** The near window decides whether the seam clicks, and the wide one whether the tone and the rhythm carry on. */
const NEAR_SECONDS = 0.002;
const WIDE_SECONDS = 0.25;
const MAX_WINDOW_TAPS = 1024;
const QUICK_TAP_COUNT = 20;
/** A long loop sounds more natural, so each shorter share of the range is tried only if the last was not good enough. */
const LEAST_SHARES = [1 / 2, 1 / 6, 1 / 24, 1 / 100];
const GOOD_DECIBELS = -24;
const WORTHWHILE_DECIBELS = 4;
const FLOOR_DECIBELS = -96;
/** The search leaves out a tail that is this far below the loudest part, which would loop well but be inaudible. */
const AUDIBLE_POWER_RATIO = 10 ** (-24 / 10);
const LEVEL_BLOCK_COUNT = 64;

type SampleReader = (position: number) => number;

interface Candidate extends SampleRange {
  readonly error: number;
}

/** Returns the power of the difference between two places, relative to their own power. */
function relativeError(read: SampleReader, { start, end }: SampleRange, offsets: readonly number[]): number {
  let difference = 0;
  let power = 0;
  for (const offset of offsets) {
    const atStart = read(start + offset);
    const atEnd = read(end + offset);
    difference += (atStart - atEnd) ** 2;
    power += (atStart ** 2 + atEnd ** 2) / 2;
  }
  return power === 0 ? 0 : difference / power;
}

function evenOffsets(reach: number): number[] {
  const count = Math.min(2 * reach, MAX_WINDOW_TAPS);
  return Array.from({ length: count }, (_, index) => Math.floor((index * 2 * reach) / count) - reach);
}

/** These offsets lie close together at the seam, and further apart away from it. */
function spreadOffsets(reach: number): number[] {
  const distances = Array.from({ length: QUICK_TAP_COUNT }, (_, index) =>
    Math.round(reach ** ((index + 1) / QUICK_TAP_COUNT)),
  );
  return [...new Set(distances)].flatMap((distance) => [distance - 1, -distance]);
}

const nearReachAt = (sampleRate: number): number => Math.max(8, Math.round(NEAR_SECONDS * sampleRate));
const toDecibels = (powerRatio: number): number => Math.max(FLOOR_DECIBELS, 10 * Math.log10(powerRatio));

function meanOf(channels: Channels, { start, end }: SampleRange): number {
  const half = (end - start) >> 1;
  const offsets = evenOffsets(half);
  return Math.round(offsets.reduce((sum, offset) => sum + mixAt(channels, start + half + offset), 0) / offsets.length);
}

function audiblePart(read: SampleReader, { start, end }: SampleRange): SampleRange {
  const size = Math.max(MIN_SEARCHED_LENGTH, Math.ceil((end - start) / LEVEL_BLOCK_COUNT));
  const offsets = evenOffsets(size >> 1);
  const powers = Array.from({ length: Math.ceil((end - start) / size) }, (_, block) =>
    offsets.reduce((sum, offset) => sum + read(Math.min(end - 1, start + block * size + (size >> 1) + offset)) ** 2, 0),
  );
  const least = Math.max(...powers) * AUDIBLE_POWER_RATIO;
  const isAudible = (power: number): boolean => power >= least;
  return {
    start: start + powers.findIndex(isAudible) * size,
    end: Math.min(end, start + (powers.findLastIndex(isAudible) + 1) * size),
  };
}

function risingCrossings(read: SampleReader, from: number, to: number, most: number): number[] {
  const found: number[] = [];
  for (let at = from; at < to && found.length < most; at++) if (read(at - 1) < 0 && read(at) >= 0) found.push(at);
  return found;
}

/** Returns ends that are spread over the later half of a range. */
function chooseEnds(read: SampleReader, { start, end }: SampleRange): number[] {
  const step = (end - start) / 2 / END_COUNT;
  return Array.from({ length: END_COUNT }, (_, index) => Math.floor(end - (index + 1) * step)).flatMap((from) =>
    risingCrossings(read, from, Math.min(end, Math.ceil(from + step)), 1),
  );
}

/** Returns the starts whose few samples are most like those of the end. */
function likeliestStarts(read: SampleReader, starts: readonly number[], end: number, taps: number[]): Candidate[] {
  const wanted = taps.map((offset) => read(end + offset));
  let best: Candidate[] = [];
  for (const start of starts) {
    const limit = best[PAIRS_KEPT_PER_END - 1]?.error ?? Infinity;
    let error = 0;
    for (let tap = 0; tap < taps.length && error < limit; tap++)
      error += (read(start + taps[tap]!) - wanted[tap]!) ** 2;
    if (error < limit)
      best = [...best, { start, end, error }].sort((a, b) => a.error - b.error).slice(0, PAIRS_KEPT_PER_END);
  }
  return best;
}

/** Returns the most seamless loop that it finds in a range, or undefined if that is silent or too short to have one. */
export function findLoop(channels: Channels, sampleRate: number, range: SampleRange): SampleRange | undefined {
  if (range.end - range.start < MIN_SEARCHED_LENGTH) return undefined;
  // Some old samples lie wholly on one side of zero, so the search goes by their own middle.
  const middle = meanOf(channels, range);
  const read: SampleReader = (position) => mixAt(channels, position) - middle;
  const audible = audiblePart(read, range);
  const length = audible.end - audible.start;
  const wideReach = Math.max(2, Math.round(Math.min(length / 16, WIDE_SECONDS * sampleRate)));
  const near = evenOffsets(Math.min(wideReach, nearReachAt(sampleRate)));
  const wide = evenOffsets(wideReach);
  const taps = spreadOffsets(wideReach);
  const inner = {
    start: Math.max(audible.start + 1, wideReach),
    end: Math.min(audible.end, channels[0]!.length - wideReach),
  };
  const allStarts = risingCrossings(read, inner.start, inner.end, MAX_START_COUNT);
  const ends = chooseEnds(read, inner);

  /** A pair that is alike on the whole may still bend sharply at the seam, and that counts against it. */
  function bestOfLength(least: number): Candidate | undefined {
    let best: Candidate | undefined;
    for (const end of ends) {
      const starts = allStarts.filter((start) => end - start >= least);
      for (const likely of likeliestStarts(read, starts, end, taps)) {
        // The true period is seldom a whole number of samples, so a neighbour of the crossing may fit better.
        for (const start of [likely.start, likely.start - 1, likely.start + 1]) {
          const loop = { start, end };
          const error = toDecibels((relativeError(read, loop, near) + relativeError(read, loop, wide)) / 2);
          if (best && error >= best.error) continue;
          const excess = Math.max(0, measureClick(read, loop) - CLICK_DECIBELS / 2);
          if (!best || error + excess < best.error) best = { ...loop, error: error + excess };
        }
      }
    }
    return best;
  }

  let chosen: Candidate | undefined;
  for (const share of LEAST_SHARES) {
    const found = bestOfLength(Math.max(4, length * share));
    if (found && (!chosen || found.error < chosen.error - WORTHWHILE_DECIBELS)) chosen = found;
    if (chosen && chosen.error <= GOOD_DECIBELS) break;
  }
  return chosen && { start: chosen.start, end: chosen.end };
}
