/** Picks a set's files out of a folder that may hold anything else. */
import type { NamedFile } from '../../../base/archives/zip';
import { hasCatalogAt } from './catalog';
import { CATALOG_OFFSETS } from './firmware';
import { fileOf, imagesIn } from './larger-dumps';
import { hasLabel, RomSet } from './rom-set';

export const MIN_ROM_SIZE = 32 << 10;
export const MAX_ROM_SIZE = 8 << 20;

const hasRomSize = ({ length }: Uint8Array): boolean => length >= MIN_ROM_SIZE && (length & (length - 1)) === 0;

const isChipImage = (bytes: Uint8Array): boolean =>
  hasLabel(bytes) || CATALOG_OFFSETS.some((offset) => hasCatalogAt(bytes, offset));

export const isSoundChip = (bytes: Uint8Array): boolean =>
  bytes.length >= MIN_ROM_SIZE &&
  (isChipImage(bytes) || imagesIn({ name: '', bytes }).some((image) => isChipImage(image.bytes)));

export const isRom = (bytes: Uint8Array): boolean => hasRomSize(bytes) || isSoundChip(bytes);

/**
 * Returns the chips of one set, and the game's other ROMs. Among several sets, it chooses the one with most `named`
 * files.
 */
export function gatherSet(files: readonly NamedFile[], named: readonly NamedFile[] = []): NamedFile[] {
  const roms = [...named, ...files.filter(({ bytes }) => isRom(bytes))];
  const countNamed = (chips: readonly NamedFile[]): number => chips.filter((file) => named.includes(file)).length;
  const sets = RomSet.findAll(roms).map(({ chips }) => chips.flatMap(({ file }) => (file ? fileOf(file) : [])));
  const chosen = sets.toSorted((a, b) => countNamed(b) - countNamed(a))[0] ?? [];
  return [...chosen, ...roms.filter((file) => !sets.some((chips) => chips.includes(file)))];
}
