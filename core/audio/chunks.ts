/**
 * WAV and AIFF share one layout: a tag, the size of the rest and a second tag, then chunks of tag, size and data, each
 * padded to an even length. One chunk holds the audio, and its size is the one that programs most often get wrong.
 */
import { ByteReader, hasText, type ByteOrder } from '../base/binary/reader';
import { decodeLatin1 } from '../base/text/encoding';
import { warning } from '../base/problems/problem';
import { counted, grouped } from '../base/text/wording';
import { areFewBytes, mendedFault, type OnFinding } from './mending';
import { refuseDamaged } from './packed';
import { withoutTrailingTags } from './trailing-tags';

export const FILE_HEADER_SIZE = 12;
export const CHUNK_HEADER_SIZE = 8;
/** A program that writes to a pipe cannot go back to fill in the size, and leaves a placeholder at least this large. */
export const STREAMED_SIZE = 0x7e000000;
/** Where the audio's size is wrong, the chunks that follow it are looked for this far from the end of the file. */
const TAIL_SEARCH_SIZE = 1 << 16;
const USUAL_TAIL_TAGS = /LIST|smpl|inst|acid|cue |id3 |ID3 |bext|iXML|_PMX|JUNK|MARK|INST|COMM|NAME|ANNO|APPL/g;
const MAX_TAIL_CHUNKS = 32;
const MAX_CHUNKS = 10_000;

export interface Chunk {
  readonly tag: string;
  readonly data: Uint8Array;
  /** This is the place of the data in the file. */
  readonly offset: number;
  /** This is set if the file ends before the chunk does. */
  readonly isCut?: boolean;
}

export interface ChunkLayout {
  readonly order: ByteOrder;
  readonly formatTag: string;
  readonly audioTag: string;
}

