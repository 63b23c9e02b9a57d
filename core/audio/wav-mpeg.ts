/** Reads WAV files that may hold MPEG audio. It stands apart so that users of plain WAV do not bundle the decoder. */
import type { OnFinding } from './mending';
import { readMp3 } from './mp3';
import type { Sound } from './sound';
import { findWavChunks, readWav, withSampler } from './wav';

/** These encodings are MPEG layers I and II, and layer III. */
const MPEG_ENCODINGS = [0x50, 0x55];

export function holdsMpeg(bytes: Uint8Array): boolean {
  const [low = 0, high] = findWavChunks(bytes).format.data;
  return high === 0 && MPEG_ENCODINGS.includes(low);
}

export async function readAnyWav(bytes: Uint8Array, onFinding?: OnFinding): Promise<Sound> {
  if (!holdsMpeg(bytes)) return readWav(bytes, onFinding);
  const chunks = findWavChunks(bytes, onFinding);
  return withSampler(await readMp3(chunks.audio.data, onFinding), chunks);
}
