/** Decodes a stream into peaks a little at a time, so that a long tune does not hold up the window. */
import { FULL_SCALE } from '../../../audio/sound';
import { tryOrUndefined } from '../../../base/problems/problem';
import { FRAME_LENGTH, FRAME_SLOTS, type StreamFormat } from '../stream/frame';
import { StreamReader } from '../stream/stream-reader';
import { Synthesizer } from '../stream/synthesis';

export const PEAKS_PER_FRAME = 8;
const SAMPLES_PER_PEAK = FRAME_LENGTH / PEAKS_PER_FRAME;

export class Waveform {
  /** Full scale is 1. The peaks of frames that have not been decoded yet are 0. */
  readonly peaks: Float32Array;
  private readonly synthesizer: Synthesizer;
  private readonly slots = new Float64Array(FRAME_SLOTS);
  private readonly samples = new Int16Array(FRAME_LENGTH);
  private reader: StreamReader | undefined;
  private nextPart = 0;
  private frame = 0;

  constructor(
    readonly parts: readonly Uint8Array[],
    private readonly frameCount: number,
    private readonly format: StreamFormat,
  ) {
    this.peaks = new Float32Array(frameCount * PEAKS_PER_FRAME);
    this.synthesizer = new Synthesizer(format);
  }

  get isDone(): boolean {
    return this.frame >= this.frameCount;
  }

  /** A damaged stream of a game is drawn as far as it can be read. */
  decode(frames: number): void {
    const end = Math.min(this.frameCount, this.frame + frames);
    tryOrUndefined(() => {
      while (this.frame < end) this.decodeFrame();
    });
    if (this.frame < end) this.frame = this.frameCount;
  }

  private decodeFrame(): void {
    const { peaks, samples, slots } = this;
    if (!this.reader || this.reader.isDone)
      this.reader = new StreamReader(this.parts[this.nextPart++] ?? new Uint8Array(0), this.format);
    this.reader.read(slots, 1);
    this.synthesizer.render(slots, samples, 0);
    const first = this.frame++ * PEAKS_PER_FRAME;
    for (let index = 0; index < FRAME_LENGTH; index++) {
      const at = first + Math.floor(index / SAMPLES_PER_PEAK);
      peaks[at] = Math.max(peaks[at]!, Math.abs(samples[index]!) / FULL_SCALE);
    }
  }
}
