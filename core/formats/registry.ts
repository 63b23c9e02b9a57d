/** The one table of formats, and reading a file of any of them. An input is recognised by content, an output by extension. */
import { chooseSong, type SongOptions } from '../audio/song';
import { secondsIn, type Sound } from '../audio/sound';
import { extensionOf } from '../base/files/file-name';
import type { InputFiles } from '../base/files/input-files';
import { atPlace, InputError, type Finding } from '../base/problems/problem';
import type { Description } from '../base/text/description';
import {
  hasExtensionOf,
  holdsSound,
  readableExtensionsOf,
  type Eventually,
  type Format,
  type Input,
  type InputPlace,
  type Notes,
  type Source,
} from '../contracts/format';
import { findProblems } from '../contracts/verify-output';
import type { Sequence } from '../midi/sequence';
import { AC7 } from './ac7/formats';
import { AIFF, FLAC, MP3, OGG, WAV } from './common-audio/formats';
import { DCS_SET, DCS_STREAM } from './dcs/formats';
import { FZ_DISK_FORMATS } from './fz/disk/formats';
import { FZ_FORMATS } from './fz/formats';
import { decodeAsMedia, MEDIA } from './media/formats';
import { MIDI } from './midi-file/formats';
import { SYX } from './syx/formats';
import { TBM_FORMATS } from './tbm/formats';
import { explainUnknownFile } from './unknown-files';
import { VIRCON32_FORMATS } from './vircon32/formats';
import { WAVPACK } from './wavpack/formats';
import { defaultBank } from './wopl/default-bank';
import { readAnyBank } from './wopl/exchange';
import { WOPL_FORMATS } from './wopl/formats';
import { renderSequence } from './wopl/render';
import { aloneInZip, mayHideContent, unwrap } from './wrappers';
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
  ...FZ_DISK_FORMATS,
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

/** A smaller file is simply read, and some small formats are known only by their size. */
const LARGEST_UNCHECKED_SIZE = 16 << 20;
const START_SIZE = 1 << 16;
const MAX_WRAPPERS = 3;

const formatOf = (bytes: Uint8Array): Format | undefined => [...FORMATS, MEDIA].find((each) => each.detect(bytes));

const isNameOfSound = (name: string): boolean =>
  [...FORMATS, MEDIA].some((format) => holdsSound(format) && readableExtensionsOf(format).includes(extensionOf(name)));

function findContent(file: Uint8Array): { bytes: Uint8Array; format: Format } | undefined {
  let bytes: Uint8Array | undefined = aloneInZip(file, isNameOfSound) ?? file;
  for (let depth = 0; bytes && depth <= MAX_WRAPPERS; depth++, bytes = unwrap(bytes)) {
    const format = formatOf(bytes);
    if (format) return { bytes, format };
  }
  return undefined;
}

/** Recognises a file, behind any tags or wrappers. The source's bytes are then those of the content. */
export function sourceOf(file: Input): Source {
  const content = findContent(file.bytes);
  if (!content) throw new InputError(explainUnknownFile(file.bytes, file.name));
  return sourceIn({ ...file, bytes: content.bytes }, content.format);
}

export const detectFormat = (bytes: Uint8Array): Format => sourceOf({ bytes }).format;

/** Refuses a large file that is of no known format, without reading more than its start. */
export function refuseJunk(path: string, files: InputFiles): void {
  if ((files.system.status(path)?.size ?? 0) <= LARGEST_UNCHECKED_SIZE) return;
  const start = files.openRanged(path).read(0, START_SIZE);
  if (!mayHideContent(start) && !findContent(start)) throw new InputError({ ...explainUnknownFile(start), file: path });
}

export function openFile(path: string, files: InputFiles, onWarning?: Input['onWarning']): Source {
  refuseJunk(path, files);
  return sourceOf({ ...files.readInput(path), onWarning });
}

/**
 * Does something with a source. If one of our own readers lacks its codec, and the system's decoder can read it, that
 * is tried instead.
 */
