/** What a format declares about itself. Everything else that Romsmith knows of a format is derived from this. */
import { withSampleRate } from '../audio/sample-rate';
import type { SongOptions } from '../audio/song';
import type { Sound } from '../audio/sound';
import type { Tags } from '../audio/tags';
import { extensionOf } from '../base/files/file-name';
import type { Input, InputFiles } from '../base/files/input-files';
import { InputError, refuseErrors, type Finding, type Problem } from '../base/problems/problem';
import type { Progress } from '../base/progress';
import type { Description } from '../base/text/description';
import type { Sequence } from '../midi/sequence';
import type { Schema } from './options';
import type { PlansConversion } from './pieces';

export type { Input };
export type Eventually<T> = T | Promise<T>;

/** A kind of file, as dialogs, editors and installers know it. */
export interface FileType<Id extends string = string> {
  /** This is the `format` that `info` gives programs, so it never changes. */
  readonly id: Id;
  readonly title: string;
  /** These are in lower case, with the usual one first. An output with any of them is written in this format. */
  readonly extensions: readonly [string, ...string[]];
  /** Files with these extensions can be read, but would be misnamed if Romsmith wrote them. */
  readonly readOnlyExtensions?: readonly string[];
  /** If this is set, the installed app opens such files. `isShared` leaves them to any other program that has them. */
  readonly association?: { readonly mimeType: string; readonly isShared?: boolean };
}

export const readableExtensionsOf = (type: FileType): string[] => [
  ...type.extensions,
  ...(type.readOnlyExtensions ?? []),
];

export const hasExtensionOf = (type: FileType, path: string): boolean => type.extensions.includes(extensionOf(path));

/**
 * These are parts of an output that its maker has already read back, by the format's own addresses. Where the file holds
 * exactly these bytes, a verifier need not parse them again.
 */
export type CheckedParts = ReadonlyMap<number, Uint8Array>;

export interface VerifyOptions {
  /** The caller looks only for errors, so checks that are slow and can only warn may be left out. */
  readonly wantsOnlyErrors?: boolean;
  readonly checkedParts?: CheckedParts;
}

export interface VerifiableType<Id extends string = string> extends FileType<Id> {
  /** It may throw an InputError for a file that cannot be read at all. */
  verify(input: Input, options?: VerifyOptions): Eventually<readonly Finding[]>;
}

/** What came of running a file on an emulation of its hardware. */
export interface TrialRun {
  readonly findings: readonly Finding[];
  readonly summary: string;
  /** Programs get this as the field `run` of the file's verdict. */
  readonly data: Readonly<Record<string, unknown>>;
}

/** An input, and the way to its contents whatever its format. */
export interface Source extends Input {
  readonly format: Format;
  /** Refuses a file that is not a sound. */
  sound(options?: SongOptions): Promise<Sound>;
  /** Refuses a file that holds no notes. */
  notes(options?: SongOptions): Notes;
  /** Returns the notes as they are played, which for a rhythm is an arrangement. */
  performance(options?: SongOptions): Sequence;
}

export interface Notes {
  readonly sequence: Sequence;
  /** These say what the notes leave out. */
  readonly findings: readonly Finding[];
}

export interface Converted {
  readonly bytes: Uint8Array;
  readonly findings: readonly Finding[];
}

export interface WriterOutput extends Converted {
  readonly checkedParts?: CheckedParts;
}

/** How a format is made from a file of this or another format. */
export interface FormatWriter<Options = object> {
  /** Says whether a file of that format can become one of this. The file's contents may still be refused. */
  accepts(input: Format): boolean;
  /** This finishes "only ... can become one". A writer of sound leaves the refusal to the source. */
  readonly sources?: string;
  /** These are all the options that it ever takes. */
  readonly options?: Schema;
  /** Names the options that have no meaning for that input, if there are any. */
  optionsUnfitFor?(input: Format): readonly string[];
  convert(source: Source, options: Options & SongOptions): Eventually<WriterOutput>;
}

/** This says where a file lies, for a format that keeps notes about it in another. */
export interface InputPlace {
  readonly path: string;
  readonly files: InputFiles;
}

