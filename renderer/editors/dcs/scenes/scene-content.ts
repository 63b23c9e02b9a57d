/** Importing this loads Monaco, and teaches it the colours of a scene. */
import { monaco } from '../../../code-editor/monaco';
import { TextContent } from '../../../code-editor/text-content';

export const SCENE_LANGUAGE = 'dcs-scene';

monaco.languages.register({ id: SCENE_LANGUAGE });
monaco.languages.setLanguageConfiguration(SCENE_LANGUAGE, { comments: { lineComment: '//' } });
monaco.languages.setMonarchTokensProvider(SCENE_LANGUAGE, {
  ignoreCase: true,
  tokenizer: {
    root: [
      [/\/\/.*/, 'comment'],
      [/"(?:[^"]|"")*"?/, 'string'],
      [/(?:scene|project)\b/, 'keyword'],
      [/(send\b)([^/]*)/, ['step', 'number']],
      [/(?:track|volume|end)\b/, 'step'],
      [/(?:\$|0x)[\da-f]+|\+?[\d.]+(?:\s*(?:ms|sec|s|min)\b)?/, 'number'],
      [/[a-z_\u00c0-\uffff][\w\u00c0-\uffff]*/, ''],
    ],
  },
});

export const createSceneContent = (path: string, bytes: Uint8Array): TextContent =>
  new TextContent(path, bytes, SCENE_LANGUAGE);
