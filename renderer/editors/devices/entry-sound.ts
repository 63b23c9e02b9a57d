/** Offers an entry of a .syx file as a sound to vary. */
import { nameOf } from '../../../core/devices/librarian';
import type { SyxEntry } from '../../../core/devices/syx';
import type { BlockData } from '../../../core/devices/variation/sound';
import { ruleFor } from '../../../core/devices/variation/sound-rules';
import type { SyxLibrary } from './library';
import type { SoundSource } from './variations';

const partsOf = (entry: SyxEntry | undefined): BlockData[] =>
  entry?.block && entry.data ? [{ block: entry.block, data: entry.data }] : [];

export function entrySound(library: SyxLibrary, index: () => number): SoundSource {
  const chosen = (): SyxEntry | undefined => library.model.value[index()];
  return {
    device: () => chosen()?.device,
    parts: () => partsOf(chosen()),
    isReady: () => true,
    targets: (rule) =>
      library.model.value.flatMap((entry, at) => {
        const isAlike = entry.device && partsOf(entry).some(({ block }) => ruleFor(entry.device!, block) === rule);
        const label = `${at + 1} ${nameOf(entry, library.names.value) || entry.text}`;
        return isAlike && at !== index() ? { label, read: () => partsOf(entry) } : [];
      }),
    apply: ([change]) => library.rewrite(index(), change!.data),
  };
}
