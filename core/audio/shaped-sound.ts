import { clamp } from '../base/clamp';
import { pcmSound, putSample } from './pcm-sound';
import { changesLevel, envelopeOf, fitShape, type Shape } from './shape';
import { forEachBlock, type Pcm, type Sound } from './sound';

/** Stores a sound at its source's depth, or at 16 bits if that is more, so that a fade does not coarsen it. */
function storeLike(source: Pcm | undefined, sound: Sound): Pcm {
  const isFloat = source?.kind === 'float';
  const sampleSize = isFloat ? 4 : Math.max(2, source?.sampleSize ?? 2);
  const bytes = new Uint8Array(sound.length * sound.channelCount * sampleSize);
  const fullScale = 2 ** (8 * sampleSize - 1);
  forEachBlock(sound, (block, start) => {
    const first = start * sound.channelCount;
    if (isFloat) return new Float32Array(bytes.buffer).set(block, first);
    for (let at = 0; at < block.length; at++)
      putSample(bytes, first + at, sampleSize, clamp(Math.round(block[at]! * fullScale), -fullScale, fullScale - 1));
  });
  return { bytes, kind: isFloat ? 'float' : 'integer', sampleSize, bits: 8 * sampleSize };
}

/** Returns the kept part of a sound with its edits applied. Without fades or gain, its samples stay exact. */
export function shapedSound(sound: Sound, wanted: Shape): Sound {
  const shape = fitShape(wanted, sound.length);
  const { start, end, loop } = shape;
  const { sampleRate, channelCount, speakerMask, rootNote, pcm } = sound;
  const movedLoop = loop && { ...loop, start: loop.start - start, end: loop.end - start };
  const properties = { sampleRate, channelCount, speakerMask, rootNote, loop: movedLoop };
  if (pcm && !changesLevel(shape)) {
    const frameSize = pcm.sampleSize * channelCount;
    return pcmSound({ ...pcm, bytes: pcm.bytes.subarray(start * frameSize, end * frameSize) }, properties);
  }
  const envelope = envelopeOf(shape);
  const read = (from: number, interleaved: Float32Array): void => {
    sound.read(start + from, interleaved);
    for (let at = 0; at < interleaved.length; at++)
      interleaved[at]! *= envelope(start + from + Math.floor(at / channelCount));
  };
  return pcmSound(storeLike(pcm, { ...properties, length: end - start, read }), properties);
}
