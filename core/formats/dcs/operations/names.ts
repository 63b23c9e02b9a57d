/** The operations that bring track names in from lists, and write them out as a table. */
import { stemOf } from '../../../base/files/file-name';
import { inFile, InputError, warning } from '../../../base/problems/problem';
import { formatTable } from '../../../base/text/table';
import { counted } from '../../../base/text/wording';
import type { VerifiableType } from '../../../contracts/format';
import { defineCommand, defineOperation } from '../../../contracts/operation';
import { flagOption, outputFile, pathOption, required, textOption } from '../../../contracts/options';
import { readNameList, writeNameTable } from '../mod/name-lists';
import { findNames, NAMES_FILE, namesKey, readNames, withNamesChanged } from '../mod/names';
import { readContents } from '../rom/contents';
import { describeTrackNumber } from '../rom/program';
import type { RomSet } from '../rom/rom-set';
import { ScriptFiles } from '../script-files';
import { openSet, splitChipPath } from '../set-files';
import { SetTracks } from '../track/set-tracks';
import { measuresOf, outlineTracks } from '../track/track-facts';
import type { DcsContext } from './services';

export interface DcsNamesResult {
  /** These are all the names that the set's tracks now have, by numbers such as "$0001". */
  readonly names: Readonly<Record<string, string | undefined>>;
  /** This many were added or changed. */
  readonly importedCount: number;
  readonly output?: string;
}

const NAMES_TYPE: VerifiableType = {
  id: 'dcs-names',
  title: 'file of names',
  extensions: ['.json'],
  verify({ bytes }) {
    readNames(bytes, '');
    return [];
  },
};

const TABLE_TYPE: VerifiableType = { id: 'csv', title: 'CSV', extensions: ['.csv'], verify: () => [] };

const SOURCE_OPTIONS = {
  set: required(pathOption({ description: 'A zip, a folder or one of its chips.' })),
  from: pathOption({ description: "PinMAME's sounds.dat, a pack, or a CSV file of track numbers and names." }),
  game: textOption({
    valueName: 'name',
    description: "The game's heading in sounds.dat, like dm_lx4.",
    byDefault: "the set's name",
  }),
  overwrite: flagOption({ description: 'Lets sounds.dat or a pack replace the names that tracks already have.' }),
};

interface NameSource {
  readonly set: string;
  readonly from: string;
  readonly game?: string;
  readonly overwrite?: boolean;
}

/** Returns the names that the list adds or changes. A table of names always replaces those that are there. */
function findNewNames(set: RomSet, source: NameSource, context: DcsContext): Record<string, string> {
  const { files } = context;
  const { from, game = stemOf(splitChipPath(source.set, files)?.zip ?? source.set) } = source;
  const list = inFile(from, () => readNameList(from, game, files));
  context.report(list.findings, from);
  const offered = [...list.names].filter(([number]) => set.trackPointer(number) !== undefined);
  if (offered.length === 0) {
    const remedy = 'Check that it is for this game.';
    throw new InputError({ code: 'empty', file: from, problem: "it names none of the set's tracks", remedy });
  }
  const known = findNames(set, source.set, new ScriptFiles(files)).tracks;
  const changed = offered
    .map(([number, name]) => [describeTrackNumber(number), name] as const)
    .filter(([id, name]) => known[id] !== name);
  const taken = changed.filter(([id]) => list.isOwnTable || source.overwrite || known[id] === undefined);
  if (taken.length < changed.length) {
    const problem = `it has other names for ${counted(changed.length - taken.length, 'track')} that already had one`;
    context.report([{ ...warning('duplicate', problem, 'Those keep their names.'), option: 'overwrite' }], from);
  }
  return Object.fromEntries(taken);
}

export const READ_NAMES = defineOperation({
  summary: "Read the names that a list would add to a set's tracks.",
  input: { ...SOURCE_OPTIONS, from: required(SOURCE_OPTIONS.from) },
  run: (source, context: DcsContext): Record<string, string> =>
    findNewNames(openSet([source.set], context.files), source, context),
});

/** The names of a set in a folder are kept in that folder, unless they are already beside it. */
function namesPathFor(set: RomSet, path: string, { files }: DcsContext): string {
  const { paths } = files;
  const beside = paths.join(paths.dirname(splitChipPath(path, files)?.zip ?? path), NAMES_FILE);
  const isBeside =
    files.isFile(beside) &&
    Object.keys(inFile(beside, () => readNames(files.read(beside), namesKey(set))).tracks).length > 0;
  return files.isFolder(path) && !isBeside ? paths.join(path, NAMES_FILE) : beside;
}

export const NAMES = defineCommand({
  summary: "List the names of a set's tracks, take them from a list, or write them as CSV.",
  input: {
    ...SOURCE_OPTIONS,
    output: outputFile('The CSV file to write, with every track and its name, role, length and loudness.'),
  },
  command: {
    arguments: ['set'],
    examples: ['dm_lx4.zip --from sounds.dat', 'dm_lx4.zip -o tracks.csv', 'dm_lx4.zip --from tracks.csv'],
  },
  async run({ output, from, ...source }, context: DcsContext): Promise<DcsNamesResult> {
    const { files } = context;
    const set = openSet([source.set], files);
    const imported = from === undefined ? {} : findNewNames(set, { ...source, from }, context);
    const names = { ...findNames(set, source.set, new ScriptFiles(files)).tracks, ...imported };
    const importedCount = Object.keys(imported).length;
    if (importedCount > 0) {
      const path = namesPathFor(set, source.set, context);
      const stored = files.isFile(path) ? files.read(path) : undefined;
      const bytes = inFile(path, () => withNamesChanged(stored, namesKey(set), { tracks: imported }));
      await context.write(path, bytes, NAMES_TYPE, { isEdit: true });
    }
    if (output !== undefined) {
      const tracks = new SetTracks(readContents(set), set.firmware);
      const rows = outlineTracks(tracks).map((outline) => ({
        ...outline,
        ...measuresOf(tracks, outline.number),
        name: names[describeTrackNumber(outline.number)],
      }));
      await context.write(output, writeNameTable(rows), TABLE_TYPE);
    }
    return { names, importedCount, output };
  },
  report({ names, importedCount, output }, { from }) {
    const rows = Object.entries(names)
      .map(([id, name]) => [id, name ?? ''])
      .sort(([a], [b]) => (a! < b! ? -1 : 1));
    const done = [
      ...(from === undefined ? [] : [`Took ${counted(importedCount, 'name')} from ${from}.`]),
      ...(output === undefined ? [] : [`Wrote ${output}.`]),
    ];
    if (done.length > 0) return done.join('\n');
    return rows.length > 0 ? formatTable([['Track', 'Name'], ...rows]) : 'None of its tracks has a name yet.';
  },
  json: (result) => result,
});
