/** Works out what else must change when files are moved, copied or deleted. Nothing here writes a file. */
import type { NamedFile } from '../base/archives/zip';
import { extensionOf } from '../base/files/file-name';
import { InputFiles } from '../base/files/input-files';
import { MemoryFileSystem } from '../base/files/memory-file-system';
import { readNamesFile, writeNamesFile } from '../base/files/names-file';
import { attempt, warning, type Finding } from '../base/problems/problem';
import { findPartsOfMoved, findReferrers, mendReferences, type MendedText } from '../base/references/mend';
import { pathAfter, type Move } from '../base/references/moves';
import { ReferenceIndex, type SearchedFolder } from '../base/references/reference-index';
import { NAMES_FILE as SYX_NAMES_FILE } from '../devices/librarian';
import { RECIPE_REFERENCES } from '../formats/ac7/recipe-references';
import { NAMES_FILE as DCS_NAMES_FILE } from '../formats/dcs/mod/names';
import { SCENE_REFERENCES } from '../formats/dcs/scene-references';
import { SCRIPT_REFERENCES } from '../formats/dcs/script-references';
import { isLooseSet } from '../formats/dcs/set-files';
import { DEFINITION_REFERENCES } from '../formats/vircon32/definition-references';
import { SOURCE_REFERENCES } from '../formats/vircon32/program/scan-source';
import { REGION_FILE_REFERENCES } from '../formats/vircon32/regions/region-file';

const SYNTAXES = [
  SCRIPT_REFERENCES,
  SCENE_REFERENCES,
  DEFINITION_REFERENCES,
  REGION_FILE_REFERENCES,
  SOURCE_REFERENCES,
  RECIPE_REFERENCES,
];

export interface MoveRequest {
  readonly moves: readonly Move[];
  readonly isCopy: boolean;
  /** These are the open texts that differ from their files. */
  readonly unsaved: readonly NamedFile[];
}

export interface MovePlan {
  /** These are the files to write. Each has the path that it has before the moves. */
  readonly onDisk: readonly MendedText[];
  readonly unsaved: readonly MendedText[];
  /** These belong to a project whose main script moves. */
  readonly parts: readonly string[];
  readonly findings: readonly Finding[];
}

function indexOf(folder: SearchedFolder, unsaved: readonly NamedFile[]): ReferenceIndex {
  const standIns = unsaved.map(({ name, bytes }) => ({ name: folder.realPath(name), bytes }));
  const files = [...new Set([...folder.files, ...standIns.map(({ name }) => name)])];
  return new ReferenceIndex({ ...folder, files, system: new MemoryFileSystem(standIns, folder.system) }, SYNTAXES);
}

const isFields = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** Adds the fields that `own` lacks, at every depth. */
function withMissing(own: Record<string, unknown>, others: Record<string, unknown>): Record<string, unknown> {
  const merged = Object.entries(own).map(([key, value]) => {
    const other = others[key];
    return [key, isFields(value) && isFields(other) ? withMissing(value, other) : value] as const;
  });
  return { ...others, ...Object.fromEntries(merged) };
}

function namesFileFor(path: string, files: InputFiles): string | undefined {
  if (extensionOf(path) === '.syx') return SYX_NAMES_FILE;
  const isSet = extensionOf(path) === '.zip' || (files.isFile(path) && isLooseSet([path], files));
  return isSet ? DCS_NAMES_FILE : undefined;
}

/** The user's names for tracks and patches are kept beside a file, so its new folder needs them too. */
function carryNames({ system }: SearchedFolder, moves: readonly Move[], findings: Finding[]): MendedText[] {
  const files = new InputFiles(system);
  const { paths } = system;
  const carried = new Map<string, Uint8Array>();
  function carry({ from, to }: Move): void {
    const name = paths.dirname(from) === paths.dirname(to) ? undefined : namesFileFor(from, files);
    if (name === undefined) return;
    const source = paths.join(paths.dirname(from), name);
    const target = paths.join(paths.dirname(to), name);
    if (!files.isFile(source) || pathAfter(moves, source) !== source) return;
    const own = carried.get(target) ?? (files.isFile(target) ? files.read(target) : undefined);
    carried.set(target, writeNamesFile(withMissing(readNamesFile(own), readNamesFile(files.read(source)))));
  }
  for (const move of moves) {
    attempt(
      () => carry(move),
      ({ code, problem, remedy }) =>
        findings.push({ ...warning(code, `its names were left behind, because ${problem}`, remedy), file: move.to }),
    );
  }
  return [...carried].map(([path, bytes]) => ({ path, bytes }));
}

/** A file with unsaved changes is mended twice, so that its project builds whether the changes are kept or not. */
export function planMove(folder: SearchedFolder, { moves, isCopy, unsaved }: MoveRequest): MovePlan {
  const index = indexOf(folder, []);
  const onDisk = mendReferences(index, moves, isCopy);
  const inEditors = unsaved.length > 0 ? mendReferences(indexOf(folder, unsaved), moves, isCopy) : onDisk;
  const findings = [...inEditors.findings];
  return {
    onDisk: [...onDisk.texts, ...carryNames(folder, moves, findings)],
    unsaved: unsaved.flatMap(({ name }) => {
      const mended = inEditors.texts.find(({ path }) => path === folder.realPath(name));
      return mended ? { path: name, bytes: mended.bytes } : [];
    }),
    parts: findPartsOfMoved(index, moves),
    findings,
  };
}

/** Returns the texts that would be left naming a file which is gone. */
export const findUsers = (folder: SearchedFolder, paths: readonly string[], unsaved: readonly NamedFile[]): string[] =>
  findReferrers(indexOf(folder, unsaved), paths);
