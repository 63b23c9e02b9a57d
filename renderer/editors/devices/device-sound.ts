/** Offers the page of a connected device as a sound to vary. */
import type { Page } from '../../../core/devices/device';
import { pagesWithSound, soundBlocksOf } from '../../../core/devices/variation/sound';
import type { LiveDevice } from './live-device';
import type { SoundSource } from './variations';

export function deviceSound(live: () => LiveDevice, page: () => Page): SoundSource {
  const device = live().model.connected.device;
  return {
    device: () => device,
    parts: () => soundBlocksOf(device, page()).map((block) => ({ block, data: live().shownData(block) })),
    // Undo could not bring back values that were never read.
    isReady: () => soundBlocksOf(device, page()).every((block) => block.keeps !== 'fixed' && live().isKnown(block)),
    targets: (rule) =>
      pagesWithSound(device, rule, page()).map((other) => ({
        label: other.title,
        read: () => live().readNow(other.title, soundBlocksOf(device, other)),
      })),
    apply: (changes) => live().changeAll(changes),
  };
}
