import { Flag, SubBlockId, refuse, type Block } from './blocks';
import { readResiduals } from './entropy';
import { fromLogarithm, wordsOf } from './numbers';
import { readPasses, restoreWeight, runPass, weigh } from './passes';
import { restoreSamples } from './restore';
import type { Workspace } from './workspace';

const VERSION_WITH_HYBRID_HISTORY = 0x402;

/** A stereo block whose sides are alike codes only one of them. */
export const codedChannelsOf = ({ flags }: Block): number => (flags & (Flag.Mono | Flag.FalseStereo) ? 1 : 2);

/** Undoes noise shaping. The encoder fed its error back into the signal, and the correction includes that error. */
function undoShaping(exact: Int32Array, lossy: Int32Array, channels: number, { flags, parts }: Block): void {
  const stored = parts.get(SubBlockId.Shaping);
  const words =
    stored?.length === 2
      ? [...stored].flatMap((byte) => [0, restoreWeight(byte) << 16])
      : wordsOf(stored).map(fromLogarithm);
  for (let channel = 0; channel < channels; channel++) {
    let [error = 0, weight = 0] = words.slice(2 * channel);
    const step = stored?.length === 2 ? 0 : (words[2 * channels + channel] ?? 0);
    for (let at = channel; at < exact.length; at += channels) {
      weight = (weight + step) | 0;
      let fedBack = -weigh(weight >> 16, error);
      const isRecursive = flags & Flag.NewShaping && weight < 0 && fedBack !== 0;
      if (isRecursive && fedBack === error) fedBack -= Math.sign(fedBack);
      error = (isRecursive ? fedBack : 0) - (exact[at]! - lossy[at]!);
      exact[at]! -= fedBack;
    }
  }
}

/** Decodes a block's coded channels, interleaved, and returns their address. Floats come as their bits. */
export function decodeBlock(workspace: Workspace, main: Block, correction?: Block): number {
  const { kernels, values } = workspace;
  const block = correction
    ? {
        ...main,
        crc: correction.crc,
        isCut: main.isCut || correction.isCut,
        parts: new Map([...correction.parts, ...main.parts]),
      }
    : main;
  const { flags } = block;
  const channels = codedChannelsOf(block);
  const fullCount = block.frames * channels;
  // These values are first the corrections, and become exact when the lossy ones are added to them.
  const exact = correction ? workspace.spare : 0;
  const count = readResiduals(workspace, block, channels, exact);
  const skippedWords = block.version === VERSION_WITH_HYBRID_HISTORY && flags & Flag.Hybrid ? channels : 0;
  for (const pass of readPasses(block, channels, skippedWords).reverse())
    runPass(workspace, pass, values, values, count, exact);
  if (exact) kernels.run.addValues(exact, values, count);
  if (channels === 2 && flags & Flag.Joint)
    for (const each of exact ? [values, exact] : [values]) kernels.run.fromJointStereo(each, count);
  if (exact && flags & Flag.Shaping)
    undoShaping(kernels.integers(exact, count), kernels.integers(values, count), channels, block);
  const samples = exact || values;
  if (count === fullCount && kernels.run.checksum(samples, count) >>> 0 !== block.crc) {
    const remedy = correction && 'Copy the file and its .wvc again, or move away a .wvc that belongs to another.';
    refuse('bad-checksum', "it is damaged: a block's audio does not match its CRC", undefined, remedy);
  }
  restoreSamples(kernels.integers(samples, count), block, Boolean(flags & Flag.Hybrid) && !correction);
  // Silence stands for what a cut block has lost.
  kernels.integers(samples, fullCount).fill(0, count);
  return samples;
}
