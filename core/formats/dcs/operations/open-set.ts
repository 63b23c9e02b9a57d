/** Opens a set, or builds one from a script, for the operations that take either. */
import { PROJECT_START_SIZE } from '../../../contracts/operation';
import { listOf, pathOption, required } from '../../../contracts/options';
import { describeScript } from '../assist/model';
import { findNames } from '../mod/names';
import type { BuildReport } from '../project/report';
import { describeTrackNumber } from '../rom/program';
import { RomSet } from '../rom/rom-set';
import { noticesOfSet } from '../rom/set-notices';
import { tracksOfScript, TrackDirectory } from '../scene/track-directory';
import { ScriptFiles } from '../script-files';
import { openSet } from '../set-files';
import { buildScript, scriptFilesFor } from './build-script';
import { DCS_PROJECT } from './project-type';
import type { DcsContext } from './services';

export const SET_OR_SCRIPT = required(
  listOf(pathOption({ description: 'A zip, a folder or chips, or a script, which is built first.' })),
);

export interface OpenedSet {
  readonly set: RomSet;
  /** This is present if the set was built from a script. */
  readonly report?: BuildReport;
  /** Looks the tracks' names up, and returns a function that gives one. */
  readNames(): (number: number) => string | undefined;
  /** Lists the tracks under the names by which a scene may call them. */
  readDirectory(): TrackDirectory;
}

function namesInScript(path: string, context: DcsContext): ReturnType<OpenedSet['readNames']> {
  const { tracks, keptTracks } = describeScript(path, scriptFilesFor(path, context), new Map());
  const names = new Map([...keptTracks, ...tracks].map(({ number, label }) => [number, label]));
  // A label that is an address names nothing, and one that is a file's name stands in quotes.
  return (number) => names.get(number)?.replace(/^\$.*|^"(?:.*[/\\])?|\.\w+"$/g, '') || undefined;
}

export const directoryOfScript = (path: string, context: DcsContext): TrackDirectory =>
  tracksOfScript(describeScript(path, scriptFilesFor(path, context), new Map()));

export async function openSetOrScript(paths: readonly string[], context: DcsContext): Promise<OpenedSet> {
  const { files } = context;
  const path = paths[0]!;
  const isOneFile = paths.length === 1 && files.isFile(path);
  if (isOneFile && DCS_PROJECT.detect(files.system.read(path, PROJECT_START_SIZE), path)) {
    const { diagnostics, set } = await buildScript(path, {}, context);
    context.reportOrStop(diagnostics);
    return {
      set: RomSet.open(set!.chips),
      report: set!.report,
      readNames: () => namesInScript(path, context),
      readDirectory: () => directoryOfScript(path, context),
    };
  }
  const set = openSet(paths, files);
  context.report(noticesOfSet(set), path);
  const readNames: OpenedSet['readNames'] = () => {
    const { tracks } = findNames(set, path, new ScriptFiles(files));
    return (number) => tracks[describeTrackNumber(number)];
  };
  return {
    set,
    readNames,
    readDirectory() {
      const nameOf = readNames();
      const tracks = set.trackNumbers().map((number) => ({ number, name: nameOf(number) }));
      return new TrackDirectory(tracks, 'set');
    },
  };
}
