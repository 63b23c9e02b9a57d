/** New File, with its choice of kind, and New Folder. */
import { extensionOf, stemOf } from '../../core/base/files/file-name';
import { encodeText } from '../../core/base/text/encoding';
import { useDialogs } from '../base/dialogs';
import { freePathBeside } from '../base/operations';
import { folderOf, joinPath } from '../base/paths';
import { service } from '../base/service';
import { refuseOpenPath } from '../documents/follow-moves';
import { useTabs } from '../documents/tabs';
import { askForPath } from './ask-for-path';
import { useFileTree } from './file-tree';

type FileMaker = () => Uint8Array | Promise<Uint8Array>;

export interface FileKind {
  /** This names the kind, as in "OPL3 Bank". */
  readonly label: string;
  readonly fileName: string;
  readonly makeBytes: FileMaker;
  readonly allowsAnyExtension?: boolean;
}

const SCRIPT_START = `// Drop sounds here, and they become streams and tracks.

// The game sends this to silence the board.
// Remove it if another script includes this one.
Track Silence : $0000 channel 0 {
    Stop(*);
}
`;

const SCRIPT: FileKind = { label: 'DCS Script', fileName: 'script.dcsrom', makeBytes: () => encodeText(SCRIPT_START) };

const TEXT: FileKind = {
  label: 'Text',
  fileName: 'notes.txt',
  makeBytes: () => new Uint8Array(0),
  allowsAnyExtension: true,
};

let editorsKinds: readonly FileKind[] = [];

export const activeFolder = (): string => folderOf(useTabs().active?.path ?? '');

async function createFile(kind: FileKind, folder: string): Promise<void> {
  const { fileName } = kind;
  // The extension keeps its letter case, which a device may depend on.
  const extension = fileName.slice(fileName.length - extensionOf(fileName).length);

  async function accept(path: string): Promise<void> {
    refuseOpenPath(path);
    await service.checkPath(path, null);
    if (!(await service.write(path, await kind.makeBytes(), null)))
      throw new Error(`${path} exists already. Give another name.`);
  }

  const path = await askForPath({
    title: `New ${kind.label}`,
    button: 'Create',
    value: await freePathBeside(joinPath(folder, fileName), stemOf(fileName), extension),
    extension,
    allowsAnyExtension: kind.allowsAnyExtension,
    accept,
  });
  if (path === undefined) return;
  await useFileTree().show([path]);
  await useTabs().open(path);
}

export function registerFileKinds(kinds: readonly FileKind[]): void {
  editorsKinds = kinds;
}

export async function newFile(folder: string): Promise<void> {
  const choices = [SCRIPT, ...editorsKinds, TEXT].map((kind) => ({
    kind,
    label: kind.label,
    detail: kind.allowsAnyExtension ? 'An empty file with any extension' : extensionOf(kind.fileName),
  }));
  const chosen = await useDialogs().pick('Choose a kind of file', choices);
  if (chosen) await createFile(chosen.kind, folder);
}

export async function newFolder(folder: string): Promise<void> {
  const path = await askForPath({
    title: 'New folder',
    button: 'Create',
    value: await freePathBeside(joinPath(folder, 'folder'), 'folder'),
    isFolder: true,
    accept: (typed) => service.makeFolder(typed),
  });
  if (path !== undefined) await useFileTree().show([path]);
}
