/** Finds the files that a script names. */
import { extensionOf } from '../../base/files/file-name';
import { Diagnostics } from '../../base/problems/diagnostics';
import type { FileReference, ReferenceSyntax } from '../../base/references/syntax';
import { decodeText } from '../../base/text/encoding';
import { tokenize, type Token } from './script/lexer';
import { looksLikeScript } from './script/recognise';
import { isText } from './script/token-reader';
import { CHIP_IN_ZIP } from './set-files';

/** A keyword starts a statement, so one that follows `Stream` is only the name of a stream. */
function keywordBefore(tokens: readonly Token[], index: number, keyword: string): boolean {
  const previous = tokens[index - 1];
  const beforeThat = tokens[index - 2];
  const isName = beforeThat !== undefined && (isText(beforeThat, 'Stream') || isText(beforeThat, 'replaces'));
  return previous !== undefined && isText(previous, keyword) && !isName;
}

function referenceAt(tokens: readonly Token[], index: number): FileReference[] {
  const { kind, start, end, text } = tokens[index]!;
  if (kind !== 'string' || keywordBefore(tokens, index, 'Signature')) return [];
  if (keywordBefore(tokens, index, 'Include')) return [{ start, end, name: text, role: 'include' }];
  if (!keywordBefore(tokens, index, 'Prototype')) return [{ start, end, name: text }];
  const name = CHIP_IN_ZIP.exec(text)?.[1] ?? text;
  return [{ start, end, name, role: 'set', inner: text.slice(name.length) }];
}

export const SCRIPT_REFERENCES: ReferenceSyntax = {
  extensions: ['.dcsrom', '.txt'],
  searchesFolders: true,
  recognises: (path, bytes) => extensionOf(path) === '.dcsrom' || looksLikeScript(decodeText(bytes)),
  // Every string but the signature names a file. The tokens have them all, whereas the parser skips a faulty statement.
  find(file) {
    const tokens = tokenize(file, new Diagnostics());
    return tokens.flatMap((_, index) => referenceAt(tokens, index));
  },
  spell: (name) => `"${name.replaceAll('"', '""')}"`,
};
