import { expect, it } from 'vitest';
import { ref } from 'vue';
import { decodeText, encodeText } from '../../../../core/base/text/encoding';
import { fillTexture } from '../../../../core/formats/vircon32/regions/region-edits';
import { blankRegionFile } from '../../../../core/formats/vircon32/regions/region-file';
import { drawnBox, handlesOf } from './region-drags';
import { RegionEditorState } from './region-editor-state';

const TEXTURE = { width: 32, height: 16 };

function stateWithOneRegion() {
  const texts = [decodeText(blankRegionFile('a', 'a.png'))];
  const revision = ref(0);
  const setText = (text) => (revision.value = texts.push(text));
  const state = new RegionEditorState('a.xml', { revision, setText, serialize: () => encodeText(texts.at(-1)) });
  state.texture.value = TEXTURE;
  state.add([state.newRegion(drawnBox({ x: 7, y: 7 }, { x: 1, y: 2 }, TEXTURE, 8))]);
  return { state, texts, names: () => state.regions.map(({ name }) => name) };
}

it('keeps the selection on a region whose id changes, with one edit for each command', () => {
  const { state, texts, names } = stateWithOneRegion();
  state.duplicate();
  state.reorder(-1);
  expect([names(), state.current.left]).toEqual([['Sprite2', 'Sprite'], 8]);
  state.change((region) => fillTexture(region, TEXTURE));
  expect([names(), state.selected, state.canReorder(-1)]).toEqual([['Sprite', 'Sprite2'], [1], false]);
  state.splitGrids();
  state.copy();
  state.remove();
  state.paste();
  expect([names().at(-1), state.selected.length, texts.length]).toEqual(['Sprite2_5', 6, 8]);
});

it('refuses a name that cannot be used, and a region outside the texture', () => {
  const { state, texts } = stateWithOneRegion();
  state.duplicate();
  expect(() => state.rename('a b')).toThrow('only the letters');
  expect(() => state.rename('Sprite')).toThrow('Another region');
  expect(() => state.change((region) => ({ ...region, right: 32 }))).toThrow('outside the texture');
  expect(texts).toHaveLength(3);
});

it('resizes by a handle without turning a region inside out, and repeats it', () => {
  const handles = handlesOf(stateWithOneRegion().state.current, 1);
  const drag = (cursor, x, y) => handles.find((each) => each.cursor === cursor).drag({ x, y }, TEXTURE, 1);
  expect(drag('nw-resize', 20, 3)).toMatchObject({ left: 7, top: 3, right: 7, bottom: 7 });
  expect(drag('e-resize', 99, 0)).toMatchObject({ right: 31, bottom: 7 });
  expect(drag('cell', 99, 14).grid).toEqual({ columns: 4, rows: 2, separation: 0 });
  expect(drag('cell', 0, 0).grid).toBeUndefined();
});
