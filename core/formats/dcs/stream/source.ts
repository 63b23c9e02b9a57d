/**
 * Turns a source file into streams. A DCS stream that the firmware can play is copied, and anything else is edited and
 * encoded.
 */
import type { SongRequest } from '../../../audio/song';
import { downmix, lazyDownmix } from '../../../audio/downmix';
import { applyFadesAndLevel, trimSamples } from '../../../audio/edit';
import { QUICK_FILTER, resample, resampleLoop, type FilterShape } from '../../../audio/resample';
import { monoSound, type Sound } from '../../../audio/sound';
import { InputError, type Finding } from '../../../base/problems/problem';
import { decodeStreams } from './decode';
import { encodeStream, measureSizes, type EncodedStream } from './encoder/encode';
import type { EncodeOptions } from './encoder/options';
import type { SizeCurve } from './encoder/size-curve';
import { estimateVersion1Sizes } from './encoder/version-1-sizes';
import { isStreamFile, readStreamFile } from './file';
import { FRAME_LENGTH, OVERLAP_LENGTH, SAMPLE_RATE } from './frame';
import { KINDS_OF_FORMAT } from './header';
import { loudnessOfStreams } from './levels';
import { decodeWithSeams } from './seams';
import { fitLoop, fitWholeLoop, hasMarkedLoop, isTrimmed, shapeOfStream } from './source-shape';
import type { LoopFit, ShapeSettings } from './source-shape';
import { measureStream } from './stream-reader';

const MAX_SOURCE_MINUTES = 60;

export interface SourceSettings extends Omit<EncodeOptions, 'isLoop' | 'leadIn'>, ShapeSettings {
  /** If the source is a song, this says how it is rendered. */
  readonly song?: SongRequest;
  /** Encodes a DCS stream again even when it could be copied. */
  readonly transcode?: boolean;
  /** The source is a game's stream, whose length and whose overlaps with its neighbours must stay as they are. */
  readonly keepsSeams?: boolean;
  /** The result is to have its `loudness`. */
  readonly measuresLoudness?: boolean;
  /** Only the length and these sizes are wanted. The result has no parts and no size, unless the source is copied. */
  readonly measuresOnly?: 'sizes' | 'version 1 sizes';
}

export interface EncodedSource extends Omit<EncodedStream, 'quality' | 'marks' | 'sizes' | 'sizeLimit'> {
  /** These four are absent if the source was copied and not encoded. */
  readonly quality?: number;
  readonly marks?: Uint32Array;
  readonly sizes?: SizeCurve;
  readonly sizeLimit?: number;
  /** These are what the source's reader had to mend or leave out. */
  readonly warnings?: readonly Finding[];
  /** This is in LUFS. It is absent unless it was asked for, and for silence. */
  readonly loudness?: number;
  readonly loop?: LoopFit;
  /** The stream is the loop of a source that has an intro before it. */
  readonly hasIntro?: boolean;
}

export interface PreparedSound {
  readonly samples: Float32Array;
  readonly loop?: LoopFit;
  readonly hasIntro?: boolean;
  /** The sound's level was changed by this many dB to reach the loudness that was asked for. */
  readonly levelling?: number;
}

/** Decodes a `.dcs` file without the decoder's delay and extra frame, so that it encodes to the same length again. */
export function streamFileSound(bytes: Uint8Array): Sound {
  const { stream, format } = readStreamFile(bytes);
  const { samples } = decodeStreams([stream], format);
  return monoSound(samples.subarray(OVERLAP_LENGTH, samples.length - FRAME_LENGTH + OVERLAP_LENGTH), SAMPLE_RATE);
}

/**
 * Prepares the intro or the loop of a source. Levels are set on both together, so that they match. An intro is padded
 * at its start, since the loop must follow it without a gap.
 */
function prepareSection(sound: Sound, settings: SourceSettings): PreparedSound {
  const { sampleRate } = sound;
  const whole = downmix(sound);
  const shape = shapeOfStream({ samples: whole, sampleRate, loop: sound.loop }, settings);
  const { isPingPong } = shape.loop!;
  const mono = whole.subarray(shape.start, shape.end);
  const start = shape.loop!.start - shape.start;
  const levelling = applyFadesAndLevel(mono, sampleRate, settings.edits ?? {});
  if (settings.section === 'intro') {
    const intro = resample(mono.subarray(0, start), sampleRate, SAMPLE_RATE);
    const samples = new Float32Array(Math.ceil(intro.length / FRAME_LENGTH) * FRAME_LENGTH);
    samples.set(intro, samples.length - intro.length);
    return { samples };
  }
  const loopLength = mono.length - start;
  const round = new Float32Array(isPingPong ? 2 * loopLength : loopLength);
  round.set(mono.subarray(start));
  if (isPingPong) round.set(mono.subarray(start).toReversed(), loopLength);
  const loop = fitLoop(round.length / sampleRate);
  return {
    samples: resampleLoop(round, loop.passes, loop.frameCount * FRAME_LENGTH),
    loop,
    levelling,
    hasIntro: (start * SAMPLE_RATE) / sampleRate >= OVERLAP_LENGTH,
  };
}

