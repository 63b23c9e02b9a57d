/** Helpers for the readers of MP3, FLAC and Ogg. The packaged decoders ignore damage, so each reader checks for it itself. */
import { InputError } from '../base/problems/problem';
import type { ProblemCode } from '../base/problems/codes';

export interface Decoded {
  readonly channelData: readonly Float32Array[];
  readonly sampleRate: number;
}

/** Decodes a whole file. The decoders are large, so each is loaded when it is first called. */
export type Decode = (bytes: Uint8Array) => Promise<Decoded>;

export function refuseDamaged(code: ProblemCode, problem: string, offset?: number): never {
  const place = offset === undefined ? undefined : `byte ${offset}`;
  throw new InputError({
    code,
    place,
    problem,
    remedy: 'Copy or download it again, or export it from an audio editor that can open it.',
  });
}

export function refuseUndecodable(): never {
  refuseDamaged('malformed', 'its audio cannot be decoded');
}

/** Decodes a file, and refuses it if that gives fewer samples than the `leastLength` that its headers promise. */
export async function decodeWith(decode: Decode, bytes: Uint8Array, leastLength: number): Promise<Decoded> {
  const decoded = await decode(bytes);
  const length = decoded.channelData[0]?.length ?? 0;
  if (length === 0) refuseDamaged('malformed', 'no audio can be decoded from it');
  if (length < leastLength)
    refuseDamaged('truncated', `it is damaged or cut short: ${length} of its ${leastLength} samples can be decoded`);
  return decoded;
}
