/** The changes that the region editor makes. Each returns new regions. */
import { clamp } from '../../../base/clamp';
import { boundsOf, boxOf, cellsOf, identifierOf, MAX_HOTSPOT, MAX_REGIONS, MIN_HOTSPOT, shifted } from './region';
import type { Box, Point, Region, Size } from './region';

/** These are the usual places for a hot spot, as fractions of the region's width and height. */
export const ANCHORS = {
  'Top left': { x: 0, y: 0 },
  'Top centre': { x: 0.5, y: 0 },
  'Top right': { x: 1, y: 0 },
  'Middle left': { x: 0, y: 0.5 },
  Centre: { x: 0.5, y: 0.5 },
  'Middle right': { x: 1, y: 0.5 },
  'Bottom left': { x: 0, y: 1 },
  'Bottom centre': { x: 0.5, y: 1 },
  'Bottom right': { x: 1, y: 1 },
} as const;
export type AnchorName = keyof typeof ANCHORS;

/** It rounds down, as the compiler's define_region_center does. */
const pointIn = (box: Box, anchor: Point): Point => ({
  x: box.x + Math.floor((box.width - 1) * anchor.x),
  y: box.y + Math.floor((box.height - 1) * anchor.y),
});

export const withHotspot = <Each extends Region>(region: Each, { x, y }: Point): Each => ({
  ...region,
  hotspotX: clamp(x, MIN_HOTSPOT, MAX_HOTSPOT),
  hotspotY: clamp(y, MIN_HOTSPOT, MAX_HOTSPOT),
});

export const withAnchor = <Each extends Region>(region: Each, name: AnchorName): Each =>
  withHotspot(region, pointIn(boxOf(region), ANCHORS[name]));

export const anchorOf = (region: Region): AnchorName | undefined =>
  (Object.keys(ANCHORS) as AnchorName[]).find((name) => {
    const { x, y } = pointIn(boxOf(region), ANCHORS[name]);
    return x === region.hotspotX && y === region.hotspotY;
  });

/** A hot spot at one of the usual places stays at it, and any other keeps its distance from the top left corner. */
export function withBox<Each extends Region>(region: Each, box: Box): Each {
  const old = boxOf(region);
  const lastX = box.x + box.width - 1;
  const lastY = box.y + box.height - 1;
  const across = region.left > region.right ? { left: lastX, right: box.x } : { left: box.x, right: lastX };
  const down = region.top > region.bottom ? { top: lastY, bottom: box.y } : { top: box.y, bottom: lastY };
  const resized = { ...region, ...across, ...down };
  const anchor = anchorOf(region);
  if (anchor) return withAnchor(resized, anchor);
  return withHotspot(resized, { x: region.hotspotX + box.x - old.x, y: region.hotspotY + box.y - old.y });
}

export const regionOfBox = (name: string, { x, y, width, height }: Box): Region => ({
  name,
  left: x,
  top: y,
  right: x + width - 1,
  bottom: y + height - 1,
  hotspotX: x,
  hotspotY: y,
});

/** Returns the box that has these two pixels at opposite corners. */
export const boxBetween = (first: Point, second: Point): Box => ({
  x: Math.min(first.x, second.x),
  y: Math.min(first.y, second.y),
  width: Math.abs(first.x - second.x) + 1,
  height: Math.abs(first.y - second.y) + 1,
});

/** Moves regions together, and stops them at the edges of the texture. */
export function moveWithin<Each extends Region>(regions: readonly Each[], by: Point, texture: Size): Each[] {
  const bounds = boundsOf(regions);
  const x = clamp(by.x, -bounds.x, Math.max(0, texture.width - bounds.x - bounds.width));
  const y = clamp(by.y, -bounds.y, Math.max(0, texture.height - bounds.y - bounds.height));
  return regions.map((region) =>
    withHotspot(shifted(region, x, y), { x: region.hotspotX + x, y: region.hotspotY + y }),
  );
}

