/** The one table of formats, and reading a file of any of them. An input is recognised by content, an output by extension. */
import { chooseSong, type SongOptions } from '../audio/song';
import { secondsIn, type Sound } from '../audio/sound';
import { hasText } from '../base/binary/reader';
import { atPlace, InputError, type Finding } from '../base/problems/problem';
import type { Description } from '../base/text/description';
import { listed } from '../base/text/wording';
import { hasExtensionOf, type Format, type Input, type Notes, type Source } from '../contracts/format';
import { findProblems } from '../contracts/verify-output';
import type { Sequence } from '../midi/sequence';
import { AC7 } from './ac7/formats';
import { AIFF, FLAC, MP3, OGG, WAV } from './common-audio/formats';
import { DCS_SET, DCS_STREAM } from './dcs/formats';
import { FZ_FORMATS } from './fz/formats';
import { MIDI } from './midi-file/formats';
import { SYX } from './syx/formats';
import { TBM_FORMATS } from './tbm/formats';
import { VIRCON32_FORMATS } from './vircon32/formats';
import { WAVPACK } from './wavpack/formats';
import { defaultBank } from './wopl/default-bank';
import { readAnyBank } from './wopl/exchange';
import { WOPL_FORMATS } from './wopl/formats';
import { renderSequence } from './wopl/render';
import { MODULE_FORMATS } from './xm/formats';

const DECLARED_FORMATS = [
  WAV,
  AIFF,
  FLAC,
  OGG,
  WAVPACK,
  DCS_STREAM,
  DCS_SET,
  ...MODULE_FORMATS,
  ...VIRCON32_FORMATS,
  ...TBM_FORMATS,
  MIDI,
  AC7,
  ...FZ_FORMATS,
  SYX,
  // MP3 comes late, since other formats may also begin with an ID3 tag.
  MP3,
  // The OPL formats come last, since TMB is known only by its size.
  ...WOPL_FORMATS,
] as const;

export type DeclaredFormat = (typeof DECLARED_FORMATS)[number];
export type FormatId = DeclaredFormat['id'];

export const FORMATS: readonly Format<FormatId>[] = DECLARED_FORMATS;

export const formatForPath = (path: string): Format | undefined =>
  FORMATS.find((format) => hasExtensionOf(format, path));

export function detectFormat(bytes: Uint8Array): Format {
  const format = FORMATS.find((each) => each.detect(bytes));
  if (format) return format;
  if (hasText(bytes, 'ftyp', 4))
    throw new InputError({
      code: 'unsupported',
      problem: 'Romsmith does not read MP4 or AAC audio',
      remedy: 'Export it as WAV.',
    });
  const extensions = FORMATS.map((each) => each.extensions[0]);
  throw new InputError({
    code: bytes.length === 0 ? 'empty' : 'unknown-format',
    problem: bytes.length === 0 ? 'the file is empty' : 'its format is not one that Romsmith knows',
    remedy: `It reads ${listed(extensions, 'and')}.`,
  });
}

/** Returns the samples of any audio file or song. Notes that have no sound of their own are played on an OPL3. */
export async function readSound(input: Input, options: SongOptions = {}): Promise<Sound> {
  const format = detectFormat(input.bytes);
  if (!format.hasSongs) chooseSong(options, 1);
  if (format.readSound) return format.readSound(input, options);
  if (format.readNotes) {
    const { bank } = options;
    const instruments = bank ? atPlace('its bank', () => readAnyBank(bank)) : defaultBank();
    return renderSequence(readPerformance(input, options), instruments, options);
  }
  throw new InputError({
    code: 'wrong-format',
    problem: `this ${format.title} is not a sound`,
    remedy: 'Name an audio file or a song.',
    ...format.soundRemedy,
  });
}

export function readNotes(input: Input, options: SongOptions = {}): Notes {
  const format = detectFormat(input.bytes);
  if (!format.hasSongs) chooseSong(options, 1);
  if (format.readNotes) return format.readNotes(input, options);
  throw new InputError({
    code: 'wrong-format',
    problem: `this ${format.title} holds no notes`,
    remedy: 'Name a song or a MIDI file.',
  });
}

export const readPerformance = (input: Input, options: SongOptions = {}): Sequence =>
  detectFormat(input.bytes).readPerformance?.(input, options) ?? readNotes(input, options).sequence;

export const sourceOf = (input: Input): Source => ({
  ...input,
  format: detectFormat(input.bytes),
  sound: (options) => readSound(input, options),
  notes: (options) => readNotes(input, options),
  performance: (options) => readPerformance(input, options),
});

/** A file that does not state its length, such as a FLAC file that was written to a pipe, is decoded to find it. */
export const secondsOf = async (input: Input): Promise<number> =>
  detectFormat(input.bytes).secondsOf?.(input.bytes) || secondsIn(await readSound(input));

/** Describes a file of any format, with the fields that `info` gives programs. */
export async function describeFile(input: Input): Promise<{ readonly format: string } & Description['data']> {
  const format = detectFormat(input.bytes);
  return { format: format.id, ...(await format.describe(input)).data };
}

/** Checks a file against the rules of its format and its hardware. A file that cannot be read gives one error. */
export const verifyFile = (input: Input): Promise<Finding[]> =>
  findProblems(() => detectFormat(input.bytes).verify(input));