function editAndResample(sound: Sound, settings: SourceSettings, filter?: FilterShape): PreparedSound {
  const { sampleRate } = sound;
  const edits = settings.edits ?? {};
  const mono = trimSamples(downmix(sound), sampleRate, edits);
  const loop = fitWholeLoop(mono.length / sampleRate, settings);
  applyFadesAndLevel(mono, sampleRate, { fadeIn: edits.fadeIn, fadeOut: edits.fadeOut });
  const samples = loop
    ? resampleLoop(mono, loop.passes, loop.frameCount * FRAME_LENGTH)
    : resample(mono, sampleRate, SAMPLE_RATE, filter);
  return { samples, loop };
}

export function checkSourceLength({ sampleRate, length }: Sound): void {
  if (length === 0)
    throw new InputError({ code: 'empty', problem: 'it holds no audio', remedy: 'Export the sound again.' });
  if (length > MAX_SOURCE_MINUTES * 60 * sampleRate) {
    throw new InputError({
      code: 'over-limit',
      problem: `it is over ${MAX_SOURCE_MINUTES} minutes long`,
      remedy: 'Cut it down to the part that you need.',
    });
  }
}

/** Returns what the encoder is given: mono samples at the board's rate, with the edits applied. */
export function prepareSound(sound: Sound, settings: SourceSettings): PreparedSound {
  checkSourceLength(sound);
  if (hasMarkedLoop(sound.loop, settings)) return prepareSection(sound, settings);
  const { sampleRate } = sound;
  const edits = settings.edits ?? {};
  // From a lower rate, the top of the spectrum is where the ear is keen, so only the fine filter will do.
  const filter = settings.effort === 'fast' && sampleRate > SAMPLE_RATE ? QUICK_FILTER : undefined;
  const needsWholeSound = isTrimmed(edits) || (settings.loop ?? edits.fadeIn ?? edits.fadeOut) !== undefined;
  const { samples, loop } = needsWholeSound
    ? editAndResample(sound, settings, filter)
    : { samples: resample(lazyDownmix(sound), sampleRate, SAMPLE_RATE, filter), loop: undefined };
  // Loudness is measured after resampling, so that it counts only the frequencies that the board can play.
  const levelling = applyFadesAndLevel(samples, SAMPLE_RATE, { loudness: edits.loudness, gain: edits.gain });
  return { samples, loop, levelling };
}

/** Returns a `.dcs` file's stream unchanged, if the firmware can play it and no edit is asked for. */
export function copyIfPlayable(
  bytes: Uint8Array,
  { format, edits = {}, transcode, keepsSeams }: SourceSettings,
): EncodedSource | undefined {
  if (!isStreamFile(bytes) || transcode || keepsSeams || Object.values(edits).some((value) => value !== undefined))
    return undefined;
  const file = readStreamFile(bytes);
  const { kind, frameCount } = measureStream(file.stream, file.format).preamble;
  if (!KINDS_OF_FORMAT[format].includes(kind)) return undefined;
  return { kind, frameCount, parts: [file.stream.slice()], size: file.stream.length, gain: 1, limitedFrames: 0 };
}

function withLoudness(encoded: EncodedSource, { format, measuresLoudness }: SourceSettings): EncodedSource {
  const loudness = measuresLoudness ? loudnessOfStreams(encoded.parts, format) : NaN;
  return Number.isFinite(loudness) ? { ...encoded, loudness } : encoded;
}

/** Encodes a source. Every stream that this returns has been read back to its last bit, as a check. */
export function encodeSource(
  bytes: Uint8Array,
  settings: SourceSettings,
  readSound: (bytes: Uint8Array) => Sound,
): EncodedSource {
  const copied = copyIfPlayable(bytes, settings);
  if (copied) return withLoudness(copied, settings);
  const original = settings.keepsSeams ? decodeWithSeams(readStreamFile(bytes)) : undefined;
  const { samples, loop, hasIntro }: PreparedSound = original ?? prepareSound(readSound(bytes), settings);
  const options = { ...settings, isLoop: loop !== undefined, leadIn: original?.leadIn };
  if (settings.measuresOnly) {
    const nothing = { kind: KINDS_OF_FORMAT[settings.format][0]!, parts: [], size: 0, gain: 1, limitedFrames: 0 };
    const measured = measureSizes(samples, options);
    const sizes = settings.measuresOnly === 'sizes' ? measured.sizes : estimateVersion1Sizes(samples, options);
    return { ...nothing, ...measured, sizes, loop, hasIntro };
  }
  const encoded = encodeStream(samples, options);
  for (const part of encoded.parts) {
    const { size, wraps } = measureStream(part, settings.format);
    if (size !== part.length || wraps > 0) throw new Error('An encoded stream does not read back.');
  }
  return withLoudness({ ...encoded, loop, hasIntro }, settings);
}
