/** Finds the header and the lambdas with which a sound takes a given number of bytes. */
import { clamp } from '../../../../base/clamp';
import { sumOf } from '../../../../base/sum';
import { preambleSizeOf, type StreamKind } from '../header';
import { SECTION_COUNT, type Coder, type FrameRange } from './coder';
import { lambdaOf, type SizeEstimate } from './size-estimate';
import { takeSample, type SizeSample } from './size-sample';
import { SizeSearch, type SizeTrial } from './size-search';

/** At this quality every band is empty. Only a tight size takes a stream below quality 0. */
export const SILENT_QUALITY = -160;
/** At this quality a stream is as exact as the board's rounding lets it be. */
const FINEST_QUALITY = 150;
/** This share of the size may stay unused. It is less than a third of a point of quality. */
const TOLERANCE = 0.003;
/** A small stream's size moves in steps of about this many bits. */
const TOLERANCE_BITS = 24;

/**
 * A header is kept if its stream is too large by no more than this share. A stream can always be brought down a little,
 * whereas it may not be able to grow, and a header that is far too fine for its size sounds much worse.
 */
const HEADER_EXCESS = 0.035;
const MAX_HEADER_TRIALS = 10;
/** If the first size misses by more than this factor, another kind of stream may be the best. */
const KIND_MISS = 1.4;
const LEAST_SLOPE = 0.01;
/** With the header fixed, the size follows the quality only about this share as steeply. */
const FIXED_HEADER_SLOPE = 0.6;

/** The sections that are coded again to correct the size change by about this share, and by these points at most. */
const CORRECTION_SHARE = 0.05;
const MAX_CORRECTION_POINTS = 10;
/** If that is not enough, all the sections move: down as far as they must, or up by these points at most. */
const MAX_RISE_POINTS = 40;
/**
 * With a fine header, lambda has little hold on the size until whole bands drop out. So if the stream must fall this far
 * under the quality of such a header, it takes a coarser one.
 */
const MAX_DROP_POINTS = 12;
const FINE_HEADER_QUALITY = 45;
const MAX_TRIALS = 14;

export class RateControl {
  coder!: Coder;
  private readonly whole: FrameRange;
  private sample: SizeSample | undefined;
  /** These are the quality and the bits of each section, as it was last coded. */
  private qualities: number[] = [];
  private bits: number[] = [];
  /** The logarithm of the estimated size grows by this much with each point of quality. */
  private slope = 0;
  /** The stream may take this many bytes. */
  private size = 0;

  constructor(
    private readonly coders: readonly Coder[],
    private readonly estimate: SizeEstimate,
    /** These cover the whole sound. */
    private readonly parts: readonly FrameRange[],
  ) {
    this.whole = { start: 0, end: parts.at(-1)!.end };
  }

  /** The size leaves this many bits for frames. Each part but the last may end in a byte that is nearly empty. */
  private get wantedBits(): number {
    const { length } = this.parts;
    return Math.max(1, (this.size - length * preambleSizeOf(this.coder.header.kind) - (length - 1)) * 8);
  }

  private get spareBits(): number {
    return this.wantedBits - sumOf(this.bits);
  }

  private get toleratedBits(): number {
    return Math.max(TOLERANCE_BITS, TOLERANCE * this.wantedBits);
  }

  private get hasLanded(): boolean {
    return this.spareBits >= 0 && this.spareBits <= this.toleratedBits;
  }

  private plan(quality: number, kinds: readonly StreamKind[]): void {
    const costs = this.coders.map((coder) => coder.plan(lambdaOf(quality), kinds));
    this.coder = this.coders[costs.indexOf(Math.min(...costs))]!;
    this.qualities = Array<number>(SECTION_COUNT).fill(quality);
  }

  private code(parts = this.parts): void {
    this.bits = this.coder.code(this.qualities.map(lambdaOf), parts);
  }

  /** Codes the sound again with the same header, perhaps in other parts. */
  codeAgain(parts = this.parts, firstSection = 0): void {
    const bits = this.coder.codeAgain(this.qualities.map(lambdaOf), parts, firstSection);
    this.bits = [...this.bits.slice(0, firstSection), ...bits];
  }

  /** Chooses a header, and returns the bits that the sound takes with it. Without a sample, the sound is left coded. */
  private tryHeader(quality: number, kinds: readonly StreamKind[]): SizeTrial {
    this.plan(quality, kinds);
    this.code(this.sample?.ranges);
    const size = Math.max(1, this.sample?.scaleUp(sumOf(this.bits), quality) ?? sumOf(this.bits));
    return { quality, size };
  }

  /** Searches the headers of the last trial's kind for one that suits the size. Returns undefined if all leave room. */
  private searchHeaders(trial: SizeTrial): SizeTrial | undefined {
    const kinds = [this.coder.header.kind];
    const range = { lowest: SILENT_QUALITY, highest: FINEST_QUALITY, step: 0.25, usualSlope: this.slope };
    const enough = this.wantedBits - this.toleratedBits;
    const most = this.wantedBits * (1 + HEADER_EXCESS);
    const search = new SizeSearch<SizeTrial>(most, range, 1 - enough / most);
    for (let count = 0, quality = search.next(trial); quality !== undefined; quality = search.next(trial)) {
      if (++count > MAX_HEADER_TRIALS && search.tooLarge) break;
      trial = this.tryHeader(quality, kinds);
    }
    const { fitting, tooLarge } = search;
    const chosen = fitting && fitting.size >= enough ? fitting : tooLarge;
    return chosen === undefined || chosen === trial ? chosen : this.tryHeader(chosen.quality, kinds);
  }

