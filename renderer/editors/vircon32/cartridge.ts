/** What the cartridge editor works on: a definition and its files, or a packed ROM. */
import { InputError } from '../../../core/base/problems/problem';
import type { AssetKind, AssetShape } from '../../../core/formats/vircon32/assets';
import { MAX_TITLE_SIZE } from '../../../core/formats/vircon32/limits';
import { parseVersion } from '../../../core/formats/vircon32/rom';
import { isFileOf } from '../../base/file-types';
import type { IncomingFile } from '../../base/incoming-files';

export type LabelField = 'type' | 'title' | 'version';

export interface CartridgeItem {
  readonly kind: AssetKind;
  readonly name: string;
  /** This stays the same while the asset's contents do. */
  readonly key: unknown;
  /** This is absent until the asset has been read, and if it cannot be read. */
  readonly shape?: AssetShape;
  readonly problem?: string;
  /** A texture of a definition may name a file of regions. */
  readonly regionFile?: string;
  readonly regionCount?: number;
  thumbnail(): Uint8Array | undefined;
  /** Returns the asset as a .vtex, .vsnd or .vbin file. */
  read(): Promise<Uint8Array | null>;
}

export interface Cartridge {
  /** This is absent while the definition's XML cannot be parsed. */
  readonly label: Readonly<Record<LabelField, string>> | undefined;
  /** The items are in the order that they have in the ROM. */
  readonly items: readonly CartridgeItem[];
  setLabel(field: LabelField, text: string): void;
  add(kind: AssetKind, files: readonly IncomingFile[]): Promise<void>;
  /** An id is an index among the assets of the same kind. */
  replace(kind: AssetKind, id: number, file: IncomingFile): Promise<void>;
  remove(kind: AssetKind, id: number): void;
  move(kind: AssetKind, from: number, to: number): void;
  /** Runs the cartridge in the emulator, and resolves when that has closed. */
  run(): Promise<void>;
  // Only a definition has these, since a packed ROM holds neither sources nor regions.
  chooseProgram?(): Promise<void>;
  editRegions?(id: number): Promise<void>;
  /** Takes the sources and files of regions among these files, and returns the others. */
  receiveTexts?(files: readonly IncomingFile[]): Promise<IncomingFile[]>;
}

/** Refuses a version or a title that no ROM can have. `size` is that of the text in the ROM, in bytes. */
export function checkLabel(field: LabelField, text: string, size: number): void {
  if (field === 'version' && !parseVersion(text))
    throw new InputError({
      code: 'invalid-value',
      problem: `"${text}" cannot be the version`,
      remedy: 'Give two numbers, like 1.0.',
    });
  if (field === 'title' && size > MAX_TITLE_SIZE)
    throw new InputError({
      code: 'over-limit',
      problem: `That title takes ${size} bytes`,
      remedy: `Shorten it to ${MAX_TITLE_SIZE}.`,
    });
}

export function kindOfName(path: string): AssetKind | undefined {
  if (isFileOf(path, 'any sound')) return 'sound';
  if (isFileOf(path, 'png', 'vtex')) return 'texture';
  return isFileOf(path, 'vbin') ? 'program' : undefined;
}
