/** Writes a header that names each texture, sound and region, for Vircon32's C compiler or its assembler. */
import { decodeText, withoutAccents } from '../../base/text/encoding';
import type { AssetEntry } from './definition';
import type { Asset } from './pack';
import { regionsInAssembly, regionsInC, type TextureRegions } from './regions/region-code';

const NOTICE = "Made by Romsmith from the ROM's definition. Changes will be lost.";

export type Language = 'c' | 'assembly';

export function languageOf(path: string): Language | undefined {
  if (/\.h$/i.test(path)) return 'c';
  return /\.(asm|inc|s)$/i.test(path) ? 'assembly' : undefined;
}

/** Tells whether Romsmith wrote this header, and so may write it again. */
export function isIdHeader(bytes: Uint8Array): boolean {
  const text = decodeText(bytes);
  return text.startsWith(`// ${NOTICE}`) || text.startsWith(`; ${NOTICE}`);
}

const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** Makes an identifier for an asset: "art/main menu.png" becomes TextureMainMenu. */
function nameOf({ kind, element, path }: AssetEntry): string {
  const stem = element.attributes.get('name')?.text ?? path!.text.replace(/^.*[/\\]|\.[^./\\]*$/g, '');
  const words = withoutAccents(stem).split(/[^A-Za-z\d]+/);
  const prefix = capitalised(kind);
  const name = words.map(capitalised).join('');
  return prefix + name.replace(new RegExp(`^${prefix}(?![a-z])`), '');
}

/** Writes the header. `assets` has an item for each of `entries`, and gives the sounds' loops. */
export function writeIds(
  entries: readonly AssetEntry[],
  assets: readonly (Asset | undefined)[],
  language: Language,
  regions: readonly TextureRegions[] = [],
): string {
  const comment = language === 'c' ? '//' : ';';
  const define = language === 'c' ? '#define' : '%define';
  const taken = new Set<string>();
  const lines = [`${comment} ${NOTICE}`];
  const counts = { texture: 0, sound: 0 };
  entries.forEach((entry, at) => {
    if (entry.kind === 'program') return;
    const id = counts[entry.kind]++;
    const loop = assets[at]?.loop;
    const values: [suffix: string, value: number][] = [['', id]];
    // The console's loop end is the last sample that is played.
    if (loop) values.push(['LoopStart', loop.start], ['LoopEnd', loop.end - 1]);
    let name = nameOf(entry);
    while (name === capitalised(entry.kind) || values.some(([suffix]) => taken.has(name + suffix))) name += `_${id}`;
    if (id === 0) lines.push('');
    for (const [suffix, value] of values) {
      taken.add(name + suffix);
      lines.push(`${define} ${name}${suffix} ${value}`);
    }
  });
  const writeRegions = language === 'c' ? regionsInC : regionsInAssembly;
  return `${lines.concat(regions.length > 0 ? writeRegions(regions) : []).join('\n')}\n`;
}
