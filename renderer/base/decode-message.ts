import { decode, decodeAsync } from '@msgpack/msgpack';

/** A slice of this size takes a few milliseconds to decode. */
const SLICE_SIZE = 64 << 10;
/** The decoder copies an unfinished value again at every slice, which bounds how many there may be. */
const MAX_SLICES = 64;
/** A larger message is nearly all samples or chips, which decode at once. */
const MAX_SLICED_SIZE = 16 << 20;

/** A timer would do, but a browser slows those down in a hidden tab. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

async function* slicesOf(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  const size = Math.max(SLICE_SIZE, Math.ceil(bytes.length / MAX_SLICES));
  for (let at = 0; at < bytes.length; at += size) {
    if (at > 0) await nextTask();
    yield bytes.subarray(at, at + size);
  }
}

/** Decodes a long message, such as the model of a large script, in slices, so that keys and painting do not wait. */
export async function decodeMessage(bytes: Uint8Array): Promise<unknown> {
  if (bytes.length <= SLICE_SIZE || bytes.length > MAX_SLICED_SIZE) return decode(bytes);
  return await decodeAsync(slicesOf(bytes));
}
