/** The entry of the encoder's worker threads. */
import { songOptionsOf } from '../../core/audio/song';
import { InputFiles } from '../../core/base/files/input-files';
import { InputError } from '../../core/base/problems/problem';
import { soundToEncode } from '../../core/formats/dcs/formats';
import type { StreamJob } from '../../core/formats/dcs/project/host';
import { encodeSource } from '../../core/formats/dcs/stream/source';
import { sourceOf } from '../../core/formats/registry';
import { diskFiles } from '../host/disk';
import type { EncodeOutcome } from '../host/encoder-pool';
import { hashOfSource } from '../host/source-hashes';

export default async function encodeStreamJob({ path, contents, settings }: StreamJob): Promise<EncodeOutcome> {
  try {
    const files = new InputFiles(diskFiles);
    const input = contents ? { bytes: contents } : files.readInput(path);
    const song = songOptionsOf((bank) => files.read(bank), settings.song);
    return {
      encoded: encodeSource(input.bytes, settings, await soundToEncode(sourceOf(input), song)),
      sourceHash: hashOfSource(input, song),
    };
  } catch (error) {
    if (error instanceof InputError) return { fault: error.details };
    throw error;
  }
}
