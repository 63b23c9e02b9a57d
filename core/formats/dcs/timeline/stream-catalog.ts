/** Holds what the timeline needs from the last analysis and build: the streams' lengths, and the game's own tracks. */
import { tryOrUndefined } from '../../../base/problems/problem';
import { lengthKey, type ScriptModel, type StreamModel } from '../assist/model';
import type { DcsSet, StreamLengths } from '../operations/studio';
import type { StreamReport } from '../project/report';
import { describePointer } from '../rom/catalog';
import type { SetContents } from '../rom/contents';
import type { Track } from '../rom/program';
import { RomSet } from '../rom/rom-set';
import { readPreamble } from '../stream/header';

export interface TimelineStream {
  readonly name: string;
  readonly frameCount: number;
  /** The script declares the stream, so it has a stream view. */
  readonly isDeclared: boolean;
  /** These are its parts in the last build, if that holds it. */
  readonly parts: readonly Uint8Array[];
  /** The board plays this once before the stream, which it then repeats forever. */
  readonly intro?: TimelineStream;
}

type Built = Pick<DcsSet, 'report' | 'chips'>;

const romSets = new WeakMap<Built, RomSet>();

export class StreamCatalog {
  private readonly found = new Map<string | number, TimelineStream | undefined>();
  private kept: SetContents | undefined;

  constructor(
    readonly model: ScriptModel,
    private readonly lengths: StreamLengths,
    private readonly built?: Built,
  ) {}

  /** Opening the set sums all its chips, so that is done only for a game's own tracks and tables. */
  get rom(): RomSet | undefined {
    const { built } = this;
    if (built && !romSets.has(built)) romSets.set(built, RomSet.open(built.chips));
    return built && romSets.get(built);
  }

  /** These are the prototype's tracks as the last build wrote them, and the indexes of the tables that they use. */
  get keptContents(): SetContents {
    if (this.kept) return this.kept;
    const read = (number: number): Track | undefined => tryOrUndefined(() => this.rom?.track(number));
    const tracks = this.model.keptTracks.flatMap(({ number }) => read(number) ?? []);
    const tables = new Map(tracks.flatMap((track) => (track.type === 'indirect' ? [[track.table, []]] : [])));
    this.kept = { tracks, tables, streams: [], brokenTracks: [], brokenStreams: [], faults: [] };
    return this.kept;
  }

  /** Finds a stream by its `streamKey`. The result is undefined until the stream has been encoded. */
  byKey(key: string): TimelineStream | undefined {
    return this.remember(key, () => {
      const declared = this.model.streams.find((stream) => stream.key === key);
      return declared && this.fromScript(declared);
    });
  }

  /** Finds the stream that a script means by an address in the prototype. */
  byAddress(address: number): TimelineStream | undefined {
    const replacement = this.model.streams.find(({ replaces }) => replaces === address);
    if (replacement) return this.byKey(replacement.key);
    const name = describePointer(address);
    return this.remember(name, () => this.fromReport(this.reports.find((report) => report.name === name)));
  }

  /** Finds the stream, or the part of one, at an address in the last build. */
  byPointer(pointer: number): TimelineStream | undefined {
    return this.remember(pointer, () => {
      const report = this.reports.find(({ parts }) => parts.some((part) => part.pointer === pointer));
      if (!report) return undefined;
      const bytes = this.bytesOf(report.parts.find((part) => part.pointer === pointer)!);
      const frameCount = tryOrUndefined(() => readPreamble(bytes, this.model.firmware!.format).frameCount) || 1;
      const isDeclared = this.model.streams.some(({ name }) => name === report.name);
      return { name: report.name, frameCount, isDeclared, parts: [bytes] };
    });
  }

  private get reports(): readonly StreamReport[] {
    return this.built?.report.streams ?? [];
  }

  private bytesOf({ chip, offset, size }: StreamReport['parts'][number]): Uint8Array {
    return this.built!.chips[chip]!.bytes.subarray(offset, offset + size);
  }

  private remember(key: string | number, find: () => TimelineStream | undefined): TimelineStream | undefined {
    if (!this.found.has(key)) this.found.set(key, find());
    return this.found.get(key);
  }

  private fromReport(report: StreamReport | undefined): TimelineStream | undefined {
    if (!report) return undefined;
    const parts = report.parts.map((part) => this.bytesOf(part));
    return { name: report.name, frameCount: report.frameCount, isDeclared: false, parts };
  }

  private fromScript({ name, job }: StreamModel): TimelineStream | undefined {
    const key = lengthKey(job);
    // A build holds streams that are alike only once, under the name of the first.
    const alike = this.model.streams.filter((other) => other.job.path === job.path && lengthKey(other.job) === key);
    const named = [name, ...alike.map((other) => other.name)].flatMap((each) =>
      this.reports.filter((report) => report.name === each),
    );
    // Until a change of its settings has been built, the stream keeps its old length.
    const frameCount = this.lengths[key] ?? named[0]?.frameCount;
    if (frameCount === undefined) return undefined;
    const report = named.find((each) => each.frameCount === frameCount);
    const intro = report && this.fromReport(this.reports.find((each) => each.name === `${report.name} (intro)`));
    return { name, frameCount, isDeclared: true, parts: this.fromReport(report)?.parts ?? [], intro };
  }
}
