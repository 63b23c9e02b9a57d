/**
 * A FLAC file starts with "fLaC" and the STREAMINFO block. From its byte 10, that block packs the sample rate (20
 * bits), the channels (3), the bits per sample (5), the length (36) and an MD5 of the samples.
 */
import { md5 } from '@noble/hashes/legacy.js';
import { sameBytes } from '../base/binary/equal';
import { ByteReader, hasText } from '../base/binary/reader';
import { reusingDecoder } from './decoder-reuse';
import { sizeOfLeadingTags } from './leading-tags';
import { decodeWith, refuseDamaged } from './packed';
import { checkDecodedSize, checkSoundProperties, pcmSound, planarSound, putSample } from './pcm-sound';
import type { SoundProperties, Sound } from './sound';

/** The decoder gives floats, which hold samples of up to this many bits exactly. */
const MAX_EXACT_BITS = 24;
const ID3V1_SIZE = 128;

const decodeFlac = reusingDecoder(() => import('@audio/decode-flac'));

export const isFlac = (bytes: Uint8Array): boolean => hasText(bytes, 'fLaC', sizeOfLeadingTags(bytes));

/** Reads the stream's header. The length and the MD5 are zero if the encoder did not know them. */
export function readFlacHeader(
  bytes: Uint8Array,
): SoundProperties & { bits: number; length: number; digest: Uint8Array } {
  const reader = new ByteReader(bytes, 'big', sizeOfLeadingTags(bytes) + 18);
  const high = reader.unsigned(4, 'the stream header');
  const low = reader.unsigned(4, 'the stream header');
  const properties = { sampleRate: high >>> 12, channelCount: ((high >> 9) & 7) + 1 };
  checkSoundProperties(properties);
  return {
    ...properties,
    bits: ((high >> 4) & 31) + 1,
    length: (high & 15) * 2 ** 32 + low,
    digest: reader.take(16, 'the stream header'),
  };
}

/** Each frame ends with a CRC-16 that makes the frame's own CRC zero. So the CRC of all frames together is zero too. */
function areFramesIntact(bytes: Uint8Array): boolean {
  const reader = new ByteReader(bytes, 'big', sizeOfLeadingTags(bytes) + 4);
  for (let isLast = false; !isLast;) {
    isLast = reader.unsigned(1, 'the metadata') >= 0x80;
    reader.take(reader.unsigned(3, 'the metadata'), 'the metadata');
  }
  const end = bytes.length - (hasText(bytes, 'TAG', bytes.length - ID3V1_SIZE) ? ID3V1_SIZE : 0);
  let crc = 0;
  for (let at = reader.offset; at < end; at++) {
    crc ^= bytes[at]! << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x8005 : 0)) & 0xffff;
  }
  return crc === 0;
}

export async function readFlac(bytes: Uint8Array): Promise<Sound> {
  const { bits, length, digest, sampleRate, channelCount } = readFlacHeader(bytes);
  checkDecodedSize(length, channelCount);
  const hasUsableDigest = digest.some(Boolean) && bits <= MAX_EXACT_BITS;
  if (!hasUsableDigest && !areFramesIntact(bytes))
    refuseDamaged('bad-checksum', "it is damaged or cut short: a frame's CRC does not match");
  const { channelData } = await decodeWith(decodeFlac, bytes.subarray(sizeOfLeadingTags(bytes)), length);
  if (bits > MAX_EXACT_BITS) return planarSound(channelData, { sampleRate, encoding: `${bits}-bit integer` });

  const sampleSize = Math.ceil(bits / 8);
  const pcm = new Uint8Array(channelData[0]!.length * channelCount * sampleSize);
  // The decoder has divided by the highest value, not by a power of two.
  const fillPcm = (scale: number, offset: number): void =>
    channelData.forEach((samples, channel) => {
      for (let i = 0, highest = 2 ** (bits - 1) - 1; i < samples.length; i++)
        putSample(pcm, i * channelCount + channel, sampleSize, Math.round(samples[i]! * highest) * scale + offset);
    });
  // The MD5 covers signed, unshifted samples. WAV's form differs, so some depths need the buffer to be filled again.
  fillPcm(1, sampleSize === 1 ? -128 : 0);
  if (hasUsableDigest && !sameBytes(md5(pcm), digest))
    refuseDamaged('bad-checksum', 'it is damaged: its audio does not match its MD5');
  if (sampleSize === 1 || bits % 8) fillPcm(2 ** (sampleSize * 8 - bits), 0);
  return pcmSound({ bytes: pcm, kind: 'integer', sampleSize, bits }, { sampleRate, channelCount });
}
