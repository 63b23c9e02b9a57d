/** Works out which samples of a source a stream's settings use. The build and the stream view both go by this. */
import { keptRange, type Edits } from '../../../audio/edit';
import { fitShape, MIN_LOOP_LENGTH, type Loop, type Shape } from '../../../audio/shape';
import type { SoundProperties } from '../../../audio/sound';
import { InputError } from '../../../base/problems/problem';
import { FRAME_LENGTH, SAMPLE_RATE } from './frame';

/** A loop's pitch may be changed by this much to make it a whole number of frames. */
const MAX_LOOP_CENTS = 5;

export interface StreamEdits extends Edits {
  /** The stream's loop runs from this second of the file to the end of the kept part. */
  readonly loopStart?: number;
}

export interface ShapeSettings {
  readonly edits?: StreamEdits;
  /** `single-pass` makes a loop only if that needs no repeating, which would change the stream's length. */
  readonly loop?: 'yes' | 'single-pass';
  /** If the source or `loopStart` marks a loop, this chooses that loop or the intro before it. */
  readonly section?: 'intro' | 'loop';
}

/** This is a source after it has been mixed down, and before any edit. */
export interface MonoSource extends Pick<SoundProperties, 'sampleRate' | 'loop'> {
  readonly samples: Float32Array;
}

export interface LoopFit {
  /** The source is heard this many times in one round of the stream. */
  readonly passes: number;
  readonly frameCount: number;
  /** The pitch was changed by this many cents. */
  readonly cents: number;
}

/** Finds the fewest passes of a loop that come near enough to a whole number of frames. */
export function fitLoop(seconds: number): LoopFit {
  for (let passes = 1; ; passes++) {
    const exact = (passes * seconds * SAMPLE_RATE) / FRAME_LENGTH;
    const frameCount = Math.round(exact);
    const cents = 1200 * Math.log2(exact / frameCount);
    if (Math.abs(cents) <= MAX_LOOP_CENTS) return { passes, frameCount, cents };
  }
}

/** Returns how a plain stream of this length is made into a loop, or undefined if it is not. */
export function fitWholeLoop(seconds: number, { loop }: ShapeSettings): LoopFit | undefined {
  const fit = loop && fitLoop(seconds);
  return fit && (fit.passes === 1 || loop === 'yes') ? fit : undefined;
}

export const isTrimmed = ({ start, end, trimSilence }: Edits): boolean => (start ?? end ?? trimSilence) !== undefined;

/** Tells whether the stream is made as an intro and a loop. Trimming sets aside a loop that only the file marks. */
export const hasMarkedLoop = (fileLoop: Loop | undefined, { section, edits = {} }: ShapeSettings): boolean =>
  section !== undefined && (edits.loopStart !== undefined || (fileLoop !== undefined && !isTrimmed(edits)));

function statedLoop(source: MonoSource, edits: StreamEdits): { start: number; loop: Loop } {
  const { start, end } = keptRange(source.samples, source.sampleRate, edits);
  const loopStart = Math.max(start, Math.round(edits.loopStart! * source.sampleRate));
  if (end - loopStart < MIN_LOOP_LENGTH)
    throw new InputError({
      code: 'empty',
      problem: `its loop would start at ${edits.loopStart!.toFixed(3)} seconds, and it ends at ${(end / source.sampleRate).toFixed(3)}`,
      remedy: 'Give a LoopStart that lies before the end.',
    });
  return { start, loop: { start: loopStart, end, isPingPong: source.loop?.isPingPong } };
}

/** A stream that loops always ends where its loop does. */
export function shapeOfStream(source: MonoSource, settings: ShapeSettings): Shape {
  const { samples, sampleRate } = source;
  const { edits = {} } = settings;
  const levels = {
    fadeIn: Math.round((edits.fadeIn ?? 0) * sampleRate),
    fadeOut: Math.round((edits.fadeOut ?? 0) * sampleRate),
    gain: edits.gain ?? 0,
  };
  if (hasMarkedLoop(source.loop, settings)) {
    const { start, loop } =
      edits.loopStart === undefined ? { start: 0, loop: source.loop! } : statedLoop(source, edits);
    return { ...fitShape({ ...levels, start, end: loop.end }, samples.length), loop };
  }
  const kept = keptRange(samples, sampleRate, edits);
  const loop = fitWholeLoop((kept.end - kept.start) / sampleRate, settings) && kept;
  return fitShape({ ...levels, ...kept, loop }, samples.length);
}
