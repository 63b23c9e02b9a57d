import { checkDecodedSize, pcmSound, planarSound, putSample } from './pcm-sound';
import { clamp } from '../base/clamp';
import { resample } from './resample';
import { forEachBlock, type Pcm, type Sound } from './sound';

export function separateChannels(sound: Sound): Float32Array[] {
  const { channelCount, length } = sound;
  const channels = Array.from({ length: channelCount }, () => new Float32Array(length));
  forEachBlock(sound, (block, start) => {
    channels.forEach((samples, channel) => {
      for (let from = channel, to = start; from < block.length; from += channelCount) samples[to++] = block[from]!;
    });
  });
  return channels;
}

/** Stores a sound in the depth of `like`, so that resampling does not bring it down to 16 bits. */
export function withDepthOf(like: Pick<Pcm, 'kind' | 'sampleSize'>, sound: Sound): Sound {
  const isFloat = like.kind === 'float';
  const sampleSize = isFloat ? 4 : like.sampleSize;
  const bytes = new Uint8Array(sound.length * sound.channelCount * sampleSize);
  const view = new DataView(bytes.buffer);
  const fullScale = 2 ** (8 * sampleSize - 1);
  forEachBlock(sound, (block, start) => {
    block.forEach((sample, offset) => {
      const index = start * sound.channelCount + offset;
      if (isFloat) view.setFloat32(index * sampleSize, sample, true);
      else putSample(bytes, index, sampleSize, clamp(Math.round(sample * fullScale), -fullScale, fullScale - 1));
    });
  });
  return pcmSound({ bytes, kind: like.kind, sampleSize, bits: 8 * sampleSize }, sound);
}

/** Resamples every channel, and moves the loop with them. At its own rate the sound is returned as it is. */
export function withSampleRate(sound: Sound, sampleRate: number): Sound {
  if (sampleRate === sound.sampleRate) return sound;
  const { speakerMask, loop, rootNote, pcm } = sound;
  const scaled = (sample: number): number => Math.round((sample * sampleRate) / sound.sampleRate);
  checkDecodedSize(scaled(sound.length), sound.channelCount);
  const channels = separateChannels(sound).map((samples) => resample(samples, sound.sampleRate, sampleRate));
  // Rounding must neither empty a short loop nor push its end out of the sound.
  const end = Math.min(channels[0]!.length, Math.max(1, scaled(loop?.end ?? 0)));
  const movedLoop = loop && end > 0 ? { ...loop, start: Math.min(scaled(loop.start), end - 1), end } : undefined;
  const resampled = planarSound(channels, { sampleRate, speakerMask, rootNote, loop: movedLoop });
  return pcm && pcm.sampleSize > 2 ? withDepthOf(pcm, resampled) : resampled;
}
