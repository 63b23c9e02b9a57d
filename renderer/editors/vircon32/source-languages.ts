/** Colours C and Vircon32's assembly language. */
import 'monaco-editor/languages/definitions/cpp/register';
import { extensionOf } from '../../../core/base/files/file-name';
import { monaco } from '../../code-editor/monaco';
import { TextContent } from '../../code-editor/text-content';

const ASSEMBLY = 'vircon32-assembly';

monaco.languages.register({ id: ASSEMBLY });
monaco.languages.setLanguageConfiguration(ASSEMBLY, { comments: { lineComment: ';' } });
monaco.languages.setMonarchTokensProvider(ASSEMBLY, {
  ignoreCase: true,
  tokenizer: {
    root: [
      [/;.*/, 'comment'],
      [/"(\\.|[^"\\])*"|'(\\.|[^'\\])*'/, 'string'],
      [/^\s*\w+:/, 'step'],
      [/^\s*%?\w+/, 'keyword'],
      [/(r\d+|[csd]r|[bs]p)\b/, 'argument'],
      [/\d[\w.]*/, 'number'],
      [/\w+/, ''],
    ],
  },
});

export const loadSource = (path: string, bytes: Uint8Array): TextContent =>
  new TextContent(path, bytes, ['.c', '.h'].includes(extensionOf(path)) ? 'c' : ASSEMBLY);
