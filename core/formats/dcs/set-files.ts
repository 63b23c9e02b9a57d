/** Reads a ROM set, whether it is kept as a zip, as a folder or as loose chips. */
import { isZip, MAX_UNZIPPED_SIZE, readZip, writeZip, type NamedFile } from '../../base/archives/zip';
import { foldName } from '../../base/files/file-name';
import type { InputFiles } from '../../base/files/input-files';
import { inFile, InputError } from '../../base/problems/problem';
import { suggest } from '../../base/text/suggest';
import { gatherSet, isRom, isSoundChip, MAX_ROM_SIZE, MIN_ROM_SIZE } from './rom/loose-chips';
import { RomSet } from './rom/rom-set';

/** The size of a sound chip is a multiple of this, unless its dump was cut short. */
const SIZE_UNIT = 4096;

const isRomSize = (size: number): boolean => size >= MIN_ROM_SIZE && size <= MAX_ROM_SIZE;

/** Files of an odd size are candidates only while there is little else, so that a folder full of audio stays quick. */
function candidatesIn(folder: string, { system, paths }: InputFiles): string[] {
  const names = system.list(folder).filter((name) => !name.startsWith('.'));
  const files = names.sort().flatMap((name) => {
    const path = paths.join(folder, name);
    const status = system.status(path);
    return status?.kind === 'file' && isRomSize(status.size) ? [{ path, size: status.size }] : [];
  });
  const total = (some: typeof files): number => some.reduce((sum, { size }) => sum + size, 0);
  const chosen = total(files) <= 4 * MAX_ROM_SIZE ? files : files.filter(({ size }) => size % SIZE_UNIT === 0);
  if (total(chosen) <= MAX_UNZIPPED_SIZE) return chosen.map(({ path }) => path);
  throw new InputError({
    code: 'over-limit',
    file: folder,
    problem: 'it holds over 256 MiB of ROMs',
    remedy: "Put one game's files in a folder of their own.",
  });
}

/** A path such as game.zip/u2_l2.rom names one chip in a zip, and so chooses among the zip's revisions. */
export const CHIP_IN_ZIP = /^(.+?\.zip)[/\\]+(.+)$/is;

export function splitChipPath(path: string, files: InputFiles): { zip: string; chip: string } | undefined {
  const [, zip, chip] = CHIP_IN_ZIP.exec(path) ?? [];
  return zip !== undefined && files.isFile(zip) ? { zip, chip: chip! } : undefined;
}

function readRevision(zip: string, chip: string, files: InputFiles): NamedFile[] {
  const all = readZip(files.read(zip));
  const wanted = foldName(chip.replaceAll('\\', '/'));
  const named =
    all.find(({ name }) => foldName(name) === wanted) ?? all.find(({ name }) => foldName(name).endsWith(`/${wanted}`));
  if (!named) {
    const remedy = suggest(
      chip,
      all.filter(({ bytes }) => isSoundChip(bytes)).map(({ name }) => name),
    );
    throw new InputError({ code: 'file-missing', problem: `it has no file "${chip}"`, remedy });
  }
  const others = all.filter((file) => file !== named);
  return [...gatherSet(others, [named]), ...others.filter(({ bytes }) => !isRom(bytes))];
}

/** The rest of a single chip's set is looked for beside it. If several chips are named, only those are taken. */
export function readSetFiles(paths: readonly string[], files: InputFiles): NamedFile[] {
  const origins = new Map<NamedFile, string>();
  const load = (path: string): NamedFile => {
    const file = { name: files.paths.basename(path), bytes: files.system.read(path) };
    origins.set(file, path);
    return file;
  };
  const first = paths[0]!;
  const inZip = paths.length === 1 ? splitChipPath(first, files) : undefined;
  if (inZip) return inFile(inZip.zip, () => readRevision(inZip.zip, inZip.chip, files));
  const isFolder = paths.length === 1 && files.isFolder(first);
  const named = isFolder ? [] : paths.map(load);
  if (named.length === 1 && (isZip(named[0]!.bytes) || !isRom(named[0]!.bytes))) {
    files.use(first);
    return inFile(first, () => readZip(named[0]!.bytes));
  }
  const beside = named.length > 1 ? [] : candidatesIn(isFolder ? first : files.paths.dirname(first), files);
  const set = gatherSet(beside.filter((path) => path !== files.paths.join(first)).map(load), named);
  for (const file of set) files.use(origins.get(file)!);
  return set;
}

export const openSet = (paths: readonly string[], files: InputFiles): RomSet =>
  inFile(paths[0]!, () => RomSet.open(readSetFiles(paths, files)));

/** Says whether the paths name a set that is not a whole zip: one folder, a chip in a zip, or files of which one at least is a sound chip. */
export function isLooseSet(paths: readonly string[], files: InputFiles): boolean {
  const { system } = files;
  return paths.some((path) => {
    if (splitChipPath(path, files)) return paths.length === 1;
    const status = system.status(path);
    if (status?.kind === 'folder') return paths.length === 1;
    return status?.kind === 'file' && isRomSize(status.size) && isSoundChip(system.read(path));
  });
}

/** Returns the zip that a folder or loose chips would make, or undefined if the paths name something else. */
export function gatherAsZip(paths: readonly string[], files: InputFiles): Uint8Array | undefined {
  if (!isLooseSet(paths, files)) return undefined;
  const entries = readSetFiles(paths, files).map((file) => ({ ...file, isDense: true }));
  return writeZip(entries, new Date(0));
}
