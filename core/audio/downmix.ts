import { forEachBlock, type Sound } from './sound';

const SURROUND = Math.SQRT1_2;
/** By speaker bit: left, right, centre, low-frequency effects, then the others. After ITU-R BS.775's mono downmix. */
const FRONT_WEIGHTS = [1, 1, Math.SQRT2, 0];
/** By channel count: quadraphonic, 5.0, 5.1, 6.1 and 7.1 as WAV files order them. */
const USUAL_MASKS: Readonly<Record<number, number>> = { 3: 0x7, 4: 0x33, 5: 0x37, 6: 0x3f, 7: 0x70f, 8: 0x63f };

/** They add up to 1, so that the mix cannot clip. */
function channelWeights({ channelCount, speakerMask }: Sound): number[] {
  const mask = speakerMask || (USUAL_MASKS[channelCount] ?? 0);
  const speakers = Array.from({ length: 32 }, (_, bit) => bit).filter((bit) => mask & (1 << bit));
  const weights = Array.from({ length: channelCount }, (_, channel) =>
    channelCount <= 2 || speakers.length !== channelCount ? 1 : (FRONT_WEIGHTS[speakers[channel]!] ?? SURROUND),
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

export function downmix(sound: Sound): Float32Array {
  const mono = new Float32Array(sound.length);
  const weights = channelWeights(sound);
  forEachBlock(sound, (block, start) => {
    const target = mono.subarray(start);
    if (weights.length === 2) mixStereo(block, target);
    else weights.forEach((weight, channel) => addChannel(block, channel, weights.length, weight, target));
  });
  return mono;
}

/** The usual case, in one pass. */
function mixStereo(block: Float32Array, mono: Float32Array): void {
  for (let i = 0, count = block.length >> 1; i < count; i++) mono[i] = (block[2 * i]! + block[2 * i + 1]!) * 0.5;
}

function addChannel(block: Float32Array, channel: number, stride: number, weight: number, mono: Float32Array): void {
  for (let from = channel, to = 0; from < block.length; from += stride, to++) mono[to]! += block[from]! * weight;
}
