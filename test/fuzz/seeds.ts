/** Collects the valid files that the fuzzer damages: our own, and the reference files where there are any. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { convert } from '../../core/formats/conversion';
import { FORMATS } from '../../core/formats/registry';
import { allFixtures, fixture, memoryCard } from '../support/fixtures';
import { fzDisk } from '../support/fz-disk';
import { HAS_SHARED, sharedPath } from '../support/outside';

const MAX_SEED_SIZE = 1_100_000;

const filesUnder = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .sort()
      .filter((name) => statSync(join(folder, name)).isFile() && statSync(join(folder, name)).size <= MAX_SEED_SIZE)
      .map((name) => [name, new Uint8Array(readFileSync(join(folder, name)))]),
  );

/** A WavPack block's checksum would turn all damage away, so its sub-block is given an id that means nothing. */
function withoutChecksums(bytes) {
  const view = new DataView(bytes.buffer);
  for (let at = 0, end; at < bytes.length; at = end) {
    end = at + 8 + view.getUint32(at + 4, true);
    bytes[at + 27] &= ~0x10;
    bytes[end - (bytes[end - 4] === 0x2f && bytes[end - 3] === 1 ? 4 : 6)] = 0x3e;
  }
  return bytes;
}

export const HYBRID = {
  bytes: withoutChecksums(fixture('formats/wavpack', 'hybrid.wv')),
  correction: withoutChecksums(fixture('formats/wavpack', 'hybrid.wvc')),
};

const EXAMPLES = filesUnder('resources/examples');

async function convertExample(name, extension) {
  const { bytes } = await convert({ bytes: EXAMPLES[name] }, extension);
  return bytes;
}

export const OWN_FILES = {
  ...EXAMPLES,
  ...allFixtures(),
  'made/card.memc': memoryCard(),
  // Damage to a whole disk would nearly always fall in its free space.
  'made/short.img': fzDisk().slice(0, 10 * 1024),
  'made/hybrid.wv': HYBRID.bytes,
  'made/spinner.fzv': await convertExample('pinball/sounds/spinner.wav', '.fzv'),
  'made/spinner.fzb': await convertExample('pinball/sounds/spinner.wav', '.fzb'),
  'made/spinner.wv': await convertExample('pinball/sounds/spinner.wav', '.wv'),
  'made/tracker.vgm': await convertExample('tracker/project.tbm', '.vgm'),
  'made/rhythm.syx': await convertExample('rhythm/project.AC7', '.syx'),
};

export const SHARED_FILES = HAS_SHARED ? filesUnder(sharedPath('.')) : {};

/** Picks the files of one format. It keeps the smaller ones, which try the same code more often. */
export function seedsOf(format, files) {
  const all = Object.values(files).filter((bytes) => FORMATS.find((each) => each.detect(bytes)) === format);
  const limit = Math.max(65_536, 2 * Math.min(...all.map(({ length }) => length)));
  return all.filter(({ length }) => length <= limit);
}
