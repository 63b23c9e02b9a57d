/** Fills a workspace from samples: the spectra to be coded, and how much an error in each bin matters. */
import { copyPadded } from '../../../audio/resample';
import { FULL_SCALE } from '../../../audio/sound';
import { FRAME_LENGTH, FRAME_SLOTS, OVERLAP_LENGTH } from '../frame';
import { OVERLAP } from '../tables';
import { BAND_OF_BIN, binShares, CRITICAL_BANDS, MASK_WINDOW, weighBands } from './masking';
import { GROUP, type Workspace } from './workspace';

/** Seams are tuned in stretches of this many frames, whose equations stay in the processor's cache. */
const STRETCH = 128;
const SEAM_WORK_PER_FRAME = 2368;

/** The least-squares window: with the board's overlap weights it gives back the source exactly. */
const WINDOW = Float32Array.from({ length: FRAME_SLOTS }, (_, n) => {
  const i = Math.min(n, FRAME_SLOTS - 1 - n);
  return i < OVERLAP_LENGTH ? OVERLAP[i]! / (OVERLAP[i]! ** 2 + OVERLAP[OVERLAP_LENGTH - 1 - i]! ** 2) : 1;
});

export class Analysis {
  private readonly inputAt: number;
  private readonly windowAt: number;
  private readonly seamWorkAt: number;

  constructor(
    private readonly space: Workspace,
    private readonly samples: Float32Array,
    private readonly isLoop: boolean,
  ) {
    this.inputAt = space.allocate((STRETCH * FRAME_LENGTH + MASK_WINDOW.length) * 4);
    this.windowAt = space.allocate(MASK_WINDOW.length * 4);
    this.seamWorkAt = space.allocate((Math.min(STRETCH, space.frameCount) + 5) * SEAM_WORK_PER_FRAME);
  }

  /** Shows the kernels each group's samples through a window that is centred on the frames. */
  private scan(window: Float32Array, gain: number, visit: (input: number, group: number) => void): void {
    const { space } = this;
    space.floats(this.windowAt, window.length).set(window.map((value) => value * gain * FULL_SCALE));
    const lead = OVERLAP_LENGTH + (window.length - FRAME_SLOTS) / 2;
    for (let first = 0; first < space.frameCount; first += STRETCH) {
      const count = Math.min(STRETCH, space.paddedFrames - first);
      const input = space.floats(this.inputAt, (count - 1) * FRAME_LENGTH + window.length);
      copyPadded(this.samples, first * FRAME_LENGTH - lead, input, this.isLoop);
      for (let frame = 0; frame < count; frame += GROUP) {
        visit(this.inputAt + frame * FRAME_LENGTH * 4, (first + frame) / GROUP);
      }
    }
  }

  /** The largest magnitude of any sample. */
  findPeak(): number {
    const { space, samples } = this;
    const input = space.floats(this.inputAt, STRETCH * FRAME_LENGTH);
    let peak = 0;
    for (let start = 0; start < samples.length; start += input.length) {
      input.fill(0).set(samples.subarray(start, start + input.length));
      peak = Math.max(peak, space.run.largestMagnitude(this.inputAt, input.length));
    }
    return peak;
  }

  transform(gain: number): void {
    const { run, format } = this.space;
    // 1994 firmware inverts what it plays.
    this.scan(WINDOW, format === '1994' ? -gain : gain, (input, group) =>
      run.transformGroup(input, this.windowAt, group),
    );
  }

  weigh(gain: number): void {
    const { space } = this;
    const groupSize = CRITICAL_BANDS * GROUP * 4;
    const bandsAt = space.allocate(space.groupCount * groupSize);
    const sharesAt = space.copyFloats(binShares(space.middleBinGain));
    const bandOfBinAt = space.allocate(BAND_OF_BIN.length);
    space.bytes(bandOfBinAt, BAND_OF_BIN.length).set(BAND_OF_BIN);
    this.scan(MASK_WINDOW, gain, (input, group) => {
      space.run.measureGroup(input, this.windowAt, bandOfBinAt, bandsAt + group * groupSize);
    });
    weighBands(space.floats(bandsAt, space.paddedFrames * CRITICAL_BANDS));
    for (let group = 0; group < space.groupCount; group++) {
      space.run.weighGroup(bandsAt + group * groupSize, CRITICAL_BANDS, sharesAt, group);
    }
  }

  /** See `kernels/seams.ts`. The stream's two ends keep the plain window, so that any two streams join cleanly. */
  tuneSeams(lambda: number, toward: 'silence' | 'decoded'): void {
    const { run, frameCount } = this.space;
    for (let first = 0; first < frameCount; first += STRETCH) {
      const count = Math.min(STRETCH, frameCount - first);
      run.tuneSeams(first / GROUP, count, lambda, toward === 'decoded', this.seamWorkAt);
    }
  }
}
