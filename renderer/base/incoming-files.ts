/** Files that the user drops, picks, or drags from the file tree, and files that are handed back as downloads. */
import { counted } from '../../core/base/text/wording';
import { decodedPathOf, decodeInBrowser, needsBrowser } from './browser-decoding';
import { Cancelled } from './errors';
import { extensionsOf, type FileKind } from './file-types';
import { useJobs } from './jobs';
import { isAffected, joinPath, nameOf } from './paths';
import { service } from './service';

/** A drag from the file tree has this data type, and carries the paths of files or folders, one to a line. */
export const TREE_DRAG_TYPE = 'application/x-romsmith-path';
const MAX_FILES = 10_000;
const MAX_FILE_SIZE = 1e9;

export interface IncomingFile {
  /**
   * This is the file's path in the workspace if it is there already, and otherwise its path within what was dropped.
   */
  readonly path: string;
  readonly isInWorkspace: boolean;
  read(): Promise<Uint8Array>;
}

const isHidden = (path: string): boolean => /(^|\/)\./.test(path);

export const inWorkspace = (path: string): IncomingFile => ({
  path,
  isInWorkspace: true,
  read: async () => (await service.read(path))!.bytes,
});

/** Returns null for a file in the workspace, which the service can read by itself. */
export const bytesToSend = async (file: IncomingFile): Promise<Uint8Array | null> =>
  file.isInWorkspace ? null : file.read();

/** A sound that only the browser can decode comes in as a lossless copy, and the file itself stays as it is. */
export function asReadableSound(file: IncomingFile): IncomingFile {
  if (!needsBrowser(file.path)) return file;
  const path = decodedPathOf(file.isInWorkspace ? nameOf(file.path) : file.path);
  return { path, isInWorkspace: false, read: async () => decodeInBrowser(file.path, await file.read()) };
}

function fromFile(file: File, path: string): IncomingFile {
  const read = async (): Promise<Uint8Array> => {
    if (file.size > MAX_FILE_SIZE) throw new Error(`${path} is over 1 GB. Copy it into the folder yourself.`);
    return new Uint8Array(await file.arrayBuffer());
  };
  return { path, isInWorkspace: false, read };
}

async function collect(entry: FileSystemEntry, found: IncomingFile[]): Promise<void> {
  if (isHidden(entry.name)) return;
  if (found.length >= MAX_FILES) throw new Error(`That is over ${counted(MAX_FILES, 'file')}. Drop a smaller folder.`);
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    found.push(fromFile(file, entry.fullPath.slice(1)));
    return;
  }
  // The browser lists a folder in batches, and ends with an empty batch.
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const next = (): Promise<FileSystemEntry[]> => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await next(); batch.length > 0; batch = await next())
    for (const inner of batch) await collect(inner, found);
}

const sortedByPath = (files: IncomingFile[]): IncomingFile[] =>
  files.sort((a, b) => a.path.localeCompare(b.path, undefined, { numeric: true }));

/** This must be called during the drop event, after which the browser empties `transfer`. */
export async function readDrop(transfer: DataTransfer): Promise<IncomingFile[]> {
  const draggedPaths = transfer.getData(TREE_DRAG_TYPE).split('\n').filter(Boolean);
  const items = [...transfer.items]
    .filter(({ kind }) => kind === 'file')
    .map((item) => item.webkitGetAsEntry() ?? item.getAsFile()!);
  const found: IncomingFile[] = [];
  for (const item of items) {
    if (item instanceof File) found.push(fromFile(item, item.name));
    else await collect(item, found);
  }
  for (const path of draggedPaths.length > 0 ? await service.findFiles() : []) {
    if (isAffected(path, draggedPaths)) found.push(inWorkspace(path));
  }
  return sortedByPath(found);
}

interface FileChoice {
  /** With no kinds, any file can be chosen. */
  readonly kinds?: readonly FileKind[];
  readonly isFolder?: boolean;
  readonly multiple?: boolean;
}

/** Shows the system's file picker. The list is empty if the user cancels. */
export function chooseFiles({ kinds = [], isFolder = false, multiple = true }: FileChoice = {}): Promise<
  IncomingFile[]
> {
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    accept: extensionsOf(kinds).join(),
    multiple,
    webkitdirectory: isFolder,
  });
  return new Promise((resolve) => {
    input.oncancel = input.onchange = () => {
      const files = Array.from(input.files ?? [], (file) => fromFile(file, file.webkitRelativePath || file.name));
      const chosen = sortedByPath(files.filter(({ path }) => !isHidden(path)));
      resolve(isFolder || kinds.includes('any sound') ? chosen.map(asReadableSound) : chosen);
    };
    input.click();
  });
}

/**
 * Copies files into `folder`, and returns their new paths. Files that are in the workspace already stay where they are.
 */
export function importFiles(files: readonly IncomingFile[], folder: string): Promise<string[]> {
  return useJobs().run(`Copying ${counted(files.length, 'file')}`, async (job) => {
    const paths: string[] = [];
    job.total = files.length;
    for (const file of files) {
      if (job.isCancelled) throw new Cancelled();
      paths.push(
        file.isInWorkspace ? file.path : await service.importFile(joinPath(folder, file.path), await file.read()),
      );
      job.done++;
    }
    return paths;
  });
}
