/** What a drag on a texture does. Points are in the texture's pixels, with fractions. */
import { clamp } from '../../../../core/base/clamp';
import { boundsOf, boxOf, type Box, type Point, type Size } from '../../../../core/formats/vircon32/regions/region';
import { boxBetween, repeatUpTo, resizeWithin } from '../../../../core/formats/vircon32/regions/region-edits';
import { withHotspot } from '../../../../core/formats/vircon32/regions/region-edits';
import type { StoredRegion } from '../../../../core/formats/vircon32/regions/region-file';

/** A handle lies at these fractions of the first cell. */
const SIDES = [0, 0.5, 1];

export interface Handle extends Point {
  readonly kind: 'edge' | 'hotspot' | 'repeat';
  readonly cursor: string;
  /** Returns the region with this handle dragged to a point. `step` is the size of the grid to snap to. */
  drag(to: Point, texture: Size, step: number): StoredRegion;
}

export const pixelAt = ({ x, y }: Point, { width, height }: Size): Point => ({
  x: clamp(Math.floor(x), 0, width - 1),
  y: clamp(Math.floor(y), 0, height - 1),
});

export const snapped = (value: number, step: number): number => Math.round(value / step) * step;

/** Returns the box of all the squares of the snapping grid that a drag has crossed. */
export function drawnBox(from: Point, to: Point, texture: Size, step: number): Box {
  const box = boxBetween(pixelAt(from, texture), pixelAt(to, texture));
  const x = Math.floor(box.x / step) * step;
  const y = Math.floor(box.y / step) * step;
  return {
    x,
    y,
    width: Math.min(texture.width, Math.ceil((box.x + box.width) / step) * step) - x,
    height: Math.min(texture.height, Math.ceil((box.y + box.height) / step) * step) - y,
  };
}

/** Moves the start or the end of a stretch, and never past the other. */
function stretch(start: number, length: number, side: number, to: number): { start: number; length: number } {
  if (side === 1) return { start, length: Math.max(1, to - start) };
  const newStart = side === 0 ? clamp(to, 0, start + length - 1) : start;
  return { start: newStart, length: start + length - newStart };
}

function edgeHandle(region: StoredRegion, across: number, down: number): Handle {
  const box = boxOf(region);
  return {
    kind: 'edge',
    x: box.x + across * box.width,
    y: box.y + down * box.height,
    cursor: `${['n', '', 's'][down * 2]}${['w', '', 'e'][across * 2]}-resize`,
    drag(to, texture, step) {
      const sideways = stretch(box.x, box.width, across, snapped(to.x, step));
      const upright = stretch(box.y, box.height, down, snapped(to.y, step));
      const resized = { x: sideways.start, y: upright.start, width: sideways.length, height: upright.length };
      return resizeWithin(region, resized, texture);
    },
  };
}

/** `gap` keeps the handle that repeats a region apart from the one at its corner. */
export function handlesOf(region: StoredRegion, gap: number): Handle[] {
  const bounds = boundsOf([region]);
  const box = boxOf(region);
  const repeat: Handle = {
    kind: 'repeat',
    x: bounds.x + bounds.width + gap,
    y: bounds.y + bounds.height + gap,
    cursor: 'cell',
    drag(to, texture) {
      // A cell counts once the handle is halfway across it.
      const last = pixelAt({ x: to.x - gap + box.width / 2, y: to.y - gap + box.height / 2 }, texture);
      const repeated = repeatUpTo(region, last);
      return repeated.grid!.columns * repeated.grid!.rows > 1 ? repeated : { ...region, grid: undefined };
    },
  };
  const edges = SIDES.flatMap((down) =>
    SIDES.flatMap((across) => (across === 0.5 && down === 0.5 ? [] : edgeHandle(region, across, down))),
  );
  return [...edges, repeat, hotspotHandle(region)];
}

export const hotspotHandle = (region: StoredRegion): Handle => ({
  kind: 'hotspot',
  x: region.hotspotX + 0.5,
  y: region.hotspotY + 0.5,
  cursor: 'grab',
  drag: (to) => withHotspot(region, { x: Math.floor(to.x), y: Math.floor(to.y) }),
});
