/**
 * Everything that the window can ask of the system. Paths are relative to the open folder, with forward slashes,
 * except those of folders to open. Values must survive MessagePack: plain data, and Uint8Array as the only array type.
 */
import type { NamedFile } from '../../core/base/archives/zip';
import type { Finding } from '../../core/base/problems/problem';
import type { MendedText } from '../../core/base/references/mend';
import type { Move } from '../../core/base/references/moves';
import type { PlayRequest, PlayState } from '../../core/playback/playback-controller';
import type { FetchedBackup } from '../../core/devices/backup';
import type { Assignment } from '../../core/devices/catalog';
import type { Link } from '../../core/devices/device';
import type { PortPair } from '../../core/devices/dialogue';
import type { Edit } from '../../core/devices/merge';
import type { Identified } from '../../core/devices/identify';
import type { Restored } from '../../core/devices/restore';
import type { Message } from '../../core/midi/messages';
import type { PortNames } from '../../core/midi/port';
import type { CatalogEntry } from '../../core/operations/file-types';
import type { OperationCall, OperationReply } from '../host/task-protocol';
import type { FolderEntry } from '../host/walk-folder';

export type { FolderEntry, OperationCall, OperationReply };

export type Theme = 'system' | 'dark' | 'light';

export interface Folder {
  readonly path: string;
  readonly name: string;
}

export interface Template {
  readonly id: string;
  readonly kind: 'template' | 'example';
  readonly title: string;
  readonly summary: string;
  readonly folderName: string;
}

/** This is a folder to open, and a file in it to show. */
export interface Destination {
  readonly folder: string;
  readonly file?: string;
}

export interface Session {
  readonly version: string;
  readonly theme: Theme;
  readonly workspace?: Folder;
  /** In a browser, this is the folder that is served. Nothing outside it can be opened. */
  readonly served?: Folder;
  readonly recent: readonly Folder[];
  readonly templates: readonly Template[];
  readonly fileTypes: readonly CatalogEntry[];
  readonly hasFfmpeg: boolean;
  /** This is what the program was started with. Only the first session has it. */
  readonly start?: Destination;
}

export interface FileContents {
  readonly bytes: Uint8Array;
  /** It changes whenever the contents do. */
  readonly version: string;
}

/** This is unsaved work. Its `version` is that of the file that it started from. */
export interface UnsavedFile extends FileContents {
  readonly path: string;
}

export interface RewrittenFile {
  readonly path: string;
  /** This is null for a file that is new. */
  readonly oldVersion: string | null;
  readonly version: string;
}

export interface FilesMoved {
  /** These include the files that had to go along, and have no links on their way. */
  readonly moves: readonly Move[];
  /** These are the files that were mended, by their new paths. */
  readonly rewritten: readonly RewrittenFile[];
  /** These are the unsaved texts that need mending, by their old paths. */
  readonly unsaved: readonly MendedText[];
  /** These belong to a project whose main script has moved. They have their old paths. */
  readonly parts: readonly string[];
  /** These tell what could not be mended. */
  readonly findings: readonly Finding[];
}

export interface RememberedTab {
  readonly path: string;
  readonly part?: string;
  /** This is the id of the editor, if a command chose it. */
  readonly editor?: string;
  readonly isActive?: boolean;
}

/** This is what the window showed of a folder. */
export interface FolderView {
  readonly tabs: readonly RememberedTab[];
  readonly unfolded: readonly string[];
  /** This counts the starts in a row that ended before the tabs were back. */
  readonly failedStarts: number;
}

/** An empty name means no input, or the built-in synthesiser. A port stays chosen while it is unplugged. */
export interface MidiChoice {
  readonly input: string;
  readonly output: string;
  readonly sendsClock: boolean;
  /** These are the devices, by the names of their output ports. */
  readonly devices: Readonly<Record<string, Assignment>>;
}

/** This is a device, and the ports that it is on. Each request names it, so that none can go to a port that was chosen later. */
export interface DeviceAddress extends Assignment, PortPair {}

export interface DeviceFetched extends FetchedBackup {
  /** This has the channel and id on which the device really answered. */
  readonly link: Link;
}

export interface DeviceWrite {
  /** This is a .syx file, a rhythm or an FZ dump with the title of the block that it goes to, or the blocks to erase. */
  readonly what: { readonly bytes: Uint8Array; readonly to: string | null } | { readonly erase: readonly string[] };
  readonly backsUp: boolean;
  /** These are the titles of the blocks that the user allows to be incomplete in the backup. */
  readonly waived: readonly string[];
  readonly optsIn: boolean;
}

/** With `gaps`, nothing was written, because the backup would have been incomplete there. */
export type DeviceWritten = { readonly restored: Restored } | { readonly gaps: readonly Finding[] };

/** These are changes to a device's memory that the user has made and not yet written. */
export interface UnwrittenEdits {
  readonly address: DeviceAddress;
  readonly edits: readonly (Edit & { readonly title: string })[];
}

export interface MidiStatus extends PortNames, MidiChoice {
  /** This says why a chosen port that is plugged in is not open. */
  readonly fault?: string;
}

export interface MidiTraffic {
  readonly direction: 'in' | 'out';
  readonly bytes: Message;
  readonly time: number;
  /** It is part of a transfer or of an edit, whose outcome the window is told in another way. */
  readonly isRequested?: boolean;
}

