/** A region is a rectangle of a texture, with the hot spot by which it is drawn. A grid repeats one region. */

export const MAX_REGIONS = 4096;
export const MAX_COORDINATE = 1023;
export const MIN_HOTSPOT = -1024;
export const MAX_HOTSPOT = 2047;
export const MAX_GRID_SIDE = 1024;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Box extends Point, Size {}

/** The official region editor calls this a matrix. */
export interface Grid {
  readonly columns: number;
  readonly rows: number;
  readonly separation: number;
}

/** All of these are pixels of the texture. The edges are included, and a right edge before the left one mirrors. */
export interface Cell {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  readonly hotspotX: number;
  readonly hotspotY: number;
}

export interface Region extends Cell {
  readonly name: string;
  readonly grid?: Grid;
}

export const countOf = ({ grid }: Region): number => (grid ? grid.columns * grid.rows : 1);
export const totalOf = (regions: readonly Region[]): number => regions.reduce((sum, each) => sum + countOf(each), 0);

/** The official region editor numbers the single regions first, and then the grids. */
export const inIdOrder = <Each extends Region>(regions: readonly Each[]): Each[] => [
  ...regions.filter(({ grid }) => !grid),
  ...regions.filter(({ grid }) => grid),
];

/** Returns the first id of each region. The regions must be in the order of their ids. */
export function firstIdsOf(regions: readonly Region[]): number[] {
  let next = 0;
  return regions.map((region) => {
    next += countOf(region);
    return next - countOf(region);
  });
}

export const identifierOf = (name: string): string => name.replace(/\W/g, '_');

export const constantOf = (region: Region): string =>
  `${region.grid ? 'FirstRegion' : 'Region'}${identifierOf(region.name)}`;

export const shifted = <Each extends Cell>(cell: Each, x: number, y: number): Each => ({
  ...cell,
  left: cell.left + x,
  top: cell.top + y,
  right: cell.right + x,
  bottom: cell.bottom + y,
  hotspotX: cell.hotspotX + x,
  hotspotY: cell.hotspotY + y,
});

/** Returns the distance from one cell of a grid to the next, as the compiler's define_region_matrix reckons it. */
export function pitchOf(region: Region): Point {
  const separation = region.grid?.separation ?? 0;
  return { x: region.right - region.left + 1 + separation, y: region.bottom - region.top + 1 + separation };
}

/** Returns a region's cells in the order of their ids, which is row by row. */
export function cellsOf(region: Region): Cell[] {
  const columns = region.grid?.columns ?? 1;
  const pitch = pitchOf(region);
  return Array.from({ length: countOf(region) }, (_, at) =>
    shifted(region, (at % columns) * pitch.x, Math.floor(at / columns) * pitch.y),
  );
}

export const boxOf = ({ left, top, right, bottom }: Cell): Box => ({
  x: Math.min(left, right),
  y: Math.min(top, bottom),
  width: Math.abs(right - left) + 1,
  height: Math.abs(bottom - top) + 1,
});

/** Returns the smallest box that holds every cell of these regions. */
export function boundsOf(regions: readonly Region[]): Box {
  const boxes = regions.flatMap((region) => {
    const { columns = 1, rows = 1 } = region.grid ?? {};
    const pitch = pitchOf(region);
    return [boxOf(region), boxOf(shifted(region, (columns - 1) * pitch.x, (rows - 1) * pitch.y))];
  });
  const x = Math.min(...boxes.map((box) => box.x));
  const y = Math.min(...boxes.map((box) => box.y));
  return {
    x,
    y,
    width: Math.max(...boxes.map((box) => box.x + box.width)) - x,
    height: Math.max(...boxes.map((box) => box.y + box.height)) - y,
  };
}

export function liesWithin(region: Region, texture: Size): boolean {
  const { x, y, width, height } = boundsOf([region]);
  return x >= 0 && y >= 0 && x + width <= texture.width && y + height <= texture.height;
}
