/** Has the host encode the streams that a project plays. */
import { InputError, tryOrUndefined } from '../../../base/problems/problem';
import { clamp } from '../../../base/clamp';
import { ENDLESS, Op } from '../rom/program';
import { allActions, findLoopUses, type LoopUse } from '../script/assemble';
import type { Diagnostics, Reporter } from '../../../base/problems/diagnostics';
import type { Project } from '../script/resolve';
import { isFileStream, type FileStream, type KeptStream, type ProjectStream } from '../script/scope';
import { isText } from '../script/token-reader';
import type { Effort } from '../stream/encoder/effort';
import { CUT_SPACING, MAX_QUALITY, MIN_QUALITY } from '../stream/encoder/options';
import { sizeAt } from '../stream/encoder/size-curve';
import { leastVersion1Size } from '../stream/encoder/version-1-sizes';
import { readStreamFile } from '../stream/file';
import type { StreamFormat } from '../stream/frame';
import { KINDS_OF_FORMAT, readPreamble } from '../stream/header';
import type { EncodedSource, SourceSettings } from '../stream/source';
import type { BuildHost, BuildOptions, StreamJob } from './host';

export interface BuiltStream {
  readonly source: ProjectStream;
  /** This is absent for a stream that is kept from the prototype. */
  readonly settings?: SourceSettings;
  readonly encoded: EncodedSource;
  /** For an intro, this is the index of the looping stream that follows it. */
  readonly leadsInto?: number;
}

/** Thrown when a stream could not be encoded, after the error has been added to the diagnostics. */
export class StreamsFailed extends Error {}

const qualityOffsetOf = ({ parameters }: FileStream): number =>
  (parameters.priority ?? 0) + (parameters.errorPoints ?? 0);

/** One of the game's streams that is encoded again gets this share of its size at most. */
const MAX_SHRUNK_SHARE = 0.9;

function loudnessOf({ parameters: { loudness }, oldLoudness }: FileStream): number | undefined {
  if (loudness !== 'match') return loudness;
  const old = oldLoudness?.();
  return old === undefined ? undefined : Number(old.toFixed(1));
}

function settingsOf(source: FileStream, use: LoopUse, format: StreamFormat, effort?: Effort): SourceSettings {
  const { parameters, original } = source;
  const { type, subtype, quality, maxBytes, bitRate, start, end, trimSilence, fadeIn, fadeOut, gain } = parameters;
  const loudness = loudnessOf(source);
  const { bank, song, chips } = parameters;
  const statedLoop = parameters.loop ? 'yes' : 'no';
  const loop = parameters.loop === undefined ? use : statedLoop;
  return {
    format,
    type,
    subtype,
    quality,
    maxBytes: original
      ? Math.min(maxBytes ?? Infinity, Math.floor(MAX_SHRUNK_SHARE * readStreamFile(original).stream.length))
      : maxBytes,
    keepsSeams: original && true,
    measuresLoudness: source.oldLoudness && true,
    bitRate,
    effort: parameters.effort ?? effort,
    loop: loop === 'no' ? undefined : loop,
    song: (bank ?? song ?? chips) === undefined ? undefined : { bank, song, chips },
    edits: { start, end, trimSilence, fadeIn, fadeOut, loudness, gain, loopStart: parameters.loopStart },
  };
}

export interface SetQuality {
  /** Streams that state no quality and no size get this one, plus their priority. */
  readonly quality: number;
  /** Every stream's quality, stated or not, is lowered by this many points. */
  readonly concession?: number;
}

const followsSetQuality = ({ parameters }: FileStream): boolean =>
  parameters.quality === undefined && parameters.maxBytes === undefined;

/** Returns the stream's quality in a set of this quality, or undefined if only its size is stated. */
export function qualityIn({ quality, concession = 0 }: SetQuality, source: FileStream): number | undefined {
  const shared = clamp(Number((quality + qualityOffsetOf(source)).toFixed(2)), MIN_QUALITY, MAX_QUALITY);
  const wanted = followsSetQuality(source) ? shared : source.parameters.quality;
  return wanted === undefined ? undefined : wanted - concession;
}

export interface PlannedStream extends Omit<BuiltStream, 'encoded'> {
  readonly isPlayed: boolean;
}