/** A method whose first argument is `job` can be cancelled by that number, and may report progress under it. */
export interface Service {
  getSession(): Promise<Session>;
  setTheme(theme: Theme): Promise<void>;
  /** Shows the system's dialog. Returns null if the user cancels. */
  chooseFolder(): Promise<string | null>;
  /** Lists the served folder and the folders in it. */
  listServedFolders(): Promise<Folder[]>;
  openFolder(path: string): Promise<Session>;
  /** Makes a project in a new folder of this name: inside the served one, or else where the user chooses. */
  createProject(template: string, name: string): Promise<Destination | null>;

  list(folder: string): Promise<FolderEntry[]>;
  findFiles(): Promise<string[]>;
  findFolders(): Promise<string[]>;
  isFile(path: string): Promise<boolean>;
  /** Returns null if there is no such file. */
  read(path: string): Promise<FileContents | null>;
  /** Returns the size in bytes, or 0 if there is no such file. */
  sizeOf(path: string): Promise<number>;
  /** Returns the new version, or null without writing if the file's is not `version` (null for no file). */
  write(path: string, bytes: Uint8Array, version: string | null): Promise<string | null>;
  /** Adds a file and overwrites none. Returns the path that it got. */
  importFile(path: string, bytes: Uint8Array): Promise<string>;
  /** Refuses a path that is taken, or that some system would refuse. `movedFrom` is the file that would get it. */
  checkPath(path: string, movedFrom: string | null): Promise<void>;
  makeFolder(path: string): Promise<void>;
  /** Moves files and folders, and mends the texts that name them. `unsaved` has the open texts that have changes. */
  move(moves: readonly Move[], unsaved: readonly NamedFile[]): Promise<FilesMoved>;
  /** Copies files and folders, and mends the paths in the copies. */
  copy(moves: readonly Move[]): Promise<FilesMoved>;
  /** Writes new contents of the file `from` as a new file, with its paths mended for its folder. */
  saveAs(from: string, to: string, bytes: Uint8Array): Promise<FilesMoved>;
  /** Returns the texts elsewhere that name these files, or anything in these folders. */
  findUsers(paths: readonly string[], unsaved: readonly NamedFile[]): Promise<string[]>;
  /** Returns null, or the reason why the trash did not take the file, which then stays where it is. */
  trash(path: string): Promise<string | null>;
  deleteForGood(path: string): Promise<void>;
  reveal(path: string): Promise<void>;
  keepView(view: FolderView): Promise<void>;
  /** Leaves out the files and folders that have gone. */
  getView(): Promise<FolderView>;
  keepUnsaved(backup: UnsavedFile): Promise<void>;
  dropUnsaved(path: string): Promise<void>;
  listUnsaved(): Promise<UnsavedFile[]>;

  cancel(job: number): Promise<void>;
  /** Runs any operation. A call without a job is one that an editor is waiting for, so no long job holds it up. */
  run(job: number | null, call: OperationCall): Promise<OperationReply>;

  /** Runs a packed cartridge in the user's Vircon32 emulator, in place of any other. Resolves when that has closed. */
  runCartridge(path: string): Promise<void>;
  stopCartridge(): Promise<void>;

  midiStatus(): Promise<MidiStatus>;
  midiChoose(choice: MidiChoice): Promise<MidiStatus>;
  /** A stop is also a panic. */
  midiRequest(request: PlayRequest): Promise<void>;
  deviceIdentify(job: number): Promise<Identified[]>;
  /** These name a device's blocks by their titles. With `isBackup`, what arrives is checked for gaps. */
  deviceFetch(job: number, address: DeviceAddress, titles: string[], isBackup: boolean): Promise<DeviceFetched>;
  /** Changes a live block of the device on the chosen output. `field` is the index of the one that changed. */
  deviceChange(address: DeviceAddress, title: string, data: Uint8Array, field: number | null): Promise<void>;
  /** Only `cancel` stops it: it is finished even if the window closes. */
  deviceWrite(job: number, address: DeviceAddress, request: DeviceWrite): Promise<DeviceWritten>;
  /** Replaces what was kept for that device. With no edits, nothing is kept. */
  keepUnwritten(unwritten: UnwrittenEdits): Promise<void>;
  listUnwritten(): Promise<UnwrittenEdits[]>;
  /** The computer is kept awake while the window plays. */
  setPlaying(isPlaying: boolean): Promise<void>;
}

export type ServiceEvent =
  | { readonly kind: 'progress'; readonly job: number; readonly done: number; readonly total: number }
  | { readonly kind: 'files-changed'; readonly paths: readonly string[] }
  | { readonly kind: 'midi-status'; readonly status: MidiStatus }
  | {
      readonly kind: 'midi';
      readonly traffic: readonly MidiTraffic[];
      readonly state: PlayState;
      readonly error?: string;
    }
  /** The desktop shell sends these two: a menu item was chosen, or the system wants a file opened. */
  | { readonly kind: 'command'; readonly id: string }
  | { readonly kind: 'open'; readonly destination: Destination };

/** An error crosses as its message, which is written for the user. */
export interface Outcome {
  readonly value?: unknown;
  readonly error?: string;
  /** The window names the command that goes with the option or the operation of the error's remedy. */
  readonly remedy?: { readonly option?: string; readonly operation?: string };
}

export interface MenuModel {
  readonly label: string;
  /** A null item is a separator. */
  readonly items: readonly ({
    readonly id: string;
    readonly label: string;
    readonly keys?: string;
    readonly isEnabled: boolean;
  } | null)[];
}

/** The desktop shell's preload gives the page this, as `window.romsmith`. */
export interface DesktopBridge {
  call(method: string, args: readonly unknown[]): Promise<Outcome>;
  onEvent(listener: (event: ServiceEvent) => void): void;
  setMenus(menus: readonly MenuModel[]): void;
}
