/** Finds the lowest and the highest sample of any range, in a time that hardly depends on the range's length. */

/** Each level of the summary has one entry for this many entries of the level below. */
const BLOCK = 32;

export interface Peak {
  readonly low: number;
  readonly high: number;
}

interface Level {
  readonly lows: Int16Array;
  readonly highs: Int16Array;
}

function summarise({ lows, highs }: Level): Level {
  const count = Math.floor(lows.length / BLOCK);
  const level = { lows: new Int16Array(count), highs: new Int16Array(count) };
  for (let block = 0, at = 0; block < count; block++) {
    let low = lows[at]!;
    let high = highs[at]!;
    for (const end = at + BLOCK; at < end; at++) {
      if (lows[at]! < low) low = lows[at]!;
      if (highs[at]! > high) high = highs[at]!;
    }
    level.lows[block] = low;
    level.highs[block] = high;
  }
  return level;
}

const levelsBySamples = new WeakMap<Int16Array, readonly Level[]>();

function levelsOf(samples: Int16Array): readonly Level[] {
  const known = levelsBySamples.get(samples);
  if (known) return known;
  const levels: Level[] = [{ lows: samples, highs: samples }];
  while (levels.at(-1)!.lows.length >= BLOCK) levels.push(summarise(levels.at(-1)!));
  levelsBySamples.set(samples, levels);
  return levels;
}

/** The range must hold at least one sample. The first call for a sound reads all of it. */
export function peakOf(samples: Int16Array, start: number, end: number): Peak {
  let low = Infinity;
  let high = -Infinity;
  let from = start;
  let to = end;
  for (const { lows, highs } of levelsOf(samples)) {
    // The ragged ends are read here, and the whole blocks between them on the next level.
    for (; from < to && from % BLOCK !== 0; from++) {
      low = Math.min(low, lows[from]!);
      high = Math.max(high, highs[from]!);
    }
    for (; from < to && to % BLOCK !== 0; to--) {
      low = Math.min(low, lows[to - 1]!);
      high = Math.max(high, highs[to - 1]!);
    }
    if (from >= to) break;
    from /= BLOCK;
    to /= BLOCK;
  }
  return { low, high };
}
