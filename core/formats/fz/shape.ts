/** Applies the waveform editor's edits to a voice. Trimming and loops move its pointers, and leave its audio alone. */
import { changesLevel, isSameLoop, loopInside, plainShape, withLevels } from '../../audio/shape';
import type { SampleRange, Shape } from '../../audio/shape';
import { sameBytes } from '../../base/binary/equal';
import { ByteWriter } from '../../base/binary/writer';
import { clamp } from '../../base/clamp';
import { voicesOf, type Dump } from './dump';
import { withPart } from './edit';
import { FOREVER, LOOPS, readVoice, VoiceMode, VoiceOffset, type Voice } from './voice';

const ADDRESS_SIZE = 3;

const voiceAt = (dump: Dump, index: number): Voice => readVoice(voicesOf(dump)[index]!);

/** Returns as much of a voice's audio as the dump holds. */
export function audioOf(dump: Dump, index: number): Uint8Array {
  const { waveStart, waveEnd } = voiceAt(dump, index);
  return dump.wave.subarray(waveStart * 2, Math.min(waveEnd * 2, dump.wave.length & ~1));
}

/** Returns the part of a voice that is played, and one of its loops, counted from the start of its own audio. */
export function shapeOfVoice(dump: Dump, index: number, loopIndex: number): Shape {
  const { waveStart, playStart, playEnd, loops } = voiceAt(dump, index);
  const length = audioOf(dump, index).length / 2;
  const start = clamp(playStart - waveStart, 0, length - 1);
  const end = clamp(playEnd - waveStart, start + 1, length);
  const stored = loops[loopIndex]!;
  const loop = loopInside({ start: stored.start - waveStart, end: stored.end - waveStart }, { start, end });
  return { ...plainShape(length, loop), start, end };
}

function otherVoices(dump: Dump, index: number, overlaps: (other: Voice) => boolean): number[] {
  return voicesOf(dump)
    .map(readVoice)
    .flatMap((other, at) => (at !== index && other.mode !== VoiceMode.Silent && overlaps(other) ? at : []));
}

/** Lists the other voices that play some of the same samples, and would therefore change with a fade or a gain. */
export function voicesSharingAudio(dump: Dump, index: number): number[] {
  const { playStart, playEnd } = voiceAt(dump, index);
  return otherVoices(dump, index, (other) => other.playStart < playEnd && other.playEnd > playStart);
}

function withPointers(bytes: Uint8Array, loopIndex: number, old: Shape, next: Shape): Uint8Array {
  const voice = readVoice(bytes);
  const copy = Uint8Array.from(bytes);
  const at = (offset: number): ByteWriter => new ByteWriter(copy, 'little', offset);
  const playStart = next.start === old.start ? voice.playStart : voice.waveStart + next.start;
  const playEnd = next.end === old.end ? voice.playEnd : voice.waveStart + next.end;
  // Casio's document has both ends of an unused loop at the end of the played part.
  const putLoop = (index: number, { start, end }: SampleRange = { start: playEnd, end: playEnd }): void => {
    at(VoiceOffset.loopStarts + index * 4).unsigned(ADDRESS_SIZE, start);
    at(VoiceOffset.loopEnds + index * 4).unsigned(ADDRESS_SIZE, end);
  };
  at(VoiceOffset.playStart).unsigned(4, playStart);
  at(VoiceOffset.playEnd).unsigned(4, playEnd);
  const oldPart = { start: voice.playStart, end: voice.playEnd };
  for (const [index, loop] of voice.loops.entries()) {
    const isCut =
      (playStart > oldPart.start && loop.start < playStart) || (playEnd < oldPart.end && loop.end > playEnd);
    const followsEnd = playEnd !== oldPart.end && loop.start === oldPart.end && loop.end === oldPart.end;
    if (isCut || followsEnd) putLoop(index, loopInside(loop, { start: playStart, end: playEnd }));
  }
  if (isSameLoop(old.loop, next.loop)) return copy;
  putLoop(loopIndex, next.loop && { start: voice.waveStart + next.loop.start, end: voice.waveStart + next.loop.end });
  if (old.loop) return copy;
  // A new loop must be reached, and a voice's only loop must go on repeating.
  if (voice.lastLoop < loopIndex) copy[VoiceOffset.lastLoop] = loopIndex;
  const isOnlyLoop = LOOPS.every((index) => !loopInside(voice.loops[index], oldPart));
  if (isOnlyLoop && voice.sustainLoop !== loopIndex) at(VoiceOffset.loopTimes + loopIndex * 2).unsigned(2, FOREVER);
  return copy;
}

/**
 * Gives a voice a shape. The fades and the gain are applied to `original`, which is the voice's audio before any of
 * them, so that changing them again loses nothing.
 */
export function withVoiceShape(dump: Dump, index: number, loopIndex: number, original: Int16Array, shape: Shape): Dump {
  const bytes = voicesOf(dump)[index]!;
  const edited = withPart(dump, bytes, withPointers(bytes, loopIndex, shapeOfVoice(dump, index, loopIndex), shape));
  const { waveStart, waveEnd } = readVoice(bytes);
  const samples = changesLevel(shape) ? withLevels(original, shape) : original.slice();
  // Voices may be slices of one recording, and then each must leave the others' slices alone.
  if (otherVoices(dump, index, (other) => other.waveStart < waveEnd && other.waveEnd > waveStart).length > 0) {
    samples.set(original.subarray(0, shape.start));
    samples.set(original.subarray(shape.end), shape.end);
  }
  const audio = new Uint8Array(samples.buffer);
  if (sameBytes(audio, audioOf(dump, index))) return edited;
  const wave = Uint8Array.from(dump.wave);
  wave.set(audio, waveStart * 2);
  return { ...edited, wave };
}
