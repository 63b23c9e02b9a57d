/** Gets the streams that a project plays encoded. */
import { InputError } from '../../bytes/errors';
import { Op } from '../rom/program';
import { allActions, findLoopUses, type LoopUse } from '../script/assemble';
import type { Diagnostics } from '../script/diagnostics';
import type { Project } from '../script/resolve';
import type { FileStream, ProjectStream } from '../script/scope';
import { MAX_QUALITY, MIN_QUALITY } from '../stream/encoder/options';
import { readPreamble } from '../stream/header';
import type { EncodedSource, SourceSettings } from '../stream/source';
import type { BuildHost, BuildOptions } from './host';

export interface BuiltStream {
  readonly source: ProjectStream;
  /** Absent for a stream kept from the patched set. */
  readonly settings?: SourceSettings;
  readonly encoded: EncodedSource;
}

/** The errors are in the diagnostics. */
export class StreamsFailed extends Error {}

export class ProjectStreams {
  /** Those that are played, each file with the same settings once. */
  private readonly played: { source: ProjectStream; settings?: SourceSettings }[] = [];
  private readonly places = new Map<number, number>();

  constructor(
    private readonly project: Project,
    private readonly host: BuildHost,
    private readonly options: BuildOptions,
    private readonly roomInChip: number,
    private readonly diagnostics: Diagnostics,
  ) {
    const loopUses = findLoopUses(project);
    const used = new Set(
      allActions(project).flatMap(({ opcode, operands }) => (opcode === Op.Play ? [operands[1]!] : [])),
    );
    const known = new Map<string, number>();
    project.streams.forEach((source, index) => {
      if (!used.has(index)) {
        if ('span' in source)
          diagnostics.warn(source.span, `no track plays ${source.name}, so it is left out`, 'Play it, or remove it.');
        return;
      }
      const settings = 'span' in source ? this.settingsOf(source, loopUses.get(index)) : undefined;
      const key = 'span' in source ? JSON.stringify([source.path, settings, this.pointsOf(source)]) : source.name;
      if (!known.has(key)) known.set(key, this.played.push({ source, settings }) - 1);
      this.places.set(index, known.get(key)!);
    });
  }

  /** Where a stream of the project is in the lists that this class returns. */
  placeOf(stream: number): number {
    return this.places.get(stream)!;
  }

  private settingsOf({ parameters }: FileStream, use: LoopUse = 'no'): SourceSettings {
    const { type, subtype, quality, maxBytes, bitRate, start, end, trimSilence, fadeIn, fadeOut, loudness, gain } =
      parameters;
    const loop = parameters.loop === undefined ? use : parameters.loop ? 'yes' : 'no';
    return {
      format: this.project.firmware.format,
      ...{ type, subtype, quality, maxBytes, bitRate },
      effort: parameters.effort ?? this.options.effort,
      loop: loop === 'no' ? undefined : loop,
      edits: { start, end, trimSilence, fadeIn, fadeOut, loudness, gain },
    };
  }

  private pointsOf({ parameters }: FileStream): number {
    return (parameters.priority ?? 0) + (parameters.errorPoints ?? 0);
  }

  /** Whether the stream follows the set's quality. */
  isFlexible({ source, encoded }: BuiltStream): boolean {
    const isFixed = !('span' in source) || (source.parameters.quality ?? source.parameters.maxBytes) !== undefined;
    return !isFixed && encoded.quality !== undefined;
  }

  /** All are tried before any failure is thrown, so that one run names every bad file. */
  async encodeAll(setQuality: number): Promise<BuiltStream[]> {
    const results = await Promise.allSettled(
      this.played.map(async ({ source, settings }): Promise<BuiltStream> => {
        if ('bytes' in source) {
          const { kind, frameCount } = readPreamble(source.bytes, this.project.firmware.format);
          return {
            source,
            encoded: { kind, frameCount, parts: [source.bytes], size: source.bytes.length, gain: 1, limitedFrames: 0 },
          };
        }
        const shared = Math.max(
          MIN_QUALITY,
          Math.min(MAX_QUALITY, Number((setQuality + this.pointsOf(source)).toFixed(2))),
        );
        const quality = settings!.quality ?? (settings!.maxBytes === undefined ? shared : undefined);
        const built = await this.encode(source, { ...settings!, quality });
        // Only the encoder can cut a stream, so one that no chip holds cannot pass through.
        const mustTranscode = !built.encoded.marks && built.encoded.size > this.roomInChip;
        return mustTranscode ? this.again(built, { transcode: true }) : built;
      }),
    );
    const failure = results.find((result) => result.status === 'rejected');
    if (failure) throw failure.reason;
    return results.map((result) => (result as PromiseFulfilledResult<BuiltStream>).value);
  }

  again({ source, settings }: BuiltStream, changes: Partial<SourceSettings>): Promise<BuiltStream> {
    return this.encode(source as FileStream, { ...settings!, ...changes });
  }

  private async encode(source: FileStream, settings: SourceSettings): Promise<BuiltStream> {
    try {
      return { source, settings, encoded: await this.host.encode({ path: source.path!, settings }) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.diagnostics.blame(source.span, { file: source.path, ...error.details });
      throw new StreamsFailed();
    }
  }
}
