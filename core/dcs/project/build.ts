/** From a script to a verified ROM set. */
import { blameFile, InputError, type Finding } from '../../bytes/errors';
import { writeZip, type NamedFile } from '../../bytes/zip';
import { toPointer } from '../rom/catalog';
import { readContents } from '../rom/contents';
import { mapStreams, type Track } from '../rom/program';
import { RomSet } from '../rom/rom-set';
import { DATA_ONLY, verifySet } from '../rom/verify';
import { LABEL_SIZE, writeChips, type Directory, type PlacedStream } from '../rom/write-set';
import { assemble, checkProject } from '../script/assemble';
import { Diagnostics, type Diagnostic } from '../script/diagnostics';
import { Evaluator } from '../script/evaluate';
import { loadScript, readSource, type ProjectFiles } from '../script/load';
import { resolveProject, type Project } from '../script/resolve';
import { readSettings } from '../script/settings';
import type { SourceFile } from '../script/source-file';
import { SymbolTable } from '../script/symbols';
import type { Statement } from '../script/syntax';
import { DEFAULT_QUALITY, MAX_QUALITY } from '../stream/encoder/options';
import { fitStreams } from './fit';
import type { BuildHost, BuildOptions } from './host';
import { CUT_MARGIN, doesNotFit, planLayout, totalSize, type Layout } from './layout';
import { reportBuild, type BuildReport } from './report';
import { ProjectStreams, StreamsFailed, type BuiltStream } from './streams';
import { findTarget, nameChips, type Target } from './target';

const FULL_SHARE = 0.98;

export interface BuiltSet {
  readonly zip: Uint8Array;
  readonly chips: readonly NamedFile[];
  /** As they stand in the chips, with the places in the script that they came from. */
  readonly tracks: readonly Track[];
  readonly report: BuildReport;
}

export interface BuildResult {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent when the diagnostics hold errors. */
  readonly set?: BuiltSet;
}

export interface Analysis {
  readonly statements: readonly Statement[];
  readonly symbols: SymbolTable;
  /** Absent when the prototype could not be had. */
  readonly target?: Target;
  readonly project?: Project;
}

/** Everything that can be known without reading audio. */
export function analyse(
  script: SourceFile,
  files: ProjectFiles,
  options: BuildOptions,
  diagnostics: Diagnostics,
): Analysis {
  const statements = loadScript(script, files, diagnostics);
  const symbols = new SymbolTable(statements, diagnostics);
  const evaluator = new Evaluator(symbols, diagnostics);
  const target = findTarget(readSettings(statements, evaluator), options, files, diagnostics);
  if (!target) return { statements, symbols };
  const project = resolveProject(statements, evaluator, target.firmware, files, target.base);
  checkProject(project, diagnostics);
  return { statements, symbols, target, project };
}

/** A part's size is known only once it is encoded, so a plan that turns out too tight is made again with more room. */
async function layOut(
  directory: Directory,
  whole: readonly BuiltStream[],
  streams: ProjectStreams,
  target: Target,
): Promise<{ layout: Layout; built: BuiltStream[] }> {
  for (let margin = CUT_MARGIN; ; margin *= 4) {
    const layout = planLayout(directory, whole, target, margin);
    if (!layout)
      throw doesNotFit(
        directory,
        whole,
        target,
        'Build with --fit or a Fit statement, lower the Quality, or add chips.',
      );
    const cut = async (stream: BuiltStream, index: number): Promise<BuiltStream> => {
      const cuts = layout.slots[index]!.slice(1).map(({ firstFrame }) => firstFrame);
      return cuts.length === 0 ? stream : streams.again(stream, { cuts });
    };
    const built = await Promise.all(whole.map(cut));
    const fits = layout.slots.every((slots, index) =>
      slots.every(({ offset, end }, at) => built[index]!.encoded.parts[at]!.length <= end - offset),
    );
    if (fits) return { layout, built };
  }
}

function verifyOutput(set: RomSet, streams: readonly PlacedStream[]): Finding[] {
  const proven = new Map(streams.map(({ chip, offset, bytes }) => [toPointer(set.firmware, chip, offset), bytes]));
  const findings = verifySet(set, readContents(set, proven));
  const fault = findings.find(({ severity }) => severity === 'error');
  if (fault)
    throw new InputError({
      ...fault,
      remedy: 'Nothing was written, since a board could not run it. Correct or replace that track.',
    });
  return findings.filter((finding) => finding === DATA_ONLY);
}

