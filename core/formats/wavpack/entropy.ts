/** Sets up the kernels that read and write the residuals, from the state that a block stores. */
import { Flag, SubBlockId, refuse, type Block } from './blocks';
import { fromLogarithm, toLogarithm, wordsOf } from './numbers';
import { LIMITS_LENGTH, MEDIAN_COUNT, type Workspace } from './workspace';

const NO_BYTES = new Uint8Array(0);

function restoreMedians({ kernels, medians }: Workspace, stored: Uint8Array | undefined, channels: number): void {
  const words = wordsOf(stored).slice(0, channels * 3);
  kernels
    .integers(medians, MEDIAN_COUNT)
    .fill(0)
    .set(words.map((word) => fromLogarithm(word & 0xffff)));
}

/** Lays out the state that kernels/error-limits.ts describes. */
function restoreLimits({ kernels, limits }: Workspace, { flags, parts }: Block, channels: number): void {
  const words = wordsOf(parts.get(SubBlockId.Hybrid));
  const takePair = (convert: (word: number) => number): number[] =>
    [0, 1].map((channel) => (channel < channels ? convert(words.shift() ?? 0) : 0));
  const followsLevel = Boolean(flags & Flag.BitRate);
  const isBalanced = followsLevel && Boolean(flags & Flag.Balance) && channels === 2;
  const levels = followsLevel ? takePair((word) => fromLogarithm(word & 0xffff)) : [0, 0];
  const rates = takePair((word) => word << 16);
  const rateSteps = takePair(fromLogarithm);
  kernels
    .integers(limits, LIMITS_LENGTH)
    .set([0, 0, ...levels, ...rates, ...rateSteps, Number(followsLevel), Number(isBalanced)]);
}

/**
 * Reads a block's residuals into the workspace's values, and their corrections to the address `corrections` unless that
 * is 0. Returns their count, which falls short only for a cut block.
 */
export function readResiduals(workspace: Workspace, block: Block, channels: number, corrections: number): number {
  const { kernels, values, medians, bits } = workspace;
  const { flags, parts, isCut } = block;
  const count = block.frames * channels;
  const main =
    parts.get(SubBlockId.Bits) ?? (isCut ? NO_BYTES : refuse('malformed', 'it is damaged: a block has no audio'));
  const correcting = (corrections ? parts.get(SubBlockId.CorrectionBits) : undefined) ?? NO_BYTES;
  kernels.bytes(bits, main.length).set(main);
  kernels.bytes(bits + main.length, correcting.length).set(correcting);
  restoreMedians(workspace, parts.get(SubBlockId.Medians), channels);
  if (flags & Flag.Hybrid) restoreLimits(workspace, block, channels);
  if (corrections) kernels.integers(corrections, count).fill(0);
  const read = kernels.run.readResiduals(
    values,
    count,
    channels,
    medians,
    bits,
    main.length,
    flags & Flag.Hybrid ? workspace.limits : 0,
    corrections,
    correcting.length > 0 ? bits + main.length : 0,
    correcting.length,
  );
  if (read < 0) refuse('malformed', 'it is damaged: a block holds an impossible code');
  if (read < count && !isCut) refuse('malformed', "it is damaged: a block's bits run out");
  return read - (read % channels);
}

export interface WrittenResiduals {
  readonly bits: Uint8Array;
  /** These are the medians after the last value, as the next block would store them. */
  readonly medians: Uint8Array;
}

/** Writes the residuals at the address `values` without loss, starting from the stored medians. */
export function writeResiduals(
  workspace: Workspace,
  values: number,
  count: number,
  channels: number,
  storedMedians: Uint8Array,
): WrittenResiduals {
  const { kernels, medians, bits } = workspace;
  restoreMedians(workspace, storedMedians, channels);
  const size = kernels.run.writeResiduals(values, count, channels, medians, bits);
  const words = Uint16Array.from(kernels.integers(medians, channels * 3), (median) => toLogarithm(median >>> 0));
  return { bits: kernels.bytes(bits, size), medians: new Uint8Array(words.buffer) };
}
