/** Reads the encoding parameters of a stream: the six that DCSEncoder has, and Romsmith's own. */
import type { SongRequest } from '../../../audio/song';
import { locateFile, type FileFinder } from '../../../base/files/locate';
import { EFFORTS } from '../stream/encoder/effort';
import { MAX_QUALITY, MIN_QUALITY, type EncodeOptions } from '../stream/encoder/options';
import { FRAME_SECONDS } from '../stream/frame';
import type { StreamEdits } from '../stream/source-shape';
import { suggest } from '../../../base/text/suggest';
import { isWord, type Evaluator } from './evaluate';
import type { Expression, Parameter } from './syntax';
import { isText } from './token-reader';
import type { Dimension } from './units';

export const MIN_BIT_RATE = 1000;
export const MAX_BIT_RATE = 1_000_000;
const MAX_TIME_IN_FRAMES = 1_000_000;
const DEFAULT_SILENCE_DECIBELS = -60;
const DEFAULT_MAX_ERROR = 10;
/** Halving the error gains 6 dB, which takes this many points of quality. */
const POINTS_PER_HALVING = 14;

export interface StreamParameters
  extends
    Omit<StreamEdits, 'loudness'>,
    Omit<EncodeOptions, 'format' | 'isLoop' | 'cuts' | 'leadIn'>,
    Pick<SongRequest, 'bank' | 'song' | 'chips'> {
  /** `match` stands for the loudness of the sound that the stream replaces. */
  readonly loudness?: number | 'match';
  /** Priority and MaxError both give points, which are added to the quality of a stream that has none of its own. */
  readonly priority?: number;
  readonly errorPoints?: number;
  /** If this is left out, a stream is a loop when it is only ever played as one. */
  readonly loop?: boolean;
}

type ParameterReader = (
  value: Expression,
  evaluator: Evaluator,
  name: string,
  files: FileFinder,
) => number | string | boolean | undefined;

const integer =
  (lowest: number, highest: number, dimension?: Dimension): ParameterReader =>
  (value, evaluator, name) =>
    evaluator.integer(value, name, lowest, highest, dimension);
const number =
  (lowest: number, highest: number, dimension?: Dimension): ParameterReader =>
  (value, evaluator, name) =>
    evaluator.number(value, name, lowest, highest, dimension);
const level = (lowest: number, highest: number): ParameterReader => number(lowest, highest, 'level');

/** Reads a time as seconds, without rounding it to frames. */
const seconds: ParameterReader = (value, evaluator, name) => {
  const quantity = evaluator.evaluate(value);
  // A fraction without a unit is an error, which `frames` reports.
  if (quantity?.dimension === 'plain' && !Number.isInteger(quantity.value))
    return evaluator.frames(value, name, 0, MAX_TIME_IN_FRAMES);
  const frames = evaluator.number(value, name, 0, MAX_TIME_IN_FRAMES, 'time');
  return frames && frames * FRAME_SECONDS;
};

const oneOf =
  (words: readonly string[]): ParameterReader =>
  (value, { diagnostics }, name) => {
    const written = value.kind === 'name' ? value.name.text : '';
    return (
      words.find((word) => isWord(value, word)) ??
      diagnostics.error(value.span, 'invalid-value', `${name} does not take this value`, suggest(written, words))
    );
  };

const file: ParameterReader = (value, { diagnostics }, name, files) =>
  value.kind === 'string'
    ? locateFile(files, value.text, value.span, diagnostics)
    : diagnostics.error(value.span, 'invalid-value', `${name} must name a file`, 'Put its name in double quotes.');

/** Makes a reader that converts whatever valid value `read` returns. */
const mapped =
  (read: ParameterReader, convert: (value: never) => number | boolean): ParameterReader =>
  (...args) => {
    const value = read(...args);
    return value === undefined ? undefined : convert(value as never);
  };

const trimSilence: ParameterReader = (value, ...rest) => {
  if (isWord(value, 'yes')) return DEFAULT_SILENCE_DECIBELS;
  return isWord(value, 'no') ? undefined : level(-120, 0)(value, ...rest);
};

/** A script may have a constant named Match. */
const loudness: ParameterReader = (value, evaluator, ...rest) =>
  value.kind === 'name' && isWord(value, 'match') && !evaluator.symbols.has('constant', value.name)
    ? 'match'
    : level(-70, 0)(value, evaluator, ...rest);

const pointsForMaxError = (error: number): number =>
  POINTS_PER_HALVING * Math.log2(DEFAULT_MAX_ERROR / Math.max(0.5, error));

interface ParameterDefinition {
  /** A parameter without a field is checked, but changes nothing. */
  readonly field?: keyof StreamParameters;
  readonly read: ParameterReader;
}

export const PARAMETERS: Readonly<Record<string, ParameterDefinition>> = {
  Quality: { field: 'quality', read: number(MIN_QUALITY, MAX_QUALITY) },
  Priority: { field: 'priority', read: number(-MAX_QUALITY, MAX_QUALITY) },
  MaxBytes: { field: 'maxBytes', read: integer(1, 1 << 24, 'size') },
  BitRate: { field: 'bitRate', read: number(MIN_BIT_RATE, MAX_BIT_RATE, 'bit rate') },
  Effort: { field: 'effort', read: oneOf(EFFORTS) },
  Type: { field: 'type', read: integer(0, 1) },
  // The firmware treats subtypes 1 and 2 as 3.
  Subtype: { field: 'subtype', read: mapped(integer(0, 3), (subtype: number) => (subtype === 0 ? 0 : 3)) },
  Loop: { field: 'loop', read: mapped(oneOf(['yes', 'no']), (word: string) => word === 'yes') },
  Start: { field: 'start', read: seconds },
  End: { field: 'end', read: seconds },
  LoopStart: { field: 'loopStart', read: seconds },
  TrimSilence: { field: 'trimSilence', read: trimSilence },
  FadeIn: { field: 'fadeIn', read: seconds },
  FadeOut: { field: 'fadeOut', read: seconds },
  Loudness: { field: 'loudness', read: loudness },
  Gain: { field: 'gain', read: level(-96, 48) },
  Song: { field: 'song', read: integer(1, 256) },
  Bank: { field: 'bank', read: file },
  OplChips: { field: 'chips', read: integer(1, 16) },
  MaxError: { field: 'errorPoints', read: mapped(number(0, 65536), pointsForMaxError) },
  MinRange: { read: number(0, 65536) },
  PowerCut: { read: number(0, 100) },
};

/** Returns `base` with the listed parameters applied. The value `*` unsets a parameter. */
export function applyParameters(
  base: StreamParameters,
  list: readonly Parameter[],
  evaluator: Evaluator,
  files: FileFinder,
): StreamParameters {
  const names = Object.keys(PARAMETERS);
  const result: Record<string, unknown> = { ...base };
  for (const { name, value } of list) {
    const knownName = names.find((each) => isText(name, each));
    if (!knownName) {
      evaluator.diagnostics.error(
        name,
        'not-found',
        `there is no encoding parameter "${name.text}"`,
        suggest(name.text, names),
      );
      continue;
    }
    const { field, read } = PARAMETERS[knownName]!;
    const setting = value.kind === 'star' ? undefined : read(value, evaluator, knownName, files);
    if (field) result[field] = setting;
  }
  return result;
}
