/** Encodes the one or two channels of a block without loss. */
import { FlagShift, Flag, SubBlockId } from './blocks';
import { writeResiduals } from './entropy';
import { bitLength } from './numbers';
import { newPass, restoreWeight, runPass, storeWeight, type Pass } from './passes';
import type { Workspace } from './workspace';

/** These are the terms of the decorrelation passes, for one channel and for two. */
const TERMS: Readonly<Record<number, readonly number[]>> = {
  1: [18, 18, 2, 17, 3, 5, 1],
  2: [18, 18, 2, 17, 3, 5, -1],
};
const DELTA = 2;
const WARM_UP_FRAMES = 2048;

export type SubBlocks = [id: number, data: Uint8Array][];

/** Its sub-blocks lie partly in the workspace, so they must be used before the next block is encoded. */
export interface EncodedAudio {
  readonly flags: number;
  readonly crc: number;
  readonly parts: SubBlocks;
}

/** Codes a fixed number of channels. The state of the passes and the medians carries on from block to block. */
class Coder {
  private readonly passes: Pass[];
  private medians: Uint8Array | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly channels: number,
  ) {
    this.passes = TERMS[channels]!.map((term) => newPass(term, DELTA, channels));
  }

  /** Returns the sub-blocks for the workspace's values, which it overwrites. */
  encode(count: number): SubBlocks {
    const { workspace, passes, channels } = this;
    const medians = this.medians ?? this.warmUp(count);
    // The state is stored coarsely, so the encoder goes on from what the decoder will restore.
    const weights = Uint8Array.from(passes.flatMap((pass) => Array.from(pass.weights, storeWeight)));
    let input = workspace.values;
    let output = workspace.spare;
    for (const [at, pass] of passes.entries()) {
      pass.weights.set(Array.from(weights.subarray(at * channels, (at + 1) * channels), restoreWeight));
      runPass(workspace, pass, input, output, count);
      [input, output] = [output, input];
    }
    const written = writeResiduals(workspace, input, count, channels, medians);
    this.medians = written.medians;
    return [
      [SubBlockId.Terms, Uint8Array.from(passes, ({ term, delta }) => (term + 5) | (delta << 5))],
      [SubBlockId.Weights, weights],
      // The history is empty, but FFmpeg needs its sub-block.
      [SubBlockId.History, new Uint8Array(0)],
      [SubBlockId.Medians, medians],
      [SubBlockId.Bits, written.bits],
    ];
  }

  /** Adapts the state to the first of the values, and returns the medians. */
  private warmUp(count: number): Uint8Array {
    const warmUpCount = Math.min(count, WARM_UP_FRAMES * this.channels);
    // Writing the residuals also changes the value after them.
    const values = this.workspace.kernels.integers(this.workspace.values, warmUpCount + 1);
    const kept = values.slice();
    this.medians = new Uint8Array(this.channels * 3 * 2);
    this.encode(warmUpCount);
    values.set(kept);
    return this.medians;
  }
}

/** Encodes the blocks of one channel or one pair, in order. */
export class StreamEncoder {
  private readonly mono: Coder;
  private readonly stereo: Coder;

  constructor(
    private readonly workspace: Workspace,
    private readonly channels: number,
  ) {
    this.mono = new Coder(workspace, 1);
    this.stereo = new Coder(workspace, 2);
  }

  /** `pcm` is the address of the stream's first sample, and the frames lie `frameSize` bytes apart. */
  encode(pcm: number, frames: number, frameSize: number, sampleSize: number): EncodedAudio {
    const { channels } = this;
    const { values, kernels } = this.workspace;
    const { run } = kernels;
    for (let side = 0; side < channels; side++)
      run.loadChannel(pcm + side * sampleSize, frameSize, sampleSize, values + side * 4, channels * 4, frames);
    const isFalseStereo = channels === 2 && run.areSidesAlike(values, frames * 2) !== 0;
    if (isFalseStereo) run.loadChannel(pcm, frameSize, sampleSize, values, 4, frames);
    const isStereo = channels === 2 && !isFalseStereo;
    const count = isStereo ? frames * 2 : frames;
    const anyBits = run.bitsInUse(values, count);
    const zeros = anyBits === 0 ? 0 : bitLength(anyBits & -anyBits) - 1;
    if (zeros > 0) run.shiftDown(values, count, zeros);
    const magnitude = bitLength(run.magnitudeBits(values, count));
    const crc = run.checksum(values, count) >>> 0;
    if (isStereo) run.toJointStereo(values, count);
    const singleChannelFlag = isFalseStereo ? Flag.FalseStereo : Flag.Mono;
    const layout = isStereo ? Flag.Joint | Flag.Cross : singleChannelFlag;
    const parts = (isStereo ? this.stereo : this.mono).encode(count);
    if (zeros > 0) parts.unshift([SubBlockId.Integer, Uint8Array.of(0, zeros, 0, 0)]);
    return { flags: layout | (zeros > 0 ? Flag.Extended : 0) | (magnitude << FlagShift.Magnitude), crc, parts };
  }
}
