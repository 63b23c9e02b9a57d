/**
 * Fills a workspace from samples with the spectra to be coded, and with weights that say how much each bin's error
 * matters.
 */
import { copyPadded } from '../../../../audio/resample';
import { FULL_SCALE } from '../../../../audio/sound';
import { FRAME_LENGTH, FRAME_SLOTS, OVERLAP_LENGTH } from '../frame';
import { OVERLAP } from '../tables';
import type { Headroom } from './headroom';
import { weighErrors } from './masking';
import { MASK_WINDOW_LENGTH, MASKING_BANDS, type BandTable } from './masking-bands';
import type { EncodeOptions } from './options';
import { FRAMES_PER_GROUP, type EncoderWorkspace } from './workspace';

/** Seams are tuned in stretches of this many frames, whose equations stay in the processor's cache. */
const FRAMES_PER_STRETCH = 128;
const SEAM_WORK_PER_FRAME = 2368;
/** Below this share of full scale, a stretch has room for whatever tuning adds. */
const QUIET_PEAK = 0.4;
/** Leakage into an empty band clicks, so the seams are tuned as if for a higher quality. */
const SEAM_LAMBDA_SHARE = 0.3;

/** This is the least-squares window. Together with the board's overlap weights, it gives back the source exactly. */
const WINDOW = Float32Array.from({ length: FRAME_SLOTS }, (_, n) => {
  const i = Math.min(n, FRAME_SLOTS - 1 - n);
  return i < OVERLAP_LENGTH ? OVERLAP[i]! / (OVERLAP[i]! ** 2 + OVERLAP[OVERLAP_LENGTH - 1 - i]! ** 2) : 1;
});

/** This is a Hann window, scaled so that a band's power comes out in squared 16-bit steps. */
const MASK_WINDOW = Float32Array.from(
  { length: MASK_WINDOW_LENGTH },
  (_, n) => Math.sin((Math.PI * (n + 0.5)) / MASK_WINDOW_LENGTH) ** 2 * Math.sqrt(16 / 3),
);

/** This says what lies beyond a sound's two ends. */
export type SoundEnds = Pick<EncodeOptions, 'isLoop' | 'leadIn'>;

export class SignalAnalysis {
  private readonly inputAt: number;
  private readonly windowAt: number;
  private readonly seamWorkAt: number;
  private readonly peaks: number[];
  private readonly backup = new Float32Array(FRAMES_PER_STRETCH * FRAME_SLOTS);

  constructor(
    private readonly workspace: EncoderWorkspace,
    private readonly samples: Float32Array,
    private readonly ends: SoundEnds,
  ) {
    this.inputAt = workspace.allocate((FRAMES_PER_STRETCH * FRAME_LENGTH + MASK_WINDOW.length) * 4);
    this.windowAt = workspace.allocate(MASK_WINDOW.length * 4);
    this.seamWorkAt = workspace.allocate(
      (Math.min(FRAMES_PER_STRETCH, workspace.frameCount) + 5) * SEAM_WORK_PER_FRAME,
    );
    this.peaks = this.findPeaks();
  }

  /**
   * Copies the window and the samples into the kernels' memory, and calls `visit` with the address of each group's
   * samples. The window is centred on the frames.
   */
  private forEachGroup(window: Float32Array, gain: number, visit: (input: number, group: number) => void): void {
    const { workspace } = this;
    workspace.floats(this.windowAt, window.length).set(window.map((value) => value * gain * FULL_SCALE));
    const { isLoop = false, leadIn } = this.ends;
    const lead = OVERLAP_LENGTH + (window.length - FRAME_SLOTS) / 2;
    for (let first = 0; first < workspace.frameCount; first += FRAMES_PER_STRETCH) {
      const count = Math.min(FRAMES_PER_STRETCH, workspace.paddedFrames - first);
      const input = workspace.floats(this.inputAt, (count - 1) * FRAME_LENGTH + window.length);
      copyPadded(this.samples, first * FRAME_LENGTH - lead, input, isLoop);
      if (first === 0 && leadIn) input.set(leadIn, lead - leadIn.length);
      for (let frame = 0; frame < count; frame += FRAMES_PER_GROUP) {
        visit(this.inputAt + frame * FRAME_LENGTH * 4, (first + frame) / FRAMES_PER_GROUP);
      }
    }
  }

  /** Returns the largest magnitude of any sample in each stretch. */
  private findPeaks(): number[] {
    const { workspace, samples } = this;
    const input = workspace.floats(this.inputAt, FRAMES_PER_STRETCH * FRAME_LENGTH);
    return Array.from({ length: Math.ceil(samples.length / input.length) }, (_, stretch) => {
      input.fill(0).set(samples.subarray(stretch * input.length, (stretch + 1) * input.length));
      return workspace.run.largestMagnitude(this.inputAt, input.length);
    });
  }

  get peak(): number {
    return this.peaks.reduce((a, b) => Math.max(a, b));
  }

  /** Computes every frame's spectrum. */
  transform(gain: number): void {
    const { run, format } = this.workspace;
    // 1994 firmware inverts what it plays.
    this.forEachGroup(WINDOW, format === '1994' ? -gain : gain, (input, group) =>
      run.transformGroup(input, this.windowAt, group),
    );
  }

  /** Returns the power in each frame's bands, laid out by group. */
  measureBands(gain: number, { count, bandOfBin }: BandTable): Float32Array {
    const { workspace } = this;
    const groupSize = count * FRAMES_PER_GROUP * 4;
    const bandsAt = workspace.allocate(workspace.groupCount * groupSize);
    const bandOfBinAt = workspace.copyBytes(bandOfBin);
    this.forEachGroup(MASK_WINDOW, gain, (input, group) => {
      workspace.run.measureGroup(input, this.windowAt, bandOfBinAt, bandsAt + group * groupSize);
    });
    return workspace.floats(bandsAt, workspace.paddedFrames * count);
  }

  /** Computes every bin's weight, from the masking model. */
  weigh(gain: number): void {
    weighErrors(this.workspace, this.measureBands(gain, MASKING_BANDS));
  }

  /**
   * Tunes the overlaps between frames, as `kernels/seams.ts` explains. The stream's two ends keep the plain window, so
   * that any two streams join cleanly. A stretch that tuning would take over full scale is left untuned.
   */
  tuneSeams(lambda: number, toward: 'silence' | 'decoded', headroom: Headroom): void {
    const { run, frameCount, spectra } = this.workspace;
    this.peaks.forEach((peak, stretch) => {
      const first = stretch * FRAMES_PER_STRETCH;
      const count = Math.min(FRAMES_PER_STRETCH, frameCount - first);
      const untuned =
        peak > QUIET_PEAK && spectra.subarray(first * FRAME_SLOTS, (first + FRAMES_PER_STRETCH) * FRAME_SLOTS);
      if (untuned) this.backup.set(untuned);
      run.tuneSeams(first / FRAMES_PER_GROUP, count, lambda * SEAM_LAMBDA_SHARE, toward === 'decoded', this.seamWorkAt);
      if (untuned && !headroom.hasRoom(first, count)) untuned.set(this.backup.subarray(0, untuned.length));
    });
  }
}
