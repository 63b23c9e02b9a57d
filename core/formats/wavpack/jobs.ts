/** Packs and unpacks pieces of a sound. A job is plain data and depends on no other, so any thread can run it. */
import { joinBytes } from '../../base/binary/join';
import { ByteWriter } from '../../base/binary/writer';
import { atPlace } from '../../base/problems/problem';
import { FlagShift, Flag, SubBlockId, RATES, checkChecksum, readBlock, writeBlock } from './blocks';
import { codedChannelsOf, decodeBlock } from './decode-block';
import { StreamEncoder } from './encode-block';
import { withWorkspace } from './workspace';

export const BLOCK_FRAMES = 32768;
/** A piece has about this many samples, over all its channels. */
export const PIECE_SAMPLES = 1 << 19;

const CUSTOM_RATE = 15;
/** The short form of the channel sub-block serves for up to this many blocks in a group. */
const MAX_SHORT_STREAMS = 8;
const SETTINGS_WITH_MD5 = Uint8Array.of(0, 0, 0x08);
/** Two escape codes, a unary number, a place and a sign fit in this many bytes. */
const LARGEST_CODE_SIZE = 20;

/** This is what every piece of a sound that is being packed has in common. */
export interface PackedSound {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly speakerMask?: number;
  readonly sampleSize: number;
  readonly length: number;
}

export interface PackJob {
  readonly kind: 'pack';
  readonly sound: PackedSound;
  /** This is the number of the piece's first frame. */
  readonly start: number;
  readonly pcm: Uint8Array;
  /** The first piece stores what the WAV file holds before its samples. */
  readonly wavHeader?: Uint8Array;
}

export interface StoredBlock {
  readonly offset: number;
  readonly bytes: Uint8Array;
  readonly correction?: Uint8Array;
}

export interface UnpackJob {
  readonly kind: 'unpack';
  readonly channelCount: number;
  readonly sampleSize: number;
  readonly frames: number;
  /** These make up whole groups. Only the checksums of their corrections have been checked. */
  readonly blocks: readonly StoredBlock[];
}

export type Job = PackJob | UnpackJob;

function describeChannels({ channelCount, speakerMask = 0 }: PackedSound): Uint8Array {
  const channels = channelCount - 1;
  const streams = Math.ceil(channelCount / 2) - 1;
  const counts =
    streams < MAX_SHORT_STREAMS ? [channelCount] : [channels, streams, (channels >> 8) | ((streams >> 8) << 4)];
  return new ByteWriter(new Uint8Array(counts.length + 4), 'little').put(counts).unsigned(4, speakerMask).bytes;
}

function pack({ sound, start, pcm, wavHeader }: PackJob): Uint8Array {
  const { sampleRate, channelCount, sampleSize, length } = sound;
  const frameSize = channelCount * sampleSize;
  const pieceFrames = pcm.length / frameSize;
  const rate = RATES.includes(sampleRate) ? RATES.indexOf(sampleRate) : CUSTOM_RATE;
  const mostFrames = Math.min(BLOCK_FRAMES, pieceFrames);
  const sizes = { frames: mostFrames, bitsSize: mostFrames * 2 * LARGEST_CODE_SIZE, pcmSize: pcm.length };
  return withWorkspace(sizes, (workspace) => {
    workspace.kernels.bytes(workspace.pcm, pcm.length).set(pcm);
    const encoders = Array.from(
      { length: Math.ceil(channelCount / 2) },
      (_, stream) => new StreamEncoder(workspace, Math.min(2, channelCount - 2 * stream)),
    );
    const blocks: Uint8Array[] = [];
    for (let frame = 0; frame < pieceFrames; frame += BLOCK_FRAMES) {
      const index = start + frame;
      const frames = Math.min(BLOCK_FRAMES, pieceFrames - frame);
      for (const [stream, encoder] of encoders.entries()) {
        const address = workspace.pcm + frame * frameSize + 2 * stream * sampleSize;
        const { flags, crc, parts } = encoder.encode(address, frames, frameSize, sampleSize);
        const isFirst = stream === 0;
        const isLast = stream === encoders.length - 1;
        if (rate === CUSTOM_RATE)
          parts.unshift([SubBlockId.Rate, new ByteWriter(new Uint8Array(3), 'little').unsigned(3, sampleRate).bytes]);
        if (isFirst && channelCount > 2) parts.unshift([SubBlockId.Channels, describeChannels(sound)]);
        if (isFirst && index === 0) parts.unshift([SubBlockId.Settings, SETTINGS_WITH_MD5]);
        if (isFirst && index === 0 && wavHeader) parts.unshift([SubBlockId.RiffHeader, wavHeader]);
        const place = (isFirst ? Flag.First : 0) | (isLast ? Flag.Last : 0);
        const allFlags = flags | place | (rate << FlagShift.Rate) | (sampleSize - 1);
        blocks.push(writeBlock({ total: length, index, frames, flags: allFlags, crc, parts: new Map(parts) }));
      }
    }
    return joinBytes(blocks);
  });
}

function unpack({ channelCount, sampleSize, frames, blocks }: UnpackJob): Uint8Array {
  const frameSize = channelCount * sampleSize;
  const read = blocks.map(({ offset, bytes, correction }) => ({
    offset,
    bytes,
    block: readBlock(bytes, offset),
    correction: correction && readBlock(correction, offset),
    size: bytes.length + (correction?.length ?? 0),
  }));
  const sizes = {
    frames: read.reduce((most, { block }) => Math.max(most, block.frames), 0),
    bitsSize: read.reduce((most, { size }) => Math.max(most, size), 0),
    pcmSize: frames * frameSize,
  };
  return withWorkspace(sizes, (workspace) => {
    const { kernels, pcm } = workspace;
    let frame = 0;
    let channel = 0;
    for (const { offset, bytes, block, correction } of read) {
      checkChecksum(block, bytes, offset);
      const values = atPlace(`byte ${offset}`, () => decodeBlock(workspace, block, correction));
      const coded = codedChannelsOf(block);
      for (let side = 0; side < (block.flags & Flag.Mono ? 1 : 2); side++, channel++) {
        const address = pcm + frame * frameSize + channel * sampleSize;
        kernels.run.storeChannel(address, frameSize, sampleSize, values + (side % coded) * 4, coded * 4, block.frames);
      }
      if (block.flags & Flag.Last) {
        frame += block.frames;
        channel = 0;
      }
    }
    return kernels.bytes(pcm, sizes.pcmSize).slice();
  });
}

/** Returns the blocks of a piece that is packed, or the samples in WAV's form of one that is unpacked. */
export const runJob = (job: Job): Uint8Array => (job.kind === 'pack' ? pack(job) : unpack(job));
