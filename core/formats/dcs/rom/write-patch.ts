import { sameBytes, startsWith } from '../../../base/binary/equal';
import { fromPointer, writeCatalog } from './catalog';
import type { DirectoryEdits } from './patch-directory';
import type { Gap } from './placement';
import type { RomSet } from './rom-set';
import { BLANK, createChips, type SetPlan } from './write-set';

/** Returns the chips of `base` with the edits made. If those change nothing, not even the catalog is written again. */
export function writePatch(
  base: RomSet,
  plan: Pick<SetPlan, 'firmwareImage' | 'signature' | 'date' | 'chipSizes'>,
  { edits, index, gaps }: DirectoryEdits & { readonly gaps: readonly Gap[] },
): Uint8Array[] {
  const { firmware } = base;
  const images = base.chipFiles.map(({ bytes }) => bytes);
  const keepsSignature = plan.signature === base.signature && startsWith(base.u2, plan.firmwareImage);
  const signature = keepsSignature ? undefined : plan.signature;
  const u2 = new Uint8Array(base.u2);
  u2.set(plan.firmwareImage);
  const chips = createChips({ ...plan, signature, firmware }, images.with(0, u2));
  // In a chip that is burnt anyway, what is no longer played becomes blank, so that a later patch finds its room.
  const edited = new Set(edits.map(({ pointer }) => fromPointer(firmware, pointer).chip));
  for (const { chip, offset, end } of gaps) if (edited.has(chip)) chips[chip]!.fill(BLANK, offset, end);
  for (const { pointer, bytes } of edits) {
    const { chip, offset } = fromPointer(firmware, pointer);
    chips[chip]!.set(bytes, offset);
  }
  if (!chips.every((chip, at) => images[at] && sameBytes(chip, images[at]))) writeCatalog(chips, firmware, index);
  return chips;
}
