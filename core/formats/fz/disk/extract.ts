/** Takes the files off disks, as a computer keeps them. */
import type { NamedFile } from '../../../base/archives/zip';
import { foldName, safeFileName } from '../../../base/files/file-name';
import { asWarning, InputError, type Finding } from '../../../base/problems/problem';
import { writeDump } from '../dump';
import { startsDump, typeNameOf, type DiskFile } from './directory';
import { continues, dumpOf, findDamage, findOtherDisk, joinParts } from './dumps';

/** These are the extensions by a file's type. An effect dump has none of its own. */
const DUMP_EXTENSIONS = ['.fzf', '.fzv', '.fzb', '.fzf'];

/** This is a file, with the path of the image that it is on. */
export interface FileOnImage {
  readonly file: DiskFile;
  readonly path: string;
}

/** Joins the dumps that lie on two disks, and leaves out what cannot be read. */
export function gatherFiles(
  all: readonly FileOnImage[],
  warn: (finding: Finding, path: string) => void,
): FileOnImage[] {
  for (const { file, path } of all)
    for (const problem of file.fault ? [file.fault] : findDamage(file)) warn(asWarning(problem), path);
  const readable = all.filter(({ file }) => !file.fault);
  const secondParts = new Set(readable.filter(({ file }) => file.isSecondPart));
  const gathered = readable
    .filter(({ file }) => !file.isSecondPart)
    .map(({ file, path }) => {
      const rest = [...secondParts].find((second) => continues(file, second.file));
      if (rest) secondParts.delete(rest);
      return { file: rest ? joinParts(file, rest.file) : file, path };
    });
  const [stray] = secondParts;
  if (stray && gathered.length === 0) throw new InputError({ ...findOtherDisk(stray.file)[0]!, file: stray.path });
  for (const { file, path } of [...gathered, ...secondParts])
    for (const finding of findOtherDisk(file)) warn(finding, path);
  return gathered;
}

/** Gives each dump its header, and every file a name of its own. */
export function exportFiles(files: readonly DiskFile[]): NamedFile[] {
  const taken = new Set<string>();
  return files.map((file) => {
    const stem = safeFileName(file.name) || typeNameOf(file);
    const extension = startsDump(file) ? DUMP_EXTENSIONS[file.type]! : `.${typeNameOf(file)}.bin`;
    let name = stem + extension;
    for (let count = 2; taken.has(foldName(name)); count++) name = `${stem} ${count}${extension}`;
    taken.add(foldName(name));
    return { name, bytes: startsDump(file) ? writeDump(dumpOf(file)) : file.content };
  });
}