/** Works out the settings of each of the project's streams, and warns of those that no track plays. */
export function planStreams(project: Project, effort: Effort | undefined, diagnostics: Reporter): PlannedStream[] {
  const loopUses = findLoopUses(project);
  const plays = allActions(project).flatMap(({ opcode, operands }) => (opcode === Op.Play ? [operands] : []));
  const used = new Set(plays.map(([, stream]) => stream));
  const playedFiniteTimes = new Set(plays.filter(([, , repeats]) => repeats !== ENDLESS).map(([, stream]) => stream));
  return project.streams.map((source, index) => {
    const isPlayed = used.has(index);
    if (!isFileStream(source)) return { source, isPlayed };
    if (!isPlayed && !source.original)
      diagnostics.warn(
        source.span,
        'unused',
        `no track plays ${source.name}, so it is left out`,
        'Play it, or remove it.',
      );
    const settings = settingsOf(source, loopUses.get(index) ?? 'no', project.firmware.format, effort);
    if (settings.loop === 'yes' && !playedFiniteTimes.has(index))
      return { source, isPlayed, settings: { ...settings, section: 'loop' } };
    if (isPlayed && source.writtenParameters.some(({ name }) => isText(name, 'LoopStart')))
      diagnostics.warn(
        source.span,
        'unused',
        `${source.name} is not only played as an endless loop, so its LoopStart has no effect`,
        'Give every Play of it "repeat forever", or remove LoopStart.',
      );
    return { source, isPlayed, settings };
  });
}

function describeKeptStream({ bytes }: KeptStream, format: StreamFormat): EncodedSource {
  // A broken stream may have no valid preamble, and is then placed as if it were one frame long.
  const fallback = { kind: KINDS_OF_FORMAT[format].at(-1)!, frameCount: 1 };
  const { kind, frameCount } = tryOrUndefined(() => readPreamble(bytes, format)) ?? fallback;
  return { kind, frameCount, parts: [bytes], size: bytes.length, gain: 1, limitedFrames: 0 };
}

/** Returns a stream that can be laid out as if it had this size, but has no bytes. */
function standIn(stream: BuiltStream, size: number): BuiltStream {
  const groupCount = Math.ceil(stream.encoded.frameCount / CUT_SPACING);
  const marks = new Uint32Array(groupCount + 1).map((_, group) => (size * group) / groupCount);
  return { ...stream, encoded: { ...stream.encoded, size, marks, parts: [] } };
}

export class ProjectStreams {
  /** These are the streams that are played. A file that is used twice with the same settings is listed once. */
  private readonly played: PlannedStream[] = [];
  private readonly builtIndexes = new Map<number, number>();
  private readonly jobs = new Map<string, Promise<EncodedSource>>();
  private surveyed: readonly BuiltStream[] = [];

  constructor(
    private readonly project: Project,
    private readonly host: BuildHost,
    options: BuildOptions,
    private readonly roomInChip: number,
    private readonly diagnostics: Diagnostics,
  ) {
    const indexOfKey = new Map<string, number>();
    planStreams(project, options.effort, diagnostics).forEach((planned, index) => {
      const { source, settings, isPlayed } = planned;
      if (!isPlayed) return;
      const key = isFileStream(source) ? JSON.stringify([source.path, settings, qualityOffsetOf(source)]) : source.name;
      if (!indexOfKey.has(key)) indexOfKey.set(key, this.played.push(planned) - 1);
      this.builtIndexes.set(index, indexOfKey.get(key)!);
    });
  }

  isPlayed(stream: number): boolean {
    return this.builtIndexes.has(stream);
  }

  /** Turns a stream's index in the project into its index in the lists that this class returns. */
  builtIndexOf(stream: number): number {
    return this.builtIndexes.get(stream)!;
  }

  /** Tests whether any stream's quality changes with the set's. */
  get hasFollowers(): boolean {
    return this.surveyed.some(
      ({ source, encoded }) => isFileStream(source) && followsSetQuality(source) && encoded.sizes !== undefined,
    );
  }

  /**
   * Reads every sound, to learn its length and its size at each quality. If the set's quality can be guessed, the sounds
   * are encoded at it in the same pass.
   */
  async survey(likely?: SetQuality): Promise<readonly BuiltStream[]> {
    this.surveyed = await this.encodeAll(likely);
    return this.surveyed;
  }

  /** Returns undefined if the stream is already as it would be in a set of this quality. */
  private predictedSizeOf({ source, settings, encoded }: BuiltStream, level: SetQuality): number | undefined {
    if (!isFileStream(source) || !encoded.sizes) return undefined;
    const quality = qualityIn(level, source);
    if (quality === settings!.quality && !settings!.measuresOnly) return undefined;
    return Math.min(sizeAt(encoded.sizes, quality!), encoded.sizeLimit!);
  }

