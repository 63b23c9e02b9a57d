/** Takes one sound through the encoder's stages. */
import { BitWriter } from '../../../../base/binary/bits';
import { writePreamble, type StreamKind } from '../header';
import { SignalAnalysis, type SoundEnds } from './analysis';
import { BandedCoder } from './banded-coder';
import type { Coder, FrameRange } from './coder';
import type { EffortSettings } from './effort';
import { Headroom } from './headroom';
import { PairedCoder } from './paired-coder';
import { RateControl } from './rate-control';
import { lambdaOf, SizeEstimate } from './size-estimate';
import { FRAMES_PER_GROUP, type EncoderWorkspace } from './workspace';

/** Below this share of full scale, no transform can overflow. */
const SAFE_PEAK = 0.7;
/** Higher qualities tune the seams as this one does. So all those that reach the board's limit give the same bytes. */
const HIGHEST_SEAM_QUALITY = 65;
const MAX_REWRITES = 6;

export interface WrittenStream {
  readonly kind: StreamKind;
  readonly parts: readonly Uint8Array[];
  readonly size: number;
  /** For each group of four frames, this counts the bytes before it, without preambles. The last entry is the total. */
  readonly marks: Uint32Array;
  /** This many frames were turned down individually, to keep them from overflowing. */
  readonly limitedFrames: number;
}

export class StreamEncoder {
  readonly estimate: SizeEstimate;
  /** The whole sound is multiplied by this, to keep it from overflowing. It is usually 1. */
  gain = 1;
  private readonly analysis: SignalAnalysis;
  private readonly headroom: Headroom;
  private readonly rate: RateControl;

  /** Analyses the sound. `parts` are those that its length alone makes necessary. */
  constructor(
    private readonly workspace: EncoderWorkspace,
    samples: Float32Array,
    ends: SoundEnds,
    private readonly effort: EffortSettings,
    private readonly parts: readonly FrameRange[],
  ) {
    this.analysis = new SignalAnalysis(workspace, samples, ends);
    this.headroom = new Headroom(workspace);
    const { peak } = this.analysis;
    // Float sources may be far over full scale, where single precision would run out.
    const probeGain = 1 / Math.max(1, peak / 4);
    this.analysis.transform(probeGain);
    if (peak > SAFE_PEAK) this.gain = probeGain * this.headroom.findSafeGain();
    if (this.gain !== probeGain) this.analysis.transform(this.gain);
    this.analysis.weigh(this.gain);
    this.estimate = new SizeEstimate(workspace);
    const coders: Coder[] = [new BandedCoder(workspace, effort)];
    if (workspace.format === '1993a') coders.push(new PairedCoder(workspace, effort));
    this.rate = new RateControl(coders, this.estimate, parts);
  }

  /** Turns the whole sound down. It must then be encoded again. */
  turnDown(factor: number): void {
    this.gain *= factor;
    this.analysis.transform(this.gain);
  }

  /**
   * Encodes the sound in `size` bytes, for which the estimate gives `quality`. The result is larger only if even silence
   * would be.
   */
  encode(size: number, quality: number, kinds: readonly StreamKind[]): WrittenStream {
    const { analysis, headroom, rate, effort } = this;
    const lambda = lambdaOf(Math.min(quality, HIGHEST_SEAM_QUALITY));
    for (let pass = 0; pass < effort.seamPasses; pass++) analysis.tuneSeams(lambda, 'silence', headroom);
    rate.meet(size, quality, kinds);
    for (let round = 0; round < effort.refinements; round++) {
      analysis.tuneSeams(lambda, 'decoded', headroom);
      rate.codeAgain();
    }
    if (effort.refinements > 0) rate.land(size);
    let written = this.write(this.parts);
    // Turning frames down changes their bits, and now and then adds some.
    for (let rewrites = 0, margin = 0; written.size > size && rewrites < MAX_REWRITES; rewrites++) {
      margin = 2 * margin + written.size - size;
      rate.codeAgain();
      rate.land(size - margin);
      written = this.write(this.parts);
    }
    return written;
  }

  /** Writes the encoded sound in other parts. Only the frames beside a cut change. */
  cut(parts: readonly FrameRange[]): WrittenStream {
    this.rate.codeAgain(parts);
    return this.write(parts);
  }

  private write(parts: readonly FrameRange[]): WrittenStream {
    const { coder } = this.rate;
    const limitedFrames = this.headroom.turnDownLoudFrames(coder);
    const marks = new Uint32Array(this.workspace.groupCount + 1);
    const streams = parts.map(({ start, end }) => {
      const bits = new BitWriter();
      for (const byte of writePreamble(coder.header, end - start)) bits.write(byte, 8);
      const firstMark = marks[start / FRAMES_PER_GROUP]! - bits.position / 8;
      for (let frame = start; frame < end; frame += FRAMES_PER_GROUP) {
        coder.writeGroup(bits, { start: frame, end: Math.min(end, frame + FRAMES_PER_GROUP) }, frame === start);
        marks[(frame >> 2) + 1] = firstMark + Math.ceil(bits.position / 8);
      }
      return bits.finish();
    });
    const size = streams.reduce((sum, stream) => sum + stream.length, 0);
    return { kind: coder.header.kind, parts: streams, size, marks, limitedFrames };
  }
}
