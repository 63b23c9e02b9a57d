/** Applies the waveform editor's edits to a sample. XM has pointers only for the loop, so the rest rewrites its audio. */
import { changesLevel, isSameLoop, plainShape, withLevels, type Shape } from '../../audio/shape';
import { joinBytes } from '../../base/binary/join';
import { isAdpcm, numberOf, SampleHeader, SampleType, withFields, type StoredPart } from './module';
import { channelsOf, soundOf } from './samples';

const FORWARD_LOOP = 1;
const PING_PONG_LOOP = 2;

export function shapeOfSample(sample: StoredPart): Shape {
  const { length, loop } = soundOf(sample);
  return plainShape(length, loop);
}

function toDeltas(values: Int8Array | Int16Array): Uint8Array {
  const deltas = values.slice();
  for (let at = 1; at < values.length; at++) deltas[at] = values[at]! - values[at - 1]!;
  return new Uint8Array(deltas.buffer);
}

/**
 * Gives a sample a shape. The audio comes from `original`, which is the sample before any trim, fade or gain, so that
 * changing those again loses nothing. Its name, volume, panning and tuning come from `current`, and its depth stays.
 */
export function withSampleShape(current: StoredPart, original: StoredPart, shape: Shape): StoredPart {
  const channels = channelsOf(original);
  const frameSize = channels.length * channels[0]!.BYTES_PER_ELEMENT;
  const plain = shapeOfSample(original);
  const { start, end, loop } = shape;
  const isTrimmed = start !== plain.start || end !== plain.end;
  const restored = (['length', 'loopStart', 'loopLength', 'type', 'packing'] as const).map(
    (name) => [SampleHeader[name], numberOf(original.header, SampleHeader[name])] as const,
  );
  let header = withFields(current.header, ...restored);
  if (isTrimmed || !isSameLoop(loop, plain.loop)) {
    const direction = loop?.isPingPong ? PING_PONG_LOOP : FORWARD_LOOP;
    header = withFields(
      header,
      [SampleHeader.loopStart, loop ? (loop.start - start) * frameSize : 0],
      [SampleHeader.loopLength, loop ? (loop.end - loop.start) * frameSize : 0],
      [SampleHeader.type, (numberOf(header, SampleHeader.type) & ~SampleType.Loop) | (loop ? direction : 0)],
    );
  }
  if (!isTrimmed && !changesLevel(shape)) return { header, data: original.data };
  const data = joinBytes(channels.map((values) => toDeltas(withLevels(values, shape).subarray(start, end))));
  // Packing the audio as ADPCM again would add its noise a second time.
  if (isAdpcm(header)) header = withFields(header, [SampleHeader.packing, 0]);
  return { header: withFields(header, [SampleHeader.length, data.length]), data };
}