class ChunkedFile {
  /** The file's own data ends here, before any tags that were appended to it. */
  private readonly end: number;
  private readonly isFileSizeRight: boolean;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly layout: ChunkLayout,
    private readonly onFinding: OnFinding | undefined,
  ) {
    const statedEnd = CHUNK_HEADER_SIZE + this.sizeAt(0);
    this.end = statedEnd === bytes.length ? statedEnd : withoutTrailingTags(bytes).length;
    this.isFileSizeRight = Math.abs(statedEnd - this.end) <= 1;
  }

  private sizeAt(chunkStart: number): number {
    return new ByteReader(this.bytes, this.layout.order, chunkStart + 4).unsigned(4, 'a chunk header');
  }

  private tagAt(at: number): string {
    return decodeLatin1(this.bytes.subarray(at, at + 4));
  }

  private isChunkAt(at: number): boolean {
    if (at + CHUNK_HEADER_SIZE > this.bytes.length || !/^[!-~][ -~]{3}$/.test(this.tagAt(at))) return false;
    return this.tagAt(at) === this.layout.audioTag || at + CHUNK_HEADER_SIZE + this.sizeAt(at) <= this.bytes.length;
  }

  /** Some programs leave the pad byte out, and some pad with another byte than zero. */
  private startAfter(offset: number, size: number): number {
    return offset + size + (size % 2 === 1 && !this.isChunkAt(offset + size) ? 1 : 0);
  }

  private doChunksFillRest(at: number): boolean {
    for (let count = 0; count < MAX_TAIL_CHUNKS && at < this.end && this.isChunkAt(at); count++)
      at = this.startAfter(at + CHUNK_HEADER_SIZE, this.sizeAt(at));
    return at === this.end || at === this.end + 1;
  }

  /** Measures audio whose stated size is no guide: it runs up to the chunks that end the file, if there are any. */
  private measureAudio(offset: number): number {
    const from = Math.max(offset, this.end - TAIL_SEARCH_SIZE);
    for (const { index } of decodeLatin1(this.bytes.subarray(from, this.end)).matchAll(USUAL_TAIL_TAGS))
      if (this.isChunkAt(from + index) && this.doChunksFillRest(from + index)) return from + index - offset;
    return Math.max(0, this.end - offset);
  }

  /** Tests whether the bytes after the audio's stated end are what may rightly be there: padding, a chunk or a tag. */
  private canAudioEndAt(at: number): boolean {
    const rest = this.bytes.subarray(at, this.end);
    if (at === this.end || [0, 1, 2, 3].some((padding) => this.isChunkAt(at + padding))) return true;
    const start = decodeLatin1(rest.subarray(0, 5));
    return start.search(USUAL_TAIL_TAGS) >= 0 || start.includes('ID3') || rest.every((byte) => byte === 0);
  }

  private audioAt(offset: number, statedSize: number): Chunk {
    const chunkOf = (size: number, isCut = false): Chunk => ({
      tag: this.layout.audioTag,
      data: this.bytes.subarray(offset, offset + size),
      offset,
      isCut,
    });
    const statedEnd = offset + statedSize;
    if (statedSize === 0 && !this.isChunkAt(offset)) {
      const size = this.measureAudio(offset);
      const problem = 'the size of its audio was never filled in, so the audio is read to the end of the file';
      if (size > 0) this.onFinding?.(warning('questionable', problem, '', `byte ${offset - 4}`));
      return chunkOf(size);
    }
    if (statedEnd <= this.end && this.canAudioEndAt(statedEnd)) return chunkOf(statedSize);

    const size = this.measureAudio(offset);
    if (statedSize >= STREAMED_SIZE && statedEnd > this.end) return chunkOf(size);
    const sizes = `its audio should take ${counted(statedSize, 'byte')}, but takes ${grouped(size)}`;
    if (size >= statedSize) {
      if (areFewBytes(size - statedSize, size)) return chunkOf(statedSize);
      if (!this.isFileSizeRight) {
        const problem = `the ${counted(size - statedSize, 'byte')} after the stated end of its audio are left out`;
        this.onFinding?.(warning('questionable', problem, 'Check that the sound is whole.', `byte ${statedEnd}`));
        return chunkOf(statedSize);
      }
    }
    // Where the size of the whole file is right, or chunks follow the audio, only the count is wrong.
    const isCut = !this.isFileSizeRight && offset + size >= this.end;
    if (!this.isFileSizeRight && !areFewBytes(statedSize - size, statedSize)) {
      const reader = new ByteReader(this.bytes.subarray(0, offset + size), this.layout.order, offset);
      reader.take(statedSize, `the audio, which should take ${grouped(statedSize)} bytes`);
    }
    this.onFinding?.(mendedFault(size < statedSize ? 'truncated' : 'malformed', sizes, offset - 4));
    return chunkOf(size, isCut);
  }

  /** An RF64 file keeps the audio's size in its first chunk, where there is room for 64 bits. */
  private longAudioSize(): number | undefined {
    if (!hasText(this.bytes, 'ds64', FILE_HEADER_SIZE)) return undefined;
    return new ByteReader(this.bytes, 'little', 28).unsigned(8, 'the "ds64" chunk') || undefined;
  }

  readChunks(): Chunk[] {
    const { formatTag, audioTag, order } = this.layout;
    const chunks: Chunk[] = [];
    const tags = new Set<string>();
    for (let at = FILE_HEADER_SIZE; at + CHUNK_HEADER_SIZE <= this.bytes.length;) {
      const tag = this.tagAt(at);
      const size = this.sizeAt(at);
      const offset = at + CHUNK_HEADER_SIZE;
      // Once the audio is found, nothing after it is worth refusing the file for.
      const hasEssentials = tags.has(formatTag) && tags.has(audioTag);
      if (chunks.length === MAX_CHUNKS) {
        if (hasEssentials) break;
        refuseDamaged('over-limit', `its first ${grouped(MAX_CHUNKS)} chunks hold no audio`, at);
      }
      if (hasEssentials && (at >= this.end || tag === audioTag || tag === formatTag)) break;
      if (hasEssentials && !this.isChunkAt(at)) {
        // A chunk that lacks only its last bytes may still hold a loop.
        const data = this.bytes.subarray(offset, this.end);
        if (tag.search(USUAL_TAIL_TAGS) < 0 || tags.has(tag)) break;
        const problem = `the file ends inside its "${tag}" chunk, after the audio`;
        this.onFinding?.(
          this.isFileSizeRight
            ? warning('malformed', problem, '', `byte ${at}`)
            : mendedFault('truncated', problem, at),
        );
        chunks.push({ tag, data, offset, isCut: true });
        break;
      }
      const chunk =
        tag === audioTag
          ? this.audioAt(offset, this.longAudioSize() ?? size)
          : { tag, offset, data: new ByteReader(this.bytes, order, offset).take(size, 'a chunk') };
      chunks.push(chunk);
      tags.add(tag);
      at = this.startAfter(offset, chunk.data.length);
    }
    return chunks;
  }
}

export const findChunk = (chunks: readonly Chunk[], tag: string): Chunk | undefined =>
  chunks.findLast((chunk) => chunk.tag === tag);

export const readChunks = (bytes: Uint8Array, layout: ChunkLayout, onFinding?: OnFinding): Chunk[] =>
  new ChunkedFile(bytes, layout, onFinding).readChunks();
