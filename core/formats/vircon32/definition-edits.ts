/** Edits to a definition's text, which leave its comments and layout as they are. Each returns the whole new text. */
import { textOf, type Span } from '../../base/problems/source-file';
import { escapeXml, type DefinitionElement } from './xml';

const replaceSpan = ({ file, start, end }: Span, text: string): string =>
  file.text.slice(0, start) + text + file.text.slice(end);
const lineEndOf = ({ file }: Span): string => (file.text.includes('\r\n') ? '\r\n' : '\n');
const indentOf = ({ file, start }: Span): string => /^[ \t]*/.exec(file.lineAt(start))![0];

export function setAttribute(element: DefinitionElement, name: string, value: string): string {
  const old = element.attributes.get(name);
  if (old) return replaceSpan(old, escapeXml(value));
  const end = element.start + 1 + element.name.length;
  return replaceSpan({ ...element, start: end, end }, ` ${name}="${escapeXml(value)}"`);
}

/** Removes an element, and also its line if nothing else is on it. */
export function removeElement(element: DefinitionElement): string {
  const { file, start, end } = element;
  const isAlone = file.lineAt(start).trim() === textOf(element);
  return replaceSpan({ file, start: isAlone ? file.text.slice(0, start).trimEnd().length : start, end }, '');
}

export function appendEntries(section: DefinitionElement, name: string, paths: readonly string[]): string {
  const lineEnd = lineEndOf(section);
  const outer = indentOf(section);
  const last = section.children.at(-1);
  const inner = last && indentOf(last) !== outer ? indentOf(last) : outer + (outer || '    ');
  const lines = paths.map((path) => `${lineEnd}${inner}<${name} path="${escapeXml(path)}" />`).join('');
  const opening = textOf(section)
    .replace(/\/>$|<\/[^<]*$/, '')
    .trimEnd();
  const isEmptyTag = textOf(section).endsWith('/>');
  return replaceSpan(section, `${opening}${isEmptyTag ? '>' : ''}${lines}${lineEnd}${outer}</${section.name}>`);
}

/** Moves one of `elements`, which must be siblings in their order in the text. */
export function moveElement(elements: readonly DefinitionElement[], from: number, to: number): string {
  const moved = elements.toSpliced(from, 1).toSpliced(to, 0, elements[from]!);
  const { text } = elements[0]!.file;
  const pieces = elements.map(({ end }, at) => textOf(moved[at]!) + text.slice(end, elements[at + 1]?.start));
  return text.slice(0, elements[0]!.start) + pieces.join('');
}
