/** Writes the part of a header of ids that names regions, and the code that defines them to the console. */
import type { Diagnostics } from '../../../base/problems/diagnostics';
import { cellsOf, constantOf, countOf, firstIdsOf, identifierOf, type Region } from './region';
import type { RegionFile, StoredRegion } from './region-file';

export interface TextureRegions {
  /** This is the texture's id. */
  readonly id: number;
  readonly file: RegionFile;
}

interface NamedRegion {
  readonly region: StoredRegion;
  readonly constant: string;
  readonly firstId: number;
}

interface NamedTexture {
  readonly id: number;
  readonly name: string;
  readonly regions: readonly NamedRegion[];
}

/** The names are those that the official region editor exports. One that is taken gets the texture's id after it. */
function nameAll(textures: readonly TextureRegions[]): NamedTexture[] {
  const constants = new Set<string>();
  const textureNames = new Set<string>();
  const claim = (taken: Set<string>, wanted: string, id: number): string => {
    let name = wanted;
    for (let count = 1; taken.has(name); count++) name = count === 1 ? `${wanted}_${id}` : `${wanted}_${id}_${count}`;
    taken.add(name);
    return name;
  };
  return textures.map(({ id, file }) => {
    const firstIds = firstIdsOf(file.regions);
    return {
      id,
      name: claim(textureNames, identifierOf(file.textureName), id),
      regions: file.regions.map((region, at) => ({
        region,
        constant: claim(constants, constantOf(region), id),
        firstId: firstIds[at]!,
      })),
    };
  });
}

export function warnOfSharedNames(textures: readonly TextureRegions[], diagnostics: Diagnostics): void {
  for (const { region, constant } of nameAll(textures).flatMap(({ regions }) => regions)) {
    const problem = `another region is called "${region.name}", so the header calls this one ${constant}`;
    if (constant !== constantOf(region)) diagnostics.warn(region.element!, 'duplicate', problem, 'Rename one of them.');
  }
}

function constantsOf({ regions }: NamedTexture, define: string): string[] {
  return regions.flatMap(({ region, constant, firstId }) => [
    `${define} ${constant} ${firstId}`,
    ...(region.grid ? [`${define} ${constant.replace(/^FirstRegion/, 'NumberOfRegions')} ${countOf(region)}`] : []),
  ]);
}

function callsInC(region: Region, constant: string): string[] {
  const { left, top, right, bottom, hotspotX, hotspotY, grid } = region;
  const cell = [left, top, right, bottom, hotspotX, hotspotY].join(', ');
  if (!grid) return [`select_region( ${constant} );`, `define_region( ${cell} );`];
  return [`define_region_matrix( ${constant}, ${cell}, ${grid.columns}, ${grid.rows}, ${grid.separation} );`];
}

const indented = (line: string): string => `    ${line}`;

export function regionsInC(textures: readonly TextureRegions[]): string[] {
  const named = nameAll(textures);
  const defineFunction = (name: string, body: string[]): string[] => [
    '',
    `void ${name}()`,
    '{',
    ...body.map(indented),
    '}',
  ];
  return [
    ...named.flatMap((texture) => ['', ...constantsOf(texture, '#define')]),
    '',
    '#ifndef ROMSMITH_REGIONS',
    '#define ROMSMITH_REGIONS',
    '#include "video.h"',
    ...named.flatMap(({ id, name, regions }) =>
      defineFunction(`DefineRegions_${name}`, [
        `select_texture( ${id} );`,
        ...regions.flatMap(({ region, constant }) => callsInC(region, constant)),
      ]),
    ),
    ...defineFunction(
      'DefineAllRegions',
      named.map(({ name }) => `DefineRegions_${name}();`),
    ),
    '#endif',
  ];
}

/** Every cell is written out, so that the code changes no register. */
const outputsOf = ({ region, firstId }: NamedRegion): string[] =>
  cellsOf(region).flatMap((cell, at) => [
    `out GPU_SelectedRegion, ${firstId + at}`,
    `out GPU_RegionMinX, ${cell.left}`,
    `out GPU_RegionMinY, ${cell.top}`,
    `out GPU_RegionMaxX, ${cell.right}`,
    `out GPU_RegionMaxY, ${cell.bottom}`,
    `out GPU_RegionHotspotX, ${cell.hotspotX}`,
    `out GPU_RegionHotspotY, ${cell.hotspotY}`,
  ]);

export function regionsInAssembly(textures: readonly TextureRegions[]): string[] {
  const named = nameAll(textures);
  const subroutine = (name: string, body: string[]): string[] => ['', `${name}:`, ...[...body, 'ret'].map(indented)];
  return [
    ...named.flatMap((texture) => ['', ...constantsOf(texture, '%define')]),
    '',
    '%ifndef ROMSMITH_REGIONS',
    '%define ROMSMITH_REGIONS',
    '; A program starts at its first instruction, which may be this one.',
    indented('jmp _after_all_regions'),
    ...named.flatMap(({ id, name, regions }) =>
      subroutine(`_define_regions_${name}`, [`out GPU_SelectedTexture, ${id}`, ...regions.flatMap(outputsOf)]),
    ),
    ...subroutine(
      '_define_all_regions',
      named.map(({ name }) => `call _define_regions_${name}`),
    ),
    '',
    '_after_all_regions:',
    '%endif',
  ];
}
