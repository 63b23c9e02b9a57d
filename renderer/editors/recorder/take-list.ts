import { computed, ref, shallowRef } from 'vue';
import { clamp } from '../../../core/base/clamp';
import type { Take } from './take';

/** The takes of one sitting, of which one is chosen. Deleting or cutting a take can be undone. */
export class TakeList {
  readonly all = shallowRef<readonly Take[]>([]);
  readonly chosenIndex = ref(0);
  readonly chosen = computed<Take | undefined>(() => this.all.value[this.chosenIndex.value]);
  readonly unused = computed(() => this.all.value.filter(({ savedAs }) => savedAs === undefined));
  /** These are takes as they were before a change, with the latest last. Recording forgets them, to free their memory. */
  private readonly earlier = shallowRef<readonly Take[]>([]);
  readonly canUndo = computed(() => this.earlier.value.length > 0);
  private highestNumber = 0;

  get nextNumber(): number {
    return this.highestNumber + 1;
  }

  /** Puts a take in the place of its number, and chooses it. */
  private put(take: Take): void {
    const others = this.all.value.filter(({ number }) => number !== take.number);
    this.all.value = [...others, take].sort((a, b) => a.number - b.number);
    this.chosenIndex.value = this.all.value.indexOf(take);
  }

  private remember(number: number): void {
    this.earlier.value = [...this.earlier.value, ...this.all.value.filter((take) => take.number === number)];
  }

  add(take: Take): void {
    this.highestNumber = take.number;
    this.earlier.value = [];
    this.put(take);
  }

  change(take: Take): void {
    this.remember(take.number);
    this.put(take);
  }

  markSaved(take: Take, savedAs: string): void {
    this.earlier.value = this.earlier.value.filter(({ number }) => number !== take.number);
    this.put({ ...take, savedAs });
  }

  remove(take: Take): void {
    this.remember(take.number);
    this.all.value = this.all.value.filter(({ number }) => number !== take.number);
    this.chosenIndex.value = clamp(this.chosenIndex.value, 0, Math.max(0, this.all.value.length - 1));
  }

  undo(): void {
    const take = this.earlier.value.at(-1);
    if (!take) return;
    this.earlier.value = this.earlier.value.slice(0, -1);
    this.put(take);
  }
}