export async function withAnyCodec<Result>(
  source: Source,
  use: (source: Source) => Eventually<Result>,
): Promise<Result> {
  try {
    return await use(source);
  } catch (error) {
    const lacksCodec = error instanceof InputError && error.details.code === 'unsupported';
    if (!lacksCodec || source.format === MEDIA || !MEDIA.detect(source.bytes)) throw error;
    const { sound, format } = await decodeAsMedia(source).catch(() => Promise.reject(error));
    // Without its bytes, the source cannot be taken for a file that a writer may copy.
    return use({ ...source, bytes: new Uint8Array(0), format, sound: () => Promise.resolve(sound) });
  }
}

/** Returns the samples of any audio file or song. Notes that have no sound of their own are played on an OPL3. */
export const readSound = async (input: Input, options: SongOptions = {}): Promise<Sound> =>
  withAnyCodec(sourceOf(input), (source) => soundOf(source, options));

async function soundOf(input: Source, options: SongOptions): Promise<Sound> {
  const { format } = input;
  if (!format.hasSongs) chooseSong(options, 1);
  if (format.readSound) return format.readSound(input, options);
  if (format.readNotes) {
    const { bank } = options;
    const instruments = bank ? atPlace('its bank', () => readAnyBank(bank, 'melodic', input.onWarning)) : defaultBank();
    return renderSequence(readPerformance(input, options), instruments, options);
  }
  throw new InputError({
    code: 'wrong-format',
    problem: `this ${format.title} is not a sound`,
    remedy: 'Name an audio file or a song.',
    ...format.soundRemedy,
  });
}

export function readNotes(file: Input, options: SongOptions = {}): Notes {
  const input = sourceOf(file);
  const { format } = input;
  if (!format.hasSongs) chooseSong(options, 1);
  if (format.readNotes) return format.readNotes(input, options);
  throw new InputError({
    code: 'wrong-format',
    problem: `this ${format.title} holds no notes`,
    remedy: 'Name a song or a MIDI file.',
  });
}

export function readPerformance(input: Input, options: SongOptions = {}): Sequence {
  const source = sourceOf(input);
  return source.format.readPerformance?.(source, options) ?? readNotes(source, options).sequence;
}

const sourceIn = (input: Input, format: Format): Source => ({
  ...input,
  format,
  sound: (options) => readSound(input, options),
  notes: (options) => readNotes(input, options),
  performance: (options) => readPerformance(input, options),
});

/** A file that does not state its length, such as a FLAC file that was written to a pipe, is decoded to find it. */
export const secondsOf = async (input: Input): Promise<number> =>
  withAnyCodec(
    sourceOf(input),
    async (source) => source.format.secondsOf?.(source.bytes) || secondsIn(await source.sound()),
  );

/** Players look past what precedes a recording, but hardware and most other programs want a file as it is. */
function findWrapperProblems(file: Input, source: Source): Finding[] {
  if (source.bytes === file.bytes) return [];
  const { format } = source;
  const isRecording = format.readTags !== undefined && !format.isSong;
  return [
    {
      severity: isRecording ? 'warning' : 'error',
      code: 'malformed',
      problem: `its ${format.title} is packed in an archive, or lies behind a tag, a header or padding`,
      remedy: 'Convert it to get a plain file.',
    },
  ];
}

export interface ExaminedInput {
  readonly source: Source;
  readonly describe: () => Promise<Description>;
  readonly verify: () => Promise<Finding[]>;
}

/** Recognises a file, so that it can be described and verified. The operations and the library both come this way. */
export function examineInput(input: Input, place?: InputPlace): ExaminedInput {
  const source = sourceOf(input);
  return {
    source,
    describe: () => withAnyCodec(source, (each) => each.format.describe(each, place)),
    // What a reader warns of is among the verifier's own findings.
    verify: async () => [
      ...findWrapperProblems(input, source),
      ...(await withAnyCodec({ ...source, onWarning: undefined }, (each) => each.format.verify(each))),
    ],
  };
}

/** Describes a file of any format, with the fields that `info` gives programs. */
export async function describeFile(input: Input): Promise<{ readonly format: string } & Description['data']> {
  const { source, describe } = examineInput(input);
  return { format: source.format.id, ...(await describe()).data };
}

/** Checks a file against the rules of its format and its hardware. A file that cannot be read gives one error. */
export const verifyFile = (input: Input): Promise<Finding[]> => findProblems(() => examineInput(input).verify());
