/** These tests try every format on our own fixtures. A new format fails here until it has one. */
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { allFixtures, fixture, memoryCard } from '../../test/support/fixtures';
import { fzDisk } from '../../test/support/fz-disk';
import { convert, WRITABLE_FORMATS } from './conversion';
import { describeFile, FORMATS, secondsOf, verifyFile } from './registry';

const FILES = {
  ...allFixtures(),
  'card.memc': memoryCard(),
  'disk.img': fzDisk(),
  'example.ac7': new Uint8Array(readFileSync('resources/examples/rhythm/project.AC7')),
};

/** These are the parts of a project, and a WavPack correction, none of which can be opened alone. */
const NOT_OPENED_ALONE = /\.(dcsrom|xml|json|ton|wvc)$/;
/** These extensions are not the usual ones of their formats. */
const USUAL_EXTENSIONS = { '.opus': '.ogg', '.sty': '.mid' };
/** Saving gives the first a header, and the second a newer revision. */
const UPGRADED_ON_SAVING = /headerless\.fzf|revision-0\.tbm/;

const NAMES = Object.keys(FILES).filter((name) => !NOT_OPENED_ALONE.test(name));

function extensionOf(name) {
  const extension = name.slice(name.lastIndexOf('.'));
  return USUAL_EXTENSIONS[extension] ?? extension;
}

describe.each(FORMATS.map((format) => [format.id, format]))('the format %s', (id, format) => {
  const names = NAMES.filter((name) => extensionOf(name) === format.extensions[0]);

  it('has a fixture', () => {
    expect(names).not.toEqual([]);
  });

  it.each(names)('knows %s by its content, and finds no error in it', async (name) => {
    const bytes = FILES[name];
    expect((await describeFile({ bytes })).format).toBe(id);
    expect((await verifyFile({ bytes })).filter(({ severity }) => severity === 'error')).toEqual([]);
  });

  it.each(format.hasSongs ? names : [])('counts as many songs in %s as it describes', async (name) => {
    const bytes = FILES[name];
    const { songs } = await describeFile({ bytes });
    expect((await format.countSongs?.(bytes)) ?? 1).toBe(songs?.length ?? 1);
  });

  const rewritten = WRITABLE_FORMATS.includes(format) ? names.filter((name) => !UPGRADED_ON_SAVING.test(name)) : [];

  it.each(rewritten)('rewrites %s byte for byte', async (name) => {
    const { bytes } = await convert({ bytes: FILES[name] }, format.extensions[0]);
    expect(Buffer.compare(bytes, FILES[name])).toBe(0);
  });
});

it.each([
  ['audio', 'tones.wav', 0.05],
  ['audio', 'tones.flac', 0.05],
  ['audio', 'tones.ogg', 0.05],
  ['audio', 'tones.opus', 0.05],
  // An encoder that writes to a pipe leaves the length in the header at 0.
  ['audio', 'piped.flac', 1.3],
  ['formats/wavpack', 'piped.wv', 1.3],
  ['formats/xm', 'regular.xm', 0.56],
  ['midi', 'type-1.mid', 1],
])('measures %s/%s as %f seconds long', async (part, name, seconds) => {
  expect(await secondsOf({ bytes: fixture(part, name) })).toBeCloseTo(seconds, 4);
});