  /** Returns the most bytes that the surveyed streams take in a set of this quality. */
  predictSize(level: SetQuality): number {
    return this.surveyed.reduce((sum, stream) => sum + (this.predictedSizeOf(stream, level) ?? stream.encoded.size), 0);
  }

  /** Returns stand-ins for the streams in a set of this quality. They can be laid out, but may have no bytes. */
  predict(level: SetQuality): BuiltStream[] {
    return this.surveyed.map((stream) => {
      const size = this.predictedSizeOf(stream, level);
      return size === undefined ? stream : standIn(stream, size);
    });
  }

  /** Returns stand-ins with the sizes that format version 1 probably gave the streams, and with the least that it may have. */
  async predictVersion1(quality: number): Promise<{ likely: BuiltStream[]; least: BuiltStream[] }> {
    const measured = await Promise.all(
      this.predict({ quality }).map(async (stream) => {
        const { source, encoded } = stream;
        const own = isFileStream(source) && encoded.sizes ? qualityIn({ quality }, source) : undefined;
        if (own === undefined) return { likely: stream, least: stream };
        const { sizes } = (await this.encodeAgain(stream, { quality: undefined, measuresOnly: 'version 1 sizes' }))
          .encoded;
        return {
          likely: standIn(stream, Math.min(encoded.sizeLimit!, sizeAt(sizes!, own))),
          least: standIn(stream, Math.min(encoded.sizeLimit!, leastVersion1Size(sizes!, own, encoded.frameCount))),
        };
      }),
    );
    return { likely: measured.map(({ likely }) => likely), least: measured.map(({ least }) => least) };
  }

  /**
   * Without a `level`, the streams that follow the set's quality are only measured. Every stream is tried before any
   * failure is thrown, so that one run names every bad file. Intros come last in the result.
   */
  async encodeAll(level?: SetQuality): Promise<BuiltStream[]> {
    const results = await Promise.allSettled(
      this.played.map(async ({ source, settings }): Promise<BuiltStream> => {
        if (!isFileStream(source)) return { source, encoded: describeKeptStream(source, this.project.firmware.format) };
        const built = await this.encode(
          source,
          level
            ? { ...settings!, quality: qualityIn(level, source) }
            : { ...settings!, measuresOnly: followsSetQuality(source) ? 'sizes' : undefined },
        );
        // Only the encoder can cut a stream, so a `.dcs` file that is too large for any chip has to be encoded again.
        const mustTranscode = !built.encoded.marks && built.encoded.size > this.roomInChip;
        return mustTranscode ? this.encodeAgain(built, { transcode: true }) : built;
      }),
    );
    const failure = results.find((result) => result.status === 'rejected');
    if (failure) throw failure.reason;
    const built = results.map((result) => (result as PromiseFulfilledResult<BuiltStream>).value);
    const intros = built.flatMap((loop, leadsInto) => {
      if (!loop.encoded.hasIntro) return [];
      const source = { ...loop.source, name: `${loop.source.name} (intro)` };
      return this.encodeAgain({ ...loop, source, leadsInto }, { section: 'intro', loop: undefined });
    });
    return [...built, ...(await Promise.all(intros))];
  }

  async encodeAgain(
    { source, settings, leadsInto }: BuiltStream,
    changes: Partial<SourceSettings>,
  ): Promise<BuiltStream> {
    return { ...(await this.encode(source as FileStream, { ...settings!, ...changes })), leadsInto };
  }

  /** A job is often asked for twice in a build, and the host may have no cache. */
  private runOnce(job: StreamJob): Promise<EncodedSource> {
    const key = JSON.stringify([job.path, job.settings]);
    if (!this.jobs.has(key)) this.jobs.set(key, this.host.encode(job));
    return this.jobs.get(key)!;
  }

  private async encode(source: FileStream, settings: SourceSettings): Promise<BuiltStream> {
    try {
      const encoded = await this.runOnce({ path: source.path!, contents: source.original, settings });
      for (const { code, place, problem, remedy } of encoded.warnings ?? [])
        this.diagnostics.warn(source.span, code, [source.path, place, problem].filter(Boolean).join(': '), remedy);
      return { source, settings, encoded };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.diagnostics.blame(source.span, { file: source.path, ...error.details });
      throw new StreamsFailed();
    }
  }
}