/** Returns the longest side that `count` cells can have in this much room. */
const longestSide = (room: number, count: number, separation: number): number =>
  Math.max(1, Math.floor((room - (count - 1) * separation) / count));

/** Gives a region a new first cell, made smaller if its other cells would otherwise leave the texture. */
export function resizeWithin<Each extends Region>(region: Each, box: Box, texture: Size): Each {
  const { columns = 1, rows = 1, separation = 0 } = region.grid ?? {};
  return withBox(region, {
    ...box,
    width: clamp(box.width, 1, longestSide(texture.width - box.x, columns, separation)),
    height: clamp(box.height, 1, longestSide(texture.height - box.y, rows, separation)),
  });
}

/** Makes a region the first cell of a grid, with as many columns and rows as end at or before the pixel `last`. */
export function repeatUpTo<Each extends Region>(region: Each, last: Point): Each {
  const { x, y, width, height } = boxOf(region);
  const separation = region.grid?.separation ?? 0;
  const count = (room: number, side: number): number =>
    Math.max(1, Math.floor((room + separation) / Math.max(1, side + separation)));
  const columns = count(last.x + 1 - x, width);
  const rows = Math.min(count(last.y + 1 - y, height), Math.floor(MAX_REGIONS / columns));
  return { ...region, grid: { columns, rows, separation } };
}

export const fillTexture = <Each extends Region>(region: Each, texture: Size): Each =>
  repeatUpTo(region, { x: texture.width - 1, y: texture.height - 1 });

/** Gives the next free number to each added region whose name is taken. */
export function withFreeNames<Each extends Region>(added: readonly Each[], others: readonly Region[]): Each[] {
  const taken = new Set(others.map(({ name }) => identifierOf(name)));
  return added.map((region) => {
    const stem = region.name.replace(/\d+$/, '');
    let { name } = region;
    for (let number = 2; taken.has(identifierOf(name)); number++) name = `${stem}${number}`;
    taken.add(identifierOf(name));
    return { ...region, name };
  });
}

/** Returns a single region for each cell of a grid. They are named after it, with numbers from 0. */
export const splitGrid = (region: Region): Region[] =>
  cellsOf(region).map((cell, at) =>
    withHotspot(regionOfBox(`${region.name}_${at}`, boxOf(cell)), { x: cell.hotspotX, y: cell.hotspotY }),
  );

/** Returns the index of the smallest region that covers a pixel, or -1. */
export function regionAt(regions: readonly Region[], { x, y }: Point): number {
  const areas = regions.map((region) => {
    const box = boundsOf([region]);
    const covers = x >= box.x && y >= box.y && x < box.x + box.width && y < box.y + box.height;
    return covers ? box.width * box.height : Infinity;
  });
  const least = Math.min(...areas);
  return least === Infinity ? -1 : areas.lastIndexOf(least);
}

/** Returns the box around the visible pixels that are joined to `start`. `pixels` holds R, G, B and A for each. */
export function spriteAt(pixels: Uint8Array, texture: Size, start: Point): Box | undefined {
  const seen = new Uint8Array(texture.width * texture.height);
  const waiting: Point[] = [];
  const visit = (x: number, y: number): void => {
    const at = y * texture.width + x;
    if (x < 0 || y < 0 || x >= texture.width || y >= texture.height || seen[at] || pixels[at * 4 + 3] === 0) return;
    seen[at] = 1;
    waiting.push({ x, y });
  };
  visit(start.x, start.y);
  if (waiting.length === 0) return undefined;
  const first = { ...start };
  const last = { ...start };
  for (let pixel = waiting.pop(); pixel; pixel = waiting.pop()) {
    first.x = Math.min(first.x, pixel.x);
    first.y = Math.min(first.y, pixel.y);
    last.x = Math.max(last.x, pixel.x);
    last.y = Math.max(last.y, pixel.y);
    for (let y = pixel.y - 1; y <= pixel.y + 1; y++) for (let x = pixel.x - 1; x <= pixel.x + 1; x++) visit(x, y);
  }
  return boxBetween(first, last);
}
