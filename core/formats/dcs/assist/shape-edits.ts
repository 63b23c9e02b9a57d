/** Turns what the waveform editor shows into a stream's parameters. `shapeOfStream` goes the other way. */
import { isSameLoop, type Loop, type Shape } from '../../../audio/shape';
import { tryOrUndefined } from '../../../base/problems/problem';
import { UNIT_VALUES } from '../script/units';
import { FRAME_SECONDS } from '../stream/frame';
import { hasMarkedLoop, shapeOfStream } from '../stream/source-shape';
import type { MonoSource, ShapeSettings, StreamEdits } from '../stream/source-shape';
import { changeParameters, type ParameterChanges, type ValueWriter } from './parameter-edits';

/** Writes the shortest time that means this sample, in the unit of the text that it replaces. */
export function writeTime(samples: number, sampleRate: number, oldText = ''): string {
  const seconds = samples / sampleRate;
  // This repeats the build's own arithmetic, since a round time may lie just between two samples.
  const isExact = (frames: number): boolean => Math.round(frames * FRAME_SECONDS * sampleRate) === samples;
  const frames = Math.round(seconds / FRAME_SECONDS);
  if (/^[1-9]\d*$/.test(oldText) && isExact(frames)) return String(frames);
  const [, space = ' ', unit = seconds < 1 ? 'ms' : 's'] = /^[\d.]+( *)(ms|s|sec)$/i.exec(oldText) ?? [];
  const perSecond = unit.toLowerCase() === 'ms' ? 1000 : 1;
  for (let places = 0; ; places++) {
    const text = (seconds * perSecond).toFixed(places);
    if (isExact(Number(text) * UNIT_VALUES[unit.toLowerCase()]!.value)) return text + space + unit;
  }
}

function writeGain(gain: number, oldText: string): string {
  const unit = /^[-\d.]+( *db|)$/i.exec(oldText)?.[1] ?? ' dB';
  return `${Number(gain.toFixed(2))}${unit}`;
}

/** The writer is undefined, which unsets the parameter, if the time is the one that holds without it. */
const timeUnless = (usual: number | undefined, samples: number, sampleRate: number): ValueWriter | undefined =>
  samples === usual ? undefined : (oldText) => writeTime(samples, sampleRate, oldText);

function levelChanges(old: Shape, next: Shape, sampleRate: number): ParameterChanges {
  const changes: Record<string, ValueWriter | undefined> = {};
  if (next.fadeIn !== old.fadeIn) changes.FadeIn = timeUnless(0, next.fadeIn, sampleRate);
  if (next.fadeOut !== old.fadeOut) changes.FadeOut = timeUnless(0, next.fadeOut, sampleRate);
  if (next.gain !== old.gain) changes.Gain = next.gain === 0 ? undefined : (oldText) => writeGain(next.gain, oldText);
  return changes;
}

function rangeChanges(source: MonoSource, settings: ShapeSettings, old: Shape, next: Shape): ParameterChanges {
  const { sampleRate, samples } = source;
  const { edits = {}, section } = settings;
  const { loop } = next;
  const changes: Record<string, ValueWriter | undefined> = {};
  // Where silence or the file's own loop decided the range, all of it must now be stated.
  const usesFileLoop = hasMarkedLoop(source.loop, settings) && edits.loopStart === undefined;
  const statesAll = edits.trimSilence !== undefined || usesFileLoop;
  const start = loop && !section ? loop.start : next.start;
  const end = loop?.end ?? next.end;
  if (statesAll || start !== old.start) changes.Start = timeUnless(0, start, sampleRate);
  if (statesAll || end !== old.end) changes.End = timeUnless(samples.length, end, sampleRate);
  if (edits.trimSilence !== undefined) changes.TrimSilence = undefined;
  // Without a LoopStart, a loop that the file marks could come back, or lose its direction.
  const loopsWholeFileAnew = !old.loop && start === 0 && end === samples.length;
  const needsLoopStart = loop && (loop.start > start || (source.loop && (section ?? loopsWholeFileAnew)));
  if (!needsLoopStart) changes.LoopStart = undefined;
  else if (edits.loopStart === undefined || Math.round(edits.loopStart * sampleRate) !== loop.start)
    changes.LoopStart = timeUnless(undefined, loop.start, sampleRate);
  if (Boolean(loop) !== Boolean(old.loop)) changes.Loop = () => (loop ? 'yes' : 'no');
  return changes;
}

/** Returns the fewest changes that give a stream this shape. A stream that can have no intro starts at its loop. */
export function changesForShape(source: MonoSource, settings: ShapeSettings, next: Shape): ParameterChanges {
  // Settings that leave nothing of the sound have no shape, and then every part of the range counts as changed.
  const old = tryOrUndefined(() => shapeOfStream(source, settings)) ?? { ...next, start: -1, end: -1 };
  const isSameRange = next.start === old.start && next.end === old.end && isSameLoop(next.loop, old.loop);
  return {
    ...(isSameRange ? {} : rangeChanges(source, settings, old, next)),
    ...levelChanges(old, next, source.sampleRate),
  };
}

/** A sound with the edits that were made to it outside any project. */
export interface ShapedSource {
  readonly shape: Shape;
  readonly sampleRate: number;
  readonly length: number;
  /** This is the loop that the file itself marks. */
  readonly fileLoop?: Loop;
}

/** Returns the edits of a new stream. One that repeats ends with its loop, so it never reaches a later fade. */
export function editsForShape({ shape, sampleRate, length, fileLoop }: ShapedSource, repeats: boolean): StreamEdits {
  const loop = repeats ? shape.loop : undefined;
  const end = loop?.end ?? shape.end;
  const secondsUnless = (usual: number, samples: number): number | undefined =>
    samples === usual ? undefined : samples / sampleRate;
  const levels = {
    fadeIn: secondsUnless(0, shape.fadeIn),
    fadeOut: end === shape.end ? secondsUnless(0, shape.fadeOut) : undefined,
    gain: shape.gain || undefined,
  };
  if (loop && shape.start === 0 && isSameLoop(loop, fileLoop)) return levels;
  const loopStart = loop?.start ?? shape.start;
  const needsLoopStart = repeats && (fileLoop !== undefined || loopStart > shape.start);
  return {
    start: secondsUnless(0, shape.start),
    end: secondsUnless(length, end),
    loopStart: needsLoopStart ? loopStart / sampleRate : undefined,
    ...levels,
  };
}

/** Writes the list of parameters of a new stream, with the space before it. It is empty if none is needed. */
export function writeParameters(song: number, source: ShapedSource | undefined, repeats: boolean): string {
  const changes: Record<string, ValueWriter | undefined> = { Song: song > 1 ? () => String(song) : undefined };
  if (source) {
    const { sampleRate } = source;
    const { start, end, loopStart, fadeIn, fadeOut } = editsForShape(source, repeats);
    for (const [name, seconds] of Object.entries({
      Start: start,
      End: end,
      LoopStart: loopStart,
      FadeIn: fadeIn,
      FadeOut: fadeOut,
    }))
      if (seconds !== undefined) changes[name] = () => writeTime(Math.round(seconds * sampleRate), sampleRate);
    if (source.shape.gain !== 0) changes.Gain = () => writeGain(source.shape.gain, '');
  }
  return changeParameters('', changes);
}
