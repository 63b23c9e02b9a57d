/**
 * Reads and writes the project file of Vircon32's region editor, which joinpngs writes too.
 *   <texture-regions>
 *     <texture name="..." path="..."/>          the path is a relative URI
 *     <region name left top right bottom hotspot-x hotspot-y/>
 *     <matrix columns rows separation><region .../></matrix>
 */
import { foldName, stemOf } from '../../../base/files/file-name';
import { Diagnostics } from '../../../base/problems/diagnostics';
import { InputError } from '../../../base/problems/problem';
import { SourceFile, type Span } from '../../../base/problems/source-file';
import type { ReferenceSyntax } from '../../../base/references/syntax';
import { encodeText, readText } from '../../../base/text/encoding';
import { grouped } from '../../../base/text/wording';
import { escapeXml, readXml, type DefinitionAttribute, type DefinitionElement } from '../xml';
import { identifierOf, inIdOrder, liesWithin, totalOf, type Grid, type Region, type Size } from './region';
import { MAX_COORDINATE, MAX_GRID_SIDE, MAX_HOTSPOT, MAX_REGIONS, MIN_HOTSPOT } from './region';

export const MAX_REGION_FILE_SIZE = 1 << 20;
const ROOT = 'texture-regions';
const INDENT = '    ';

export interface StoredRegion extends Region {
  /** This is the <region> or <matrix> that it was read from. Writing keeps whatever else that holds. */
  readonly element?: DefinitionElement;
}

export interface RegionFile {
  readonly root: DefinitionElement;
  readonly textureName: string;
  /** Its text is the plain path, without the escapes of a URI. */
  readonly texturePath: DefinitionAttribute;
  /** The regions are in the order of their ids. */
  readonly regions: readonly StoredRegion[];
}

export const isRegionFile = (bytes: Uint8Array): boolean =>
  /^\s*(<[^\0]*)?<texture-regions[\s>/]/.test(readText(bytes).text);

