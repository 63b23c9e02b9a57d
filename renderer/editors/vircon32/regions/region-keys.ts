/** The keys of the region editor's texture. */
import { boxOf, type Point } from '../../../../core/formats/vircon32/regions/region';
import { resizeWithin, withHotspot } from '../../../../core/formats/vircon32/regions/region-edits';
import type { KeyHelp } from '../../../widgets/key-help';
import type { RegionEditorState } from './region-editor-state';

const ARROWS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

export const REGION_KEY_HELP: KeyHelp = {
  title: 'Regions',
  actions: {
    Drag: 'Draws a region, or moves the selected ones. With Shift, it draws over other regions.',
    'Double-click': 'Makes a region around the sprite under the pointer.',
    'Shift+Click': 'Adds a region to the selection, or takes it out.',
    'Alt+Click': 'Puts the hot spot there.',
    'Drag the green handle': 'Repeats the region as a grid.',
    Arrows: 'Move the selected regions.',
    'Shift+Arrows': 'Resize them.',
    'Alt+Arrows': 'Move their hot spots.',
    Escape: 'Cancels a drag, or selects nothing.',
  },
};

/** Returns whether the key was one of the texture's. `step` is the size of the grid to snap to. */
export function pressOnTexture(event: KeyboardEvent, state: RegionEditorState, step: number): boolean {
  const arrow = ARROWS[event.key];
  const texture = state.texture.value;
  if (state.selected.length === 0 || !texture || event.ctrlKey || event.metaKey) return false;
  if (event.key === 'Escape') state.select([]);
  else if (!arrow) return false;
  else if (event.altKey)
    state.change((region) => withHotspot(region, { x: region.hotspotX + arrow.x, y: region.hotspotY + arrow.y }));
  else if (event.shiftKey)
    state.change((region) => {
      const box = boxOf(region);
      const resized = { ...box, width: box.width + arrow.x * step, height: box.height + arrow.y * step };
      return resizeWithin(region, resized, texture);
    });
  else state.moveBy({ x: arrow.x * step, y: arrow.y * step });
  return true;
}
