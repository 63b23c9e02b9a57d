import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Diagnostics } from '../../../base/problems/diagnostics';
import { SourceFile } from '../../../base/problems/source-file';
import { decodeText, encodeText } from '../../../base/text/encoding';
import { writeIds } from '../ids';
import { boxOf, cellsOf, firstIdsOf, inIdOrder, liesWithin } from './region';
import { warnOfSharedNames } from './region-code';
import { anchorOf, fillTexture, moveWithin, regionAt, regionOfBox } from './region-edits';
import { resizeWithin, splitGrid, spriteAt, withAnchor, withBox, withFreeNames } from './region-edits';
import { blankRegionFile, readRegionFile, REGION_FILE_REFERENCES, writeRegions } from './region-file';
import { warnOfOtherPicture, warnOfRegionsOutside } from './region-file';

/** This is laid out as the official editor writes it, with a comment and an attribute that it does not know. */
const SHEET = [
  '<texture-regions>',
  '    <texture name="Sheet" path="my%20art/sheet.png"/>',
  '    <matrix columns = "3" rows="2" separation="1">',
  '        <region name="Walk" left="0" top="8" right="3" bottom="11" hotspot-x="1" hotspot-y="11"/>',
  '    </matrix>',
  '    <!-- the player -->',
  '    <region name="Ship" left="0" top="0" right="7" bottom="7" hotspot-x="3" hotspot-y="3" mine="1"/>',
  '</texture-regions>',
  '',
].join('\r\n');

function read(text, diagnostics = new Diagnostics()) {
  return readRegionFile('a.xml', encodeText(text), diagnostics);
}

const withoutElements = (regions) => regions.map((region) => ({ ...region, element: undefined }));
const side = fc.integer({ min: 1, max: 8 });
const edge = fc.nat(1023);
const anyRegion = fc.record({
  name: fc.string({ unit: 'grapheme-ascii' }),
  left: edge,
  top: edge,
  right: edge,
  bottom: edge,
  hotspotX: fc.integer({ min: -1024, max: 2047 }),
  hotspotY: edge,
  grid: fc.option(fc.record({ columns: side, rows: side, separation: fc.nat(3) }), { nil: undefined }),
});

