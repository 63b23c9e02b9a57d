/** A wrapper is what a WAV file holds before and after its samples. WavPack stores it, and wvunpack puts it back. */
import type { SamplerSettings } from '../../audio/sampler-chunks';
import type { Pcm, Sound, SoundProperties } from '../../audio/sound';
import { readWav, writeWav } from '../../audio/wav';
import { hasText, littleEndian } from '../../base/binary/reader';
import { ByteWriter } from '../../base/binary/writer';
import { inMemory, type RangedFile } from '../../base/files/ranged';
import { tryOrUndefined } from '../../base/problems/problem';
import { decodeLatin1 } from '../../base/text/encoding';

const RIFF_HEADER_SIZE = 12;
const CHUNK_HEADER_SIZE = 8;
const MAX_CHUNKS = 1024;
/** A WAV file states its size in 32 bits. This leaves room for its other chunks. */
export const MAX_WAV_DATA_SIZE = 2 ** 32 - 2 ** 20;

export interface Wrapper {
  readonly header: Uint8Array;
  readonly trailer: Uint8Array;
}

export interface WavLayout {
  readonly dataStart: number;
  readonly dataSize: number;
  /** These are the tags of all the chunks. */
  readonly tags: readonly string[];
}

/** Finds the samples of a RIFF file whose sizes are all right. It returns undefined for any other file. */
export function findLayout(file: RangedFile): WavLayout | undefined {
  const start = file.read(0, RIFF_HEADER_SIZE);
  if (!hasText(start, 'RIFF') || !hasText(start, 'WAVE', 8)) return undefined;
  const end = CHUNK_HEADER_SIZE + littleEndian(start.subarray(4, 8));
  const tags: string[] = [];
  let data: Omit<WavLayout, 'tags'> | undefined;
  if (end > file.size) return undefined;
  for (let offset = RIFF_HEADER_SIZE; offset < end;) {
    const header = file.read(offset, CHUNK_HEADER_SIZE);
    const tag = decodeLatin1(header.subarray(0, 4));
    const size = littleEndian(header.subarray(4));
    offset += CHUNK_HEADER_SIZE;
    if (offset + size > end || tags.push(tag) > MAX_CHUNKS) return undefined;
    if (tag === 'data') data ??= { dataStart: offset, dataSize: size };
    offset += size + (size % 2);
  }
  return data && { ...data, tags };
}

export const wrapperIn = (file: RangedFile, { dataStart, dataSize }: WavLayout): Wrapper => ({
  header: file.read(0, dataStart),
  trailer: file.read(dataStart + dataSize, file.size - dataStart - dataSize),
});

/**
 * Makes the WAV file with zeros for its samples, so that the readers of whole files can tell what its chunks mean.
 * Memory that is never written to costs nothing.
 */
export function hollowWav({ header, trailer }: Wrapper, dataSize: number): Uint8Array {
  const wav = new Uint8Array(header.length + dataSize + trailer.length);
  wav.set(header);
  wav.set(trailer, header.length + dataSize);
  return wav;
}

/** Returns the loop and the root note that a wrapper gives. */
export function samplerSettingsIn(wrapper: Wrapper, dataSize: number): SamplerSettings {
  const mayHaveAny = [wrapper.header, wrapper.trailer].some((chunks) => /smpl|inst|acid/.test(decodeLatin1(chunks)));
  const fits = wrapper.header.length + dataSize + wrapper.trailer.length < 2 ** 32;
  const sound = mayHaveAny && fits ? tryOrUndefined(() => readWav(hollowWav(wrapper, dataSize))) : undefined;
  return { loop: sound?.loop, rootNote: sound?.rootNote };
}

/** Returns the wrapper that Romsmith's own WAV file of such a sound has. */
export function newWrapper(properties: SoundProperties & Pick<Sound, 'length'>, form: Omit<Pcm, 'bytes'>): Wrapper {
  const empty = inMemory(
    writeWav({ ...properties, pcm: { ...form, bytes: new Uint8Array(0) }, read: () => undefined }),
  );
  const { header, trailer } = wrapperIn(empty, findLayout(empty)!);
  const dataSize = properties.length * properties.channelCount * form.sampleSize;
  const padded = new Uint8Array((dataSize % 2) + trailer.length);
  padded.set(trailer, dataSize % 2);
  const sized = header.slice();
  new ByteWriter(sized, 'little', 4).unsigned(4, header.length + dataSize + padded.length - CHUNK_HEADER_SIZE);
  new ByteWriter(sized, 'little', header.length - 4).unsigned(4, dataSize);
  return { header: sized, trailer: padded };
}
