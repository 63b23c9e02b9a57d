/** Finds where a mix overflows the board's arithmetic, which tracks sound there, and by how much it is too loud. */
import { warning, type Finding } from '../../../base/problems/problem';
import { counted, listed } from '../../../base/text/wording';
import type { MixedFrame } from '../board/board';
import { FRAME_LENGTH, FRAME_SECONDS, FRAME_SLOTS, type StreamFormat } from '../stream/frame';
import { Synthesizer } from '../stream/synthesis';
import { describeTime } from './scene';
import type { TrackDirectory } from './track-directory';

/** Overflows that are closer than this are heard as one. */
const MAX_GAP_FRAMES = Math.round(0.25 / FRAME_SECONDS);
/** The excess is found in tenths of a decibel. Six channels at their loudest stay far below this. */
const MAX_TENTHS = 600;
const MAX_WARNINGS = 20;

export interface Overflow {
  /** These are the first frame that overflows, and the one after the last. */
  readonly startFrame: number;
  readonly endFrame: number;
  /** This many of the frames between them overflow. */
  readonly frames: number;
  /** The mix must be this many dB quieter there. */
  readonly decibels: number;
  /** These tracks sound in the frames that overflow. */
  readonly tracks: readonly number[];
}

export class OverflowFinder {
  readonly overflows: Overflow[] = [];
  private previous: MixedFrame | undefined;
  private readonly synthesizer: Synthesizer;
  private readonly slots = new Float64Array(FRAME_SLOTS);
  private readonly unheard = new Int16Array(FRAME_LENGTH);

  constructor(format: StreamFormat) {
    this.synthesizer = new Synthesizer(format);
  }

  /** Call this with every frame, in order. */
  add(mixed: MixedFrame): void {
    if (mixed.hasOverflowed) {
      const last = this.overflows.at(-1);
      const joined = last && mixed.frame - last.endFrame < MAX_GAP_FRAMES ? this.overflows.pop() : undefined;
      this.overflows.push({
        startFrame: joined?.startFrame ?? mixed.frame,
        endFrame: mixed.frame + 1,
        frames: (joined?.frames ?? 0) + 1,
        decibels: this.findExcess(mixed, Math.round((joined?.decibels ?? 0) * 10)) / 10,
        tracks: [...new Set([...(joined?.tracks ?? []), ...mixed.tracks])],
      });
    }
    this.previous = mixed;
  }

  /**
   * The samples do not show the excess, because they are clipped, and the transform can overflow below full scale. So
   * this searches for the least attenuation, from `tenths` up, at which the frame goes through it unharmed.
   */
  private findExcess(mixed: MixedFrame, tenths: number): number {
    if (tenths > 0 && !this.overflowsAt(mixed, tenths)) return tenths;
    let tooLoud = tenths;
    let quietEnough = MAX_TENTHS;
    while (quietEnough - tooLoud > 1) {
      const middle = (tooLoud + quietEnough) >> 1;
      if (this.overflowsAt(mixed, middle)) tooLoud = middle;
      else quietEnough = middle;
    }
    return quietEnough;
  }

  private overflowsAt(mixed: MixedFrame, tenths: number): boolean {
    const gain = 10 ** (-tenths / 200);
    // The frame before is rendered for its tail, which overlaps this one.
    this.render(this.previous ?? mixed, this.previous ? gain : 0);
    this.synthesizer.overflows = 0;
    this.render(mixed, gain);
    return this.synthesizer.overflows > 0;
  }

  private render({ spectrum, shift }: MixedFrame, gain: number): void {
    for (let slot = 0; slot < FRAME_SLOTS; slot++) this.slots[slot] = spectrum[slot]! * gain;
    this.synthesizer.render(this.slots, this.unheard, 0, shift);
  }
}

export const describeExcess = ({ decibels }: Overflow): string => `${decibels.toFixed(1)} dB`;

/** Gives a warning for each of the first overflows of a scene, and one that counts the rest. */
export function warnOfOverflows(overflows: readonly Overflow[], tracks: TrackDirectory, file: string): Finding[] {
  const findings = overflows.slice(0, MAX_WARNINGS).map((overflow) => {
    const titles = overflow.tracks.map((number) => tracks.titleOf(number));
    const players = titles.length > 0 ? `, with ${listed(titles, 'and')}` : '';
    const problem = `the mix overflows the board by ${describeExcess(overflow)}${players}`;
    const place = `${describeTime(overflow.startFrame)} to ${describeTime(overflow.endFrame)}`;
    return warning('too-loud', problem, 'Lower the mixing levels, or the volume.', place);
  });
  const rest = overflows.length - MAX_WARNINGS;
  if (rest > 0) findings.push(warning('too-loud', `the mix overflows in ${counted(rest, 'more place')}`));
  return findings.map((finding) => ({ ...finding, file }));
}
