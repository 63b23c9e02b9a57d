import { QUIET, type Libopenmpt } from './libopenmpt';

let loading: Promise<Libopenmpt> | undefined;

/**
 * The package's own entry can only play a module's first song once, and its `exports` hide the library behind it. So
 * the library is imported by its path, and the build bundles it.
 */
export function loadLibopenmpt(): Promise<Libopenmpt> {
  // @ts-expect-error The package has no types for this file.
  loading ??= import('../../../node_modules/@audio/decode-mod/src/mod.wasm.js').then(
    (file: { default(settings: object): Promise<Libopenmpt> }) => file.default({ ...QUIET }),
  );
  return loading;
}
