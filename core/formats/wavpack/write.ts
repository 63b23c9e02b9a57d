/** Plans the lossless packing of a sound as jobs, and puts the file together. */
import { pcmOf } from '../../audio/pcm-sound';
import type { Pcm, Sound } from '../../audio/sound';
import type { Tags } from '../../audio/tags';
import { joinBytes } from '../../base/binary/join';
import { inMemory, type RangedFile } from '../../base/files/ranged';
import type { PieceServices, RunningHash } from '../../contracts/pieces';
import { SubBlockId, refuse, writeBlock } from './blocks';
import { BLOCK_FRAMES, PIECE_SAMPLES, runJob, type PackedSound, type PackJob } from './jobs';
import { writeApeTag } from './tags';
import { startMd5 } from './unpacking';
import { findLayout, newWrapper, wrapperIn, type WavLayout, type Wrapper } from './wav-wrapper';

const MAX_CHANNELS = 4096;
/** Readers refuse a block of over a megabyte, so a WAV file's other chunks are kept only up to this size. */
const MAX_WRAPPER_SIZE = 1 << 18;

function checkPackable({ length, channelCount }: Sound, { kind, sampleSize, bits }: Pcm): void {
  if (kind !== 'integer' || sampleSize > 3)
    refuse(
      'unsupported',
      `Romsmith packs integers of 8 to 24 bits, and this is ${bits}-bit ${kind}`,
      undefined,
      'Keep it as WAV, or export it in 24 bits.',
    );
  if (length === 0 || channelCount > MAX_CHANNELS)
    refuse(
      length === 0 ? 'empty' : 'over-limit',
      `WavPack needs some audio, in 1 to ${MAX_CHANNELS} channels`,
      undefined,
      'Export it again.',
    );
}

/** Returns a WAV file's own wrapper if that can be kept. Its samples must be the `size` bytes that are being packed. */
export function wrapperToKeep(wav: RangedFile, layout: WavLayout | undefined, size: number): Wrapper | undefined {
  return layout?.dataSize === size && wav.size - size <= MAX_WRAPPER_SIZE ? wrapperIn(wav, layout) : undefined;
}

/** The file is the results of the jobs, in order, and then the ending. */
export class Packing {
  private readonly sound: PackedSound;
  private readonly wrapper: Wrapper;
  private readonly hash: RunningHash;

  /** A sound that brings no wrapper gets a new one, which holds its loop and its root note. */
  constructor(sound: Sound, pcm: Pcm, wrapper?: Wrapper, services: PieceServices = {}) {
    checkPackable(sound, pcm);
    const { sampleRate, channelCount, speakerMask, length } = sound;
    this.sound = { sampleRate, channelCount, speakerMask, length, sampleSize: pcm.sampleSize };
    this.wrapper = wrapper ?? newWrapper(sound, pcm);
    this.hash = startMd5(services);
  }

  /** The samples lie in `file` from `dataStart` on. */
  *jobs(file: RangedFile, dataStart: number): Generator<PackJob> {
    const { sound } = this;
    const frameSize = sound.channelCount * sound.sampleSize;
    const pieceFrames = BLOCK_FRAMES * Math.ceil(PIECE_SAMPLES / BLOCK_FRAMES / sound.channelCount);
    for (let start = 0; start < sound.length; start += pieceFrames) {
      const size = Math.min(pieceFrames, sound.length - start) * frameSize;
      const pcm = file.read(dataStart + start * frameSize, size);
      if (pcm.length < size) refuse('file-changed', 'it changed while it was read', undefined, 'Try again.');
      this.hash.update(pcm);
      yield { kind: 'pack', sound, start, pcm, wavHeader: start === 0 ? this.wrapper.header : undefined };
    }
  }

  /** The ending has the MD5 of the samples as they were read, so verifying the file compares it with its source. */
  ending(tags: Tags): Uint8Array {
    const parts = new Map<number, Uint8Array>([[SubBlockId.Md5, this.hash.digest()]]);
    if (this.wrapper.trailer.length > 0) parts.set(SubBlockId.RiffTrailer, this.wrapper.trailer);
    const closing = writeBlock({ total: this.sound.length, index: 0, frames: 0, flags: 0, crc: 0, parts });
    return joinBytes([closing, writeApeTag(tags)]);
  }
}

/**
 * Packs a sound that is held whole. A sound that has no integer samples of its own is stored in 16 bits. `wav` is the
 * file that the sound was read from, if any.
 */
export function writeWavPack(sound: Sound, tags: Tags = {}, wav?: Uint8Array): Uint8Array {
  const pcm = pcmOf(sound);
  const source = wav?.buffer === pcm.bytes.buffer ? inMemory(wav) : undefined;
  const packing = new Packing(sound, pcm, source && wrapperToKeep(source, findLayout(source), pcm.bytes.length));
  const pieces = Array.from(packing.jobs(inMemory(pcm.bytes), 0), runJob);
  return joinBytes([...pieces, packing.ending(tags)]);
}
