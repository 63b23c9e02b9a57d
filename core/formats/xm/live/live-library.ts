/** Loads libopenmpt for live playing. It is imported statically, because the audio thread has no `import()`. */
// @ts-expect-error The package has no types for this file.
import createLibrary from '../../../../node_modules/@audio/decode-mod/src/mod.wasm.js';
import { QUIET, type Call, type Libopenmpt } from '../libopenmpt';

export interface LiveLibrary {
  readonly library: Libopenmpt;
  /** Returns the function that a C function pointer stands for. */
  readonly functionAt: (pointer: number) => Call;
}

let loading: Promise<LiveLibrary> | undefined;

/**
 * libopenmpt offers a channel's volume only through a function pointer, and the package keeps the table of functions to
 * itself. So this watches the package make its instance. Others may be made meanwhile, and the memory tells them apart.
 */
async function loadWithTable(): Promise<LiveLibrary> {
  const { instantiate } = WebAssembly;
  const exportLists: unknown[][] = [];
  WebAssembly.instantiate = (async (bytes: BufferSource, imports?: WebAssembly.Imports) => {
    const result = await instantiate(bytes, imports);
    if ('instance' in result) exportLists.push(Object.values(result.instance.exports));
    return result;
  }) as typeof instantiate;
  try {
    const library = await (createLibrary as (settings: object) => Promise<Libopenmpt>)({ ...QUIET });
    const isItsMemory = (each: unknown): boolean =>
      each instanceof WebAssembly.Memory && each.buffer === library.HEAPU8.buffer;
    const table = exportLists.find((list) => list.some(isItsMemory))?.find((each) => each instanceof WebAssembly.Table);
    if (!table) throw new Error('This build of libopenmpt has no table of functions.');
    return { library, functionAt: (pointer) => table.get(pointer) as Call };
  } finally {
    WebAssembly.instantiate = instantiate;
  }
}

export const loadLiveLibrary = (): Promise<LiveLibrary> => (loading ??= loadWithTable());
