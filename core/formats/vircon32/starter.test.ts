import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { runCartridge } from '../../../test/support/vircon32-console';
import { joinBytes } from '../../base/binary/join';
import { inMemory } from '../../base/files/ranged';
import { blankAsset, bodyOf, checkAsset, shapeOf } from './assets';
import { writeHeader } from './rom';

const LABEL = { type: 'cartridge', title: new Uint8Array(0), version: [1, 0] };

/** Texture n is one opaque pixel whose red is n + 1, and sound n is one sample of n + 1. */
function starterWith(count) {
  const program = new Uint8Array(readFileSync('resources/templates/cartridge/starter.vbin'));
  const shapes = ['texture', 'sound'].flatMap((kind) => Array.from({ length: count }, () => shapeOf(kind, 1)));
  const assets = shapes.map((shape, at) => {
    const asset = blankAsset(shape);
    bodyOf(shape.kind, asset).set([(at % count) + 1, 0, 0, shape.kind === 'texture' ? 255 : 0]);
    return asset;
  });
  return joinBytes([writeHeader(LABEL, [checkAsset('program', inMemory(program)), ...shapes]), program, ...assets]);
}

it('says what to add to an empty cartridge, whatever is pressed', () => {
  const { lines, heard } = runCartridge(starterWith(0), 7, ['Left', 'Right', 'Up', 'Down', 'A', 'B']);
  expect(lines).toEqual([expect.stringMatching(/^No textures yet/), expect.stringMatching(/^No sounds yet/)]);
  expect(heard.some(Boolean)).toBe(false);
});

it('steps through every texture and sound, round both ends', () => {
  const presses = ['Left', 'Left', 'Right', 'Up', 'Down', 'Down', 'A', 'B'];
  const { lines, heard, screen } = runCartridge(starterWith(101), 9, presses);
  expect(lines).toEqual([expect.stringMatching(/^Texture 100\. /), expect.stringMatching(/^Sound 1\. /)]);
  expect([...heard.filter(Boolean)]).toEqual([1, 101, 1, 2, 2]);
  expect(screen.filter((pixel) => pixel === 0xff000065)).toHaveLength(16);
});
