/** A chip may be dumped from a larger EPROM than the game needs, which holds it twice over, or beside blank space. */
import type { NamedFile } from '../../../base/archives/zip';
import { sameBytes } from '../../../base/binary/equal';

const SMALLEST_DOUBLED_SIZE = 1 << 20;

export interface ChipImage extends NamedFile {
  /** This is the larger file that holds the image, if there is one. */
  readonly dump?: NamedFile;
}

const isBlank = (bytes: Uint8Array): boolean => bytes.every((byte) => byte === 0xff);

function halfOf(bytes: Uint8Array): Uint8Array | undefined {
  if (bytes.length < SMALLEST_DOUBLED_SIZE || (bytes.length & (bytes.length - 1)) !== 0) return undefined;
  const lower = bytes.subarray(0, bytes.length / 2);
  const upper = bytes.subarray(bytes.length / 2);
  if (sameBytes(lower, upper) || isBlank(upper)) return lower;
  return isBlank(lower) ? upper : undefined;
}

/** Returns the smaller images that the file may hold, from the largest down. */
export function imagesIn(dump: NamedFile): ChipImage[] {
  const images: ChipImage[] = [];
  for (let bytes = halfOf(dump.bytes); bytes; bytes = halfOf(bytes)) images.push({ name: dump.name, bytes, dump });
  return images;
}

/** Returns the file that an image was found in. */
export const fileOf = (image: ChipImage): NamedFile => image.dump ?? image;
