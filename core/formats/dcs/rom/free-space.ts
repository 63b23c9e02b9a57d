/** Finds the bytes of a set that may be written without harm. */
import { CATALOG_SIZE, fromPointer } from './catalog';
import type { Gap } from './placement';
import type { RomSet } from './rom-set';
import { BLANK, LABEL_SIZE } from './write-set';

/** A shorter run of blank bytes could be part of unknown data, unless it reaches the end of the chip. */
const MIN_BLANK_RUN = 256;

export interface Extent {
  readonly pointer: number;
  readonly size: number;
}

const blankRuns = new WeakMap<Uint8Array, readonly (readonly [start: number, end: number])[]>();

/** The runs are remembered, since a build tries many layouts on the same chips. */
function blankRunsOf(bytes: Uint8Array): readonly (readonly [start: number, end: number])[] {
  if (blankRuns.has(bytes)) return blankRuns.get(bytes)!;
  const runs: [number, number][] = [];
  let start = bytes.indexOf(BLANK);
  while (start >= 0) {
    let end = start;
    while (end < bytes.length && bytes[end] === BLANK) end++;
    if (end - start >= MIN_BLANK_RUN || end === bytes.length) runs.push([start, end]);
    start = bytes.indexOf(BLANK, end);
  }
  blankRuns.set(bytes, runs);
  return runs;
}

/** A byte is free if it was never programmed or has been `released`, unless it is also `kept`. */
export class FreeSpace {
  /** Each chip has a mask with a 1 for each free byte. */
  private readonly masks: Uint8Array[];

  constructor(
    private readonly set: RomSet,
    chipSizes: readonly number[],
    released: readonly Extent[],
    kept: readonly Extent[],
  ) {
    this.masks = chipSizes.map((size, chip) => {
      const bytes = set.chips[chip]?.file?.bytes ?? new Uint8Array(0);
      const free = new Uint8Array(size).fill(1, bytes.length);
      for (const [start, end] of blankRunsOf(bytes)) free.fill(1, start, end);
      return free;
    });
    for (const extent of released) this.maskOf(extent).fill(1);
    for (const extent of kept) this.maskOf(extent).fill(0);
    // U2's firmware and catalog are never free, and neither are the labels of the other chips.
    const catalogEnd = set.firmware.catalogOffset + CATALOG_SIZE;
    this.masks.forEach((free, chip) => free.fill(0, 0, chip === 0 ? catalogEnd : LABEL_SIZE));
  }

  private maskOf({ pointer, size }: Extent): Uint8Array {
    const { chip, offset } = fromPointer(this.set.firmware, pointer);
    return this.masks[chip]?.subarray(offset, offset + size) ?? new Uint8Array(0);
  }

  gapsIn(chip: number): Gap[] {
    const free = this.masks[chip]!;
    const gaps: Gap[] = [];
    for (let offset = free.indexOf(1), end; offset >= 0; offset = free.indexOf(1, end)) {
      end = free.indexOf(0, offset);
      if (end < 0) end = free.length;
      gaps.push({ chip, offset, end });
    }
    return gaps;
  }

  get gaps(): Gap[] {
    return this.masks.flatMap((_, chip) => this.gapsIn(chip));
  }

  /** Marks an extent as used. Returns false, and changes nothing, unless all of it is free. */
  take(extent: Extent): boolean {
    const mask = this.maskOf(extent);
    if (mask.length < extent.size || mask.includes(0)) return false;
    mask.fill(0);
    return true;
  }
}
