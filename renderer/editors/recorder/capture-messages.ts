/** What the page and the capturing worklet say to each other. */

export const CAPTURE_PROCESSOR = 'capture';

/** The worklet hands over both channels of its input. An input with one channel comes as two that are the same. */
export const CAPTURED_CHANNELS = 2;

/** This is a stretch of sound, with one array for each channel. Full scale is ±1. */
export type Block = readonly Float32Array[];

/** The page asks for the samples that have not yet filled a block. */
export const FLUSH = 'flush';

export interface CaptureReport {
  readonly block: Block;
  /** This is true of the answer to `FLUSH`, whose block may be short or empty. */
  readonly isFlush: boolean;
}
