import { sameBytes } from '../../../core/base/binary/equal';

/** This is as many edits as can be undone. */
const MAX_REMEMBERED = 200;

/**
 * Remembers what each rewritten piece of audio was made from, so that the next edit can start from the original again.
 * It goes by the resulting bytes, so it follows Undo, and knows nothing of audio that has changed in some other way.
 */
export class Originals<Origin> {
  private entries: { readonly key: string; readonly result: Uint8Array; readonly origin: Origin }[] = [];

  remember(key: string, result: Uint8Array, origin: Origin): void {
    this.entries = [...this.entries.slice(1 - MAX_REMEMBERED), { key, result, origin }];
  }

  recall(key: string, bytes: Uint8Array): Origin | undefined {
    return this.entries.findLast((entry) => entry.key === key && sameBytes(entry.result, bytes))?.origin;
  }
}
