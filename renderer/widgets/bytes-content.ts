import { computed, ref, shallowRef } from 'vue';
import { sameBytes } from '../../core/bytes/equal';
import type { Content } from '../shell/editor';

const MAX_UNDO_STEPS = 100;

/** A binary file, every edit of which gives new bytes. */
export class BytesContent implements Content {
  private readonly steps = shallowRef<readonly { bytes: Uint8Array; revision: number }[]>([]);
  private readonly at = ref(0);
  private lastRevision = 0;
  readonly revision = computed(() => this.steps.value[this.at.value]!.revision);

  constructor(bytes: Uint8Array) {
    this.steps.value = [{ bytes, revision: 0 }];
  }

  serialize(): Uint8Array {
    return this.steps.value[this.at.value]!.bytes;
  }

  replace(bytes: Uint8Array): void {
    if (sameBytes(bytes, this.serialize())) return;
    const before = this.steps.value.slice(0, this.at.value + 1).slice(-MAX_UNDO_STEPS);
    [this.steps.value, this.at.value] = [[...before, { bytes, revision: ++this.lastRevision }], before.length];
  }

  undo(): void {
    this.at.value = Math.max(0, this.at.value - 1);
  }

  redo(): void {
    this.at.value = Math.min(this.steps.value.length - 1, this.at.value + 1);
  }

  /** It holds nothing but memory. */
  dispose(): void {}
}