describe('a file of regions', () => {
  it('numbers single regions before grids, and reads the path as a URI', () => {
    const { regions, texturePath } = read(SHEET);
    expect([regions.map(({ name }) => name), firstIdsOf(regions)]).toEqual([
      ['Ship', 'Walk'],
      [0, 1],
    ]);
    expect(cellsOf(regions[1])[4]).toMatchObject({ left: 5, top: 13, right: 8, bottom: 16, hotspotX: 6, hotspotY: 16 });
    expect(texturePath.text).toBe('my art/sheet.png');
    expect(REGION_FILE_REFERENCES.find(new SourceFile('a.xml', SHEET))[0].name).toBe('my art/sheet.png');
    expect(read(decodeText(blankRegionFile('a b', '100% #1&.png'))).texturePath.text).toBe('100% #1&.png');
  });

  it('keeps comments, unknown attributes and line ends through an edit', () => {
    const file = read(SHEET);
    const text = writeRegions(file, [{ ...file.regions[0], grid: { columns: 2, rows: 1, separation: 0 } }]);
    expect(text).toMatch(/<matrix columns="2".*\r\n.*name="Ship".*mine="1"[^]*the player/);
    expect(text).not.toMatch(/Walk|[^\r]\n/);
  });

  it('warns of regions that do not suit the texture', () => {
    const diagnostics = new Diagnostics();
    warnOfOtherPicture(read(SHEET), 'obj/SHEET.vtex', diagnostics);
    warnOfRegionsOutside(read(SHEET), { width: 14, height: 17 }, diagnostics);
    expect(diagnostics.all).toEqual([]);
    warnOfOtherPicture(read(SHEET), 'other.png', diagnostics);
    warnOfRegionsOutside(read(SHEET), { width: 13, height: 17 }, diagnostics);
    expect(diagnostics.all.map(({ line, code }) => `${line} ${code}`)).toEqual(['2 mismatch', '3 questionable']);
  });

  it('reads back whatever regions are written', () => {
    const roundTrip = fc.property(fc.array(anyRegion, { maxLength: 5 }), fc.nat(2), (added, keptCount) => {
      const file = read(SHEET);
      const regions = [...file.regions.slice(0, keptCount), ...added];
      const text = writeRegions(file, regions);
      expect(withoutElements(read(text).regions)).toEqual(withoutElements(inIdOrder(regions)));
      expect(writeRegions(read(text), read(text).regions)).toBe(text);
    });
    fc.assert(roundTrip, { seed: 1, numRuns: 60 });
  });

  it.each([
    ['right="7"', 'right="1024"', '7: "1024" cannot be right'],
    ['top="0" ', '', '7: <region> has no top'],
    ['rows="2"', 'rows="two"', '3: "two" cannot be rows'],
    ['"3" rows="2"', '"64" rows="64"', '1: there are 4,097 regions, and a texture may have 4,096'],
    [/<texture .*/, '', '1: it names no texture'],
    [/<region name="Walk.*/, '', '3: <matrix> has no <region>'],
  ])('refuses %s changed to %j', (from, to, expected) => {
    const diagnostics = new Diagnostics();
    expect(read(SHEET.replace(from, to), diagnostics)).toBeUndefined();
    expect(diagnostics.all.map(({ line, problem }) => `${line}: ${problem}`)).toEqual([expected]);
  });
});

describe('regions in a header', () => {
  const textures = [0, 2].map((id) => ({ id, file: read(SHEET) }));

  it('has the names of the official editor, and tells of those that two textures share', () => {
    const header = writeIds([], [], 'c', textures);
    expect(header).toContain('#define RegionShip 0\n#define FirstRegionWalk 1\n#define NumberOfRegionsWalk 6\n');
    expect(header).toContain('select_region( RegionShip );\n    define_region( 0, 0, 7, 7, 3, 3 );');
    expect(header).toContain('define_region_matrix( FirstRegionWalk_2, 0, 8, 3, 11, 1, 11, 3, 2, 1 );');
    expect(header).toContain('{\n    DefineRegions_Sheet();\n    DefineRegions_Sheet_2();\n}');
    const diagnostics = new Diagnostics();
    warnOfSharedNames(textures, diagnostics);
    expect(diagnostics.all.map(({ code }) => code)).toEqual(['duplicate', 'duplicate']);
  });

  it('writes out every cell for the assembler, behind a jump', () => {
    const header = writeIds([], [], 'assembly', textures.slice(1));
    expect(header.match(/GPU_SelectedRegion/g)).toHaveLength(7);
    expect(header).toMatch(/jmp _after_all_regions[^]*SelectedTexture, 2[^]*Region, 6\n.*MinX, 10\n.*MinY, 13/);
  });
});

describe('editing regions', () => {
  const TEXTURE = { width: 20, height: 10 };
  const sprite = regionOfBox('A', { x: 2, y: 0, width: 4, height: 4 });

  it('keeps a hot spot at its usual place, and a mirrored region mirrored', () => {
    const box = { x: 0, y: 0, width: 9, height: 6 };
    expect(withBox(withAnchor(sprite, 'Bottom centre'), box)).toMatchObject({ hotspotX: 4, hotspotY: 5 });
    expect(withBox({ ...sprite, left: 5, right: 2 }, box)).toMatchObject({ left: 8, right: 0 });
    expect(anchorOf({ ...sprite, hotspotX: -3 })).toBeUndefined();
  });

  it('fills the texture with whole cells, which splitting keeps', () => {
    const grid = fillTexture({ ...sprite, grid: { columns: 1, rows: 1, separation: 2 } }, TEXTURE);
    expect(grid.grid).toEqual({ columns: 3, rows: 2, separation: 2 });
    const pixel = regionOfBox('A', { x: 0, y: 0, width: 1, height: 1 });
    expect(fillTexture(pixel, { width: 1024, height: 1024 }).grid).toMatchObject({ columns: 1024, rows: 4 });
    expect(splitGrid(grid).map(boxOf)).toEqual(cellsOf(grid).map(boxOf));
    expect([regionAt([grid, sprite], { x: 3, y: 1 }), regionAt([grid], { x: 0, y: 0 })]).toEqual([1, -1]);
  });

  it('never moves or resizes a grid out of its texture', () => {
    const grid = fillTexture(sprite, TEXTURE);
    const distance = fc.integer({ min: -40, max: 40 });
    const staysWithin = fc.property(distance, distance, (x, y) => {
      const resized = resizeWithin(grid, { ...boxOf(grid), width: x, height: y }, TEXTURE);
      return [resized, ...moveWithin([grid, sprite], { x, y }, TEXTURE)].every((each) => liesWithin(each, TEXTURE));
    });
    fc.assert(staysWithin, { seed: 1 });
  });

  it('finds the sprite under a pixel, and a free name', () => {
    const pixels = Uint8Array.from([...'#..#.#....#....#'].flatMap((each) => [0, 0, 0, each === '#' ? 255 : 0]));
    const size = { width: 4, height: 4 };
    expect(spriteAt(pixels, size, { x: 1, y: 1 })).toEqual({ x: 0, y: 0, width: 4, height: 4 });
    expect(spriteAt(pixels, size, { x: 3, y: 0 })).toEqual({ x: 3, y: 0, width: 1, height: 1 });
    expect(spriteAt(pixels, size, { x: 1, y: 0 })).toBeUndefined();
    expect(withFreeNames([sprite, sprite], [sprite]).map(({ name }) => name)).toEqual(['A2', 'A3']);
  });
});
