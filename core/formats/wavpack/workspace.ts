/** The kernels, with room in their memory for one block at a time. */
import { Kernels } from '../../base/wasm/wasm';
import { KERNELS } from './kernels.generated';
import { FRACTIONS, MANTISSAS } from './numbers';

/** A pass looks back at most this many frames. */
export const HISTORY = 8;
/** These are the medians of two channels. */
export const MEDIAN_COUNT = 6;
/** The state of the error limits has this many integers before its tables. */
export const LIMITS_LENGTH = 16;

/** The kernels move eight bytes at a time, and test for the end only after a whole value. */
const SLACK = 64;
const SMALL_PARTS_SIZE = 1 << 13;

type MovesChannel = (
  pcm: number,
  pcmStride: number,
  size: number,
  values: number,
  stride: number,
  frames: number,
) => void;

/** The files in the folder `kernels` say what each of these does. */
interface Exports {
  runPass(
    input: number,
    output: number,
    count: number,
    channels: number,
    term: number,
    delta: number,
    state: number,
    corrections: number,
  ): void;
  readResiduals(
    values: number,
    count: number,
    channels: number,
    medians: number,
    bits: number,
    size: number,
    limits: number,
    corrections: number,
    correctionBits: number,
    correctionSize: number,
  ): number;
  writeResiduals(values: number, count: number, channels: number, medians: number, output: number): number;
  readonly loadChannel: MovesChannel;
  readonly storeChannel: MovesChannel;
  checksum(values: number, count: number): number;
  addValues(values: number, others: number, count: number): void;
  toJointStereo(values: number, count: number): void;
  fromJointStereo(values: number, count: number): void;
  areSidesAlike(values: number, count: number): number;
  bitsInUse(values: number, count: number): number;
  magnitudeBits(values: number, count: number): number;
  shiftDown(values: number, count: number, shift: number): void;
}

/** Every member but `kernels` is an address. */
export interface Workspace {
  readonly kernels: Kernels<Exports>;
  /** Each of these two holds a block's values, with room for a pass's history below them. */
  readonly values: number;
  readonly spare: number;
  readonly weights: number;
  readonly medians: number;
  readonly limits: number;
  readonly bits: number;
  /** This holds the samples of a whole piece, in WAV's form. */
  readonly pcm: number;
}

export interface WorkspaceSizes {
  /** These two are the most that any one block needs. */
  readonly frames: number;
  readonly bitsSize: number;
  readonly pcmSize: number;
}

/** `work` must copy whatever it returns out of the kernels' memory. */
export function withWorkspace<Result>(
  { frames, bitsSize, pcmSize }: WorkspaceSizes,
  work: (workspace: Workspace) => Result,
): Result {
  const historySize = HISTORY * 2 * 4;
  const valuesSize = historySize + frames * 2 * 4 + SLACK;
  return new Kernels<Exports>(KERNELS, SMALL_PARTS_SIZE + 2 * valuesSize + bitsSize + pcmSize).use((kernels) => {
    const tables = [...MANTISSAS, ...FRACTIONS];
    const limits = kernels.allocate((LIMITS_LENGTH + tables.length) * 4);
    kernels.integers(limits + LIMITS_LENGTH * 4, tables.length).set(tables);
    return work({
      kernels,
      limits,
      weights: kernels.allocate(2 * 4),
      medians: kernels.allocate(MEDIAN_COUNT * 4),
      values: kernels.allocate(valuesSize) + historySize,
      spare: kernels.allocate(valuesSize) + historySize,
      bits: kernels.allocate(bitsSize + SLACK),
      pcm: kernels.allocate(pcmSize + SLACK),
    });
  });
}
