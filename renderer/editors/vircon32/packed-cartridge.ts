/** A .v32 file, edited as a list of its assets. */
import { joinBytes } from '../../../core/base/binary/join';
import { inMemory } from '../../../core/base/files/ranged';
import { hasErrors } from '../../../core/base/problems/problem';
import { encodeText } from '../../../core/base/text/encoding';
import { readShape, sizeOf, type AssetKind, type AssetShape } from '../../../core/formats/vircon32/assets';
import { findBrokenLimits, type RomType } from '../../../core/formats/vircon32/limits';
import {
  ASSET_KINDS,
  ofKind,
  parseVersion,
  surveyRom,
  titleOf,
  writeHeader,
  type RomLabel,
} from '../../../core/formats/vircon32/rom';
import { thumbnailOf } from '../../../core/formats/vircon32/thumbnail';
import { bytesToSend, type IncomingFile } from '../../base/incoming-files';
import { useNotices } from '../../base/notices';
import { runAsJob, standIn } from '../../base/operations';
import { nameOf } from '../../base/paths';
import { useDocuments } from '../../documents/documents';
import { ModelContent } from '../../documents/model-content';
import type { OpenDocument } from '../../documents/open-document';
import { checkLabel, type Cartridge, type CartridgeItem, type LabelField } from './cartridge';
import { runInEmulator } from './emulator';

interface Part extends CartridgeItem {
  readonly shape: AssetShape;
  readonly bytes: Uint8Array;
}

interface Rom extends RomLabel {
  readonly header: Uint8Array;
  readonly parts: readonly Part[];
}

function partOf(kind: AssetKind, bytes: Uint8Array, name = ''): Part {
  let cachedThumbnail: Uint8Array | undefined;
  return {
    kind,
    name,
    bytes,
    key: bytes,
    shape: readShape(kind, inMemory(bytes)),
    thumbnail: () => (kind === 'texture' ? (cachedThumbnail ??= thumbnailOf(bytes)) : undefined),
    read: () => Promise.resolve(bytes),
  };
}

function readRom(bytes: Uint8Array): Rom {
  const rom = surveyRom(inMemory(bytes));
  if (hasErrors(rom.findings)) useNotices().show(`This ROM has a fault: ${rom.findings[0]!.problem}.`);
  const parts = rom.parts.map((part) => partOf(part.kind, bytes.subarray(part.offset, part.offset + sizeOf(part))));
  return { ...rom, parts };
}

const shapesOf = ({ parts }: Rom): AssetShape[] => parts.map(({ shape }) => shape);

const writeRom = (rom: Rom): Uint8Array =>
  joinBytes([writeHeader(rom, shapesOf(rom), rom.header), ...rom.parts.map(({ bytes }) => bytes)]);

export type RomContent = ModelContent<Rom>;

export const loadRom = (path: string, bytes: Uint8Array): RomContent =>
  new ModelContent(path, bytes, readRom, writeRom);

async function convert(kind: AssetKind, file: IncomingFile): Promise<Part> {
  const name = nameOf(file.path);
  const standIns = standIn(file.path, await bytesToSend(file));
  const { result } = await runAsJob(`Reading ${name}`, 'v32 make-asset', { file: file.path, kind }, { standIns });
  return partOf(kind, result, name);
}

export class PackedCartridge implements Cartridge {
  constructor(
    private readonly document: OpenDocument,
    private readonly content: RomContent,
  ) {}

  private get rom(): Rom {
    return this.content.model.value;
  }

  get label(): Cartridge['label'] {
    return { type: this.rom.type, title: titleOf(this.rom), version: this.rom.version.join('.') };
  }

  get items(): readonly Part[] {
    return this.rom.parts;
  }

  /** An edit that would break one of the console's limits is refused, so whatever is saved will load. */
  private change(changes: Partial<Rom>): void {
    const rom = { ...this.rom, ...changes };
    const before = findBrokenLimits(this.rom.type, shapesOf(this.rom));
    const after = findBrokenLimits(rom.type, shapesOf(rom));
    if (after.length > before.length) throw new Error(`That cannot be done: ${after[0]!.problem}.`);
    this.content.edit(rom);
  }

  private changeList(kind: AssetKind, edit: (parts: Part[]) => Part[]): void {
    const { parts } = this.rom;
    this.change({
      parts: ASSET_KINDS.flatMap((each) => (each === kind ? edit(ofKind(parts, each)) : ofKind(parts, each))),
    });
  }

  setLabel(field: LabelField, text: string): void {
    const bytes = encodeText(text);
    checkLabel(field, text, bytes.length);
    if (field === 'type') this.change({ type: text as RomType });
    else if (field === 'version') this.change({ version: parseVersion(text)! });
    else this.change({ title: bytes });
  }

  async add(kind: AssetKind, files: readonly IncomingFile[]): Promise<void> {
    const added: Part[] = [];
    for (const file of files) added.push(await convert(kind, file));
    this.changeList(kind, (parts) => [...parts, ...added]);
  }

  async replace(kind: AssetKind, id: number, file: IncomingFile): Promise<void> {
    const part = await convert(kind, file);
    this.changeList(kind, (parts) => parts.with(id, part));
  }

  remove(kind: AssetKind, id: number): void {
    this.changeList(kind, (parts) => parts.toSpliced(id, 1));
  }

  move(kind: AssetKind, from: number, to: number): void {
    this.changeList(kind, (parts) => parts.toSpliced(from, 1).toSpliced(to, 0, parts[from]!));
  }

  async run(): Promise<void> {
    const { document } = this;
    if (await useDocuments().saveAll(document.isDirty ? [document] : [])) await runInEmulator(document.path);
  }
}
