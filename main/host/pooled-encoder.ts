import { join } from 'node:path';
import type { EncoderRequest, BuildEncoder } from '../../core/formats/dcs/operations/services';
import type { StreamJob } from '../../core/formats/dcs/project/host';
import { EncoderPool, type BuildCaches } from './encoder-pool';
import type { Installation } from './installation';
import { SealedCache } from './sealed-cache';

const MAX_SIZE_OF_STREAMS = 1 << 30;
const MAX_SIZE_OF_HASHES = 1 << 20;

export interface EncoderSetup {
  readonly installation: Pick<Installation, 'encoderPath' | 'coreHash'>;
  readonly cacheFolder: string;
  /** Returns the path on the disk, where the operation's paths are not those. */
  readonly onDisk?: (path: string) => string;
  readonly waitForTurn?: () => Promise<void>;
}

function withPaths(job: StreamJob, onDisk: (path: string) => string): StreamJob {
  if (job.contents) return job;
  const { path, settings } = job;
  const { song } = settings;
  if (song?.bank === undefined) return { path: onDisk(path), settings };
  return { path: onDisk(path), settings: { ...settings, song: { ...song, bank: onDisk(song.bank) } } };
}

/** Opens an encoder that uses every core and the cache. The command line and the app both build with this. */
export function openPooledEncoder(setup: EncoderSetup, { usesCache, onProgress }: EncoderRequest): BuildEncoder {
  const { installation, cacheFolder, onDisk = (path) => path, waitForTurn } = setup;
  const caches: BuildCaches = {
    streams: new SealedCache(cacheFolder, installation.coreHash, MAX_SIZE_OF_STREAMS),
    sourceHashes: new SealedCache(join(cacheFolder, 'sources'), installation.coreHash, MAX_SIZE_OF_HASHES),
  };
  const pool = new EncoderPool(installation.encoderPath, usesCache ? caches : undefined, onProgress, waitForTurn);
  return {
    get encodedCount() {
      return pool.encodedCount;
    },
    encode: async (job) => pool.encode(withPaths(job, onDisk)),
    close: () => pool.close(),
  };
}
