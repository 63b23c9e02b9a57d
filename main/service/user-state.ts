/**
 * What the app remembers between runs: preferences, the view of each folder, unsaved files and unwritten device
 * edits. All are JSON with a `version`.
 */
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { TaskQueue } from '../../core/base/task-queue';
import { keyOfAddress } from '../../core/devices/catalog';
import { writeOutput } from '../host/files';
import { hashOf } from '../host/sealed-cache';
import type { FolderView, UnwrittenEdits } from './api';

const MAX_RECENT = 12;

const ASSIGNMENT = z.object({
  device: z.string(),
  isOneWay: z.boolean().optional(),
  channel: z.int().min(0).max(15),
  unit: z.int().min(0).max(127),
});
export const DEVICE_ADDRESS = ASSIGNMENT.extend({ input: z.string(), output: z.string() });
export const MIDI_CHOICE = z.object({
  input: z.string(),
  output: z.string(),
  sendsClock: z.boolean(),
  devices: z.record(z.string(), ASSIGNMENT).catch({}),
});

const REMEMBERED_TAB = z.object({
  path: z.string(),
  part: z.string().optional(),
  editor: z.string().optional(),
  isActive: z.boolean().optional(),
});
export const FOLDER_VIEW = z.object({
  tabs: z.array(REMEMBERED_TAB),
  unfolded: z.array(z.string()),
  failedStarts: z.int(),
});
const STORED_VIEW = FOLDER_VIEW.extend({ version: z.literal(1) });

// The schema is loose, so that what a later release adds survives a run of this one.
const PREFERENCES = z.looseObject({
  version: z.number().catch(1),
  theme: z.enum(['system', 'dark', 'light']).catch('system'),
  recent: z.array(z.string()).catch([]),
  midi: MIDI_CHOICE.catch({ input: '', output: '', sendsClock: false, devices: {} }),
});
const UNSAVED_FILE = z.object({ version: z.literal(1), file: z.string(), fileVersion: z.string(), base64: z.string() });
const BASE64_BYTES = z.base64().transform((text) => new Uint8Array(Buffer.from(text, 'base64')));
const UNWRITTEN = z.object({
  version: z.literal(1),
  address: DEVICE_ADDRESS,
  edits: z.array(z.object({ title: z.string(), before: BASE64_BYTES, after: BASE64_BYTES })),
});

const toBase64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

type Preferences = z.infer<typeof PREFERENCES>;

export interface StoredUnsavedFile {
  /** This is an absolute path. */
  readonly file: string;
  readonly fileVersion: string;
  readonly bytes: Uint8Array;
}

function readJson(file: string): unknown {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    return undefined;
  }
}

export class UserState {
  /** Changes run in the order asked, so that a late copy of unsaved work cannot outlive the save that dropped it. */
  private readonly changes = new TaskQueue();

  constructor(private readonly folder: string) {}

  private write(file: string, data: unknown): Promise<void> {
    return writeOutput(file, new TextEncoder().encode(JSON.stringify(data, null, 2)), []);
  }

  get preferences(): Preferences {
    return PREFERENCES.safeParse(readJson(join(this.folder, 'preferences.json'))).data ?? PREFERENCES.parse({});
  }

  change(edit: (old: Preferences) => Partial<Preferences>): Promise<void> {
    return this.changes.run(() => {
      const old = this.preferences;
      return this.write(join(this.folder, 'preferences.json'), { ...old, ...edit(old) });
    });
  }

  addRecent(path: string): Promise<void> {
    return this.change(({ recent }) => ({ recent: [...new Set([path, ...recent])].slice(0, MAX_RECENT) }));
  }

  private viewPath(folder: string): string {
    return join(this.folder, 'views', `${hashOf(folder)}.json`);
  }

  keepView(folder: string, view: FolderView): Promise<void> {
    return this.changes.run(() => this.write(this.viewPath(folder), { version: 1, folder, ...view }));
  }

  /** A view that is damaged, or of a later version, counts as an empty one. */
  readView(folder: string): Promise<FolderView> {
    return this.changes.run(() => {
      const stored = STORED_VIEW.safeParse(readJson(this.viewPath(folder))).data;
      return { tabs: stored?.tabs ?? [], unfolded: stored?.unfolded ?? [], failedStarts: stored?.failedStarts ?? 0 };
    });
  }

  private unsavedPath(file: string): string {
    return join(this.folder, 'unsaved', `${hashOf(file)}.json`);
  }

  keepUnsaved({ file, fileVersion, bytes }: StoredUnsavedFile): Promise<void> {
    const base64 = toBase64(bytes);
    return this.changes.run(() => this.write(this.unsavedPath(file), { version: 1, file, fileVersion, base64 }));
  }

  dropUnsaved(file: string): Promise<void> {
    return this.changes.run(() => rmSync(this.unsavedPath(file), { force: true }));
  }

  /** Files that are damaged, or of a later version, are left where they are. */
  private readAll<Stored>(subfolder: string, schema: z.ZodType<Stored>): Stored[] {
    const folder = join(this.folder, subfolder);
    let names: string[];
    try {
      names = readdirSync(folder).filter((name) => name.endsWith('.json'));
    } catch {
      return [];
    }
    return names.flatMap((name) => schema.safeParse(readJson(join(folder, name))).data ?? []);
  }

  listUnsaved(): StoredUnsavedFile[] {
    return this.readAll('unsaved', UNSAVED_FILE).map(({ file, fileVersion, base64 }) => ({
      file,
      fileVersion,
      bytes: new Uint8Array(Buffer.from(base64, 'base64')),
    }));
  }

  keepUnwritten({ address, edits }: UnwrittenEdits): Promise<void> {
    const file = join(this.folder, 'unwritten', `${hashOf(keyOfAddress(address))}.json`);
    const stored = edits.map(({ title, before, after }) => ({
      title,
      before: toBase64(before),
      after: toBase64(after),
    }));
    return this.changes.run(() =>
      edits.length > 0 ? this.write(file, { version: 1, address, edits: stored }) : rmSync(file, { force: true }),
    );
  }

  listUnwritten(): UnwrittenEdits[] {
    return this.readAll('unwritten', UNWRITTEN).map(({ address, edits }) => ({ address, edits }));
  }
}
