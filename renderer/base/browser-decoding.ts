/** Without ffmpeg, the browser decodes the recordings of phones and browsers, and a lossless WAV file takes their place. */
import { ref } from 'vue';
import { writeWav } from '../../core/audio/wav';
import { pcmSound } from '../../core/audio/pcm-sound';
import { hasText } from '../../core/base/binary/reader';
import { withExtension } from '../../core/base/files/file-name';
import { isFileOf } from './file-types';
import { nameOf } from './paths';

/** Opus, and so most recordings that a browser makes, has this rate. */
const USUAL_RATE = 48_000;
/** An AAC stream that states a lower rate may decode to twice that. */
const LEAST_BELIEVED_RATE = 32_000;
const RATE_OFFSET_IN_MP4A = 28;

/** The session sets this. */
export const hasFfmpeg = ref(true);

export const needsBrowser = (path: string): boolean => !hasFfmpeg.value && isFileOf(path, 'media');

/** The browser resamples to the rate that it is asked for, and does not tell the file's own. */
function findSampleRate(bytes: Uint8Array): number {
  if (!hasText(bytes, 'ftyp', 4)) return USUAL_RATE;
  for (let at = bytes.indexOf(0x6d); at >= 0; at = bytes.indexOf(0x6d, at + 1)) {
    // The entry is the first in its box, whose name stands twelve bytes before the entry's size.
    if (!hasText(bytes, 'mp4a', at) || !hasText(bytes, 'stsd', at - 16)) continue;
    const rate = (bytes[at + RATE_OFFSET_IN_MP4A]! << 8) | bytes[at + RATE_OFFSET_IN_MP4A + 1]!;
    return rate >= LEAST_BELIEVED_RATE ? rate : USUAL_RATE;
  }
  return USUAL_RATE;
}

/** Returns a WAV file of 32-bit floats, which holds exactly what was decoded. */
export async function decodeInBrowser(path: string, bytes: Uint8Array): Promise<Uint8Array> {
  const context = new OfflineAudioContext(1, 1, findSampleRate(bytes));
  const decoded = await context.decodeAudioData(bytes.slice().buffer).catch(() => {
    throw new Error(
      `${nameOf(path)} cannot be decoded without ffmpeg. Install that, or save the sound as WAV or FLAC.`,
    );
  });
  const { numberOfChannels: channelCount, sampleRate } = decoded;
  const samples = new Float32Array(decoded.length * channelCount);
  for (let channel = 0; channel < channelCount; channel++)
    decoded.getChannelData(channel).forEach((sample, at) => (samples[at * channelCount + channel] = sample));
  return writeWav(
    pcmSound(
      { bytes: new Uint8Array(samples.buffer), kind: 'float', sampleSize: 4, bits: 32 },
      { sampleRate, channelCount },
    ),
  );
}

export const decodedPathOf = (path: string): string => withExtension(path, '.wav');