/** joinpngs does not escape its paths, so a percent sign that starts no escape stands for itself. */
function pathFromUri(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

const spellPath = (path: string): string => escapeXml(path.replace(/[ %#?]/g, encodeURIComponent));

const childOf = (parent: DefinitionElement, name: string): DefinitionElement | undefined =>
  parent.children.find((child) => child.name === name);

function readInteger(element: DefinitionElement, name: string, min: number, max: number, log: Diagnostics): number {
  const attribute = element.attributes.get(name);
  const value = /^\s*[+-]?\d+\s*$/.test(attribute?.text ?? '') ? Number(attribute!.text) : NaN;
  const remedy = `Give a whole number from ${min} to ${max}.`;
  if (value >= min && value <= max) return value;
  if (attribute) log.error(attribute, 'invalid-value', `"${attribute.text}" cannot be ${name}`, remedy);
  else log.error(element, 'malformed', `<${element.name}> has no ${name}`, `Add ${name}="...".`);
  return min;
}

function readRegion(element: DefinitionElement, diagnostics: Diagnostics): StoredRegion | undefined {
  const isGrid = element.name === 'matrix';
  const cell = isGrid ? childOf(element, 'region') : element;
  if (!cell) return diagnostics.error(element, 'malformed', '<matrix> has no <region>', 'Add its first region.');
  const edge = (name: string): number => readInteger(cell, name, 0, MAX_COORDINATE, diagnostics);
  const hotspot = (name: string): number => readInteger(cell, name, MIN_HOTSPOT, MAX_HOTSPOT, diagnostics);
  const readGrid = (): Grid => ({
    columns: readInteger(element, 'columns', 1, MAX_GRID_SIDE, diagnostics),
    rows: readInteger(element, 'rows', 1, MAX_GRID_SIDE, diagnostics),
    separation: readInteger(element, 'separation', -MAX_COORDINATE, MAX_GRID_SIDE, diagnostics),
  });
  return {
    element,
    name: cell.attributes.get('name')?.text ?? '',
    left: edge('left'),
    top: edge('top'),
    right: edge('right'),
    bottom: edge('bottom'),
    hotspotX: hotspot('hotspot-x'),
    hotspotY: hotspot('hotspot-y'),
    grid: isGrid ? readGrid() : undefined,
  };
}

function readRoot(path: string, bytes: Uint8Array, diagnostics: Diagnostics): DefinitionElement | undefined {
  const { text } = readText(bytes.subarray(0, MAX_REGION_FILE_SIZE));
  if (bytes.length > MAX_REGION_FILE_SIZE || text.includes('\0'))
    throw new InputError({
      code: text.includes('\0') ? 'wrong-format' : 'over-limit',
      file: path,
      problem: 'this is not XML of up to 1 MiB',
      remedy: 'Name a file of regions.',
    });
  const root = readXml(new SourceFile(path, text), diagnostics);
  if (!root || root.name === ROOT) return root;
  const problem = `the root is <${root.name}>, so this is not a file of regions`;
  return diagnostics.error(root, 'wrong-format', problem, `Name a file whose root is <${ROOT}>.`);
}

function texturePathOf(root: DefinitionElement): DefinitionAttribute | undefined {
  const uri = childOf(root, 'texture')?.attributes.get('path');
  return uri && { ...uri, text: pathFromUri(uri.text) };
}

/** Returns undefined if an error has been reported. */
export function readRegionFile(path: string, bytes: Uint8Array, diagnostics: Diagnostics): RegionFile | undefined {
  const errorsBefore = diagnostics.errorCount;
  const root = readRoot(path, bytes, diagnostics);
  if (!root) return undefined;
  const texturePath = texturePathOf(root);
  if (!texturePath)
    diagnostics.error(root, 'malformed', 'it names no texture', 'Add <texture name="..." path="..."/>.');
  const elements = root.children.filter(({ name }) => name === 'region' || name === 'matrix');
  const regions = inIdOrder(elements.flatMap((element) => readRegion(element, diagnostics) ?? []));
  if (totalOf(regions) > MAX_REGIONS) {
    const problem = `there are ${grouped(totalOf(regions))} regions, and a texture may have ${grouped(MAX_REGIONS)}`;
    diagnostics.error(root, 'over-limit', problem, 'Move some to another texture.');
  }
  if (!texturePath || diagnostics.errorCount > errorsBefore) return undefined;
  const textureName = childOf(root, 'texture')!.attributes.get('name')?.text ?? '';
  return { root, textureName, texturePath, regions };
}

export function warnOfRegionsOutside({ regions }: RegionFile, texture: Size, diagnostics: Diagnostics): void {
  for (const { name, element } of regions.filter((region) => !liesWithin(region, texture))) {
    const problem = `"${name}" reaches outside the texture, which is ${texture.width} × ${texture.height}`;
    diagnostics.warn(element!, 'questionable', problem, 'Move it, or make it smaller.');
  }
}

/** Folders and extensions do not count, since a definition may name the .vtex that was made from the picture. */
export function warnOfOtherPicture({ texturePath }: RegionFile, texture: string, diagnostics: Diagnostics): void {
  if (foldName(stemOf(texturePath.text)) === foldName(stemOf(texture))) return;
  const problem = `these regions are drawn on "${texturePath.text}", but the cartridge uses them for "${texture}"`;
  diagnostics.warn(texturePath, 'mismatch', problem, 'Name that picture here.');
}

/** The file has Windows line ends, as the official editor's files do. */
export function blankRegionFile(textureName: string, texturePath: string): Uint8Array {
  const texture = `<texture name="${identifierOf(textureName)}" path="${spellPath(texturePath)}"/>`;
  return encodeText(`<${ROOT}>\r\n${INDENT}${texture}\r\n</${ROOT}>\r\n`);
}

type Attributes = Readonly<Record<string, string | number>>;

const attributesOf = (region: Region): Attributes => ({
  name: region.name,
  left: region.left,
  top: region.top,
  right: region.right,
  bottom: region.bottom,
  'hotspot-x': region.hotspotX,
  'hotspot-y': region.hotspotY,
});

const spellAttributes = (attributes: Attributes): string =>
  Object.entries(attributes)
    .map(([name, value]) => ` ${name}="${escapeXml(String(value))}"`)
    .join('');

interface Replacement extends Pick<Span, 'start' | 'end'> {
  readonly text: string;
}

/** Returns the text of a span, with the replacements made in it. */
function replaceWithin({ file, start, end }: Span, replacements: readonly Replacement[]): string {
  const pieces: string[] = [];
  let at = start;
  for (const replacement of replacements.toSorted((a, b) => a.start - b.start)) {
    pieces.push(file.text.slice(at, replacement.start), replacement.text);
    at = replacement.end;
  }
  return pieces.join('') + file.text.slice(at, end);
}

function changesTo(element: DefinitionElement, attributes: Attributes): Replacement[] {
  const afterName = element.start + 1 + element.name.length;
  return Object.entries(attributes).flatMap(([name, value]) => {
    const old = element.attributes.get(name);
    if (!old) return { start: afterName, end: afterName, text: spellAttributes({ [name]: value }) };
    const isSame = (typeof value === 'number' ? Number(old.text) : old.text) === value;
    return isSame ? [] : { start: old.start, end: old.end, text: escapeXml(String(value)) };
  });
}

function writeRegion(region: StoredRegion, lineEnd: string): string {
  const { element, grid } = region;
  const oldCell = element?.name === 'matrix' ? childOf(element, 'region') : element;
  const changes = oldCell ? changesTo(oldCell, attributesOf(region)) : [];
  if (grid && element?.name === 'matrix')
    return replaceWithin(element, [...changesTo(element, { ...grid }), ...changes]);
  const cell = oldCell ? replaceWithin(oldCell, changes) : `<region${spellAttributes(attributesOf(region))}/>`;
  if (!grid) return cell;
  return [`<matrix${spellAttributes({ ...grid })}>`, `${INDENT}${INDENT}${cell}`, `${INDENT}</matrix>`].join(lineEnd);
}

/** Returns the file's text with these regions in place of its own. Comments and unknown parts stay as they are. */
export function writeRegions({ root, regions: oldRegions }: RegionFile, regions: readonly StoredRegion[]): string {
  const { file } = root;
  const lineEnd = file.text.includes('\r\n') ? '\r\n' : '\n';
  const spaceBefore = (offset: number): number => file.text.slice(0, offset).trimEnd().length;
  const slots = oldRegions.map(({ element }) => element!).sort((a, b) => a.start - b.start);
  const texts = inIdOrder(regions).map((region) => writeRegion(region, lineEnd));
  const replacements = slots.map(({ start, end }, at) => ({
    start: at < texts.length ? start : spaceBefore(start),
    end,
    text: texts[at] ?? '',
  }));
  const last = spaceBefore(file.text.lastIndexOf('</', root.end - 1));
  const added = texts.slice(slots.length).map((text) => lineEnd + INDENT + text);
  replacements.push({ start: last, end: last, text: added.join('') });
  return replaceWithin({ file, start: 0, end: file.text.length }, replacements);
}

export const REGION_FILE_REFERENCES: ReferenceSyntax = {
  extensions: ['.xml'],
  recognises: (_, bytes) => isRegionFile(bytes),
  find(file) {
    const root = readRoot(file.path, encodeText(file.text), new Diagnostics());
    const path = root && texturePathOf(root);
    return path ? [{ start: path.start, end: path.end, name: path.text }] : [];
  },
  spell: spellPath,
};
