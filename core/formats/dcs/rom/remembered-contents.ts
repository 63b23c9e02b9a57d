import { crc32 } from '../../../base/archives/zip';
import { readContents, type SetContents } from './contents';
import type { RomSet } from './rom-set';

let lastRead: { readonly key: string; readonly contents: SetContents } | undefined;

/**
 * Remembers the last set that was read. An editor analyses a script after every key, and reading a whole game is too
 * slow for that.
 */
export function readContentsCached(set: RomSet): SetContents {
  const key = set.chipFiles.map(({ bytes }) => crc32(bytes)).join();
  if (lastRead?.key !== key) lastRead = { key, contents: readContents(set) };
  return lastRead.contents;
}
