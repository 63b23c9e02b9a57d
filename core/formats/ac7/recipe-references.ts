/** Finds the files that a recipe names. */
import { getNodeValue, type Node } from 'jsonc-parser';
import type { FileReference, ReferenceSyntax } from '../../base/references/syntax';
import { encodeText, encodeWindows1252 } from '../../base/text/encoding';
import { isRecipe } from './recipe';
import { parseRecipeJson } from './recipe-json';

const FILE_FIELDS: readonly unknown[] = ['source_file', 'tone_file'];

function referencesIn({ type, children = [] }: Node): FileReference[] {
  const [key, value] = children;
  if (type !== 'property' || value?.type !== 'string') return children.flatMap(referencesIn);
  if (!FILE_FIELDS.includes(key!.value)) return [];
  return [{ start: value.offset, end: value.offset + value.length, name: String(getNodeValue(value)) }];
}

const withinLegacyCodePage = (text: string): string =>
  text.replace(/[\x80-\uffff]/g, (each) =>
    encodeWindows1252(each) ? each : `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

export const RECIPE_REFERENCES: ReferenceSyntax = {
  extensions: ['.json'],
  recognises: (_, bytes) => isRecipe(bytes),
  find: (file) => referencesIn(parseRecipeJson(encodeText(file.text)).root),
  spell: (name, isLegacy) => (isLegacy ? withinLegacyCodePage(JSON.stringify(name)) : JSON.stringify(name)),
};