function fitNotices({ chips }: BuildReport, quality: number, isFlexible: boolean): Finding[] {
  const share = chips.reduce((sum, { used }) => sum + used, 0) / chips.reduce((sum, { size }) => sum + size, 0);
  if (share >= FULL_SHARE) return [];
  const reason = !isFlexible
    ? 'every stream has a fixed quality or size, or is copied as it is'
    : quality === MAX_QUALITY
      ? 'the streams are at the highest quality that they or the board allow'
      : 'streams that cannot be cut leave gaps';
  return [
    {
      severity: 'warning',
      problem: `the chips are only ${Math.floor(share * 100)}% full: ${reason}`,
      remedy: 'There is room for more sounds.',
    },
  ];
}

async function buildProject(
  project: Project,
  target: Target,
  host: BuildHost,
  options: BuildOptions,
  diagnostics: Diagnostics,
): Promise<BuiltSet | undefined> {
  const streams = new ProjectStreams(project, host, options, Math.max(...target.chipSizes) - LABEL_SIZE, diagnostics);
  const first = await streams.encodeAll(DEFAULT_QUALITY);
  const lengthOf = (stream: number): number => first[streams.placeOf(stream)]!.encoded.frameCount;
  const tracks = assemble(project, lengthOf, diagnostics).map((track) =>
    mapStreams(track, (stream) => streams.placeOf(stream)),
  );
  if (diagnostics.errorCount > 0) return undefined;
  const directory = { tracks, tables: project.tables };

  const isFlexible = first.some((stream) => streams.isFlexible(stream));
  const start = { quality: DEFAULT_QUALITY, size: totalSize(first), streams: first };
  const fit = target.fit && isFlexible ? await fitStreams(start, streams, directory, target) : undefined;
  const { layout, built } = await layOut(directory, fit?.streams ?? first, streams, target);

  const placed = layout.slots.flatMap((slots, index) =>
    slots.map((slot, at) => ({ ...slot, bytes: built[index]!.encoded.parts[at]! })),
  );
  const final = { tracks: layout.tracks, tables: project.tables };
  const chips = nameChips(
    writeChips({ ...target, ...final, chipSizes: layout.chipSizes, streams: placed }),
    target,
    options.romPrefix,
  );
  const others = target.prototype?.otherFiles ?? [];
  const set = RomSet.open(chips);
  const verified = verifyOutput(set, placed);
  const report = reportBuild(set.chips, built, layout, final, target);
  const notices = [
    ...report.notices,
    ...(target.fit ? fitNotices(report, fit?.quality ?? 0, isFlexible) : []),
    ...verified,
  ];
  // Deflate gains next to nothing on streams, and would take longer than the rest of a cached build.
  const entries = chips.map((chip, at) => ({ ...chip, isDense: report.chips[at]!.used > chip.bytes.length * 0.75 }));
  return {
    chips,
    tracks: layout.tracks,
    zip: writeZip([...entries, ...others], target.date),
    report: { ...report, notices, fittedQuality: fit?.quality },
  };
}

/** Faults with a place in the script come back as diagnostics; others are thrown as an InputError. */
export async function buildSet(scriptPath: string, host: BuildHost, options: BuildOptions): Promise<BuildResult> {
  const diagnostics = new Diagnostics();
  const { target, project } = analyse(readSource(scriptPath, host.files), host.files, options, diagnostics);
  if (!target || !project || diagnostics.errorCount > 0) return { diagnostics: diagnostics.all };
  if (project.tracks.length + project.keptTracks.length === 0) {
    throw new InputError({
      file: scriptPath,
      problem: 'the script defines no track',
      remedy: 'Add one, like Track $0001 channel 0 { ... }',
    });
  }
  const set = await buildProject(project, target, host, options, diagnostics).catch((error: unknown) => {
    if (error instanceof StreamsFailed) return undefined;
    throw blameFile(scriptPath, error);
  });
  return { diagnostics: diagnostics.all, set };
}
