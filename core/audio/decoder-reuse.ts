/**
 * The MP3 and Vorbis packages instantiate their WebAssembly for every file, and each instance has a memory of its
 * own (see `base/wasm/wasm-memory.ts`). Their own resets either do the same or fail after a damaged file. So each file
 * still gets a new decoder, but on one kept instance, whose memory is first put back as it was at the start.
 *
 * This depends on the internals of the pinned versions. Its test fails if an update changes them.
 */
import { TaskQueue } from '../base/task-queue';
import { refuseUndecodable, type Decode, type Decoded } from './packed';

interface Instance {
  readonly HEAP: ArrayBuffer;
}

interface Codec {
  readonly _common: { readonly wasm: Instance };
  /** A codec takes its instance from `EmscriptenWASM` where that is set, as it is in the packages' web workers. */
  readonly constructor: { EmscriptenWASM?: new () => { instantiate(): Instance } };
}

interface DecoderPackage {
  readonly default: Decode;
  decoder(): Promise<unknown>;
}

/** The MP3 decoder is its own codec, and the Vorbis decoder wraps its codec. */
function codecOf(decoder: unknown): Codec {
  const inner = (decoder as { readonly _decoder: Codec | number })._decoder;
  return typeof inner === 'object' ? inner : (decoder as Codec);
}

/** Returns a function that puts the memory back as it is now. Most of it is zeros, which need no copy. */
function takeSnapshot(memory: ArrayBuffer): () => void {
  const words = new Int32Array(memory);
  let usedLength = words.length;
  while (usedLength > 0 && words[usedLength - 1] === 0) usedLength--;
  const used = words.slice(0, usedLength);
  return () => words.fill(0, usedLength).set(used);
}

async function keepInstance(library: DecoderPackage): Promise<Decode> {
  const codec = codecOf(await library.decoder());
  const instance = codec._common.wasm;
  const restoreMemory = takeSnapshot(instance.HEAP);
  class KeptInstance {
    instantiate(): Instance {
      restoreMemory();
      return instance;
    }
  }
  return (bytes) => {
    // The package makes its decoder before it first waits, so no other user of the package meets our instance.
    codec.constructor.EmscriptenWASM = KeptInstance;
    try {
      return library.default(bytes);
    } finally {
      delete codec.constructor.EmscriptenWASM;
    }
  };
}

/** Decodes as the package does. It is loaded when first needed, and files take turns on its one instance. */
export function reusingDecoder(load: () => Promise<DecoderPackage>): Decode {
  let decodeOnKept: Decode | undefined;
  const queue = new TaskQueue();
  const decode = async (bytes: Uint8Array): Promise<Decoded> => {
    decodeOnKept ??= await keepInstance(await load());
    try {
      return await decodeOnKept(bytes);
    } catch {
      // A failure may have left the instance's stack pointer wrong, and restoring the memory does not reset that.
      decodeOnKept = undefined;
      return refuseUndecodable();
    }
  };
  return (bytes) => queue.run(() => decode(bytes));
}