export interface Format<Id extends string = string, Options = object> extends VerifiableType<Id> {
  /** Formats of one family are different containers for the same kind of content. */
  readonly family?: string;
  detect(bytes: Uint8Array): boolean;
  describe(input: Input, place?: InputPlace): Eventually<Description>;
  /** This is present if Romsmith can emulate the hardware that the file is for. */
  readonly run?: (input: Input, onProgress: (progress: Progress) => void) => Eventually<TrialRun>;
  /** Such a file may be too large to hold, so it is described and verified through `whole`. */
  readonly isReadInPieces?: boolean;
  /** Its sound is rendered, not stored. */
  readonly isSong?: boolean;
  /** A file may hold several songs, voices or entries, of which the option `song` chooses one. */
  readonly hasSongs?: boolean;
  /** Returns how many songs there are to choose among, without the work of describing them. */
  readonly countSongs?: (bytes: Uint8Array) => Eventually<number>;
  /** Returns the options that reading it takes, beyond those of every song, when it is converted to `output`. */
  readonly readOptionsFor?: (output: Format) => Schema;
  /** This is present if the format is a source of sound. */
  readonly readSound?: (input: Input, options: SongOptions) => Eventually<Sound>;
  /** This is present if it holds notes. With no `readSound`, they are played on an OPL3. */
  readonly readNotes?: (input: Input, options: SongOptions) => Notes;
  /** Returns the notes to play, where they differ from those of `readNotes`. */
  readonly readPerformance?: (input: Input, options: SongOptions) => Sequence;
  /** Returns the sound for a copy in another format, where that differs from `readSound`. */
  readonly readAsPlayed?: (input: Input) => Sound;
  /** Returns the length from the file's structure, where that is quicker than reading its sound. */
  readonly secondsOf?: (bytes: Uint8Array) => number;
  readonly readTags?: (bytes: Uint8Array) => Eventually<Tags>;
  /** Of a format that may be spread over several files, this returns them as one if that is what the paths name. */
  readonly gather?: (paths: readonly string[], files: InputFiles) => Uint8Array | undefined;
  /** If it is not a sound, this tells a user who took it for one how to get one from it. */
  readonly soundRemedy?: Pick<Problem, 'remedy' | 'operation'>;
  /** This is present if it can hold a file of another format, which is then what is converted. */
  readonly unwrap?: (input: Input, options: SongOptions) => Uint8Array;
  readonly writer?: FormatWriter<Options>;
  /** This is present if some conversions to or from the format need not hold a whole file. It is offered every input. */
  readonly planInPieces?: PlansConversion;
}

export const holdsNotes = (format: Format): boolean => format.readNotes !== undefined;
export const holdsSound = (format: Format): boolean => format.readSound !== undefined || holdsNotes(format);

/** Returns a source's sound for storing in another format. Only a song takes its rate from the options. */
export const soundToCopy = (source: Source, options: SongOptions): Eventually<Sound> =>
  source.format.readAsPlayed?.(source) ?? source.sound(options);

/** Returns the same sound, resampled if the options ask for another rate. */
export async function soundAtRate(source: Source, options: SongOptions): Promise<Sound> {
  const sound = await soundToCopy(source, options);
  return withSampleRate(sound, options.rate ?? sound.sampleRate);
}

/** `sources` finishes "only ... can become one". */
export function cannotConvert(sources: string): never {
  throw new InputError({
    code: 'wrong-format',
    problem: `only ${sources} can become one`,
    remedy: 'Give the output another extension.',
  });
}

/** Returns the writer of a format that is made from nothing but itself. */
export const copyingWriter = (id: string, sources: string): FormatWriter => ({
  accepts: (input) => input.id === id,
  sources,
  convert: async (source) => ({ bytes: source.bytes, findings: refuseErrors(await source.format.verify(source)) }),
});

/** The table of formats, as an operation sees it. */
export interface FormatTable {
  /** Recognises a file by its content, or refuses it. */
  readonly open: (input: Input) => Source;
  /** Reads a file and recognises it. A large file of no known format is refused from its first bytes. */
  openFile(path: string, files: InputFiles, onWarning?: Input['onWarning']): Source;
  refuseJunk(path: string, files: InputFiles): void;
  /** Returns the format whose extension the path has. */
  forPath(path: string): Format | undefined;
  /** Converts to a format that has a writer, and verifies the result. */
  convert(input: Input, output: Format, options?: SongOptions): Promise<Converted>;
}