  /** Returns undefined if even the finest header of any kind leaves room, and that one is then chosen. */
  private chooseHeader(quality: number, kinds: readonly StreamKind[]): SizeTrial | undefined {
    let trial = this.tryHeader(quality, kinds);
    const miss = Math.log(this.wantedBits / trial.size);
    if (Math.abs(miss) > Math.log(KIND_MISS))
      trial = this.tryHeader(clamp(quality + miss / this.slope, SILENT_QUALITY, FINEST_QUALITY), kinds);
    // Type 1 has no steps as fine as Type 0's, so the kind that is best at the finest quality may still use the size.
    return this.searchHeaders(trial) ?? this.searchHeaders(this.tryHeader(FINEST_QUALITY, kinds));
  }

  /** Moves the sections from `first` on by the points, within a range, that bring the stream nearest under its size. */
  private correct(first: number, lowest: number, highest: number): void {
    const qualities = [...this.qualities];
    const budget = Math.max(1, this.wantedBits - sumOf(this.bits.slice(0, first)));
    const range = { lowest, highest, step: 0.01, usualSlope: this.slope * FIXED_HEADER_SLOPE };
    const search = new SizeSearch<SizeTrial>(budget, range, Math.min(0.5, this.toleratedBits / budget));
    const measure = (points: number): SizeTrial => ({ quality: points, size: sumOf(this.bits.slice(first)) });
    const move = (points: number): SizeTrial => {
      this.qualities = qualities.map((quality, section) => quality + (section < first ? 0 : points));
      this.codeAgain(this.parts, first);
      return measure(points);
    };
    let trial = measure(0);
    // With nothing that fits yet, the search goes on down to its lowest.
    for (let count = 0, points = search.next(trial); points !== undefined; points = search.next(trial)) {
      if (++count > MAX_TRIALS && search.fitting) break;
      trial = move(points);
    }
    if (search.fitting && search.fitting !== trial) move(search.fitting.quality);
  }

  /** Corrects the size with the later sections alone, if they have bits enough for that. */
  private correctLaterSections(): void {
    const bitsToMove = (Math.abs(this.spareBits) + this.toleratedBits) / CORRECTION_SHARE;
    const first = this.bits.findLastIndex((_, section) => sumOf(this.bits.slice(section)) >= bitsToMove);
    if (first > 0) this.correct(first, -MAX_CORRECTION_POINTS, MAX_CORRECTION_POINTS);
  }

  /** Corrects the coded sound until it just fits in `size`, as far as its header allows. */
  land(size: number): void {
    this.size = size;
    if (!this.hasLanded) this.correctLaterSections();
    if (!this.hasLanded) this.correct(0, Math.min(0, SILENT_QUALITY - this.qualities[0]!), MAX_RISE_POINTS);
    // Even an empty band takes bits, so if the stream is silent and still too large, its bands must go too.
    if (this.spareBits < 0) this.code();
    else if (!this.hasLanded) this.correctLaterSections();
  }

  /** Codes the sound in `size` bytes, for which the estimate gives `quality`. */
  meet(size: number, quality: number, kinds: readonly StreamKind[]): void {
    const { estimate, whole } = this;
    this.size = size;
    this.slope = Math.max(LEAST_SLOPE, Math.log(estimate.bitsIn(whole, quality + 1) / estimate.bitsIn(whole, quality)));
    this.sample = takeSample(estimate, whole, quality);
    const header = this.chooseHeader(quality, kinds);
    if (this.sample) {
      const points = header ? Math.log(this.wantedBits / header.size) / (this.slope * FIXED_HEADER_SLOPE) : 0;
      this.qualities = this.qualities.map((each) => each + Math.max(points, -MAX_CORRECTION_POINTS));
      this.code();
    }
    if (header || this.spareBits < 0) this.land(size);
    if (header && header.quality > FINE_HEADER_QUALITY && header.quality - this.qualities[0]! > MAX_DROP_POINTS)
      this.takeCoarserHeader(header.quality);
  }

  /** Finds the finest header under this quality with which the whole sound is within its size. */
  private takeCoarserHeader(tooFine: number): void {
    const kinds = [this.coder.header.kind];
    const range = { lowest: SILENT_QUALITY, highest: tooFine, step: 0.1, usualSlope: this.slope };
    const search = new SizeSearch<SizeTrial>(this.wantedBits, range, TOLERANCE);
    this.sample = undefined;
    // The stream may be unable to grow afterwards, so this search runs to its end.
    for (let quality: number | undefined = tooFine; quality !== undefined;)
      quality = search.next(this.tryHeader(quality, kinds));
    if (search.fitting) this.tryHeader(search.fitting.quality, kinds);
    this.land(this.size);
  }
}
