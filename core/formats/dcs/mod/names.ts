/**
 * Reads and writes the names that a user has given to tracks and streams. They are kept in a file beside the sets,
 * under the CRC-32 of each set's U2:
 *   { "version": 1, "sets": { "1A2B3C4D": { "tracks": { "$0001": "Main theme" }, "streams": { "$00413A": "Drums" } } } }
 */
import { inFile } from '../../../base/problems/problem';
import { fieldsOf, readNamesFile, writeNamesFile } from '../../../base/files/names-file';
import { hex } from '../../../base/text/wording';
import { crc32 } from '../../../base/archives/zip';
import type { RomSet } from '../rom/rom-set';
import type { ProjectFiles } from '../script/load';
import { CHIP_IN_ZIP } from '../set-files';

export const NAMES_FILE = 'dcs-names.json';

export type NameKind = 'tracks' | 'streams';
/** The keys are track numbers and stream addresses as they are shown, such as "$0001". */
export type SetNames = Readonly<Record<NameKind, Readonly<Record<string, string | undefined>>>>;
export const NO_NAMES: SetNames = { tracks: {}, streams: {} };

export const namesKey = ({ u2 }: RomSet): string => hex(crc32(u2), 8);

export function readNames(bytes: Uint8Array | undefined, key: string): SetNames {
  const set = fieldsOf(fieldsOf(readNamesFile(bytes).sets)[key]);
  const read = (kind: NameKind): Record<string, string> =>
    Object.fromEntries(Object.entries(fieldsOf(set[kind])).map(([id, name]) => [id.toUpperCase(), String(name)]));
  return { tracks: read('tracks'), streams: read('streams') };
}

/** Returns the file with these names changed. An empty name is removed. Everything else in the file is kept. */
export function withNamesChanged(bytes: Uint8Array | undefined, key: string, changes: Partial<SetNames>): Uint8Array {
  const file = readNamesFile(bytes);
  const sets = fieldsOf(file.sets);
  const set = { ...fieldsOf(sets[key]) };
  for (const [kind, names] of Object.entries(changes)) {
    const changed = Object.entries(names).map(([id, name]) => [id, name || undefined] as const);
    set[kind] = { ...fieldsOf(set[kind]), ...Object.fromEntries(changed) };
  }
  return writeNamesFile({ ...file, sets: { ...sets, [key]: set } });
}

/** `path` is the set's zip, its folder or one of its chips. */
export function findNames(set: RomSet, path: string, files: ProjectFiles): SetNames {
  const found = [`${path}/${NAMES_FILE}`, path, CHIP_IN_ZIP.exec(path)?.[1] ?? path].flatMap(
    (from) => files.locate(NAMES_FILE, from) ?? [],
  );
  const all = found.map((file) => inFile(file, () => readNames(files.read(file), namesKey(set))));
  return all.find(({ tracks, streams }) => Object.keys({ ...tracks, ...streams }).length > 0) ?? NO_NAMES;
}
