import type { StreamFormat } from '../frame';
import type { Effort } from './effort';

export const MIN_QUALITY = 0;
export const DEFAULT_QUALITY = 50;
export const MAX_QUALITY = 100;
/** Streams are cut into parts at multiples of this many frames. */
export const CUT_SPACING = 4;

export interface EncodeOptions {
  readonly format: StreamFormat;
  /** If the type or the subtype is left out, the encoder chooses the best. */
  readonly type?: 0 | 1;
  readonly subtype?: 0 | 3;
  /** If this is left out, it is the best that fits in `maxBytes` or `bitRate`, or DEFAULT_QUALITY without those. */
  readonly quality?: number;
  /** These two are upper limits. The quality is lowered until they are met. */
  readonly maxBytes?: number;
  readonly bitRate?: number;
  readonly effort?: Effort;
  /** The samples are a whole number of frames, and their end runs into their start. */
  readonly isLoop?: boolean;
  /** These samples come just before the first, and the first frame overlaps them. By default they are silent. */
  readonly leadIn?: Float32Array;
  /** The stream is cut into parts at these frames. By default it is cut only where its frame count would overflow. */
  readonly cuts?: readonly number[];
}
