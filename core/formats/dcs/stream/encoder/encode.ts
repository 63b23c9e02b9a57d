import { InputError } from '../../../../base/problems/problem';
import { grouped } from '../../../../base/text/wording';
import { FRAME_LENGTH, FRAME_SECONDS, MAX_FRAMES } from '../frame';
import { KINDS_OF_FORMAT, MAX_PREAMBLE_SIZE, typeOfKind, type StreamKind } from '../header';
import type { FrameRange } from './coder';
import { EFFORT_SETTINGS } from './effort';
import { LOUD_SHARE } from './headroom';
import { CUT_SPACING, DEFAULT_QUALITY, MAX_QUALITY, type EncodeOptions } from './options';
import { SILENT_QUALITY } from './rate-control';
import { CURVE_QUALITIES, highestQuality, sizeAt, type SizeCurve } from './size-curve';
import { StreamEncoder, type WrittenStream } from './stream-encoder';
import { EncoderWorkspace } from './workspace';

export interface MeasuredStream {
  readonly frameCount: number;
  readonly sizes: SizeCurve;
  /** The options allow this many bytes, whatever the quality. */
  readonly sizeLimit: number;
}

export interface EncodedStream extends WrittenStream, MeasuredStream {
  readonly quality: number;
  /** The whole sound was multiplied by this, to keep it from overflowing. It is usually 1. */
  readonly gain: number;
}

function allowedKinds({ format, type, subtype }: EncodeOptions): StreamKind[] {
  const otherSubtypeKind = subtype === undefined ? undefined : `1994 Type 1.${3 - subtype}`;
  const hasWantedType = (kind: StreamKind): boolean => (type ?? typeOfKind(kind)) === typeOfKind(kind);
  return KINDS_OF_FORMAT[format].filter((kind) => hasWantedType(kind) && kind !== otherSubtypeKind);
}

function partsOf(frameCount: number, cuts?: readonly number[]): FrameRange[] {
  const longest = frameCount <= MAX_FRAMES ? MAX_FRAMES : MAX_FRAMES - (MAX_FRAMES % CUT_SPACING);
  const starts = cuts ? [0, ...cuts] : Array.from({ length: Math.ceil(frameCount / longest) }, (_, i) => i * longest);
  return starts.map((start, index) => ({ start, end: starts[index + 1] ?? frameCount }));
}

/** Returns the size that `maxBytes` and `bitRate` allow. */
function sizeLimit({ maxBytes = Infinity, bitRate = Infinity }: EncodeOptions, frameCount: number): number {
  return Math.min(maxBytes, MAX_PREAMBLE_SIZE + Math.floor((bitRate * frameCount * FRAME_SECONDS) / 8));
}

function analyse<Result>(
  samples: Float32Array,
  options: EncodeOptions,
  use: (encoder: StreamEncoder, measured: MeasuredStream) => Result,
): Result {
  if (samples.length === 0) throw new RangeError('There is nothing to encode.');
  const frameCount = Math.ceil(samples.length / FRAME_LENGTH);
  return new EncoderWorkspace(options.format, frameCount).use((workspace) => {
    const effort = EFFORT_SETTINGS[options.effort ?? 'normal'];
    const encoder = new StreamEncoder(workspace, samples, options, effort, partsOf(frameCount));
    const sizes = CURVE_QUALITIES.map((quality) => encoder.estimate.sizeAt(quality));
    return use(encoder, { frameCount, sizes, sizeLimit: sizeLimit(options, frameCount) });
  });
}

/** Finds out how large the samples' stream would be at each quality, in a fraction of the time that encoding takes. */
export const measureSizes = (samples: Float32Array, options: EncodeOptions): MeasuredStream =>
  analyse(samples, options, (_, measured) => measured);

function encodeWith(encoder: StreamEncoder, measured: MeasuredStream, options: EncodeOptions): EncodedStream {
  const { frameCount, sizes, sizeLimit } = measured;
  const wanted = options.quality ?? (sizeLimit === Infinity ? DEFAULT_QUALITY : MAX_QUALITY);
  const size = Math.min(sizeAt(sizes, wanted), sizeLimit);
  const fitsLimit = (quality: number): boolean => encoder.estimate.sizeAt(quality) <= sizeLimit;
  const quality = sizeAt(sizes, wanted) <= sizeLimit ? wanted : highestQuality(SILENT_QUALITY, wanted, fitsLimit);
  const kinds = allowedKinds(options);
  let written = encoder.encode(size, quality, kinds);
  // If a sound is loud throughout, quantising noise takes many frames over the limit. Turning each of them down would
  // be audible, so the whole sound is turned down instead.
  for (let tries = 0; tries < 4 && written.limitedFrames > 2 + 2 * LOUD_SHARE * frameCount; tries++) {
    encoder.turnDown(0.97);
    written = encoder.encode(size, quality, kinds);
  }
  if (written.size > sizeLimit) {
    throw new InputError({
      code: 'no-room',
      problem: `${grouped(sizeLimit)} bytes cannot hold it: even as silence it takes ${grouped(written.size)}`,
      remedy: 'Allow more bytes, or shorten the sound.',
    });
  }
  // Size and gain are settled without the cuts, so that moving a cut changes only the frames beside it.
  if (options.cuts) written = encoder.cut(partsOf(frameCount, options.cuts));
  return { ...written, ...measured, quality, gain: encoder.gain };
}

/** Encodes mono samples at 31,250 Hz, for the least audible error at the quality or size asked for. */
export const encodeStream = (samples: Float32Array, options: EncodeOptions): EncodedStream =>
  analyse(samples, options, (encoder, measured) => encodeWith(encoder, measured, options));
